// The obligations of xs:ID and xs:IDREF.
#pragma once

#include "prove/graph_walk.h"

namespace xsdlift::prove {

// Texts of one attribute or element that each side takes in one way.
struct IdUse {
  QName attribute;
  schema::IdRole source;
  schema::IdRole target;
  const Type* type;         // In the source.
  std::string text;         // One such text; for a list, one item.
  bool is_list = false;     // In the target.
  bool is_default = false;  // It is the target's default, and no document writes it.
  std::optional<Risk> risk;
};

// For the node of a type. Those that neither side takes for an ID or IDREF are left out.
std::vector<IdUse> id_uses(ProofContext& context, const Node& node);

void add_ids(ProofContext& context, std::deque<Node>& nodes);

}  // namespace xsdlift::prove
