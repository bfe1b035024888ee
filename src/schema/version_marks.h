// Tells the mark that says which version of its schema a document follows from data that only has a similar name.
#pragma once

#include "xml/name.h"

namespace xsdlift::schema {

// For an attribute or child of the root. Each word of the name must speak of a version, or of the document itself.
bool names_version_mark(std::string_view local, const QName& root);
// A name such as "format" or "revision" does not: it can also be that of data.
bool says_version(std::string_view local);
// "2", "v2", "1.0b", "2016-06" and "urn:example:2" do; "mp4" and "1080p" do not.
bool looks_like_version(std::string_view value);

}  // namespace xsdlift::schema
