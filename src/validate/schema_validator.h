// Says whether documents are valid under one schema, from any number of threads.
#pragma once

#include "base/per_thread.h"
#include "datatypes/value_checker.h"
#include "validate/fault.h"
#include "validate/observer.h"

namespace xsdlift::validate {

class Validator;

// What blank text directly inside an element is. A schema tells, except under a wildcard or xs:anyType.
enum class Blanks { kLayout, kContent, kUnknown };
// `type` may be null.
Blanks blanks_of(const Type* type);

// The functions that validate throw UnusableSchema if the document needs a facet or pattern that has no meaning, or a
// part that is set aside.
class SchemaValidator {
 public:
  explicit SchemaValidator(Schema schema);
  SchemaValidator(const Session& session, const std::string& path);
  ~SchemaValidator();

  const Schema& schema() const { return schema_; }
  // Whether it is the target namespace of one of the schema's files.
  bool has_namespace(std::string_view ns) const { return namespaces_.contains(ns); }
  const std::set<std::string, std::less<>>& namespaces() const { return namespaces_; }
  // This thread's own, for the types of this schema.
  datatypes::ValueChecker& values() const { return values_.for_this_thread(); }

  // The validation of one document, whose events come from elsewhere.
  class Run {
   public:
    Run(const SchemaValidator& checker, Detail detail, ValidationObserver* observer = nullptr);
    Run(const Run&) = delete;
    ~Run();

    xml::XmlEvents& events() { return events_; }
    std::vector<Fault> finish();

   private:
    const SchemaValidator& checker_;
    std::unique_ptr<Validator> validator_;
    xml::XmlEvents& events_;
  };

  // The first hundred.
  std::vector<Fault> faults(const xmlDoc* tree, ValidationObserver* observer = nullptr) const;
  bool is_valid(const xmlDoc* tree) const;

 private:
  std::unique_ptr<Validator> idle_validator() const;

  Schema schema_;
  std::set<std::string, std::less<>> namespaces_;
  mutable PerThread<std::unique_ptr<Validator>> idle_;
  mutable PerThread<datatypes::ValueChecker> values_;
};

// The types that a schema gives the elements of one tree by their names and xsi:type, without validating it.
class TreeTypes {
 public:
  explicit TreeTypes(const Schema& schema) : schema_(schema) {}

  // Null if the schema gives none.
  const Type* of(const xmlNode* element);

 private:
  const Type* declared_type(const xmlNode* element);

  const Schema& schema_;
  std::pair<const xmlNode*, const Type*> last_;
};

}  // namespace xsdlift::validate
