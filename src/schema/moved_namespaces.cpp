// A namespace that only the old side has is paired with the new one that declares most of its names. That is beyond
// doubt if the two differ only in their digits, or if each other new one declares under half as many or is named after
// something else.
#include "schema/moved_namespaces.h"

#include <algorithm>

#include "schema/vocabularies.h"
#include "xml/likeness.h"

namespace xsdlift::schema {
namespace {

using NamesByNamespace = std::map<std::string, std::set<std::string>>;

NamesByNamespace names_by_namespace(const xml::SchemaFiles& schema) {
  NamesByNamespace names;
  for (const xml::SchemaFile& file : schema.files)
    names[file.target_namespace].merge(xml::top_level_names(file.document));
  return names;
}

std::string without_digits(std::string text) {
  std::erase_if(text, [](char c) { return (c >= '0' && c <= '9') || c == '.' || c == '-'; });
  return text;
}

struct Candidate {
  std::string ns;
  size_t shared;  // Top-level names.
};

std::optional<NamespaceMatch> match_for(const std::string& ns, const Pair<NamesByNamespace>& names,
                                        const std::string& main) {
  const std::set<std::string>& own = names[kOld].at(ns);
  std::vector<Candidate> candidates;
  std::vector<Candidate> alike;
  for (const auto& [other, declared] : names[kNew]) {
    if (other.empty() || (names[kOld].contains(other) && other != main)) continue;
    const auto is_declared = [&, &theirs = declared](const std::string& each) { return theirs.contains(each); };
    candidates.push_back({other, static_cast<size_t>(std::ranges::count_if(own, is_declared))});
    if (without_digits(other) == without_digits(ns) && other != main) alike.push_back(candidates.back());
  }
  if (alike.size() == 1) return NamespaceMatch{alike[0].ns, true, alike[0].shared > 0 || own.empty()};

  const auto is_namesake = [&](const Candidate& each) { return !are_sibling_vocabularies(ns, each.ns); };
  std::ranges::stable_sort(candidates, std::greater<>(),
                           [&](const Candidate& each) { return std::pair(each.shared, is_namesake(each)); });
  if (candidates.empty() || candidates[0].shared == 0) return std::nullopt;

  const Candidate& best = candidates[0];
  const auto is_rival = [&](const Candidate& each) {
    return 2 * each.shared >= best.shared && (is_namesake(each) || !is_namesake(best));
  };
  const bool has_rival = std::any_of(candidates.begin() + 1, candidates.end(), is_rival);
  return NamespaceMatch{best.ns, 2 * best.shared > own.size() && !has_rival, true};
}

}  // namespace

std::map<std::string, NamespaceMatch> match_namespaces(const Pair<const xml::SchemaFiles*>& files) {
  std::set<std::string> gone;
  for (const xml::SchemaFile& file : files[kOld]->files) gone.insert(file.target_namespace);
  for (const xml::SchemaFile& file : files[kNew]->files) gone.erase(file.target_namespace);
  gone.erase("");
  gone.erase(files[kOld]->main().target_namespace);
  if (gone.empty()) return {};

  const Pair<NamesByNamespace> names{names_by_namespace(*files[kOld]), names_by_namespace(*files[kNew])};
  std::map<std::string, NamespaceMatch> matches;
  for (const std::string& ns : gone) {
    if (const auto match = match_for(ns, names, files[kNew]->main().target_namespace)) matches[ns] = *match;
  }
  return matches;
}

NamespacePairs moved_imports(const Pair<const xml::SchemaFiles*>& files) {
  std::map<std::string, std::vector<std::string>> origins;
  for (const auto& [ns, match] : match_namespaces(files)) {
    if (match.is_clear && match.shares_names) origins[match.after].push_back(ns);
  }

  NamespacePairs pairs;
  for (const auto& [after, before] : origins) {
    if (before.size() == 1 && after != files[kNew]->main().target_namespace) pairs[before[0]] = after;
  }
  return pairs;
}

}  // namespace xsdlift::schema
