#include "diff/blame/blame.h"

#include <algorithm>

#include "prove/graph_walk.h"

namespace xsdlift::diff {

void Blame::find_causes(const Failure& failure, CauseSink& sink) const {
  using enum prove::Obligation::Kind;
  Explained explained = Explained::kNo;
  if (failure.obligation.kind == kChildren) explained = test_content_edits(failure, sink);
  if (failure.obligation.kind == kValue) explained = test_value_edits(failure, sink);
  if (failure.obligation.kind == kInterpreted) explained = blame_all_in_sight(failure, sink);
  if (explained == Explained::kNo) sink.add({suspects_.of(failure.obligation, failure.node, failure.enclosing)});
}

// A defect may bear on any edit that it can see.
Blame::Explained Blame::blame_all_in_sight(const Failure& failure, CauseSink& sink) const {
  const prove::Node& node = failure.node;
  ChangeIds changes;
  const auto add_edits_of = [&](const prove::Node& each) {
    const changes::ElementDelta* element =
        each.kind == prove::Node::Kind::kElement ? suspects_.delta_of(each.source, each.target) : nullptr;
    const changes::TypeDelta* type =
        each.kind == prove::Node::Kind::kType ? suspects_.delta_of(each.source_type, each.target_type) : nullptr;
    if (element) std::ranges::copy(element->all, std::back_inserter(changes));
    if (type) std::ranges::copy(type->all, std::back_inserter(changes));
  };

  add_edits_of(node);
  if (failure.obligation.looks_inside) {
    const prove::GraphWalk inside(context_, node, {}, 0, {});
    for (const prove::GraphWalk::Visit& each : inside.visits()) add_edits_of(*each.node);
  }

  std::erase_if(changes,
                [&](ChangeId each) { return each == kNoChange || deltas_.unlisted_if_harmless.contains(each); });
  for (const ChangeId change : changes) sink.add({change, Cause::Undecided{failure.obligation.reason}});
  return changes.empty() ? Explained::kNo : Explained::kYes;
}

}  // namespace xsdlift::diff
