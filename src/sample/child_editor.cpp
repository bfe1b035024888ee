#include "sample/child_editor.h"

#include "language/content.h"
#include "schema/builtins.h"

namespace xsdlift::sample {
namespace {

uint64_t count_named(const std::vector<const ElementItem*>& children, const QName& name) {
  return static_cast<uint64_t>(std::ranges::count(children, name, &ElementItem::name));
}

}  // namespace

bool has_pinned_part(const ElementItem& item) {
  return item.pinned || item.content.pinned ||
         std::ranges::any_of(item.attributes, [](const auto& each) { return each.second.pinned; }) ||
         std::ranges::any_of(item.children, has_pinned_part);
}

ElementItem* ChildEditor::rearrange(ElementItem& parent, const Children& kept, const QName& name, Occurs count,
                                    ElementItem* added) {
  // A leaf's position is its symbol.
  language::Terms terms;
  std::vector<const Particle*> leaves;
  const language::Term model = language::content_term(terms, parent.type->particle, [&](const Particle& leaf) {
    leaves.push_back(&leaf);
    const bool is_possible = generator_.costs().of_one(leaf) < kTooLargeToBuild;
    return is_possible ? terms.literal({static_cast<language::Symbol>(leaves.size() - 1)}) : language::kNothing;
  });
  const auto leaves_taking = [&](const QName& wanted) {
    std::array<language::Word, 2> by_kind;
    for (language::Symbol at = 0; at < leaves.size(); ++at) {
      if (leaves[at]->takes(wanted)) by_kind.at(leaves[at]->element ? 0 : 1) += at;
    }
    return language::SymbolSet::of(by_kind[0].empty() ? by_kind[1] : by_kind[0]);
  };

  const language::SymbolSet all({{0, static_cast<language::Symbol>(leaves.size())}});
  std::vector<language::Term> in_order{terms.repeat(terms.symbols(all), {0, schema::kUnbounded})};
  for (const ElementItem* each : kept)
    in_order.insert(in_order.end(), {terms.symbols(leaves_taking(each->name)), in_order[0]});
  const language::SymbolSet named = leaves_taking(name);
  const language::SearchResult found = language::Search(terms).word_in(
      terms.intersection({model, terms.sequence(in_order), language::with_count(terms, named, all, count)}));
  if (!found.found()) return nullptr;

  std::list<ElementItem> children;
  ElementItem* result = &parent;
  auto next = kept.begin();
  for (const language::Symbol leaf : found.word) {
    if (next != kept.end() && leaves_taking((*next)->name).contains(leaf)) {
      const auto is_next = [&](const ElementItem& each) { return &each == *next; };
      children.splice(children.end(), parent.children, std::ranges::find_if(parent.children, is_next));
      ++next;
    } else if (added && named.contains(leaf)) {
      result = &children.emplace_back(std::move(*std::exchange(added, nullptr)));
    } else {
      children.push_back(generator_.smallest(generator_.costs().cheapest_child(*leaves[leaf])));
    }
  }
  removed_.splice(removed_.end(), parent.children);
  parent.children.splice(parent.children.end(), children);
  return added ? nullptr : result;
}

ElementItem* ChildEditor::add(ElementItem& parent, ElementItem child) {
  if (!parent.type || !parent.type->holds_elements() || parent.attribute(language::xsi("nil"))) return nullptr;
  const QName name = child.name;
  for (const bool keeps_all : {true, false}) {
    Children kept;
    for (const ElementItem& each : parent.children) {
      if (keeps_all || each.name == name || has_pinned_part(each)) kept.push_back(&each);
    }
    if (ElementItem* added = rearrange(parent, kept, name, {count_named(kept, name) + 1, schema::kUnbounded}, &child))
      return added;
  }
  return nullptr;
}

ElementItem* ChildEditor::add(ElementItem& parent, const QName& name) {
  const Element* declaration = nullptr;
  for (const Particle* leaf : parent.type ? parent.type->particle.leaves() : std::vector<const Particle*>{}) {
    const Element* taken = generator_.schema().declaration_for(*leaf, name);
    if (taken && (!declaration || leaf->element)) declaration = taken;
  }
  if (!declaration || generator_.costs().of(*declaration) >= kTooLargeToBuild) return nullptr;
  return add(parent, generator_.smallest({name, declaration}));
}

bool ChildEditor::remove(ElementItem& parent, const ElementItem& child) {
  if (has_pinned_part(child) || !parent.type) return false;
  for (const bool keeps_all : {true, false}) {
    Children kept;
    for (const ElementItem& each : parent.children) {
      if (&each != &child && (keeps_all || each.name == child.name || has_pinned_part(each))) kept.push_back(&each);
    }
    if (rearrange(parent, kept, child.name, {0, count_named(kept, child.name)}, nullptr)) return true;
  }
  return false;
}

}  // namespace xsdlift::sample
