// Two schemas, read so that they share a target namespace.
#pragma once

#include <mutex>

#include "base/sides.h"
#include "lint/legality.h"
#include "validate/compiled_schema.h"

namespace xsdlift {

// May be shared between threads.
class SchemaPair {
 public:
  enum class Defects { kRefused, kSetAside };

  // `patience` is how long libxml2 may take to compile one side; with none, it is not asked. The old side is read with
  // the new ones of `imported`.
  SchemaPair(const Pair<std::shared_ptr<const SchemaFiles>>& files, Defects defects,
             std::chrono::milliseconds patience = CompiledSchema::kPatience, const NamespacePairs& imported = {});

  const Schema& schema(size_t side) const { return *schemas_.at(side); }
  // Empty unless defects are set aside.
  const std::vector<Breach>& breaches(size_t side) const { return breaches_.at(side); }
  // Set for the side that was read as if it had the other's namespace.
  const std::optional<NamespaceMove>& move(size_t side) const { return moves_.at(side); }
  // Whether the target namespaces of the two main files differ.
  bool has_moved() const {
    return schema(kOld).files->main().target_namespace != schema(kNew).files->main().target_namespace;
  }
  // Null if libxml2 cannot compile the schema.
  const CompiledSchema* compiled(size_t side) const;
  // Why it cannot, if it was tried.
  const std::optional<Error>& refusal(size_t side) const { return refusals_.at(side); }

 private:
  void read_setting_aside(std::shared_ptr<const SchemaFiles> files, size_t side);

  Pair<std::optional<NamespaceMove>> moves_;
  Pair<std::optional<Schema>> schemas_;
  Pair<std::vector<Breach>> breaches_;
  std::chrono::milliseconds patience_;
  mutable Pair<std::once_flag> tried_;
  mutable Pair<std::optional<CompiledSchema>> compiled_;
  mutable Pair<std::optional<Error>> refusals_;
};

// Runs `work` for both sides or directions at once. The first one's error comes first.
void for_both(const std::function<void(size_t)>& work);

}  // namespace xsdlift
