// Between "a, b" and "a | b".
#pragma once

#include "derive/edits.h"
#include "derive/plan/member_mapping.h"

namespace xsdlift::derive {

// For a target that takes one of several children that the source requires; none if that is not the case. It first
// drops what the operator supplied on the way up, so that a round trip ends where it began.
std::optional<KeepOneChild> keep_one_child(const Type& from, const Type& to, const Links& links);

// Branches of a choice are ways to say one thing, so the one that is there names what is asked for. Empty if `added` is
// no such branch.
std::string key_among_branches(const Type& from, const Element& added, XPathNames& names);

}  // namespace xsdlift::derive
