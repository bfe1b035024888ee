// Compiled XPath 1.0.
#pragma once

#include <libxml/xpath.h>

#include <map>

#include "xml/document.h"

namespace xsdlift::transform {

using XPathVariables = std::map<std::string, std::string, std::less<>>;

// By its syntax.
bool is_xpath(const std::string& text);

// May be shared between threads.
class XPath {
 public:
  // Prefixes mean what they mean at `place` in `document`.
  XPath(const std::string& expression, const Document& document, const xmlNode* place);

  std::vector<const xmlNode*> nodes(const xmlNode* context, const XPathVariables& variables) const;
  std::string text(const xmlNode* context, const XPathVariables& variables) const;

 private:
  using Value = Owned<xmlXPathObject, xmlXPathFreeObject>;
  Value evaluate(const xmlNode* context, const XPathVariables& variables) const;

  Location where_;
  std::string expression_;
  std::vector<Owned<xmlNs, xmlFreeNs>> bindings_;
  Owned<xmlXPathCompExpr, xmlXPathFreeCompExpr> compiled_;
};

}  // namespace xsdlift::transform
