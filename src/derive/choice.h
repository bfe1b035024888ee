// XSLT for a target that takes one of several children that the source requires, as from "a, b" to "a | b". None if
// that is not the case. It first drops what the operator supplied to up.xsl, so that a round trip ends where it began.
#pragma once

#include "derive/member_mapping.h"
#include "derive/xslt_names.h"

namespace xsdlift::derive {

// XSLT for a target that takes one of several children that the source requires; none if that is not the case.
// It drops first what the operator supplied on the way here, so that a round trip ends where it began.
std::optional<Lines> choose_one(const Type& from, const Type& to, const MemberMapping& mapping);

// Branches of a choice are ways to say one thing, so the one that is there names what is asked for. Empty if `added` is
// no such branch.
std::string key_among_branches(const Type& from, const Element& added, XsltNames& xslt_names);

}  // namespace xsdlift::derive
