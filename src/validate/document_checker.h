// Says whether documents are valid under one schema, from any number of threads.
#pragma once

#include "base/per_thread.h"
#include "validate/fault.h"
#include "validate/observer.h"
#include "xml/same_tree.h"

namespace xsdlift {

class Validator;

// The functions that validate throw if the document needs a facet or pattern that has no meaning.
class DocumentChecker {
 public:
  explicit DocumentChecker(const std::string& path, const std::vector<std::string>& catalogs = {});
  ~DocumentChecker();

  const Schema& schema() const { return schema_; }
  // Whether it is the target namespace of one of the schema's files.
  bool has_namespace(std::string_view ns) const { return namespaces_.contains(ns); }
  // Whether the schema can give a document a value that it does not state.
  bool has_defaults() const { return has_defaults_; }

  // The validation of one document, whose events come from elsewhere.
  class Run {
   public:
    Run(const DocumentChecker& checker, Detail detail, ValidationObserver* observer = nullptr);
    Run(const Run&) = delete;
    ~Run();

    XmlEvents& events() { return events_; }
    std::vector<Fault> finish();

   private:
    const DocumentChecker& checker_;
    std::unique_ptr<Validator> validator_;
    XmlEvents& events_;
  };

  // The first hundred.
  std::vector<Fault> faults(const xmlDoc* tree, ValidationObserver* observer = nullptr) const;
  bool is_valid(const xmlDoc* tree) const;

  Blanks blanks_in(const xmlNode* element) const;

 private:
  std::unique_ptr<Validator> idle_validator() const;
  // The type that the schema gives an element by its name and its parents' names; null if it gives none.
  const Type* type_at(const xmlNode* element) const;

  Schema schema_;
  std::set<std::string, std::less<>> namespaces_;
  bool has_defaults_ = false;
  mutable PerThread<std::unique_ptr<Validator>> idle_;
};

// The element of `tree` at which the fault lies.
const xmlNode* element_at(const xmlDoc* tree, const Fault& fault);

}  // namespace xsdlift
