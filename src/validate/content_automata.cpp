// A state is the term for the leaves that may still follow. In a legal model, at most one of them takes a child. In an
// ambiguous one the first declaration governs the child, and the content may go on after any leaf that asks no more of
// the child than that declaration does. XSD 1.1 goes on only after the leaves of the best rank.
#include "validate/content_automata.h"

#include <algorithm>

#include "language/content.h"
#include "schema/builtins.h"

namespace xsdlift::validate {
namespace {

using Attribution = ContentAutomaton::Attribution;

constexpr size_t kMostStatesOnDetour = 200;

const Element* declared_by(const Particle& leaf, const InternedName& name) {
  const Element* wanted = leaf.element->global ? name.global : leaf.element;
  if (!wanted || wanted->name != name.name) return nullptr;

  // An abstract element takes its place, and is refused by itself.
  if (wanted->abstract) return wanted == leaf.element || wanted->is_affiliated_to(*leaf.element) ? wanted : nullptr;
  return std::ranges::count(wanted->substitutes_for, leaf.element) > 0 ? wanted : nullptr;
}

const Element* declared_under(const Wildcard& wildcard, const InternedName& name) {
  if (wildcard.process_contents == schema::ProcessContents::kSkip) return &schema::builtins().skipped_element;
  return name.global || wildcard.process_contents == schema::ProcessContents::kStrict
             ? name.global
             : &schema::builtins().undeclared_element;
}

bool asks_no_more(const Element* other, const Element* governing) {
  if (other == governing) return true;
  if (!other || !governing) return false;
  return schema::is_undeclared(*other) ||
         (other->type == governing->type && other->value_constraint == governing->value_constraint);
}

}  // namespace

ContentAutomaton& ContentAutomata::of(const Type& type) {
  if (ContentAutomaton* known = models_.find(type)) return *known;

  ContentAutomaton& model = models_.add(type, {});
  model.type = &type;
  model.start = language::content_term(terms(), type.particle, [&](const Particle& leaf) {
    model.leaves.push_back(&leaf);
    return terms().literal({static_cast<language::Symbol>(model.leaves.size() - 1)});
  });
  return model;
}

const std::vector<Attribution>& ContentAutomata::attributions_of(ContentAutomaton& model, const InternedName& name) {
  const auto [entry, is_new] = model.attributions.try_emplace(&name);
  std::vector<Attribution>& attributions = entry->second;
  if (!is_new) return attributions;

  for (language::Symbol symbol = 0; symbol < model.leaves.size(); ++symbol) {
    const Particle& leaf = *model.leaves[symbol];
    const Element* declaration = leaf.element ? declared_by(leaf, name) : declared_under(*leaf.wildcard, name);
    if (leaf.element ? declaration != nullptr : leaf.wildcard->admits(name.name))
      attributions.push_back(
          {symbol, declaration, leaf.wildcard ? leaf.wildcard->locally_declared_type(name.name) : nullptr});
  }

  std::ranges::stable_sort(attributions, {}, [&](const Attribution& each) {
    const Particle& leaf = *model.leaves[each.leaf];
    const bool keeps_its_rank = leaf.wildcard
                                    ? model.type->version == XsdVersion::k11
                                    : std::ranges::count(leaf.element->abstract_substitutes, each.declaration) > 0;
    return std::pair(!keeps_its_rank && (!each.declaration || each.declaration->abstract), language::rank_of(leaf));
  });
  return attributions;
}

ContentAutomaton::Transition ContentAutomata::step(ContentAutomaton& model, language::Term state,
                                                   const InternedName& name) {
  const auto [entry, is_new] = model.transitions.try_emplace(uint64_t{state} << 32 | name.number);
  if (is_new) entry->second = compute_transition(model, state, name);
  return entry->second;
}

ContentAutomaton::Transition ContentAutomata::compute_transition(ContentAutomaton& model, language::Term state,
                                                                 const InternedName& name) {
  ContentAutomaton::Transition step;
  std::vector<language::Term> ways;
  for (const Attribution& attribution : attributions_of(model, name)) {
    const language::Term next = after(state, attribution.leaf);
    if (next == language::kNothing) continue;
    if (ways.empty()) step.attribution = attribution;
    const auto rank = [&](const Attribution& each) { return language::rank_of(*model.leaves[each.leaf]); };
    if (model.type->version == XsdVersion::k11 && rank(attribution) != rank(step.attribution)) break;
    if (asks_no_more(attribution.declaration, step.attribution.declaration)) ways.push_back(next);
  }
  step.next = automaton_.pruned(terms().choice(ways));
  return step;
}

void ContentAutomata::compact(std::vector<language::Term*> needed) {
  for (auto& [type, model] : models_) {
    needed.push_back(&model.start);
    model.transitions.clear();
  }
  automaton_.compact(needed);
}

language::Word ContentAutomata::next_leaves(const ContentAutomaton& model, language::Term state) {
  language::Word leaves;
  for (language::Symbol symbol = 0; symbol < model.leaves.size(); ++symbol) {
    if (after(state, symbol) != language::kNothing) leaves += symbol;
  }
  return leaves;
}

language::Word ContentAutomata::leaves_towards_end(const ContentAutomaton& model, language::Term state) {
  language::Word leaves = next_leaves(model, state);
  const auto distance = [&](language::Symbol leaf) { return terms()[after(state, leaf)].shortest; };

  uint64_t least = schema::kUnbounded;
  for (const language::Symbol leaf : leaves) least = std::min(least, distance(leaf));
  std::erase_if(leaves, [&](language::Symbol leaf) { return distance(leaf) > least; });
  return leaves;
}

std::optional<ContentAutomata::MissingChildren> ContentAutomata::missing_before(ContentAutomaton& model,
                                                                                language::Term state,
                                                                                const InternedName& name) {
  std::vector<MissingChildren> reached{{{}, state}};
  for (size_t at = 0; at < reached.size() && at < kMostStatesOnDetour; ++at) {
    const MissingChildren from = reached[at];
    if (const language::Term next = step(model, from.next, name).next; next != language::kNothing)
      return MissingChildren{from.missing, next};

    // An optional leaf is never missing, so only those count that bring the end nearer; after the end, any does.
    for (const language::Symbol leaf :
         can_end(from.next) ? next_leaves(model, from.next) : leaves_towards_end(model, from.next)) {
      const language::Term next = after(from.next, leaf);
      const bool is_new =
          reached.size() < kMostStatesOnDetour && std::ranges::count(reached, next, &MissingChildren::next) == 0;
      if (is_new) reached.push_back({from.missing + leaf, next});
    }
  }
  return std::nullopt;
}

}  // namespace xsdlift::validate
