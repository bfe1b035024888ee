#include "prove/schema_pair.h"

#include <future>

#include <algorithm>
#include "language/pattern.h"
#include "schema/set_aside.h"
#include "schema/xsd_reader.h"
#include "xml/library.h"

namespace xsdlift {

namespace {

// Four times what it manages. A compilation cannot be stopped and holds its memory, so a hopeless one is not started.
constexpr uint64_t kMostPairsInASecond = 1000000;

// libxml2 compares the names of a content model pair by pair, with substitution groups spelt out.
uint64_t pairs_of_names(const Schema& schema) {
  uint64_t pairs = 0;
  for (const Type& type : schema.all_types) {
    uint64_t names = 0;
    for (const Particle* leaf : type.particle.leaves()) names += leaf->stand_ins().size();
    pairs += names * names;
  }
  return pairs;
}

}  // namespace

void for_both(const std::function<void(size_t)>& work) {
  initialise_libraries();
  std::future<void> second = std::async(std::launch::async | std::launch::deferred, work, 1);
  work(0);
  second.get();
}

SchemaPair::SchemaPair(const Pair<std::shared_ptr<const SchemaFiles>>& files, Defects defects,
                       std::chrono::milliseconds patience, const NamespacePairs& imported)
    : patience_(patience) {
  const std::string& before = files[kOld]->main().target_namespace;
  const std::string& after = files[kNew]->main().target_namespace;
  if (before != after) {
    // "No namespace" cannot be a destination, because unqualified names are already there.
    const size_t side = after.empty() ? kNew : kOld;
    const SchemaFile& destination = files.at(1 - side)->main();
    moves_.at(side) = NamespaceMove{files.at(side)->main().target_namespace, destination.target_namespace,
                                    attribute(destination.document.root(), "elementFormDefault") == "qualified"};
  }
  if (!imported.empty() && !moves_[kOld]) moves_[kOld] = NamespaceMove{before, before};
  if (!imported.empty()) moves_[kOld]->imported = imported;

  for_both([&](size_t side) {
    if (defects == Defects::kSetAside) return read_setting_aside(files.at(side), side);
    schemas_.at(side).emplace(read_schema(files.at(side), moves_.at(side)));
  });
}

void SchemaPair::read_setting_aside(std::shared_ptr<const SchemaFiles> files, size_t side) {
  Schema& schema = schemas_.at(side).emplace(read_schema_leniently(std::move(files), moves_.at(side)));
  breaches_.at(side) = breaches_in(schema);

  std::vector<Defect> unclear;
  std::ranges::copy_if(schema.defects, std::back_inserter(unclear), &Defect::fatal);
  for (const auto& [rule, each] : breaches_.at(side)) {
    if (!each.is_plain) unclear.push_back({.source = each.source, .message = each.message});
  }
  for (const PatternDefect& each : find_pattern_defects(schema)) {
    if (!each.is_plain) unclear.push_back({.source = each.source, .message = each.message});
  }
  set_aside(schema, unclear);
}

const CompiledSchema* SchemaPair::compiled(size_t side) const {
  std::call_once(tried_.at(side), [&] {
    const auto seconds = static_cast<uint64_t>(patience_.count() / 1000);
    if (seconds == 0 || pairs_of_names(schema(side)) / kMostPairsInASecond > seconds) {
      refusals_.at(side).emplace(Location{schema(side).file()}, CompiledSchema::lateness(patience_));
      return;
    }

    try {
      compiled_.at(side).emplace(*schema(side).files, patience_);
    } catch (const Error& error) {
      refusals_.at(side) = error;
    }
  });
  return compiled_.at(side) ? &*compiled_.at(side) : nullptr;
}

}  // namespace xsdlift
