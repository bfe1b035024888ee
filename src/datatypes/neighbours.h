// Texts near a given one, to try as counterexamples. The caller drops those that its type does not accept.
#pragma once

#include <string>
#include <vector>

namespace xsdlift::datatypes {

// Values just below and just above a bound, the plainest first.
std::vector<std::string> values_around(const std::string& primitive, const std::string& value);
// Texts that many types read as the same value, and others do not.
std::vector<std::string> respellings(const std::string& text);

}  // namespace xsdlift::datatypes
