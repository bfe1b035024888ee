#include "diff/schema_pair.h"

#include <future>

#include "schema/xsd_reader.h"
#include "xml/library.h"

namespace xsdlift {

void for_both(const std::function<void(size_t)>& work) {
  initialise_libraries();
  std::future<void> second = std::async(std::launch::async | std::launch::deferred, work, 1);
  work(0);
  second.get();
}

SchemaPair::SchemaPair(const Pair<std::shared_ptr<const SchemaFiles>>& files) {
  const std::string& before = files[kOld]->main().target_namespace;
  const std::string& after = files[kNew]->main().target_namespace;
  if (before != after) {
    // "No namespace" cannot be a destination, because unqualified names are already there.
    const size_t side = after.empty() ? kNew : kOld;
    const SchemaFile& destination = files.at(1 - side)->main();
    moves_.at(side) = NamespaceMove{files.at(side)->main().target_namespace, destination.target_namespace,
                                    attribute(destination.document.root(), "elementFormDefault") == "qualified"};
  }
  for_both([&](size_t side) { schemas_.at(side).emplace(read_schema(files.at(side), moves_.at(side))); });
}

const CompiledSchema* SchemaPair::compiled(size_t side) const {
  std::call_once(tried_.at(side), [&] {
    try {
      compiled_.at(side).emplace(*schema(side).files);
    } catch (const Error& error) {
      refusals_.at(side) = error;
    }
  });
  return compiled_.at(side) ? &*compiled_.at(side) : nullptr;
}

}  // namespace xsdlift
