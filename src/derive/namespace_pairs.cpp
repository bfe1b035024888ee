// A namespace that only the old side has is paired with the new one that declares most of its names. That is beyond
// doubt if no other new one declares half as many, or if the two differ only in their digits.
#include "derive/namespace_pairs.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::derive {
namespace {

using NamesByNamespace = std::map<std::string, std::set<std::string>>;

NamesByNamespace top_level_names(const xml::SchemaFiles& schema) {
  NamesByNamespace names;
  for (const xml::SchemaFile& file : schema.files) {
    std::set<std::string>& own = names[file.target_namespace];
    for (const xmlNode* each : xml::child_elements(file.document.root())) {
      if (const auto name = xml::attribute(each, "name"))
        own.insert(fmt::format("{} {}", xml::local_name(each), *name));
    }
  }
  return names;
}

std::string without_digits(std::string text) {
  std::erase_if(text, [](char c) { return (c >= '0' && c <= '9') || c == '.' || c == '-'; });
  return text;
}

// A namespace may hold '=' itself.
std::pair<std::string, std::string> requested_pair(const Request& request, const Pair<NamesByNamespace>& names) {
  const std::string& text = request.value;
  for (size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
    if (!names[kOld].contains(text.substr(0, at))) continue;
    if (names[kNew].contains(text.substr(at + 1))) return {text.substr(0, at), text.substr(at + 1)};
    throw Error(request.where(), "the new schema has no such namespace");
  }
  throw Error(request.where(),
              text.find('=') == std::string::npos ? "write OLD=NEW" : "the old schema has no such namespace");
}

void pair_by_names(const std::string& ns, const Pair<NamesByNamespace>& names, const std::string& main,
                   PairedNamespaces& paired) {
  const std::set<std::string>& own = names[kOld].at(ns);
  std::vector<std::pair<size_t, std::string>> candidates;
  std::vector<std::string> alike;
  for (const auto& [other, declared] : names[kNew]) {
    if (other.empty() || (names[kOld].contains(other) && other != main)) continue;
    const auto is_declared = [&, &theirs = declared](const std::string& each) { return theirs.contains(each); };
    candidates.emplace_back(std::ranges::count_if(own, is_declared), other);
    if (without_digits(other) == without_digits(ns) && other != main) alike.push_back(other);
  }
  std::ranges::stable_sort(candidates, std::greater<>(), [](const auto& each) { return each.first; });

  if (alike.size() == 1) {
    paired.pairs[ns] = alike[0];
  } else if (!candidates.empty() && candidates[0].first > 0) {
    const bool has_rival = candidates.size() > 1 && 2 * candidates[1].first >= candidates[0].first;
    const bool is_clear = 2 * candidates[0].first > own.size() && !has_rival;
    if (is_clear) paired.pairs[ns] = candidates[0].second;
    if (!is_clear) paired.proposals.push_back({Request::Kind::kNamespace, ns + "=" + candidates[0].second});
  }
}

}  // namespace

PairedNamespaces pair_namespaces(const Pair<const xml::SchemaFiles*>& files, const Requests& requests) {
  const Pair<NamesByNamespace> names{top_level_names(*files[kOld]), top_level_names(*files[kNew])};
  const Pair<std::string> mains{files[kOld]->main().target_namespace, files[kNew]->main().target_namespace};

  PairedNamespaces paired;
  for (const Request& each : requests) {
    if (each.kind != Request::Kind::kNamespace) continue;
    const auto [before, after] = requested_pair(each, names);
    if (before == mains[kOld] && after == mains[kNew]) continue;

    if (before == mains[kOld]) throw Error(each.where(), "the target namespaces of the two schemas are always a pair");
    if (before.empty() || after.empty())
      throw Error(each.where(), "an imported namespace can only be paired with another");
    if (paired.pairs.try_emplace(before, after).first->second != after)
      throw Error(each.where(), "that namespace is paired already");
  }

  for (const auto& [ns, declared] : names[kOld]) {
    const bool has_gone = !ns.empty() && ns != mains[kOld] && !names[kNew].contains(ns);
    if (has_gone && !paired.pairs.contains(ns)) pair_by_names(ns, names, mains[kNew], paired);
  }
  return paired;
}

}  // namespace xsdlift::derive
