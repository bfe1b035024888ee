#include "xml/xpath.h"

#include <fmt/format.h>
#include <libxml/xpathInternals.h>

#include "base/text.h"
#include "xml/library.h"

namespace xsdlift {
namespace {

xmlXPathObject* look_up_variable(void* data, const xmlChar* name, const xmlChar* ns) {
  const auto& variables = *static_cast<const XPathVariables*>(data);
  const auto found = ns ? variables.end() : variables.find(view(name));
  return found == variables.end() ? nullptr : xmlXPathNewString(xml_chars(found->second));
}

// libxml2 compares the namespace of each node byte by byte, unless both texts are at one address.
xmlNs sharing_text_with(const xmlDoc* tree, xmlNs binding) {
  const xmlNs* own = xmlDocGetRootElement(tree)->ns;
  if (own && same_text(own->href, binding.href)) binding.href = own->href;
  return binding;
}

}  // namespace

XPath::XPath(const std::string& expression, const Document& document, const xmlNode* place)
    : where_(document.locate(place)), expression_(expression), compiled_(xmlXPathCompile(xml_chars(expression))) {
  if (!compiled_) {
    take_library_messages();
    throw Error(where_, fmt::format("'{}' is not valid XPath", expression));
  }
  for (; is_element(place); place = place->parent) {
    for (const xmlNs* binding = place->nsDef; binding; binding = binding->next) {
      if (!binding->prefix) continue;
      bindings_.emplace_back(xmlNewNs(nullptr, binding->href, binding->prefix));
    }
  }
}

XPath::Value XPath::evaluate(const xmlNode* context, const XPathVariables& variables) const {
  // Making an evaluator registers every function, which costs more than most expressions.
  thread_local const Owned<xmlXPathContext, xmlXPathFreeContext> evaluator(xmlXPathNewContext(nullptr));
  if (!evaluator->cache) xmlXPathContextSetCache(evaluator.get(), 1, -1, 0);
  evaluator->doc = context->doc;
  evaluator->node = const_cast<xmlNode*>(context);

  thread_local std::vector<xmlNs> bindings;
  thread_local std::vector<xmlNs*> pointers;
  bindings.clear();
  pointers.clear();
  for (const auto& each : bindings_) bindings.push_back(sharing_text_with(context->doc, *each));
  for (xmlNs& each : bindings) pointers.push_back(&each);
  evaluator->namespaces = pointers.data();
  evaluator->nsNr = static_cast<int>(pointers.size());
  xmlXPathRegisterVariableLookup(evaluator.get(), look_up_variable, const_cast<XPathVariables*>(&variables));

  Value value(xmlXPathCompiledEval(compiled_.get(), evaluator.get()));
  if (!value) throw Error(where_, fmt::format("'{}' fails: {}", expression_, collapse(take_library_messages())));
  return value;
}

std::vector<const xmlNode*> XPath::nodes(const xmlNode* context, const XPathVariables& variables) const {
  const Value value = evaluate(context, variables);
  if (value->type != XPATH_NODESET) throw Error(where_, fmt::format("'{}' must select nodes", expression_));
  std::vector<const xmlNode*> found;
  for (int at = 0; value->nodesetval && at < value->nodesetval->nodeNr; ++at) {
    if (value->nodesetval->nodeTab[at]->type != XML_NAMESPACE_DECL) found.push_back(value->nodesetval->nodeTab[at]);
  }
  return found;
}

std::string XPath::text(const xmlNode* context, const XPathVariables& variables) const {
  return std::string(view(XmlString(xmlXPathCastToString(evaluate(context, variables).get())).get()));
}

}  // namespace xsdlift
