// Schemas that were given together. A document is valid if one that declares its root accepts it.
#pragma once

#include <mutex>

#include "schema_set/first_reading.h"
#include "schema_set/given_schemas.h"

namespace xsdlift::schema_set {

using SharedValidator = std::shared_ptr<const validate::SchemaValidator>;

struct SetJudgement {
  enum class Verdict { kValid, kInvalid, kUnchecked, kOtherKind };

  Verdict verdict = Verdict::kOtherKind;
  bool is_of_known_kind = false;  // A single schema also judges the other kinds, as invalid.
  Outline outline;
  std::vector<std::string> accepted_by;  // Paths.
  SharedValidator validator;             // The first that accepts it, or else the one with the fewest faults.
  std::vector<validate::Fault> faults;   // Under that one.
  std::optional<Error> obstacle;         // The fault of a schema that might have accepted it.
};

// May be shared between threads. A schema is read when the first document needs it.
class SchemaSet {
 public:
  SchemaSet(const Session& session, std::vector<GivenSchema> schemas, std::vector<std::string> catalogs = {});
  // One XSD file is refused unless it is sound. In a larger set, a fault costs only the documents that need that part.
  static std::unique_ptr<SchemaSet> named_by(Session& session, const std::vector<std::string>& paths);

  // It throws only what `read` throws.
  SetJudgement judge(const DocumentReader& read);
  // Whether one of the schemas has a global element or attribute of this name.
  bool declares(const QName& name) const;

  // Of the schemas that have been read.
  std::set<std::string> files() const;
  // Each is given once.
  std::vector<std::string> take_warnings();

 private:
  // A schema, and after it the extensions that are read with it.
  using Combination = std::vector<const GivenSchema*>;
  struct Loaded {
    SharedValidator validator;
    std::optional<Error> error;
  };

  void read_single(bool refuses_defects);
  Loaded load(const Combination& combination);
  Loaded read_schemas(const Combination& combination);
  std::vector<const GivenSchema*> candidates_for(const QName& root);
  std::set<Combination> combinations_for(const GivenSchema& host, const Outline& outline);

  const Session& session_;
  std::vector<GivenSchema> schemas_;
  xml::LinkOptions links_;
  bool is_single_ = false;  // The user named one schema, and no folder.
  bool refuses_defects_ = false;

  mutable std::mutex mutex_;  // Guards all below.
  std::map<Combination, Loaded> loaded_;
  std::set<std::string> files_;
  std::map<std::string, bool> warnings_;  // True once it is taken.
};

}  // namespace xsdlift::schema_set
