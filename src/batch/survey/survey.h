// What a store holds: each kind of document by its root, and what validation found.
#pragma once

#include "batch/survey/validation.h"
#include "report/json.h"

namespace xsdlift::batch {

class Survey {
 public:
  // They give their versions a name.
  explicit Survey(const migrate::Migrations& migrations) : migrations_(migrations) {}

  void add(const Validation& result);
  size_t count(Validation::Status status) const;
  bool has_several_kinds() const { return kinds_.size() > 1; }

  // One row for each kind, with notes below it.
  std::string table() const;
  report::Json json() const;

 private:
  struct Kind {
    std::array<size_t, schema_set::kValidationStatusNames.size()> statuses{};
    std::map<migrate::Status, size_t> migration;
    std::map<std::string, size_t> accepted_by;
    std::vector<std::string> first_skipped;

    size_t files() const;
    size_t count(Validation::Status status) const { return statuses.at(static_cast<size_t>(status)); }
    size_t count(migrate::Status status) const { return migration.contains(status) ? migration.at(status) : 0; }
  };

  std::string name_of_schema(const std::string& path) const;
  std::vector<std::string> notes_on(const Kind& kind, bool has_root) const;

  const migrate::Migrations& migrations_;
  std::map<std::string, Kind> kinds_;  // By root; for files without one, by a description in parentheses.
};

}  // namespace xsdlift::batch
