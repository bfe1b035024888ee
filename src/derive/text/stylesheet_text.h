// Writes a model as an XSLT 1.0 stylesheet, with one template for each change.
#pragma once

#include "derive/edits.h"
#include "derive/plan/xpath_names.h"

namespace xsdlift::derive {

// What all derived stylesheets import. It lies beside them.
constexpr const char* kLibraryFile = "xsdlift.xsl";
std::string library_text();

struct StylesheetText {
  std::string heading;
  std::map<std::string, std::string> bindings;  // By prefix; "" is the default namespace.
  std::string version = "1.0";
  std::vector<std::string> imports;
  std::vector<std::string> parts;  // The other top-level elements, each with its comment.

  std::string text() const;
};

StylesheetText stylesheet_text(const StylesheetModel& model, XPathNames& names, const std::string& heading);

}  // namespace xsdlift::derive
