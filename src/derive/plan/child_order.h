// Puts an element's children in the target's order, and wraps, merges, adds and chooses among them.
#pragma once

#include "derive/plan/values.h"

namespace xsdlift::derive {

// The old element whose children are written.
struct ChildSource {
  const Type& type;
  const MemberMapping& mapping;
  XPathNames& names;
  Additions& additions;
  ValuePlanner& values;
  Edits itself;                             // For a link that has the element itself as its source.
  const Element* always_created = nullptr;  // A new child that is made even if nothing goes into it.
};

struct ChildOrder {
  bool keeps_children = false;  // They stay as they stand, once each is renamed, unwrapped or dropped. `edits` follow.
  Edits edits;
};

ChildOrder order_children(const ChildSource& source, const Type& to, const Site& site);

// An element that has no old node, with the links that end inside it. `text` is its own text.
Edit new_parent(const ChildSource& source, const Element& element, const Links& links, const Site& site,
                const Edits& text = {});

}  // namespace xsdlift::derive
