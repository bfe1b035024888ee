// What the generators of web services write in schemas, though XSD gives it another meaning or none.
#pragma once

#include "xml/document.h"

namespace xsdlift::xml {

// Edits the schema's tree so that it says the same in XSD. Its text and its line numbers stay.
void rewrite_soap_idioms(Document& schema);

// Whether the node is an xs:attribute that gives the item type of an encoded array.
bool declares_array_items(const xmlNode* node);

}  // namespace xsdlift::xml
