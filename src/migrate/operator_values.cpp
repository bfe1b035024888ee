#include "migrate/operator_values.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::migrate {
namespace {

constexpr const char* kScientific = R"([0-9][.,][0-9]+[eE][+\-]?[0-9]+|[0-9]+[eE][+\-][0-9]+)";
// As spreadsheets write it, with a sign in the exponent.
constexpr const char* kRounded = R"(-?[0-9]+([.,][0-9]+)?[eE][+\-][0-9]+)";
constexpr const char* kAsText = "format the column as text, and enter it again";

}  // namespace

const Field* OperatorValues::field_named(const std::string& name, const Location& where) const {
  std::vector<std::string> known;
  std::map<std::string, const Field*> in_other_case;
  for (const Migration& migration : migrations_.all()) {
    for (const Field& each : migration.plan.fields) {
      if (each.name == name) return &each;
      if (lower_case(each.name) == lower_case(name)) in_other_case.emplace(each.name, &each);
      known.push_back(each.name);
    }
  }

  const auto has_parameter = [&](const Migration& each) {
    const auto has_it = [&](const transform::Description* transformer) {
      return transformer->parameters.contains(name);
    };
    return std::ranges::any_of(each.descriptions(), has_it);
  };
  if (known.empty() || std::ranges::any_of(migrations_.all(), has_parameter)) return nullptr;
  if (in_other_case.size() == 1) return in_other_case.begin()->second;
  throw Error(where, fmt::format("the field '{}' is not known; the fields are {}", name, join_some(known, 12)));
}

bool OperatorValues::matches(const std::string& pattern, const std::string& value) {
  return values_.terms().matches(values_.pattern(pattern), to_characters(value));
}

void OperatorValues::check(const Field* field, const std::string& value, const Location& where) {
  if (!matches(R"([\s\S]*)", value) || to_utf8(to_characters(value)) != value) {
    throw Error(where, "the value holds a character that XML does not allow");
  }
  if (!field || field->pattern.empty() || matches(field->pattern, value)) return;

  std::string cause;
  for (size_t zeros = 1; zeros < 32 && matches("[0-9]+", value); ++zeros) {
    if (!matches(field->pattern, std::string(zeros, '0') + value)) continue;
    cause = fmt::format("; a spreadsheet may have dropped leading zeros: {}", kAsText);
  }
  if (matches(kScientific, value))
    cause = fmt::format("; a spreadsheet turned it into scientific notation: {}", kAsText);
  throw Error(where, fmt::format("'{}' is not a valid {}: expected is {}{}", shorten(value, 60), field->name,
                                 field->expected.empty() ? field->pattern : field->expected, cause));
}

void OperatorValues::set(const std::string& assignment) {
  const Location where{"--set " + assignment};
  const size_t equals = assignment.find('=');
  if (equals == 0 || equals == std::string::npos || equals + 1 == assignment.size()) {
    throw Error(where, "write FIELD=VALUE");
  }

  const std::string name = assignment.substr(0, equals);
  const std::string value = assignment.substr(equals + 1);
  const Field* field = field_named(name, where);
  check(field, value, where);

  const auto [entry, is_new] = general_.emplace(field ? field->name : name, value);
  if (entry->second != value) throw Error(where, fmt::format("the field is already set to '{}'", entry->second));
}

void OperatorValues::add(FilledRow row) {
  const Field* field = field_named(row.question.field, row.where);
  if (field) row.question.field = field->name;
  const bool has_pattern = field && !field->pattern.empty();

  // People type an apostrophe to mark text. Only the pattern can tell that it is no part of the value.
  if (has_pattern && row.value.starts_with('\'') && !matches(field->pattern, row.value)) row.value.erase(0, 1);
  check(field, row.value, row.where);
  if (!has_pattern && !row.marked_as_text && matches(kRounded, row.value)) {
    throw Error(row.where, fmt::format("a spreadsheet may have rounded a long number to '{0}': {1}; or, if it is "
                                       "right, write =\"{0}\"",
                                       row.value, kAsText));
  }
  if (!row.is_key_marked_as_text && matches(kRounded, row.question.key)) {
    throw Error(row.where, fmt::format("a spreadsheet turned the key '{}' into scientific notation: {}",
                                       row.question.key, kAsText));
  }

  const auto [entry, is_new] = rows_.try_emplace(row.question);
  Row& kept = entry->second;
  if (is_new) std::tie(kept.value, kept.where) = std::tie(row.value, row.where);
  if (kept.value == row.value) return;

  const std::string other =
      kept.where.file == row.where.file ? fmt::format("row {}", kept.where.line) : kept.where.text();
  throw Error(row.where, fmt::format("conflicting rows: the {} of '{}' is '{}' here, but '{}' in {}; keep one",
                                     row.question.field, row.question.key, row.value, kept.value, other));
}

const OperatorValues::Row* OperatorValues::row(const MissingValue& question) const {
  const auto found = rows_.find(question);
  if (found == rows_.end()) return nullptr;
  found->second.used.store(true, std::memory_order_relaxed);
  return &found->second;
}

const std::string* OperatorValues::general(const std::string& field) const {
  const auto found = general_.find(field);
  return found == general_.end() ? nullptr : &found->second;
}

std::vector<std::string> OperatorValues::warnings_about_unused_rows() const {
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

}  // namespace xsdlift::migrate
