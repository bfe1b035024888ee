// What a schema, a WSDL or a DDF says in words. No document depends on it.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "base/sides.h"
#include "xml/document.h"

namespace xsdlift::changes {

// The first of its documentation that is meant for people, on one line. A long one ends at a sentence.
std::string documentation_of(const xmlNode* component);

// The names of the components that both sides have, and annotate differently. That of a file as a whole is empty.
std::set<std::string> components_annotated_anew(const Pair<std::vector<const Document*>>& files);

}  // namespace xsdlift::changes
