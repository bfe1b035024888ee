#include "transform/stylesheet_source.h"

#include <fmt/format.h>
#include <libxslt/xslt.h>

#include <algorithm>
#include <array>

#include "base/text.h"
#include "xml/catalog.h"
#include "xml/document.h"
#include "xml/library.h"

namespace xsdlift::transform {
namespace {

thread_local LibxsltLoader* active_loader = nullptr;

bool is_instruction(const xmlNode* element) { return xml::namespace_of(element) == xml::view(XSLT_NAMESPACE); }

std::optional<std::string> declared_version(const xmlNode* element) {
  if (is_instruction(element))
    return xml::local_name(element) == "output" ? std::nullopt : xml::attribute(element, "version");
  const xml::XmlString version(xmlGetNsProp(element, xml::xml_chars("version"), XSLT_NAMESPACE));
  return version ? std::optional(std::string(xml::view(version.get()))) : std::nullopt;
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
void refuse_later_xslt(const xmlNode* element, const std::string& path) {
  const Location where{path, xml::line_of(element)};
  const std::optional<std::string> version = declared_version(element);
  if (version && std::strtod(version->c_str(), nullptr) >= 2)
    throw LaterXslt(where, "the stylesheet is XSLT " + *version);

  for (const xmlAttr* each = is_instruction(element) ? element->properties : nullptr; each; each = each->next) {
    if (each->ns || !is_newer_attribute(xml::local_name(element), xml::local_name(each))) continue;
    throw Error(where, fmt::format("'{}' on xsl:{} is XSLT 2.0 or later; declare that version", xml::local_name(each),
                                   xml::local_name(element)));
  }
}

}  // namespace

LibxsltLoader::LibxsltLoader(Parse parse) : parse_(std::move(parse)) { active_loader = this; }

LibxsltLoader::~LibxsltLoader() { active_loader = nullptr; }

xmlDoc* LibxsltLoader::load(const xmlChar* address, xmlDict* names, int /*options*/, void* /*context*/,
                            xsltLoadType /*kind*/) {
  try {
    const std::string path = xml::path_of_address(xml::view(address));
    if (path.find("://") != std::string::npos) throw Error({path}, "a stylesheet cannot reach the network");

    xml::Tree tree = active_loader->parse_(path, names);
    // libxslt knows a loaded file again by this spelling, and so finds circular imports and keeps nodes identical.
    const xml::XmlString earlier(const_cast<xmlChar*>(std::exchange(tree->URL, xmlStrdup(address))));
    return tree.release();
  } catch (const std::exception& error) {
    active_loader->failure_ = error.what();
    return nullptr;
  }
}

xml::Tree StylesheetSource::read(const std::string& path, xmlDict* names) {
  if (!files_.contains(path)) files_[path] = file_system_.read(path);
  xml::Tree tree = xml::parse_for_libxslt(files_.at(path), path, names);

  for (const xmlNode* element = xmlDocGetRootElement(tree.get()); element; element = xml::next_element(element)) {
    refuse_later_xslt(element, path);
    if (xml::attribute(element, "disable-output-escaping") == "yes") disables_escaping_ = true;
  }
  return tree;
}

CompiledStylesheet StylesheetSource::compile() {
  xml::Tree source = read(path_, nullptr);
  std::optional<LaterXslt> later;  // An exception cannot pass through libxslt.
  LibxsltLoader loader([&](const std::string& path, xmlDict* names) {
    try {
      return read(path, names);
    } catch (const LaterXslt& error) {
      later = error;
      throw;
    }
  });
  xml::take_library_messages();

  CompiledStylesheet compiled(xsltParseStylesheetDoc(source.get()));

  if (compiled) std::ignore = source.release();  // The stylesheet owns its tree, but only if it compiled.

  if (later) throw LaterXslt(*later);
  if (!loader.failure().empty()) throw Error({path_}, "the stylesheet does not compile: " + loader.failure());
  if (compiled && compiled->errors == 0) return compiled;
  throw Error({path_},
              "the stylesheet does not compile: " + replace_all(trim(xml::take_library_messages()), "\n", "; "));
}

}  // namespace xsdlift::transform
