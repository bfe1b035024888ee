// Whether the children of an element need a new order.
#pragma once

#include "derive/plan/member_mapping.h"

namespace xsdlift::derive {

// Whether they fit the target as they stand, once each is renamed, unwrapped or dropped.
bool fits_already(const Type& from, const Type& to, const MemberMapping& mapping, const XPathNames& names);

}  // namespace xsdlift::derive
