// An old node and what it becomes. All nodes of an equal NodePair have one rule.
#pragma once

#include "derive/plan/values.h"

namespace xsdlift::derive {

// What an old node becomes.
struct Destination {
  schema::Member member;
  const Element* wrapped_as = nullptr;  // As in Link.
  bool is_in_place = false;
  Links incoming;  // What ends inside it, and is not inside the old node.
  PendingRules rules;
  NumberedList list;
  schema::PathSteps path;  // One of its paths. In a recursive type there is no end of them, so it is not compared.

  auto key() const { return std::tie(member, wrapped_as, is_in_place, incoming, rules, list); }
  auto operator<=>(const Destination& other) const { return key() <=> other.key(); }
  bool operator==(const Destination& other) const { return key() == other.key(); }
};

// A descendant that the move of an ancestor takes elsewhere.
struct Outgoing {
  schema::Members path;
  Destination destination;

  auto operator<=>(const Outgoing&) const = default;
};

struct NodePair {
  enum class Fate {
    kConverted,
    kDropped,
    kUnwrapped,
    kNewParent,  // Only the target has it. In a document that is migrated already, its children must stay as they are.
  };

  Fate fate = Fate::kConverted;
  Typed from;
  Destination to;
  const Type* to_type = nullptr;
  bool may_be_version_mark = false;

  // What started at an ancestor, and still concerns this node or its descendants.
  AnchorMatches anchor_matches;
  PendingRules old_rules;
  std::vector<Outgoing> outgoing;

  auto operator<=>(const NodePair&) const = default;
};

}  // namespace xsdlift::derive
