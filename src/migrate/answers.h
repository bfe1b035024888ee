// The values that the operator supplies, from --set and from a worksheet.
#pragma once

#include <atomic>

#include "migrate/migration.h"

namespace xsdlift {

struct Question {
  std::string field;
  std::string key;

  auto operator<=>(const Question&) const = default;
};

// Filled first, and then shared between threads.
class Answers {
 public:
  explicit Answers(const Migrations& migrations);

  // Both throw if the value does not fit the field, or contradicts another.
  void set(const std::string& assignment);
  void add(Question question, const std::string& value, const Location& row);

  const std::string* find(const Question& question) const;
  // The values of --set, for stylesheets that take them as parameters.
  const std::map<std::string, std::string>& general() const { return general_; }
  std::vector<std::string> warnings_about_unused_rows() const;

 private:
  struct Row {
    std::string value;
    Location where;
    mutable std::atomic<bool> used = false;
  };
  // Gives the name as the migration spells it.
  std::string check(const std::string& field, const std::string& value, const Location& where);

  const Migrations& migrations_;
  Values values_;
  std::map<std::string, std::string> general_;
  std::map<Question, Row> rows_;
};

}  // namespace xsdlift
