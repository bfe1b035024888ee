// Both selectors are run at once over the proof's graph, so that each visit stands for elements that are alike in their
// declarations and in how far each selector has matched.
//
// For the selectors "a" and ".//a" in a model where a can hold a, the outer a is selected on both sides, and every
// inner a only by the second.
#include "prove/selector_walk.h"

#include <algorithm>

#include "prove/fields.h"

namespace xsdlift::prove {
namespace {

GraphWalk::State joined(schema::PathMatcher::State source, schema::PathMatcher::State target) {
  return GraphWalk::State{source} << 32 | target;
}
schema::PathMatcher::State source_part(GraphWalk::State state) {
  return static_cast<schema::PathMatcher::State>(state >> 32);
}
schema::PathMatcher::State target_part(GraphWalk::State state) {
  return static_cast<schema::PathMatcher::State>(state);
}

}  // namespace

bool SelectorWalk::Side::is_held_by(const Node& element) const {
  const Element* declaration = is_source ? element.source : element.target;
  return declaration && std::ranges::count(declaration->constraints, selector.constraint) > 0;
}

schema::PathMatcher::State SelectorWalk::Side::at_scope(const Node& element) {
  if (!matcher) return schema::PathMatcher::kDead;
  return selector.start == Start::kAtScope || is_held_by(element) ? matcher->start() : kNotStarted;
}

schema::PathMatcher::State SelectorWalk::Side::after(schema::PathMatcher::State state, const Position& child) {
  if (!matcher) return schema::PathMatcher::kDead;
  if (state == kNotStarted) return at_scope(*child.element);

  const schema::PathMatcher::State next = matcher->after(state, child.name);
  const bool starts_again = selector.start == Start::kAtEachHolder && is_held_by(*child.element);
  return starts_again ? matcher->either(next, matcher->start()) : next;
}

bool SelectorWalk::Side::selects(schema::PathMatcher::State state, const Node& element) const {
  const Element* declaration = is_source ? element.source : element.target;
  return matcher && state != kNotStarted && declaration && !is_skipped(*declaration) && matcher->selects(state);
}

SelectorWalk::SelectorWalk(ProofContext& context, const Node& documents, const Position& scope, Selector source,
                           Selector target, bool is_usual_only, size_t paths_per_node)
    : context_(context), source_{source, true}, target_{target, false} {
  GraphWalk::Options plan{.is_usual_only = is_usual_only, .paths_per_node = paths_per_node};
  for (Side* side : {&source_, &target_}) {
    if (!side->selector.constraint) continue;
    std::ranges::copy(side->matcher.emplace(side->selector.constraint->selector).steps(),
                      std::back_inserter(plan.distinguished_names));
  }

  const bool can_start_again = source.start == Start::kAtEachHolder || target.start == Start::kAtEachHolder;
  plan.step = [&](const GraphWalk::Visit& from, const Edge& edge,
                  const Position& to) -> std::optional<GraphWalk::State> {
    if (edge.to->kind != Node::Kind::kElement) return from.state;
    const GraphWalk::State next =
        joined(source_.after(source_part(from.state), to), target_.after(target_part(from.state), to));
    const bool is_over = target.constraint ? target_part(next) == schema::PathMatcher::kDead : next == 0;
    return is_over && !can_start_again ? std::nullopt : std::optional(next);
  };

  const Node& element = *scope.element;
  const bool may_lie_around =
      source.constraint && source.start == Start::kAtFirstHolder && !source_.is_held_by(element);
  const schema::PathMatcher::State arrival =
      may_lie_around ? state_on_arrival(documents, element) : source_.at_scope(element);
  walk_.emplace(context, element, scope, joined(arrival, target_.at_scope(element)), std::move(plan));

  for (size_t at = 0; at < walk_->visits().size(); ++at) {
    const GraphWalk::Visit& visit = walk_->visits()[at];
    if (visit.node->kind != Node::Kind::kElement) continue;
    const SelectedElement selected{visit.position, at, source_.selects(source_part(visit.state), *visit.node),
                                   target_.selects(target_part(visit.state), *visit.node)};
    if (selected.is_source || selected.is_target) selected_elements_.push_back(selected);
  }
}

// How far the source selector has matched wherever the scope stands. If that varies, it is taken not to have started.
schema::PathMatcher::State SelectorWalk::state_on_arrival(const Node& documents, const Node& scope) {
  const auto step = [&](const GraphWalk::Visit& from, const Edge& edge,
                        const Position& to) -> std::optional<GraphWalk::State> {
    return edge.to->kind == Node::Kind::kElement ? source_.after(target_part(from.state), to) : from.state;
  };

  std::set<GraphWalk::State> states;
  const GraphWalk walk(context_, documents, {}, kNotStarted, {step, {}, source_.matcher->steps()});
  for (const GraphWalk::Visit& visit : walk.visits()) {
    if (visit.node == &scope) states.insert(visit.state);
  }
  return states.size() == 1 ? target_part(*states.begin()) : kNotStarted;
}

unsigned SelectorWalk::most(const std::function<bool(const SelectedElement&)>& counts) const {
  std::vector<unsigned> weights(walk_->visits().size());
  for (const SelectedElement& each : selected_elements_) weights[each.visit] = counts(each) ? 1 : 0;
  return walk_->most([&](size_t at) { return weights[at]; })[0];
}

unsigned SelectorWalk::most_starts(bool of_source) const {
  const Side& side = of_source ? source_ : target_;
  const bool has_started = of_source && source_part(walk_->visits()[0].state) != kNotStarted;
  if (has_started && side.selector.start != Start::kAtEachHolder) return 1;

  return walk_->most([&](size_t at) {
    const Node& node = *walk_->visits()[at].node;
    return node.kind == Node::Kind::kElement && side.is_held_by(node) ? 1U : 0U;
  })[0];
}

bool SelectorWalk::have_same_holders() const {
  return std::ranges::all_of(walk_->visits(), [&](const GraphWalk::Visit& each) {
    return each.node->kind != Node::Kind::kElement || source_.is_held_by(*each.node) == target_.is_held_by(*each.node);
  });
}

bool SelectorWalk::reaches_defect() const {
  return std::ranges::any_of(walk_->visits(), [](const GraphWalk::Visit& each) { return has_defect(*each.node); });
}

}  // namespace xsdlift::prove
