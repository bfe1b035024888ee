#include "extract/carried_schemas.h"

#include <fmt/format.h>

#include "base/text.h"
#include "xml/document.h"

namespace xsdlift::extract {
namespace {

constexpr std::string_view kCarriedNamespace = "urn:xsdlift:carried-schemas";

// Word numbers the parts anew when it saves.
bool is_carrying_part(const NamedBytes& member) {
  return member.name.starts_with("customXml/") && member.bytes.find(kCarriedNamespace) != std::string::npos;
}

}  // namespace

std::string carrying_part(const std::vector<NamedBytes>& schemas) {
  std::string part = fmt::format("<schemas xmlns=\"{}\" format-version=\"1\">\n", kCarriedNamespace);
  for (const auto& [name, text] : schemas) {
    part += fmt::format("<schema name=\"{}\">{}</schema>\n", as_markup_text(name), as_markup_text(text));
  }
  return part + "</schemas>\n";
}

std::vector<NamedBytes> carried_schemas(const std::vector<NamedBytes>& members, const std::string& path) {
  std::vector<NamedBytes> schemas;
  for (const NamedBytes& member : members) {
    if (!is_carrying_part(member)) continue;
    const Document part = Document::parse(member.bytes, path + "!/" + member.name);
    if (xml::namespace_of(part.root()) != kCarriedNamespace) continue;

    if (xml::attribute(part.root(), "format-version") != "1") {
      throw Error(part.locate(part.root()), "its format version is not 1; a later xsdlift is needed");
    }
    for (const xmlNode* each : xml::child_elements(part.root())) {
      schemas.push_back({xml::attribute(each, "name").value_or("schema.xsd"), xml::own_text(each)});
    }
  }
  return schemas;
}

}  // namespace xsdlift::extract
