// A parent that only one side has, and that can mean nothing but to group its children: <items> around <item>.
#pragma once

#include "derive/plan/member_mapping.h"

namespace xsdlift::derive {

// The moves into such parents and out of them, among what `mapping` leaves.
std::vector<PlacedMove> moves_of_groupings(const MappingInput& input, const MemberMapping& mapping, const Type& from,
                                           const Type& to);

}  // namespace xsdlift::derive
