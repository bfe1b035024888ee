#include "xml/stylesheet.h"

#include <fmt/format.h>
#include <libxml/xpathInternals.h>
#include <libxslt/documents.h>
#include <libxslt/extensions.h>
#include <libxslt/imports.h>
#include <libxslt/transform.h>
#include <libxslt/variables.h>

#include <mutex>

#include "base/text.h"
#include "xml/document.h"
#include "xml/library.h"

namespace xsdlift {
namespace {

thread_local std::string load_failure;

Tree load_tree(const std::string& path) {
  Tree tree = Document::load(path).release_tree();
  tree->URL = xmlStrdup(xml_chars(percent_encode(path, "/:")));
  return tree;
}

// Serves xsl:include, xsl:import and document().
xmlDoc* load_for_libxslt(const xmlChar* address, xmlDict* /*names*/, int /*options*/, void* /*context*/,
                         xsltLoadType /*kind*/) {
  std::string path = percent_decode(view(address));
  if (path.starts_with("file://")) path.erase(0, 7);
  try {
    if (path.find("://") != std::string::npos) throw Error({path}, "a stylesheet cannot reach the network");
    return load_tree(path).release();
  } catch (const std::exception& error) {
    load_failure = error.what();
    return nullptr;
  }
}

ValueSource& values_of(xmlXPathParserContext* call) {
  return *static_cast<ValueSource*>(xsltXPathGetTransformContext(call)->_private);
}

std::string pop_string(xmlXPathParserContext* call) {
  return std::string(view(XmlString(xmlXPathPopString(call)).get()));
}

void call_value(xmlXPathParserContext* call, int argument_count) {
  if (argument_count != 1 && argument_count != 2) return xmlXPathErr(call, XPATH_INVALID_ARITY);
  const auto key = argument_count == 2 ? std::optional(pop_string(call)) : std::nullopt;
  const std::string field = pop_string(call);
  valuePush(call, xmlXPathNewString(xml_chars(values_of(call).value(call->context->node, field, key))));
}

void call_mark(xmlXPathParserContext* call, int argument_count) {
  if (argument_count != 1) return xmlXPathErr(call, XPATH_INVALID_ARITY);
  values_of(call).mark(call->context->node, pop_string(call));
  valuePush(call, xmlXPathNewString(xml_chars("")));
}

void call_supplied(xmlXPathParserContext* call, int argument_count) {
  if (argument_count != 1) return xmlXPathErr(call, XPATH_INVALID_ARITY);
  const std::string field = pop_string(call);
  valuePush(call, xmlXPathNewBoolean(values_of(call).supplied(call->context->node, field) ? 1 : 0));
}

std::vector<std::string> take_message_lines() {
  std::vector<std::string> lines;
  if (!load_failure.empty()) lines.push_back(std::exchange(load_failure, {}));
  const std::string messages = take_library_messages();
  for (const std::string_view line : split_lines(messages)) {
    if (!is_blank(line)) lines.emplace_back(trim(line));
  }
  return lines;
}

}  // namespace

Stylesheet::Stylesheet(const std::string& path) : path_(path) {
  Tree source = load_tree(path);
  static std::once_flag once;
  std::call_once(once, [] {
    xsltSetLoaderFunc(load_for_libxslt);
    xsltRegisterExtModuleFunction(xml_chars("value"), xml_chars(kFunctionNamespace), call_value);
    xsltRegisterExtModuleFunction(xml_chars("mark"), xml_chars(kFunctionNamespace), call_mark);
    xsltRegisterExtModuleFunction(xml_chars("supplied"), xml_chars(kFunctionNamespace), call_supplied);
  });
  take_message_lines();
  compiled_.reset(xsltParseStylesheetDoc(source.get()));
  if (compiled_) std::ignore = source.release();  // The stylesheet owns its tree, but only if it compiled.
  if (!compiled_ || compiled_->errors > 0) {
    throw Error({path}, "the stylesheet does not compile: " + join(take_message_lines(), "; "));
  }
}

Transformed Stylesheet::apply(xmlDoc* input, const std::map<std::string, std::string>& parameters,
                              ValueSource& values) const {
  take_message_lines();
  // xsl:strip-space deletes nodes from the tree that it is given.
  const bool strips = compiled_->stripSpaces || compiled_->stripAll != 0 || compiled_->imports;
  const Tree copy(strips ? xmlCopyDoc(input, 1) : nullptr);
  if (copy) input = copy.get();
  const Owned<xsltTransformContext, xsltFreeTransformContext> context(xsltNewTransformContext(compiled_.get(), input));
  if (!context) throw std::bad_alloc();
  context->_private = &values;
  for (const auto& [name, value] : parameters) xsltQuoteOneUserParam(context.get(), xml_chars(name), xml_chars(value));
  // libxslt unlinks the DOCTYPE from the children of the input, which the comparisons here do not look at.
  Tree result(xsltApplyStylesheetUser(compiled_.get(), input, nullptr, nullptr, nullptr, context.get()));
  const bool load_failed = !load_failure.empty();
  std::vector<std::string> messages = take_message_lines();
  if (!result || context->state != XSLT_STATE_OK || load_failed) {
    if (messages.size() > 4) messages.resize(4);
    const bool stopped = context->state == XSLT_STATE_STOPPED;
    throw Error(fmt::format("{} {}: {}", path_, stopped ? "stopped" : "failed", join(messages, "; ")));
  }
  if (child_elements(as_node(result.get())).size() != 1 || has_words(as_node(result.get()))) {
    throw Error(path_ + " did not give an XML document with one root element");
  }
  return {std::move(result), std::move(messages)};
}

bool Stylesheet::has_parameter(const std::string& name) const {
  for (xsltStylesheet* part = compiled_.get(); part; part = xsltNextImport(part)) {
    for (const xsltStackElem* variable = part->variables; variable; variable = variable->next) {
      if (view(variable->name) == name && variable->comp->type == XSLT_FUNC_PARAM) return true;
    }
  }
  return false;
}

}  // namespace xsdlift
