// Which change is the cause of an obligation that is not met, in one direction.
#pragma once

#include "changes/deltas.h"
#include "prove/reach.h"

namespace xsdlift {

// What the way to a node says about its causes.
struct Inherited {
  // The change that brought together two declarations that are not versions of each other.
  ChangeId pairing = kNoChange;
  // Those of the element, for its types.
  ChangeId type = kNoChange;
  ChangeId preset = kNoChange;
  ChangeId blocked = kNoChange;

  auto operator<=>(const Inherited&) const = default;
};

class Causes {
 public:
  Causes(const Deltas& deltas, Direction direction)
      : deltas_(deltas),
        direction_(direction),
        own_(*deltas.schemas.at(direction)),
        other_(*deltas.schemas.at(1 - direction)) {}

  Inherited after(const Node& from, const Inherited& inherited, const Edge& edge, const Position& to) const;

  // Each gives kNoChange if it knows of none.
  ChangeId of(const Obligation& obligation, const Node& node, const Inherited& inherited) const;
  ChangeId of_type_name(const QName& name, const Element& own, const Element& other, const Inherited& inherited) const;
  // The changes of an attribute's value, or with an empty name of the text, at the node of a type.
  ValueDelta of_value(const Node& node, const QName& attribute, const Inherited& inherited) const;
  // What is left to blame at the node of a type, when no change of the type itself explains it.
  ChangeId around(const Node& node, const Inherited& inherited) const;

  const ElementDelta* delta_of(const Element* own, const Element* other) const {
    return find_in(deltas_.elements, as_pair(direction_, own, other));
  }
  const TypeDelta* delta_of(const Type* own, const Type* other) const {
    return find_in(deltas_.types, as_pair(direction_, own, other));
  }

 private:
  ChangeId of_leaves(const Node& type, const Edge& edge) const;
  ChangeId of_attribute_use(const Node& node, const QName& name) const;
  ChangeId of_first_needed_child(const TypeDelta& delta) const;
  ChangeId of_element(const Obligation& obligation, const Node& node) const;
  ChangeId of_constraint(const Obligation& obligation, const Node& node, const Inherited& inherited) const;

  const Deltas& deltas_;
  Direction direction_;
  const Schema& own_;
  const Schema& other_;
};

// The change that most likely alters how a value is read.
ChangeId likeliest(const ValueDelta& delta);

}  // namespace xsdlift
