// Where Python's xmlschema departs from XSD 1.1.
#pragma once

#include <string>

namespace xsdlift {

// The departure that explains why only one of the two complains; otherwise "".
std::string xmlschema_excuse(const std::string& schema, const std::string& own, const std::string& judge);

}  // namespace xsdlift
