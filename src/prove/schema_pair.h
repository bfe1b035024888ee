// Two schemas, read so that they share a target namespace.
#pragma once

#include <mutex>

#include "base/sides.h"
#include "lint/legality.h"
#include "validate/second_opinion.h"

namespace xsdlift::prove {

// May be shared between threads.
class SchemaPair {
 public:
  enum class Defects { kRefused, kSetAside };

  struct Options {
    Defects defects = Defects::kRefused;
    validate::SecondOpinion second_opinion;  // Without it, no witness is confirmed.
    schema::NamespacePairs imported;         // The old side is read with the new namespace of each pair.
  };

  SchemaPair(const Session& session, const Pair<std::shared_ptr<const xml::SchemaFiles>>& files,
             const Options& options);

  const Schema& schema(size_t side) const { return *schemas_.at(side); }
  // Empty unless defects are set aside.
  const std::vector<lint::Violation>& violations(size_t side) const { return violations_.at(side); }
  // Set for the side that was read as if it had the other's namespace.
  const std::optional<schema::NamespaceMove>& move(size_t side) const { return moves_.at(side); }
  // Whether the target namespaces of the two main files differ.
  bool has_moved() const {
    return schema(kOld).files->main().target_namespace != schema(kNew).files->main().target_namespace;
  }
  // The second opinion, compiled on first use. Empty if there is none, or it cannot compile the schema.
  const validate::ForeignValidator& foreign_validator(size_t side) const;
  // Why it cannot, if it was tried.
  const std::optional<Error>& refusal(size_t side) const { return refusals_.at(side); }

 private:
  Pair<std::optional<schema::NamespaceMove>> moves_;
  Pair<std::optional<Schema>> schemas_;
  Pair<std::vector<lint::Violation>> violations_;
  validate::SecondOpinion second_opinion_;
  mutable Pair<std::once_flag> tried_;
  mutable Pair<validate::ForeignValidator> foreign_validators_;
  mutable Pair<std::optional<Error>> refusals_;
};

}  // namespace xsdlift::prove
