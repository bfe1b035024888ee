#include "migrate/answers.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift {
namespace {

constexpr const char* kScientific = R"([0-9][.,][0-9]+[eE][+\-]?[0-9]+|[0-9]+[eE][+\-][0-9]+)";
constexpr const char* kAsText = "format the column as text, and enter it again";

}  // namespace

Answers::Answers(const Migrations& migrations) : migrations_(migrations) {}

std::string Answers::check(const std::string& field, const std::string& value, const Location& where) {
  const Word text = to_characters(value);
  const auto matches = [&](const std::string& pattern, const Word& word) {
    return values_.terms().matches(values_.pattern(pattern), word);
  };
  if (!matches(R"([\s\S]*)", text) || to_utf8(text) != value)
    throw Error(where, "the value holds a character that XML does not allow");
  std::vector<std::string> known;
  for (const Migration& migration : migrations_.all()) {
    for (const Field& each : migration.plan.fields) {
      known.push_back(each.name);
      if (lower_case(each.name) != lower_case(field)) continue;
      if (each.pattern.empty() || matches(each.pattern, text)) return each.name;
      std::string cause;
      for (size_t zeros = 1; zeros < 32 && matches("[0-9]+", text); ++zeros) {
        if (matches(each.pattern, Word(zeros, '0') + text))
          cause = fmt::format("; a spreadsheet may have dropped leading zeros: {}", kAsText);
      }
      if (matches(kScientific, text))
        cause = fmt::format("; a spreadsheet turned it into scientific notation: {}", kAsText);
      throw Error(where, fmt::format("'{}' is not a valid {}: expected is {}{}", shorten(value, 60), each.name,
                                     each.expected.empty() ? each.pattern : each.expected, cause));
    }
  }
  const auto has_parameter = [&](const Migration& each) {
    return each.up.has_parameter(field) || (each.down && each.down->has_parameter(field));
  };
  if (known.empty() || std::ranges::any_of(migrations_.all(), has_parameter)) return field;
  throw Error(where, fmt::format("the field '{}' is not known; the fields are {}", field, join_some(known, 12)));
}

void Answers::set(const std::string& assignment) {
  const Location where{"--set " + assignment};
  const size_t equals = assignment.find('=');
  if (equals == 0 || equals == std::string::npos || equals + 1 == assignment.size())
    throw Error(where, "write FIELD=VALUE");
  const std::string value = assignment.substr(equals + 1);
  const auto [entry, is_new] = general_.emplace(check(assignment.substr(0, equals), value, where), value);
  if (entry->second != value) throw Error(where, fmt::format("the field is already set to '{}'", entry->second));
}

void Answers::add(Question question, const std::string& value, const Location& row) {
  question.field = check(question.field, value, row);
  if (values_.terms().matches(values_.pattern(kScientific), to_characters(question.key))) {
    throw Error(row,
                fmt::format("a spreadsheet turned the key '{}' into scientific notation: {}", question.key, kAsText));
  }
  const auto [entry, is_new] = rows_.try_emplace(question);
  if (is_new) std::tie(entry->second.value, entry->second.where) = std::tie(value, row);
  if (entry->second.value == value) return;
  throw Error(row, fmt::format("conflicting rows: the {} of '{}' is '{}' here, but '{}' in row {}; keep one",
                               question.field, question.key, value, entry->second.value, entry->second.where.line));
}

const std::string* Answers::find(const Question& question) const {
  if (const auto row = rows_.find(question); row != rows_.end()) {
    row->second.used.store(true, std::memory_order_relaxed);
    return &row->second.value;
  }
  const auto found = general_.find(question.field);
  return found == general_.end() ? nullptr : &found->second;
}

std::vector<std::string> Answers::warnings_about_unused_rows() const {
  std::vector<std::string> warnings;
  for (const auto& [question, row] : rows_) {
    if (row.used) continue;
    const bool numeric = question.key.find_first_not_of("0123456789") == std::string::npos;
    warnings.push_back(fmt::format("{}: warning: unused row: no document asks for the {} of '{}'{}", row.where.text(),
                                   question.field, question.key,
                                   numeric ? "; a spreadsheet may have dropped leading zeros from the key" : ""));
  }
  return warnings;
}

}  // namespace xsdlift
