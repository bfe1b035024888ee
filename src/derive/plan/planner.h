// Makes the model of one stylesheet from the two schemas and the requests.
#pragma once

#include "derive/plan/values.h"

namespace xsdlift::derive {

struct Plan {
  StylesheetModel model;
  Findings findings;
};

Plan plan_stylesheet(XPathNames& names, Moves& moves, PlaceRules& rules, Additions& additions);

}  // namespace xsdlift::derive
