// The edits that can bear on a failed obligation, looked up by its kind in the deltas of its components.
#pragma once

#include "changes/deltas.h"
#include "prove/graph_walk.h"

namespace xsdlift::diff {

// The edits on the path from the root to a node that can still bear on it.
struct EnclosingChanges {
  // The change that brought together two declarations that are not versions of each other.
  ChangeId pairing = kNoChange;
  // The edits of the element's declaration, while the path is at its types.
  ChangeId type = kNoChange;
  ChangeId value_constraint = kNoChange;
  ChangeId blocked = kNoChange;

  static EnclosingChanges of(const changes::ElementDelta& element) {
    return {.type = element.type, .value_constraint = element.value_constraint, .blocked = element.blocked};
  }
  auto operator<=>(const EnclosingChanges&) const = default;
};

class Suspects {
 public:
  Suspects(const changes::Deltas& deltas, Direction direction)
      : deltas_(deltas),
        direction_(direction),
        source_(*deltas.schemas.at(direction)),
        target_(*deltas.schemas.at(1 - direction)) {}

  // One edge further. `name` is that of the element to which the edge leads, if it leads to one.
  EnclosingChanges after(const prove::Node& from, const EnclosingChanges& enclosing, const prove::Edge& edge,
                         const QName* name) const;

  // The likeliest suspect; kNoChange if there is none.
  ChangeId of(const prove::Obligation& obligation, const prove::Node& node, const EnclosingChanges& enclosing) const;
  // The changes of an attribute's value, or with an empty name of the text, at the node of a type.
  changes::ValueDelta of_value(const prove::Node& node, const QName& attribute,
                               const EnclosingChanges& enclosing) const;

  const changes::ElementDelta* delta_of(const Element* source, const Element* target) const {
    return changes::find_in(deltas_.elements, as_pair(direction_, source, target));
  }
  const changes::TypeDelta* delta_of(const Type* source, const Type* target) const {
    return changes::find_in(deltas_.types, as_pair(direction_, source, target));
  }

 private:
  ChangeId of_type_name(const QName& name, const Element& source, const Element& target,
                        const EnclosingChanges& enclosing) const;
  // What is left to blame at the node of a type, when no change of the type itself explains it.
  ChangeId around(const prove::Node& node, const EnclosingChanges& enclosing) const;
  ChangeId of_leaves(const prove::Node& type, const prove::Edge& edge) const;
  ChangeId of_attribute_use(const prove::Node& node, const QName& name) const;
  ChangeId of_defined_name(const Type& target) const;
  ChangeId of_assertion(const prove::Obligation& obligation, const prove::Node& node,
                        const EnclosingChanges& enclosing) const;
  ChangeId of_first_needed_child(const changes::TypeDelta& delta) const;
  ChangeId of_element(const prove::Obligation& obligation, const prove::Node& node) const;
  ChangeId of_constraint(const prove::Obligation& obligation, const prove::Node& node,
                         const EnclosingChanges& enclosing) const;

  const changes::Deltas& deltas_;
  Direction direction_;
  const Schema& source_;
  const Schema& target_;
};

}  // namespace xsdlift::diff
