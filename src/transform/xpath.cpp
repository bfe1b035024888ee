#include "transform/xpath.h"

#include <fmt/format.h>
#include <libxml/xpathInternals.h>

#include <cctype>

#include "base/text.h"
#include "xml/library.h"

namespace xsdlift::transform {
namespace {

xmlXPathObject* look_up_variable(void* data, const xmlChar* name, const xmlChar* ns) {
  const auto& variables = *static_cast<const XPathVariables*>(data);
  const auto found = ns ? variables.end() : variables.find(xml::view(name));
  return found == variables.end() ? nullptr : xmlXPathNewString(xml::xml_chars(found->second));
}

// libxml2 compares the namespace of each node byte by byte, unless both texts are at one address.
xmlNs sharing_text_with(const xmlDoc* tree, xmlNs binding) {
  const xmlNs* own = xmlDocGetRootElement(tree)->ns;
  if (own && xml::same_text(own->href, binding.href)) binding.href = own->href;
  return binding;
}

// libxml2 decodes its second argument anew for each character of the first.
std::string translated_ascii(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (const char each : text) {
    const size_t at = from.find(each);
    if (at == std::string_view::npos) result += each;
    if (at < to.size()) result += to[at];
  }
  return result;
}

bool is_ascii_string(const xmlXPathObject* value) {
  return value->type == XPATH_STRING && is_ascii(xml::view(value->stringval));
}

void call_translate(xmlXPathParserContext* call, int count) {
  const bool is_simple = count == 3 && call->valueNr >= 3 && is_ascii_string(call->valueTab[call->valueNr - 1]) &&
                         is_ascii_string(call->valueTab[call->valueNr - 2]);
  if (!is_simple) return xmlXPathTranslateFunction(call, count);

  const Owned<xmlXPathObject, xmlXPathFreeObject> to(valuePop(call));
  const Owned<xmlXPathObject, xmlXPathFreeObject> from(valuePop(call));
  const xml::XmlString text(xmlXPathPopString(call));
  const std::string result =
      translated_ascii(xml::view(text.get()), xml::view(from->stringval), xml::view(to->stringval));
  valuePush(call, xmlXPathNewString(xml::xml_chars(result)));
}

Owned<xmlXPathContext, xmlXPathFreeContext> new_evaluator() {
  Owned<xmlXPathContext, xmlXPathFreeContext> evaluator(xmlXPathNewContext(nullptr));
  if (!evaluator) throw std::bad_alloc();
  xmlXPathContextSetCache(evaluator.get(), 1, -1, 0);

  xmlXPathRegisterFunc(evaluator.get(), xml::xml_chars("translate"), nullptr);
  xmlXPathRegisterFunc(evaluator.get(), xml::xml_chars("translate"), call_translate);
  return evaluator;
}

}  // namespace

bool is_xpath(const std::string& text) {
  xml::initialise_libraries();
  const Owned<xmlXPathCompExpr, xmlXPathFreeCompExpr> compiled(xmlXPathCompile(xml::xml_chars(text)));
  xml::take_library_messages();
  return compiled != nullptr;
}

XPath::XPath(const std::string& expression, const Document& document, const xmlNode* place)
    : where_(document.locate(place)), expression_(expression), compiled_(xmlXPathCompile(xml::xml_chars(expression))) {
  if (!compiled_) {
    xml::take_library_messages();
    throw Error(where_, fmt::format("'{}' is not valid XPath", expression));
  }
  for (; xml::is_element(place); place = place->parent) {
    for (const xmlNs* binding = place->nsDef; binding; binding = binding->next) {
      if (!binding->prefix) continue;
      bindings_.emplace_back(xmlNewNs(nullptr, binding->href, binding->prefix));
    }
  }
}

XPath::Value XPath::evaluate(const xmlNode* context, const XPathVariables& variables) const {
  // Making an evaluator registers every function, which costs more than most expressions.
  thread_local const auto evaluator = new_evaluator();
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
  if (!value) throw Error(where_, fmt::format("'{}' fails: {}", expression_, collapse(xml::take_library_messages())));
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
  return std::string(xml::view(xml::XmlString(xmlXPathCastToString(evaluate(context, variables).get())).get()));
}

}  // namespace xsdlift::transform
