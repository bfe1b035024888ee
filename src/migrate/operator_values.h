// The values that the operator supplies, from --set and from worksheets.
#pragma once

#include <atomic>

#include "datatypes/simple_types.h"
#include "migrate/migration.h"
#include "migrate/migration_result.h"

namespace xsdlift::migrate {

struct FilledRow {
  MissingValue question;
  std::string value;
  Location where;
  bool marked_as_text = false;  // The cell told the spreadsheet not to read it as a number.
  bool is_key_marked_as_text = false;
};

// Filled first, and then shared between threads.
class OperatorValues {
 public:
  struct Row {
    std::string value;
    Location where;
    mutable std::atomic<bool> used = false;
  };

  explicit OperatorValues(const Migrations& migrations) : migrations_(migrations) {}

  // Both throw if the value does not fit the field, or contradicts another.
  void set(const std::string& assignment);
  void add(FilledRow row);

  // Counts the row as used.
  const Row* row(const MissingValue& question) const;
  // The values of --set. A stylesheet gets them as parameters too.
  const std::string* general(const std::string& field) const;
  const std::map<std::string, std::string>& general() const { return general_; }
  std::vector<std::string> warnings_about_unused_rows() const;

 private:
  // Null if the migration declares no such field, but takes it.
  const Field* field_named(const std::string& name, const Location& where) const;
  bool matches(const std::string& pattern, const std::string& value);
  void check(const Field* field, const std::string& value, const Location& where);

  const Migrations& migrations_;
  datatypes::SimpleTypes values_;
  std::map<std::string, std::string> general_;
  std::map<MissingValue, Row> rows_;
};

}  // namespace xsdlift::migrate
