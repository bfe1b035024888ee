#include "migrate/chains.h"

#include <fmt/format.h>

#include <algorithm>

#include "schema/roots.h"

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
  const int found = &first == &second ? 0 : version_match(first.to.schema(), second.from.schema());
  return found == 2 || (found == 1 && is_told_apart(first) && is_told_apart(second));
}

Error no_chain(const Migration& a, const Migration& b, const char* cause) {
  return Error(fmt::format("--using {} and --using {} form no chain: {}", a.name, b.name, cause));
}

std::set<std::string> root_names(const Chain& chain) {
  std::set<std::string> names;
  for (const Migration* each : chain) {
    for (const validate::SchemaValidator* side : {&each->from, &each->to}) {
      for (const Element* root : schema::document_elements(side->schema())) {
        if (each->takes(root->name)) names.insert(root->name.local);
      }
    }
  }
  return names;
}

void check_apart(const Chain& a, const Chain& b) {
  const std::set<std::string> names = root_names(a);
  if (std::ranges::none_of(root_names(b), [&](const std::string& each) { return names.contains(each); })) return;
  throw no_chain(*a.back(), *b.front(),
                 "they take the same documents, but neither starts at the schema where the other ends");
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
    if (previous.contains(&start)) continue;
    Chain& chain = chains.emplace_back(Chain{&start});
    while (next.contains(chain.back())) chain.push_back(next.extract(chain.back()).mapped());
    for (size_t other = 0; other + 1 < chains.size(); ++other) check_apart(chains[other], chain);
  }
  if (!next.empty()) throw no_chain(*next.begin()->first, *next.begin()->second, "the versions go in a circle");
  return chains;
}

}  // namespace xsdlift::migrate
