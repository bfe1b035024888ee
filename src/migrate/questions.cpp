#include "migrate/questions.h"

namespace xsdlift {

const xmlNode* counterpart(const Document& input, const xmlNode* node) {
  if (node && !is_element(node)) return counterpart(input, node->parent);
  if (!node || !node->parent || !is_element(node->parent)) return input.root();
  if (node->doc == input.tree()) return node;

  const auto is_namesake = [&](const xmlNode* each) {
    return is_element(each) && local_name(each) == local_name(node);
  };
  size_t position = 0;
  for (const xmlNode* before = node->prev; before; before = before->prev) position += is_namesake(before) ? 1 : 0;

  const xmlNode* parent = counterpart(input, node->parent);
  for (const xmlNode* child = parent->children; child; child = child->next) {
    if (is_namesake(child) && position-- == 0) return child;
  }
  return parent;
}

const std::string* Questions::row_for_document(const Question& question, const std::string& place) {
  if (const Answers::Row* row = answers_.row(question)) return &row->value;

  for (const std::string& path : name_.relative_keys()) {
    const Answers::Row* row = answers_.row({question.field, path + place});
    if (!row) continue;
    if (!closed_) loose_matches_.push_back({question, path, row->where});
    return &row->value;
  }
  return nullptr;
}

std::string Questions::value(const CallPlace& place, const std::string& field, const std::optional<std::string>& key) {
  Question question{field, key.value_or("")};
  const std::string* answer = nullptr;
  if (question.key.empty()) {
    if (id_.empty()) id_ = name_.id(bytes_);
    const bool below_root = !key && place.node->parent && is_element(place.node->parent);
    const std::string suffix = below_root ? "#" + place.path : "";
    question.key = id_ + suffix;
    answer = row_for_document(question, suffix);
  } else if (const Answers::Row* row = answers_.row(question)) {
    answer = &row->value;
  }
  if (!answer) answer = answers_.general(field);

  mark(place, field);
  if (!answer && !closed_) {
    if (missing_.empty()) first_gap_ = input_.locate(counterpart(input_, place.node));
    missing_.insert(question);
  }
  if (answer) answered_.insert(*answer);
  return answer ? *answer : "";
}

std::set<std::string> Questions::supplied_values() const {
  std::set<std::string> values = answered_;
  for (const auto& [field, value] : answers_.general()) values.insert(value);
  return values;
}

void Questions::mark(const CallPlace& place, const std::string& field) {
  if (!closed_) asked_.emplace(place.path, field);
}

bool Questions::supplied(const CallPlace& place, const std::string& field) {
  return asked_.contains({place.path, field});
}

}  // namespace xsdlift
