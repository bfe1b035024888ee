#include "migrate/chains.h"

#include <fmt/format.h>

#include <algorithm>

#include "schema/roots.h"
#include "schema/vocabularies.h"

namespace xsdlift::migrate {
namespace {

// How sure it is that two schemas are one version: 2 for the same files, 1 for the same namespace and version, else 0.
int version_match(const Schema& a, const Schema& b) {
  const auto text_of = [](const xml::SchemaFile& file) -> const std::string& { return file.document.text(); };
  if (std::ranges::equal(a.files->files, b.files->files, {}, text_of, text_of)) return 2;

  const auto version_of = [](const Schema& each) {
    return xml::attribute(each.files->main().document.root(), "version");
  };
  return a.files->main().target_namespace == b.files->main().target_namespace && version_of(a) == version_of(b) ? 1 : 0;
}

// Where a step keeps namespace and version, only the files can tell its two sides apart.
bool leads_to(const Migration& first, const Migration& second) {
  const auto is_told_apart = [](const Migration& each) {
    return version_match(each.from.schema(), each.to.schema()) == 0;
  };
  if (&first == &second || first.plan.is_builtin() || second.plan.is_builtin()) return false;
  const int found = version_match(first.to.schema(), second.from.schema());
  return found == 2 || (found == 1 && is_told_apart(first) && is_told_apart(second));
}

Error no_chain(const Migration& a, const Migration& b, const char* cause) {
  return Error(fmt::format("--using {} and --using {} form no chain: {}", a.plan.name, b.plan.name, cause));
}

std::set<QName> likely_roots(const Chain& chain) {
  std::set<QName> names;
  for (const Migration* each : chain) {
    for (const validate::SchemaValidator* side : {&each->from, &each->to}) {
      for (const Element* root : schema::document_elements(side->schema())) {
        if (each->takes(root->name)) names.insert(root->name);
      }
    }
  }
  return names;
}

void check_apart(const Chain& a, const Chain& b) {
  const std::set<QName> others = likely_roots(b);
  for (const QName& root : likely_roots(a)) {
    const auto is_same_kind = [&](const QName& other) {
      return other.local == root.local && !schema::are_sibling_vocabularies(root.ns, other.ns);
    };
    if (std::ranges::none_of(others, is_same_kind)) continue;
    throw no_chain(*a.back(), *b.front(),
                   "they take the same documents, but neither starts at the schema where the other ends");
  }
}

// Its schemas are our own writing, and so equal no published file. It corrects a version where a chain passes that.
void insert_builtin(const Migration& builtin, std::vector<Chain>& chains) {
  const QName& root = *builtin.roots.begin();
  for (Chain& chain : chains) {
    const auto next = std::ranges::find_if(
        chain, [&](const Migration* each) { return each->takes(root) && each->from.schema().element(root); });
    if (next == chain.end() && !chain.back()->takes(root)) continue;
    chain.insert(next, &builtin);
    return;
  }
  for (const Chain& chain : chains) check_apart({&builtin}, chain);
  chains.push_back({&builtin});
}

}  // namespace

std::vector<Chain> link_chains(const std::deque<Migration>& migrations) {
  std::map<const Migration*, const Migration*> next;
  std::map<const Migration*, const Migration*> previous;
  for (const Migration& first : migrations) {
    for (const Migration& second : migrations) {
      if (!leads_to(first, second)) continue;
      if (!next.emplace(&first, &second).second)
        throw no_chain(*next.at(&first), second, "they start at the same version");
      if (!previous.emplace(&second, &first).second)
        throw no_chain(*previous.at(&second), first, "they end at the same version");
    }
  }

  std::vector<Chain> chains;
  for (const Migration& start : migrations) {
    if (previous.contains(&start) || start.plan.is_builtin()) continue;
    Chain& chain = chains.emplace_back(Chain{&start});
    while (next.contains(chain.back())) chain.push_back(next.extract(chain.back()).mapped());
    for (size_t other = 0; other + 1 < chains.size(); ++other) check_apart(chains[other], chain);
  }
  if (!next.empty()) throw no_chain(*next.begin()->first, *next.begin()->second, "the versions go in a circle");

  for (const Migration& each : migrations) {
    if (each.plan.is_builtin()) insert_builtin(each, chains);
  }
  return chains;
}

const Checks& checks_for(const Chain& chain, const QName& root) {
  const auto applies = [&](const Migration* each) { return !each->checks.empty() && each->to.schema().element(root); };
  const auto found = std::find_if(chain.rbegin(), chain.rend(), applies);
  return (found == chain.rend() ? chain.back() : *found)->checks;
}

}  // namespace xsdlift::migrate
