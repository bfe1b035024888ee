#include "batch/log/findings.h"

#include "base/text.h"

namespace xsdlift::batch {
namespace {

constexpr size_t kMostGroups = 500;
constexpr size_t kMostExamples = 20;

std::string kind_of_message(const std::string& message) {
  bool in_quotes = false;
  std::string unquoted;
  for (const char c : message.substr(std::min(message.find(": "), message.size()))) {
    if (c == '\'') in_quotes = !in_quotes;
    if (!in_quotes && std::isdigit(static_cast<unsigned char>(c)) == 0) unquoted += c;
  }

  std::string kind;
  for (const std::string& word : split_words(unquoted)) {
    if (word.find('/') == std::string::npos) kind += word;
  }
  return kind;
}

}  // namespace

const Findings::Group& Findings::add(std::string_view label, const std::string& message) {
  std::string kind = std::string(label) + kind_of_message(message);
  if (groups_.size() >= kMostGroups && !by_kind_.contains(kind)) kind = label;

  const auto [entry, is_new] = by_kind_.try_emplace(kind, groups_.size());
  Group& group = is_new ? groups_.emplace_back(Group{std::string(label)}) : groups_[entry->second];
  if (++group.count <= kMostExamples) group.examples.push_back(message);
  return group;
}

std::string Mention::text(std::string_view noun) const {
  return counted(count, noun) + (count > 1 ? ", such as " : ", namely ") + first;
}

}  // namespace xsdlift::batch
