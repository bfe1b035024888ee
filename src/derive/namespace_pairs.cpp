#include "derive/namespace_pairs.h"
#include "schema/moved_namespaces.h"

#include <algorithm>

namespace xsdlift::derive {
namespace {

bool has_namespace(const xml::SchemaFiles& schema, const std::string& ns) {
  return std::ranges::count(schema.files, ns, &xml::SchemaFile::target_namespace) > 0;
}

// A namespace may hold '=' itself.
std::pair<std::string, std::string> requested_pair(const Request& request, const Pair<const xml::SchemaFiles*>& files) {
  const std::string& text = request.value;
  for (size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
    if (!has_namespace(*files[kOld], text.substr(0, at))) continue;
    if (has_namespace(*files[kNew], text.substr(at + 1))) return {text.substr(0, at), text.substr(at + 1)};
    throw Error(request.where(), "the new schema has no such namespace");
  }
  throw Error(request.where(),
              text.find('=') == std::string::npos ? "write OLD=NEW" : "the old schema has no such namespace");
}

}  // namespace

PairedNamespaces pair_namespaces(const Pair<const xml::SchemaFiles*>& files, const Requests& requests) {
  const Pair<std::string> mains{files[kOld]->main().target_namespace, files[kNew]->main().target_namespace};

  PairedNamespaces paired;
  for (const Request& each : requests) {
    if (each.kind != Request::Kind::kNamespace) continue;
    const auto [before, after] = requested_pair(each, files);
    if (before == mains[kOld] && after == mains[kNew]) continue;

    if (before == mains[kOld]) throw Error(each.where(), "the target namespaces of the two schemas are always a pair");
    if (before.empty() || after.empty())
      throw Error(each.where(), "an imported namespace can only be paired with another");
    if (paired.pairs.try_emplace(before, after).first->second != after)
      throw Error(each.where(), "that namespace is paired already");
  }

  for (const auto& [ns, match] : schema::match_namespaces(files)) {
    if (paired.pairs.contains(ns)) continue;
    if (match.is_clear) {
      paired.pairs[ns] = match.after;
    } else {
      paired.proposals.push_back({Request::Kind::kNamespace, ns + "=" + match.after});
    }
  }
  return paired;
}

}  // namespace xsdlift::derive
