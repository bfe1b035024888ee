// Says whether documents are valid under one schema. libxml2 decides, except where it is known to be wrong: our own
// validator reviews the values that it refuses, checks IDREFs, and stands in if it cannot compile the schema.
#pragma once

#include <mutex>

#include "language/validator.h"
#include "xml/compiled_schema.h"
#include "xml/same_tree.h"

namespace xsdlift {

// May be shared between threads.
class DocumentChecker {
 public:
  explicit DocumentChecker(const std::string& path, const std::vector<std::string>& catalogs = {});

  std::vector<Problem> problems(xmlDoc* tree) const;
  // Without our second opinion. True if libxml2 cannot compile the schema.
  bool passes_libxml2(xmlDoc* tree) const { return !compiled_ || compiled_->validate(tree).empty(); }
  const Schema& schema() const { return schema_; }
  Blanks blanks_in(const xmlNode* element) const;

 private:
  struct Reviewer {
    explicit Reviewer(const Schema& schema) : validator(schema, values) {}
    Values values;
    Validator validator;
  };
  // The type that the schema gives an element by its name and its parents' names; null if it gives none.
  const Type* type_at(const xmlNode* element) const;
  std::vector<Problem> review(xmlDoc* tree) const;

  Schema schema_;
  std::optional<CompiledSchema> compiled_;
  bool has_references_ = false;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Reviewer>> idle_;
};

}  // namespace xsdlift
