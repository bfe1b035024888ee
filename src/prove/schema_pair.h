// Two schemas, read so that they share a target namespace and a version of XSD.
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

  using Reader =
      std::function<std::shared_ptr<const lint::LenientSchema>(const std::shared_ptr<const xml::SchemaFiles>&)>;

  struct Options {
    Defects defects = Defects::kRefused;
    validate::SecondOpinion second_opinion;  // Without it, no witness is confirmed.
    schema::NamespacePairs imported;         // The old side is read with the new namespace of each pair.
    Reader read_unmoved;                     // For a caller that keeps schemas, with their defects set aside.
  };

  SchemaPair(const Session& session, const Pair<std::shared_ptr<const xml::SchemaFiles>>& files,
             const Options& options);

  const Schema& schema(size_t side) const { return read_.at(side)->schema; }
  // Empty unless defects are set aside.
  const std::vector<lint::Violation>& violations(size_t side) const { return read_.at(side)->violations; }
  // Set for the side that was read as if it had the other's namespace.
  const std::optional<schema::NamespaceMove>& move(size_t side) const { return moves_.at(side); }
  // Whether the target namespaces of the two main files differ.
  bool has_moved() const {
    return schema(kOld).files->main().target_namespace != schema(kNew).files->main().target_namespace;
  }
  bool has_moved_imports() const { return moves_[kOld] && !moves_[kOld]->imported.empty(); }

  // The second opinion, compiled on first use. Empty if there is none, or it cannot compile the schema.
  const validate::ForeignValidator& foreign_validator(size_t side) const;
  // Why it cannot, if it was tried.
  const std::optional<Error>& refusal(size_t side) const { return refusals_.at(side); }

 private:
  Pair<std::optional<schema::NamespaceMove>> moves_;
  Pair<std::shared_ptr<const lint::LenientSchema>> read_;
  validate::SecondOpinion second_opinion_;
  mutable Pair<std::once_flag> tried_;
  mutable Pair<validate::ForeignValidator> foreign_validators_;
  mutable Pair<std::optional<Error>> refusals_;
};

}  // namespace xsdlift::prove
