#include "language/content.h"

#include <algorithm>

#include "language/ambiguity.h"

namespace xsdlift::language {

ElementAlphabet::ElementAlphabet(const std::vector<Model>& models, const std::function<uint64_t(const QName&)>& cost,
                                 const std::set<QName>& further_names) {
  std::vector<const Wildcard*> wildcards;
  for (const Model& model : models) {
    for (const Particle* leaf : model.particle->leaves()) {
      if (leaf->wildcard) {
        wildcards.push_back(leaf->wildcard);
        continue;
      }
      for (const Element* each : leaf->contained_declarations()) add(each->name);
    }
  }
  element_count_ = size();
  for (const QName& name : further_names) add(name);
  for (const Wildcard* wildcard : wildcards) {
    for (const QName& name : wildcard->disallowed_names) add(name);
    for (const QName& name : wildcard->defined_names) add(name);
    for (const auto& [name, type] : wildcard->locally_declared_types) add(name);
  }
  declared_count_ = size();
  if (wildcards.empty()) return;
  const auto is_taken = [&](const QName& name) {
    return symbols_.contains(name) ||
           std::ranges::any_of(models, [&](const Model& each) { return each.schema->element(name); });
  };
  for (const std::string& ns : namespace_classes(wildcards)) add(undeclared_name(ns, is_taken));
  // Only a strict wildcard tells a global element from an undeclared name.
  if (std::ranges::count(wildcards, schema::ProcessContents::kStrict, &Wildcard::process_contents) == 0) return;
  std::map<std::pair<std::string, unsigned>, const QName*> classes;
  for (const Model& model : models) {
    for (const Element* global : model.schema->elements_in_order) {
      unsigned declared_in = 0;
      for (const Model& each : models) {
        const Element* there = each.schema->element(global->name);
        declared_in = declared_in << 1 | (there && !there->abstract ? 1 : 0);
      }
      if (symbols_.contains(global->name)) continue;
      const QName*& best = classes[{global->name.ns, declared_in}];
      if (!best || (cost && cost(global->name) < cost(*best))) best = &global->name;
    }
  }
  for (const auto& [kind, name] : classes) add(*name);
}

void ElementAlphabet::add(const QName& name) {
  if (symbols_.try_emplace(name, size()).second) names_.push_back(name);
}

std::optional<Symbol> ElementAlphabet::find(const QName& name) const {
  const auto found = symbols_.find(name);
  return found == symbols_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Symbol> ElementAlphabet::class_of(const QName& name) const {
  if (const std::optional<Symbol> symbol = find(name)) return symbol;
  for (const std::string& ns : {name.ns, std::string(kForeignNamespace)}) {
    const auto found = std::ranges::find(names_.begin() + declared_count_, names_.end(), ns, &QName::ns);
    if (found != names_.end()) return static_cast<Symbol>(found - names_.begin());
  }
  return std::nullopt;
}

Term group_term(Terms& terms, Particle::Kind kind, std::vector<Term> parts) {
  if (kind == Particle::Kind::kAll) return terms.interleave(std::move(parts));
  return kind == Particle::Kind::kChoice ? terms.choice(parts) : terms.sequence(parts);
}

Term content_term(Terms& terms, const Particle& particle, const std::function<Term(const Particle&)>& leaf_term) {
  if (particle.is_leaf()) return terms.repeat(leaf_term(particle), particle.occurs);
  std::vector<Term> parts;
  parts.reserve(particle.children.size());
  for (const Particle& child : particle.children) parts.push_back(content_term(terms, child, leaf_term));
  const Term content = terms.repeat(group_term(terms, particle.kind, std::move(parts)), particle.occurs);
  if (!particle.open_content) return content;
  return with_open_content(terms, content, *particle.open_content, leaf_term(particle.open_content->wildcard));
}

Term with_open_content(Terms& terms, Term content, const schema::OpenContent& open, Term wildcard) {
  const Term any = terms.repeat(wildcard, open.wildcard.occurs);
  return open.mode == schema::OpenContent::Mode::kSuffix ? terms.sequence(content, any)
                                                         : terms.interleave({content, any});
}

Term with_count(Terms& terms, const SymbolSet& counted, const SymbolSet& all, Occurs count) {
  const Term others = terms.repeat(terms.symbols(all.without(counted)), {0, schema::kUnbounded});
  return terms.sequence(others, terms.repeat(terms.sequence(terms.symbols(counted), others), count));
}

bool has_competing_leaves(const Particle& content) {
  if (std::ranges::none_of(content.leaves(), &Particle::wildcard)) return false;
  const Ambiguities ambiguities = find_ambiguities(content, XsdVersion::k10);
  if (!ambiguities.found.empty() || !ambiguities.complete) return true;
  if (!content.open_content) return false;
  const Particle& open = content.open_content->wildcard;
  return std::ranges::any_of(content.leaves(),
                             [&](const Particle* each) { return each != &open && !shared_name(*each, open).empty(); });
}

QName undeclared_name(const std::string& ns, const std::function<bool(const QName&)>& is_taken) {
  QName name{ns, "extra"};
  for (int number = 2; is_taken(name); ++number) name.local = "extra" + std::to_string(number);
  return name;
}

std::vector<std::string> namespace_classes(const std::vector<const Wildcard*>& wildcards) {
  std::set<std::string> listed;
  for (const Wildcard* wildcard : wildcards) listed.insert(wildcard->namespaces.begin(), wildcard->namespaces.end());
  std::string foreign = kForeignNamespace;
  while (listed.contains(foreign)) foreign += "2";
  listed.erase("");
  std::vector<std::string> classes{foreign};
  classes.insert(classes.end(), listed.begin(), listed.end());
  classes.emplace_back();
  return classes;
}

}  // namespace xsdlift::language
