#include "xml/stylesheet_source.h"

#include <fmt/format.h>
#include <libxslt/xslt.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "base/files.h"
#include "base/text.h"
#include "xml/catalog.h"
#include "xml/document.h"
#include "xml/library.h"

namespace xsdlift {
namespace {

thread_local std::string load_failure;
thread_local StylesheetSource* compiling = nullptr;

bool is_instruction(const xmlNode* element) { return namespace_of(element) == view(XSLT_NAMESPACE); }

std::optional<std::string> declared_version(const xmlNode* element) {
  if (is_instruction(element)) return local_name(element) == "output" ? std::nullopt : attribute(element, "version");
  const XmlString version(xmlGetNsProp(element, xml_chars("version"), XSLT_NAMESPACE));
  return version ? std::optional(std::string(view(version.get()))) : std::nullopt;
}

// libxslt passes over these in silence, whatever version the stylesheet declares.
bool is_newer_attribute(std::string_view instruction, std::string_view name) {
  constexpr std::array<std::string_view, 8> kAnywhere{
      "separator",          "xpath-default-namespace", "use-when", "tunnel",
      "use-character-maps", "copy-namespaces",         "as",       "expand-text"};
  constexpr std::array<std::string_view, 5> kWithoutSelect{"attribute", "comment", "processing-instruction", "copy",
                                                           "number"};
  return name == "select" ? std::ranges::count(kWithoutSelect, instruction) > 0
                          : std::ranges::count(kAnywhere, name) > 0;
}

// Even what looks like XSLT 1.0 can mean something else in 2.0: xsl:value-of gives every node there, not the first.
void refuse_newer_xslt(const xmlNode* element, const std::string& path) {
  const Location where{path, line_of(element)};
  if (const auto version = declared_version(element); version && std::strtod(version->c_str(), nullptr) >= 2) {
    throw Error(where, fmt::format("the stylesheet is XSLT {}, and xsdlift runs XSLT 1.0; if it relies on nothing "
                                   "newer, declare version=\"1.0\"",
                                   trim(*version)));
  }

  for (const xmlAttr* each = is_instruction(element) ? element->properties : nullptr; each; each = each->next) {
    if (each->ns || !is_newer_attribute(local_name(element), local_name(each))) continue;
    throw Error(where, fmt::format("'{}' on xsl:{} is XSLT 2.0 or later, and xsdlift runs XSLT 1.0", local_name(each),
                                   local_name(element)));
  }
}

}  // namespace

// Serves xsl:include, xsl:import and document(). libxslt frees only the strings that `names` does not hold, so the tree
// must be parsed into that dictionary.
xmlDoc* StylesheetSource::load(const xmlChar* address, xmlDict* names, int /*options*/, void* /*context*/,
                               xsltLoadType /*kind*/) {
  try {
    const std::string path = path_of_address(view(address));
    if (path.find("://") != std::string::npos) throw Error({path}, "a stylesheet cannot reach the network");

    Tree tree = compiling ? compiling->read(path, names) : parse_for_libxslt(read_file(path), path, names);
    // libxslt knows a loaded file again by this spelling, and so finds circular imports and keeps nodes identical.
    const XmlString earlier(const_cast<xmlChar*>(std::exchange(tree->URL, xmlStrdup(address))));
    return tree.release();
  } catch (const std::exception& error) {
    load_failure = error.what();
    return nullptr;
  }
}

Tree StylesheetSource::read(const std::string& path, xmlDict* names) {
  if (!files_.contains(path)) files_[path] = read_file(path);
  Tree tree = parse_for_libxslt(files_.at(path), path, names);

  for (const xmlNode* element = xmlDocGetRootElement(tree.get()); element; element = next_element(element)) {
    refuse_newer_xslt(element, path);
    if (attribute(element, "disable-output-escaping") == "yes") disables_escaping_ = true;
  }
  return tree;
}

CompiledStylesheet StylesheetSource::compile() {
  Tree source = read(path_, nullptr);
  static std::once_flag once;
  std::call_once(once, [] { xsltSetLoaderFunc(load); });
  take_load_failure();
  take_library_messages();

  compiling = this;
  CompiledStylesheet compiled(xsltParseStylesheetDoc(source.get()));
  compiling = nullptr;
  if (compiled) std::ignore = source.release();  // The stylesheet owns its tree, but only if it compiled.

  if (const std::string failure = take_load_failure(); !failure.empty()) {
    throw Error({path_}, "the stylesheet does not compile: " + failure);
  }
  if (compiled && compiled->errors == 0) return compiled;
  throw Error({path_}, "the stylesheet does not compile: " + replace_all(trim(take_library_messages()), "\n", "; "));
}

std::string take_load_failure() { return std::exchange(load_failure, {}); }

}  // namespace xsdlift
