#include "derive/correspondence.h"

#include <algorithm>

#include "language/content.h"
#include "language/search.h"

namespace xsdlift {
namespace {

// Elements or attributes, as pointers.
template <class Declaration>
const Declaration* counterpart(const Declaration& own, const std::vector<const Declaration*>& siblings,
                               const std::vector<const Declaration*>& others, Renames& renames) {
  const auto find = [&](const auto& fits) {
    const auto found = std::ranges::find_if(others, fits);
    return found == others.end() ? nullptr : *found;
  };
  const auto is_sibling = [&](const Declaration* each) {
    return std::ranges::count(siblings, each->name, &Declaration::name) > 0;
  };
  const Declaration* same = find([&](const Declaration* each) { return each->name == own.name; });
  if (const std::string* name = renames.new_name(own.source)) {
    // Where the target keeps the old name for the same purpose, and has no new one, this is another use of the type.
    const Declaration* renamed = find([&](const Declaration* each) { return each->name.local == *name; });
    const auto keeps_its_name = [&](const Declaration* each) {
      return each->name.local == *name && !renames.new_name(each->source);
    };
    if (renamed && !(same && std::ranges::any_of(siblings, keeps_its_name))) {
      renames.apply(own.source, renamed->source, own.name.local);
      return renamed;
    }
  }
  return same ? same : find([&](const Declaration* each) {
    return each->name.local == own.name.local && each->name.ns.empty() != own.name.ns.empty() &&
           each->name.ns != kXmlNamespace && own.name.ns != kXmlNamespace && !is_sibling(each);
  });
}

template <class Declaration>
std::vector<Renames::Candidate> candidates(const std::vector<const Declaration*>& declarations) {
  std::vector<Renames::Candidate> found;
  found.reserve(declarations.size());
  for (const Declaration* each : declarations) found.push_back({each->name, each->type});
  return found;
}

std::vector<const Attribute*> attributes_of(const Type& type) {
  std::vector<const Attribute*> attributes;
  attributes.reserve(type.attributes.size());
  for (const Attribute& each : type.attributes) attributes.push_back(&each);
  return attributes;
}

// Links the children, and leaves in `fresh` the targets that nothing became.
std::vector<ChildLink> link_by_name(const std::vector<const Element*>& own, std::vector<const Element*>& fresh,
                                    Renames& renames) {
  std::vector<ChildLink> links;
  links.reserve(own.size());
  for (const Element* each : own) links.push_back({each, counterpart(*each, own, fresh, renames)});
  for (const ChildLink& link : links) std::erase(fresh, link.to);
  return links;
}

void propose_for(const std::vector<ChildLink>& links, const std::vector<const Element*>& fresh, const std::string& path,
                 Renames& renames) {
  std::vector<const Element*> gone;
  for (const ChildLink& link : links) {
    if (!link.to && !link.old_parent) gone.push_back(link.from);
  }
  renames.propose(path + "/", candidates(gone), candidates(fresh));
}

// A child is a mere parent if the target has, directly, most of what it holds. Otherwise it was replaced or removed.
void find_unwrapped(Correspondence& result, std::vector<const Element*>& fresh, Renames& renames) {
  for (const ChildLink& parent : std::vector(result.children)) {
    if (!parent.removed || parent.from->type->content != Type::Content::kElements) continue;
    std::vector<const Element*> left = fresh;
    std::vector<ChildLink> inner = link_by_name(declared_children(parent.from->type->particle), left, renames);
    const size_t found = fresh.size() - left.size();
    if (found == 0 || 2 * found < inner.size()) continue;
    fresh = std::move(left);
    result.unwrapped.push_back(parent.from);
    std::erase_if(result.children, [&](const ChildLink& each) { return each.from == parent.from && !each.old_parent; });
    for (const ChildLink& each : inner) result.children.push_back({each.from, each.to, !each.to, parent.from});
  }
}

void find_wrapped(Correspondence& result, std::vector<const Element*>& fresh, Renames& renames) {
  const auto holds = [](const Element* parent, const ChildLink& link) {
    return occurrences(parent->type->particle, link.from->name).max > 0;
  };
  for (const Element* parent : std::vector(fresh)) {
    if (parent->type->content != Type::Content::kElements || parent->type->abstract) continue;
    const std::vector<const Element*> inner = declared_children(parent->type->particle);
    std::vector<std::pair<ChildLink*, const Element*>> moved;
    for (ChildLink& link : result.children) {
      // Which of two new parents is meant, only a person can say.
      if (!link.removed || link.old_parent ||
          std::ranges::count_if(fresh, [&](const Element* each) { return holds(each, link); }) > 1)
        continue;
      if (const Element* target = counterpart(*link.from, {}, inner, renames)) moved.emplace_back(&link, target);
    }
    for (const auto& [link, target] : moved) *link = {link->from, target, false, nullptr, parent};
  }
  for (const ChildLink& link : result.children) std::erase(fresh, link.new_parent);
}

}  // namespace

std::vector<const Element*> declared_children(const Particle& content) {
  std::vector<const Element*> children;
  std::set<QName> seen;
  for (const Particle* leaf : content.leaves()) {
    if (leaf->element)
      std::ranges::copy_if(leaf->element->stand_ins, std::back_inserter(children),
                           [&](const Element* each) { return seen.insert(each->name).second; });
  }
  return children;
}

Occurs occurrences(const Particle& particle, const QName& name) {
  Occurs once{0, 0};
  if (particle.element && std::ranges::count(particle.element->stand_ins, name, &Element::name) > 0)
    once = {particle.element->stand_ins.size() == 1 ? 1U : 0U, 1};
  for (const Particle& child : particle.children) {
    const Occurs inner = occurrences(child, name);
    if (particle.kind != Particle::Kind::kChoice) {
      once = {saturating_add(once.min, inner.min), saturating_add(once.max, inner.max)};
    } else {
      once = {&child == particle.children.data() ? inner.min : std::min(once.min, inner.min),
              std::max(once.max, inner.max)};
    }
  }
  return {saturating_multiply(once.min, particle.occurs.min), saturating_multiply(once.max, particle.occurs.max)};
}

Correspondence correspond(const Type& from, const Type& to, const Schema& target, Renames& renames,
                          const std::string& path) {
  Correspondence result;
  std::vector<const Element*> fresh = declared_children(to.particle);
  result.children = link_by_name(declared_children(from.particle), fresh, renames);
  const std::vector<const Particle*> leaves = to.particle.leaves();
  for (ChildLink& link : result.children) {
    link.removed = !link.to && std::ranges::none_of(leaves, [&](const Particle* leaf) {
      return target.declaration_for(*leaf, link.from->name);
    });
  }
  find_wrapped(result, fresh, renames);
  find_unwrapped(result, fresh, renames);
  propose_for(result.children, fresh, path, renames);

  const std::vector<const Attribute*> own = attributes_of(from);
  const std::vector<const Attribute*> others = attributes_of(to);
  std::vector<const Attribute*> gone;
  std::vector<const Attribute*> come = others;
  for (const Attribute* each : own) {
    const Attribute* other = result.attributes.emplace_back(each, counterpart(*each, own, others, renames)).second;
    other ? static_cast<void>(std::erase(come, other)) : gone.push_back(each);
  }
  renames.propose(path + "/@", candidates(gone), candidates(come));
  return result;
}

bool fits_already(const Type& from, const Type& to, const Correspondence& links, const Schema& source_schema,
                  const Schema& target_schema) {
  if (std::ranges::any_of(links.children, &ChildLink::new_parent)) return false;
  const Names names({{&source_schema, &from.particle}, {&target_schema, &to.particle}});
  Terms terms;
  const auto admitted = [&](const Particle& leaf, bool declared_too) {
    Word taken;
    for (Symbol symbol = declared_too ? 0 : names.declared_count(); symbol < names.size(); ++symbol) {
      if (leaf.wildcard ? leaf.wildcard->admits(names[symbol].ns)
                        : target_schema.declaration_for(leaf, names[symbol]) != nullptr)
        taken += symbol;
    }
    return taken;
  };
  Word allowed;
  const Term target = content_term(terms, to.particle, [&](const Particle& leaf) {
    allowed += admitted(leaf, true);
    return terms.symbols(SymbolSet::of(admitted(leaf, true)));
  });
  const std::function<Term(const Particle&, const Element*)> source = [&](const Particle& content,
                                                                          const Element* parent) {
    return content_term(terms, content, [&](const Particle& leaf) {
      std::vector<Term> options;
      for (const Symbol symbol : leaf.wildcard ? admitted(leaf, false) : Word{})
        options.push_back(allowed.find(symbol) == Word::npos ? kEmptyWord : terms.literal({symbol}));
      for (const Element* each : leaf.stand_ins()) {
        const auto link = std::ranges::find_if(links.children, [&](const ChildLink& one) {
          return one.from->name == each->name && one.old_parent == parent;
        });
        options.push_back(link == links.children.end() ? source(each->type->particle, each)
                          : link->removed              ? kEmptyWord
                                          : terms.literal({*names.find((link->to ? link->to : link->from)->name)}));
      }
      return terms.choice(options);
    });
  };
  return Search(terms).word_in(source(from.particle, nullptr), target).none();
}

std::vector<ChildLink> correspond_roots(const Schema& from, const Schema& to, Renames& renames) {
  std::vector<ChildLink> links;
  std::vector<const Element*> lone;
  for (const Element* each : from.elements_in_order) {
    const Element* same = renames.new_name(each->source) ? nullptr : to.element(each->name);
    same ? links.push_back({each, same}) : lone.push_back(each);
  }
  std::vector<const Element*> fresh = to.elements_in_order;
  std::erase_if(fresh, [&](const Element* each) {
    return from.element(each->name) && !renames.new_name(from.element(each->name)->source);
  });
  const std::vector<ChildLink> renamed = link_by_name(lone, fresh, renames);
  // The others get their proposals where they are used.
  if (renamed.size() <= 2) propose_for(renamed, fresh, "", renames);
  std::ranges::copy_if(renamed, std::back_inserter(links), [](const ChildLink& link) { return link.to != nullptr; });
  return links;
}

}  // namespace xsdlift
