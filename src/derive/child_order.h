// XSLT that puts an element's children in the target's order, and wraps, merges, adds and chooses among them.
#pragma once

#include "derive/additions.h"
#include "derive/member_mapping.h"

namespace xsdlift::derive {

struct ChildOrder {
  Lines body;
  std::vector<std::string> reasons;
};

// None if the children can stay as they stand, once each is renamed, unwrapped or dropped.
std::optional<ChildOrder> order_children(const Type& from, const Type& to, const MemberMapping& mapping,
                                         XsltNames& xslt_names, Additions& additions);

}  // namespace xsdlift::derive
