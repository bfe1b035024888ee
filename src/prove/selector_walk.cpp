// Both selectors are run at once over the proof's graph, so that each visit stands for elements that are alike in their
// declarations and in how far each selector has matched.
//
// For the selectors "a" and ".//a" in a model where a can hold a, the outer a is selected on both sides, and every
// inner a only by the second.
#include "prove/selector_walk.h"

#include <algorithm>

#include "prove/fields.h"

namespace xsdlift {
namespace {

Reach::State joined(PathMatcher::State own, PathMatcher::State other) { return Reach::State{own} << 32 | other; }
PathMatcher::State own_part(Reach::State state) { return static_cast<PathMatcher::State>(state >> 32); }
PathMatcher::State other_part(Reach::State state) { return static_cast<PathMatcher::State>(state); }

}  // namespace

bool SelectorWalk::Side::is_held_by(const Node& element) const {
  const Element* declaration = is_own ? element.own : element.other;
  return declaration && std::ranges::count(declaration->constraints, selector.constraint) > 0;
}

PathMatcher::State SelectorWalk::Side::at_scope(const Node& element) {
  if (!matcher) return PathMatcher::kDead;
  return selector.start == Start::kAtScope || is_held_by(element) ? matcher->start() : kNotStarted;
}

PathMatcher::State SelectorWalk::Side::after(PathMatcher::State state, const Position& child) {
  if (!matcher) return PathMatcher::kDead;
  if (state == kNotStarted) return at_scope(*child.element);

  const PathMatcher::State next = matcher->after(state, child.name);
  const bool starts_again = selector.start == Start::kAtEachHolder && is_held_by(*child.element);
  return starts_again ? matcher->either(next, matcher->start()) : next;
}

bool SelectorWalk::Side::selects(PathMatcher::State state, const Node& element) const {
  const Element* declaration = is_own ? element.own : element.other;
  return matcher && state != kNotStarted && declaration && !is_skipped(*declaration) && matcher->selects(state);
}

SelectorWalk::SelectorWalk(ProofContext& context, const Node& documents, const Position& scope, Selector own,
                           Selector other, bool is_usual_only, size_t ways)
    : context_(context), own_{own, true}, other_{other, false} {
  Reach::Plan plan{.is_usual_only = is_usual_only, .ways = ways};
  for (Side* side : {&own_, &other_}) {
    if (!side->selector.constraint) continue;
    std::ranges::copy(side->matcher.emplace(side->selector.constraint->selector).steps(),
                      std::back_inserter(plan.told_apart));
  }

  const bool can_start_again = own.start == Start::kAtEachHolder || other.start == Start::kAtEachHolder;
  plan.step = [&](const Reach::Visit& from, const Edge& edge, const Position& to) -> std::optional<Reach::State> {
    if (edge.to->kind != Node::Kind::kElement) return from.state;
    const Reach::State next = joined(own_.after(own_part(from.state), to), other_.after(other_part(from.state), to));
    const bool is_over = other.constraint ? other_part(next) == PathMatcher::kDead : next == 0;
    return is_over && !can_start_again ? std::nullopt : std::optional(next);
  };

  const Node& element = *scope.element;
  const bool may_lie_around = own.constraint && own.start == Start::kAtFirstHolder && !own_.is_held_by(element);
  const PathMatcher::State arrival = may_lie_around ? state_on_arrival(documents, element) : own_.at_scope(element);
  walk_.emplace(context, element, scope, joined(arrival, other_.at_scope(element)), std::move(plan));

  for (size_t at = 0; at < walk_->visits().size(); ++at) {
    const Reach::Visit& visit = walk_->visits()[at];
    if (visit.node->kind != Node::Kind::kElement) continue;
    const Target target{visit.position, at, own_.selects(own_part(visit.state), *visit.node),
                        other_.selects(other_part(visit.state), *visit.node)};
    if (target.is_own || target.is_other) targets_.push_back(target);
  }
}

// How far the source selector has matched wherever the scope stands. If that varies, it is taken not to have started.
PathMatcher::State SelectorWalk::state_on_arrival(const Node& documents, const Node& scope) {
  const auto step = [&](const Reach::Visit& from, const Edge& edge, const Position& to) -> std::optional<Reach::State> {
    return edge.to->kind == Node::Kind::kElement ? own_.after(other_part(from.state), to) : from.state;
  };

  std::set<Reach::State> states;
  const Reach walk(context_, documents, {}, kNotStarted, {step, {}, own_.matcher->steps()});
  for (const Reach::Visit& visit : walk.visits()) {
    if (visit.node == &scope) states.insert(visit.state);
  }
  return states.size() == 1 ? other_part(*states.begin()) : kNotStarted;
}

unsigned SelectorWalk::most(const std::function<bool(const Target&)>& counts) const {
  std::vector<unsigned> weights(walk_->visits().size());
  for (const Target& each : targets_) weights[each.visit] = counts(each) ? 1 : 0;
  return walk_->most([&](size_t at) { return weights[at]; })[0];
}

unsigned SelectorWalk::most_starts(bool of_own) const {
  const Side& side = of_own ? own_ : other_;
  const bool has_started = of_own && own_part(walk_->visits()[0].state) != kNotStarted;
  if (has_started && side.selector.start != Start::kAtEachHolder) return 1;

  return walk_->most([&](size_t at) {
    const Node& node = *walk_->visits()[at].node;
    return node.kind == Node::Kind::kElement && side.is_held_by(node) ? 1U : 0U;
  })[0];
}

bool SelectorWalk::have_same_holders() const {
  return std::ranges::all_of(walk_->visits(), [&](const Reach::Visit& each) {
    return each.node->kind != Node::Kind::kElement || own_.is_held_by(*each.node) == other_.is_held_by(*each.node);
  });
}

bool SelectorWalk::reaches_defect() const {
  return std::ranges::any_of(walk_->visits(), [](const Reach::Visit& each) { return has_defect(*each.node); });
}

}  // namespace xsdlift
