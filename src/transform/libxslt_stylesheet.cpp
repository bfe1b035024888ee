#include "transform/libxslt_stylesheet.h"

#include <fmt/format.h>
#include <libexslt/exslt.h>
#include <libxml/xpathInternals.h>
#include <libxslt/extensions.h>
#include <libxslt/imports.h>
#include <libxslt/security.h>
#include <libxslt/transform.h>
#include <libxslt/variables.h>
#include <libxslt/xsltutils.h>

#include <array>
#include <cstdarg>

#include "base/text.h"
#include "xml/document.h"
#include "xml/library.h"

namespace xsdlift::transform {
namespace {

constexpr size_t kMessagesInAnError = 4;

// What libxslt's callbacks need during one transformation.
struct Transformation {
  const Call& call;
  const xmlDoc* input;
  xml::Paths paths;
  std::vector<Message> messages;
};

Transformation& transformation_of(xmlXPathParserContext* call) {
  return *static_cast<Transformation*>(xsltXPathGetTransformContext(call)->_private);
}

std::string place_of(xmlXPathParserContext* call) {
  const xmlNode* node = call->context->node;
  // A namespace node is no xmlNode. XPath keeps its element in `next`.
  if (node->type == XML_NAMESPACE_DECL) {
    node = reinterpret_cast<const xmlNode*>(reinterpret_cast<const xmlNs*>(node)->next);
  }

  // A temporary tree is freed and its addresses are used again, so its paths are not kept.
  Transformation& transformation = transformation_of(call);
  std::string path = node->doc == transformation.input ? transformation.paths.of(node) : xml::Paths().of(node);
  if (node->type == XML_ATTRIBUTE_NODE) path.append("@").append(xml::local_name(node));
  return path;
}

std::string pop_string(xmlXPathParserContext* call) {
  return std::string(xml::view(xml::XmlString(xmlXPathPopString(call)).get()));
}

void call_value(xmlXPathParserContext* call, int argument_count) {
  if (argument_count != 1 && argument_count != 2) return xmlXPathErr(call, XPATH_INVALID_ARITY);
  const auto key = argument_count == 2 ? std::optional(pop_string(call)) : std::nullopt;
  const std::string field = pop_string(call);
  valuePush(call,
            xmlXPathNewString(xml::xml_chars(transformation_of(call).call.values.value(place_of(call), field, key))));
}

void call_mark(xmlXPathParserContext* call, int argument_count) {
  if (argument_count != 1) return xmlXPathErr(call, XPATH_INVALID_ARITY);
  transformation_of(call).call.values.mark(place_of(call), pop_string(call));
  valuePush(call, xmlXPathNewString(xml::xml_chars("")));
}

void call_supplied(xmlXPathParserContext* call, int argument_count) {
  if (argument_count != 1) return xmlXPathErr(call, XPATH_INVALID_ARITY);
  const std::string field = pop_string(call);
  valuePush(call, xmlXPathNewBoolean(transformation_of(call).call.values.supplied(place_of(call), field) ? 1 : 0));
}

void call_date_time(xmlXPathParserContext* call, int argument_count) {
  if (argument_count != 0) return xmlXPathErr(call, XPATH_INVALID_ARITY);
  valuePush(call, xmlXPathNewString(xml::xml_chars(transformation_of(call).call.clock)));
}

void forbid_stylesheet_side_effects() {
  static const Owned<xsltSecurityPrefs, xsltFreeSecurityPrefs> rules(xsltNewSecurityPrefs());
  for (const xsltSecurityOption option :
       {XSLT_SECPREF_WRITE_FILE, XSLT_SECPREF_CREATE_DIRECTORY, XSLT_SECPREF_WRITE_NETWORK}) {
    xsltSetSecurityPrefs(rules.get(), option, xsltSecurityForbid);
  }
  xsltSetDefaultSecurityPrefs(rules.get());
}

void initialise_libxslt() {
  xml::initialise_libraries();
  static std::once_flag once;
  std::call_once(once, [] {
    xsltInit();
    exsltRegisterAll();
    xsltRegisterExtModuleFunction(xml::xml_chars("date-time"), EXSLT_DATE_NAMESPACE, call_date_time);
    xsltSetGenericErrorFunc(nullptr, xml::collect_library_message);
    xsltSetLoaderFunc(LibxsltLoader::load);
    forbid_stylesheet_side_effects();
    xsltRegisterExtModuleFunction(xml::xml_chars("value"), xml::xml_chars(kFunctionNamespace), call_value);
    xsltRegisterExtModuleFunction(xml::xml_chars("mark"), xml::xml_chars(kFunctionNamespace), call_mark);
    xsltRegisterExtModuleFunction(xml::xml_chars("supplied"), xml::xml_chars(kFunctionNamespace), call_supplied);
  });
}

// Takes xsl:message and libxslt's own diagnostics.
[[gnu::format(printf, 2, 3)]] void collect_stylesheet_message(void* context, const char* format, ...) {
  std::array<char, 2048> text{};
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text.data(), text.size(), format, arguments);
  va_end(arguments);

  const auto* running = static_cast<const xsltTransformContext*>(context);
  std::vector<Message>& messages = static_cast<Transformation*>(running->_private)->messages;
  if (is_blank(text.data()) || messages.size() == kMostMessages) return;
  const xmlNode* instruction = running->inst;
  messages.push_back(
      {instruction ? fmt::format("{}:{}", xml::view(instruction->doc->URL), xml::line_of(instruction)) : "",
       collapse(text.data())});
}

std::string causes_of_failure(const std::string& load_failure, const std::vector<Message>& messages, bool stopped) {
  if (!load_failure.empty()) return load_failure;

  std::vector<std::string> causes;
  const std::string printed = xml::take_library_messages();
  for (const std::string_view line : split_lines(printed)) causes.emplace_back(trim(line));

  // The message that stops a stylesheet is its last.
  const size_t first = stopped ? messages.size() - std::min(messages.size(), kMessagesInAnError) : 0;
  for (size_t at = first; at < messages.size(); ++at) causes.push_back(messages[at].text);
  causes.resize(std::min(causes.size(), kMessagesInAnError));
  return join(causes, "; ");
}

// Unescaped text turns into markup only when it is written out and read again.
xml::Tree written_and_read(xmlDoc* result, const std::string& stylesheet) {
  xmlChar* bytes = nullptr;
  int size = 0;
  xmlDocDumpMemoryEnc(result, &bytes, &size, "UTF-8");
  const xml::XmlString text(bytes);
  if (!text) throw std::bad_alloc();

  try {
    return xml::parse_for_libxslt(xml::view(text.get()), stylesheet, nullptr);
  } catch (const Error& error) {
    throw Error(fmt::format("{} uses disable-output-escaping, and its result is {}", stylesheet, error.cause()));
  }
}

// Of the stylesheet and its imports, the first that has the setting gives it.
OutputSettings output_settings(xsltStylesheet* top) {
  const auto text = [&](xmlChar* xsltStylesheet::*setting) {
    xsltStylesheet* part = top;
    while (part && !(part->*setting)) part = xsltNextImport(part);
    return std::string(part ? xml::view(part->*setting) : "");
  };
  const auto flag = [&](int xsltStylesheet::*setting) {
    xsltStylesheet* part = top;
    while (part && part->*setting == -1) part = xsltNextImport(part);
    return part ? std::optional(part->*setting == 1) : std::nullopt;
  };

  return {text(&xsltStylesheet::method), text(&xsltStylesheet::encoding), text(&xsltStylesheet::version),
          flag(&xsltStylesheet::standalone), flag(&xsltStylesheet::indent).value_or(false)};
}

}  // namespace

xsltStylesheet* LibxsltStylesheet::own_copy() const {
  CompiledStylesheet& copy = copies_.for_this_thread();
  if (copy) return copy.get();

  const std::lock_guard lock(source_mutex_);
  copy = source_.compile();
  return copy.get();
}

LibxsltStylesheet::LibxsltStylesheet(const FileSystem& files, const std::string& path)
    : file_system_(files), source_(files, path) {
  initialise_libxslt();
  xsltStylesheet* compiled = own_copy();

  description_.name = path;
  description_.files = source_.files();
  disables_escaping_ = source_.disables_escaping();
  description_.output = output_settings(compiled);
  for (xsltStylesheet* part = compiled; part; part = xsltNextImport(part)) {
    if (part->stripSpaces || part->stripAll != 0) description_.edits_input_tree = true;
    for (const xsltStackElem* variable = part->variables; variable; variable = variable->next) {
      if (variable->comp->type == XSLT_FUNC_PARAM) description_.parameters.emplace(xml::view(variable->name));
    }
  }
}

Transformed LibxsltStylesheet::apply(const Call& call) const {
  const std::string& own_path = description_.name;
  xmlDoc* input = call.input.tree();
  xsltStylesheet* compiled = own_copy();
  LibxsltLoader loader([&](const std::string& path, xmlDict* names) {
    return xml::parse_for_libxslt(file_system_.read(path), path, names);
  });
  xml::take_library_messages();

  xml::set_base(input, call.file);

  Transformation transformation{call, input};
  // Only libxslt may make a context, though a copy would be quicker: Debian's updates add fields to it.
  const Owned<xsltTransformContext, xsltFreeTransformContext> context(xsltNewTransformContext(compiled, input));
  if (!context) throw std::bad_alloc();
  context->_private = &transformation;
  xsltSetTransformErrorFunc(context.get(), context.get(), collect_stylesheet_message);
  for (const auto& [name, value] : call.parameters) {
    if (description_.parameters.contains(name))
      xsltQuoteOneUserParam(context.get(), xml::xml_chars(name), xml::xml_chars(value));
  }

  // libxslt unlinks the DOCTYPE from the children of the input, which the comparisons here do not look at.
  xml::Tree result(xsltApplyStylesheetUser(compiled, input, nullptr, nullptr, nullptr, context.get()));
  const std::string& load_failure = loader.failure();
  if (!result || context->state != XSLT_STATE_OK || !load_failure.empty()) {
    const bool stopped = context->state == XSLT_STATE_STOPPED;
    throw Error(fmt::format("{} {}: {}", own_path, stopped ? "stopped" : "failed",
                            causes_of_failure(load_failure, transformation.messages, stopped)));
  }
  if (const std::string printed = collapse(xml::take_library_messages()); !printed.empty()) {
    transformation.messages.push_back({own_path, printed});
  }

  // libxslt takes a root named "html" for a web page.
  result->type = XML_DOCUMENT_NODE;
  if (disables_escaping_) result = written_and_read(result.get(), own_path);
  if (xml::child_elements(xml::as_node(result.get())).size() != 1 ||
      xml::has_non_blank_text(xml::as_node(result.get()))) {
    throw Error(own_path + " did not give an XML document with one root element");
  }
  return {std::move(result), std::move(transformation.messages)};
}

}  // namespace xsdlift::transform
