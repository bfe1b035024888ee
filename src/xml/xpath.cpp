#include "xml/xpath.h"

#include <fmt/format.h>
#include <libxml/xpathInternals.h>

#include "base/text.h"
#include "xml/library.h"

namespace xsdlift {

XPath::XPath(const std::string& expression, const Document& document, const xmlNode* place)
    : where_(document.locate(place)), expression_(expression), compiled_(xmlXPathCompile(xml_chars(expression))) {
  if (!compiled_) {
    take_library_messages();
    throw Error(where_, fmt::format("'{}' is not valid XPath", expression));
  }
  for (; is_element(place); place = place->parent) {
    for (const xmlNs* binding = place->nsDef; binding; binding = binding->next) {
      if (!binding->prefix) continue;
      bindings_.push_back(owned_bindings_.emplace_back(xmlNewNs(nullptr, binding->href, binding->prefix)).get());
    }
  }
}

XPath::Value XPath::evaluate(const xmlNode* context) const {
  // Making an evaluator registers every function, which costs more than most expressions.
  thread_local const Owned<xmlXPathContext, xmlXPathFreeContext> evaluator(xmlXPathNewContext(nullptr));
  evaluator->doc = context->doc;
  evaluator->node = const_cast<xmlNode*>(context);
  evaluator->namespaces = const_cast<xmlNs**>(bindings_.data());
  evaluator->nsNr = static_cast<int>(bindings_.size());
  Value value(xmlXPathCompiledEval(compiled_.get(), evaluator.get()));
  if (!value) throw Error(where_, fmt::format("'{}' fails: {}", expression_, collapse(take_library_messages())));
  return value;
}

std::vector<const xmlNode*> XPath::nodes(const xmlNode* context) const {
  const Value value = evaluate(context);
  if (value->type != XPATH_NODESET) throw Error(where_, fmt::format("'{}' must select nodes", expression_));
  std::vector<const xmlNode*> found;
  for (int at = 0; value->nodesetval && at < value->nodesetval->nodeNr; ++at) {
    if (value->nodesetval->nodeTab[at]->type != XML_NAMESPACE_DECL) found.push_back(value->nodesetval->nodeTab[at]);
  }
  return found;
}

std::string XPath::text(const xmlNode* context) const {
  return std::string(view(XmlString(xmlXPathCastToString(evaluate(context).get())).get()));
}

}  // namespace xsdlift
