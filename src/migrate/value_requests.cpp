#include "migrate/value_requests.h"

#include <algorithm>

namespace xsdlift::migrate {

const std::string* ValueRequests::row_for_document(const MissingValue& question, const std::string& place) {
  if (const OperatorValues::Row* row = operator_values_.row(question)) return &row->value;

  for (const std::string& path : name_.relative_keys()) {
    const OperatorValues::Row* row = operator_values_.row({question.field, path + place});
    if (!row) continue;
    if (!closed_) relative_key_matches_.push_back({question, path, row->where});
    return &row->value;
  }
  return nullptr;
}

std::string ValueRequests::value(const std::string& place, const std::string& field,
                                 const std::optional<std::string>& key) {
  MissingValue question{field, key.value_or("")};
  const std::string* answer = nullptr;
  if (question.key.empty()) {
    if (id_.empty()) id_ = name_.id(bytes_);
    const bool below_root = !key && std::ranges::count(place, '/') > 1;
    const std::string suffix = below_root ? "#" + place : "";
    question.key = id_ + suffix;
    answer = row_for_document(question, suffix);
  } else if (const OperatorValues::Row* row = operator_values_.row(question)) {
    answer = &row->value;
  }
  if (!answer) answer = operator_values_.general(field);

  mark(place, field);
  if (!answer && !closed_) {
    if (missing_.empty()) path_of_first_gap_ = place;
    missing_.insert(question);
  }
  if (answer && !closed_) {
    answered_.emplace_back(place, account::SuppliedValue{field, *answer});
    given_.insert({field, question.key, *answer});
  }
  return answer ? *answer : "";
}

std::vector<account::SuppliedValue> ValueRequests::supplied_values(index::Positions& input) const {
  std::vector<account::SuppliedValue> values;
  for (const auto& [field, value] : operator_values_.general()) values.push_back({field, value});
  for (const auto& [path, answer] : answered_) values.emplace_back(answer).asked_at = &input.element_at(path);
  return values;
}

void ValueRequests::mark(const std::string& place, const std::string& field) {
  if (!closed_) asked_.emplace(place, field);
}

bool ValueRequests::supplied(const std::string& place, const std::string& field) {
  return asked_.contains({place, field});
}

}  // namespace xsdlift::migrate
