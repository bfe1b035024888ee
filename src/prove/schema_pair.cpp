#include "prove/schema_pair.h"

#include <algorithm>
#include "schema/xsd_reader.h"

namespace xsdlift::prove {

SchemaPair::SchemaPair(const Session& session, const Pair<std::shared_ptr<const xml::SchemaFiles>>& files,
                       const Options& options)
    : second_opinion_(options.second_opinion) {
  const std::string& before = files[kOld]->main().target_namespace;
  const std::string& after = files[kNew]->main().target_namespace;
  if (before != after) {
    // "No namespace" cannot be a destination, because unqualified names are already there.
    const size_t side = after.empty() ? kNew : kOld;
    const xml::SchemaFile& destination = files.at(1 - side)->main();
    moves_.at(side) =
        schema::NamespaceMove{files.at(side)->main().target_namespace, destination.target_namespace,
                              xml::attribute(destination.document.root(), "elementFormDefault") == "qualified"};
  }
  if (!options.imported.empty() && !moves_[kOld]) moves_[kOld] = schema::NamespaceMove{before, before};
  if (!options.imported.empty()) moves_[kOld]->imported = options.imported;

  const XsdVersion version = std::max(files[kOld]->version, files[kNew]->version);
  // libxml2 does not read XSD 1.1.
  if (version == XsdVersion::k11) second_opinion_ = nullptr;
  session.for_both_sides([&](size_t side) {
    const auto shared = [](lint::LenientSchema read) {
      return std::make_shared<const lint::LenientSchema>(std::move(read));
    };
    if (options.defects == Defects::kRefused) {
      read_.at(side) = shared({schema::read_schema(files.at(side), {moves_.at(side), version})});
    } else if (options.read_unmoved && !moves_.at(side) && files.at(side)->version == version) {
      read_.at(side) = options.read_unmoved(files.at(side));
    } else {
      read_.at(side) = shared(lint::read_setting_aside(files.at(side), {moves_.at(side), version}));
    }
  });
}

const validate::ForeignValidator& SchemaPair::foreign_validator(size_t side) const {
  std::call_once(tried_.at(side), [&] {
    try {
      if (second_opinion_) foreign_validators_.at(side) = second_opinion_(schema(side));
    } catch (const Error& error) {
      refusals_.at(side) = error;
    }
  });
  return foreign_validators_.at(side);
}

}  // namespace xsdlift::prove
