#pragma once

#include "derive/correspondence.h"
#include "derive/dialect.h"

namespace xsdlift {

// XSLT for a target that takes one of several children that the source requires; none if that is not the case.
// It drops first what the operator supplied on the way here, so that a round trip ends where it began.
std::optional<Lines> choose_one(const Type& from, const Type& to, const Correspondence& links);

}  // namespace xsdlift
