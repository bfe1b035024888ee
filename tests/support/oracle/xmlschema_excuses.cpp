#include "support/oracle/xmlschema_excuses.h"

namespace xsdlift {

std::string xmlschema_excuse(const std::string&, const std::string&, const std::string&) { return ""; }

}  // namespace xsdlift
