// A line of an account stands for all differences of one kind at one path, in one document or in many.
#pragma once

#include <memory>

#include "account/rules.h"
#include "base/error.h"
#include "base/sides.h"

namespace xsdlift::account {

struct AccountLine {
  std::string step;  // In a chain, the name of the migration.
  std::string path;  // "/order/line/@unit"
  Verb verb = Verb::kDropped;
  std::string detail;  // "to /order/@unit", "by default"

  auto operator<=>(const AccountLine&) const = default;
  std::string text() const { return std::string(name_of(verb)) + " " + path + (detail.empty() ? "" : " ") + detail; }
};

// What was dropped has only the first, and what was added only the second.
struct LineValue {
  std::optional<std::string> before, after;

  auto operator<=>(const LineValue&) const = default;
};

// The most values that a line names, and the most characters of each.
constexpr size_t kFewValues = 8;
constexpr size_t kLongestNamedValue = 200;

// A piece of a document's text. The marked part is empty where the document has nothing in that place.
struct Excerpt {
  std::string lead, marked, trail;
};

struct Occurrences {
  Approval approval = Approval::kNeverNeeded;
  size_t places = 0;
  size_t documents = 1;
  Location where;                                 // Of the first.
  std::shared_ptr<const Pair<Excerpt>> excerpts;  // Of the first, if they were asked for.

  std::vector<LineValue> values;  // The first few that differ.
  bool has_more_values = false;   // Or one that is too long, or more than a text.
  bool has_open_numbers = false;  // The old values are numbers or dates, of which the schema allows any.

  void add_value(const std::optional<LineValue>& value);
};
using AccountLines = std::map<AccountLine, Occurrences>;

void add_lines(const AccountLines& more, AccountLines& all);

}  // namespace xsdlift::account
