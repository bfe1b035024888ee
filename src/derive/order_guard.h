// In a repeated group such as (allow | deny)* the order is data, and so a derived stylesheet does not change it.
#pragma once

#include "derive/xslt_names.h"

namespace xsdlift::derive {

// How the message of the guard ends.
constexpr std::string_view kOrderIsData = "their order in a repeated group is data, and a person must decide";

// Stops the stylesheet unless the children of the context node are in the order of these lists already.
Lines order_guard(const std::vector<std::vector<QName>>& sorted_names, XsltNames& xslt_names);

}  // namespace xsdlift::derive
