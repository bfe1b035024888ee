// After a child that does not fit, the state becomes all that could be meant: the child is extra; it stands in the
// place of an expected one; or it is right, and some before it are missing. The leaves that this puts in doubt are
// excused, so that two swapped children, or ten too many, are one fault.
#include "validate/child_checker.h"

#include <algorithm>

#include "validate/child_messages.h"

namespace xsdlift::validate {
namespace {

constexpr size_t kMostMissingChildren = 50;

bool holds(const language::Word& leaves, language::Symbol leaf) { return leaves.find(leaf) != language::Word::npos; }

std::vector<const Particle*> particles_of(const ContentAutomaton& model, const language::Word& leaves) {
  std::vector<const Particle*> particles;
  for (const language::Symbol leaf : leaves) particles.push_back(model.leaves[leaf]);
  return particles;
}

}  // namespace

void ChildChecker::open(const Type& type) {
  ContentAutomaton& model = automata_.of(type);
  open_.push_back({&model, model.start});
}

ChildChecker::GoverningDeclaration ChildChecker::take(const InternedName& name) {
  if (automata_.is_full()) {
    std::vector<language::Term*> states;
    states.reserve(open_.size());
    for (Open& each : open_) states.push_back(&each.state);
    automata_.compact(std::move(states));
  }

  Open& parent = open_.back();
  const auto [next, attribution] = automata_.step(*parent.model, parent.state, name);
  if (next == language::kNothing) return recover(parent, name);

  parent.state = next;
  parent.last_leaf = attribution.leaf;
  if (!parent.excused.empty()) std::erase(parent.excused, attribution.leaf);
  return {attribution.declaration, attribution.declaration ? nullptr : parent.model->leaves[attribution.leaf]->wildcard,
          attribution.locally_declared_type};
}

ChildChecker::GoverningDeclaration ChildChecker::recover(Open& parent, const InternedName& name) {
  if (state_.is_brief()) {
    state_.report({Fault::Kind::kChild});
    return {};
  }

  ContentAutomaton& model = *parent.model;
  const std::vector<ContentAutomaton::Attribution>& attributions = ContentAutomata::attributions_of(model, name);
  if (attributions.empty()) return recover_from_unknown_child(parent, name);

  const language::Symbol leaf = attributions[0].leaf;
  const auto detour = automata_.missing_before(model, parent.state, name);
  const auto is_excused = [&](language::Symbol each) { return holds(parent.excused, each); };
  const bool follows_from_earlier = is_excused(leaf) || (detour && std::ranges::all_of(detour->missing, is_excused));

  if (!follows_from_earlier) {
    const ExpectedChildren around{*model.type, particles_of(model, automata_.next_leaves(model, parent.state)),
                                  automata_.can_end(parent.state), state_.name_at(state_.depth() - 1).name};
    const bool is_surplus = parent.last_leaf == leaf && !detour;
    state_.report(
        is_surplus
            ? surplus_child(name.name, *model.leaves[leaf], around)
            : misplaced_child(name.name, particles_of(model, detour ? detour->missing : language::Word()), around));
    parent.excused += leaf;
    if (detour) parent.excused += detour->missing;
  }

  if (detour) parent.state = automata_.either(parent.state, detour->next);
  return {attributions[0].declaration};
}

ChildChecker::GoverningDeclaration ChildChecker::recover_from_unknown_child(Open& parent, const InternedName& name) {
  const ContentAutomaton& model = *parent.model;
  const language::Word expected = automata_.next_leaves(model, parent.state);
  if (std::exchange(parent.last_unknown_child, &name) != &name) {
    state_.report(unknown_child(name, {*model.type, particles_of(model, expected), automata_.can_end(parent.state),
                                       state_.name_at(state_.depth() - 1).name}));
  }

  const language::Term before = parent.state;
  for (const language::Symbol leaf : automata_.leaves_towards_end(model, before)) {
    parent.state = automata_.either(parent.state, automata_.after(before, leaf));
  }
  return {};
}

void ChildChecker::close(bool is_excused) {
  const Open& element = open_.back();
  if (!is_excused && !automata_.can_end(element.state)) report_missing_children(element);
  open_.pop_back();
}

void ChildChecker::report_missing_children(const Open& element) {
  if (state_.is_brief()) return state_.report({Fault::Kind::kChildren});

  const ContentAutomaton& model = *element.model;
  std::vector<std::vector<const Particle*>> missing;
  language::Term state = element.state;
  for (size_t count = 0; count < kMostMissingChildren && !automata_.can_end(state); ++count) {
    language::Word choices = automata_.leaves_towards_end(model, state);
    if (choices.empty()) break;

    const auto excused =
        std::ranges::find_if(choices, [&](language::Symbol each) { return holds(element.excused, each); });
    state = automata_.after(state, excused == choices.end() ? choices[0] : *excused);
    if (excused != choices.end()) continue;

    // In an xs:all they are all needed, and are not alternatives.
    if (model.type->is_all_group) choices.resize(1);
    missing.push_back(particles_of(model, choices));
  }

  if (!missing.empty() || element.excused.empty()) state_.report(missing_children(missing, *model.type));
}

}  // namespace xsdlift::validate
