// Tells the mark that says which version of its schema a document follows from data that only has a similar name.
#pragma once

#include "xml/name.h"

namespace xsdlift {

// For an attribute or child of the root. Each word of the name must speak of a version, or of the document itself.
bool names_version_mark(std::string_view local, const QName& root);
bool looks_like_version(std::string_view value);

}  // namespace xsdlift
