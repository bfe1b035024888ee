// In a repeated group such as (allow | deny)* the order is data, and so a derived stylesheet does not change it.
#pragma once

#include "derive/edits.h"
#include "derive/plan/xpath_names.h"

namespace xsdlift::derive {

// How the message of the guard ends.
constexpr std::string_view kOrderIsData = "their order in a repeated group is data, and a person must decide";

// Stops the stylesheet unless the children of the context node are in the order of these lists already.
Edits order_guard(const std::vector<schema::Members>& sorted, XPathNames& names);

}  // namespace xsdlift::derive
