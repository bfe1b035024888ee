// Stray text in a file.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "extract/mending.h"
#include "lint/checks.h"

namespace xsdlift::lint {
namespace {

void find_stray_text(const schema::Source& element, Diagnostics& diagnostics) {
  if (xml::is_xsd(element.node, "documentation") || xml::is_xsd(element.node, "appinfo")) return;
  if (auto diagnostic = stray_text_in(element)) diagnostics.push_back(std::move(*diagnostic));
  for (const xmlNode* child : xml::child_elements(element.node))
    find_stray_text({element.document, child}, diagnostics);
}

}  // namespace

std::optional<Diagnostic> stray_text_in(const schema::Source& element) {
  if (!xml::has_non_blank_text(element.node)) return std::nullopt;
  const std::string text = plain_words(xml::own_text(element.node));
  // A file that is indented with them gets one finding, at its top.
  const xmlNode* root = element.document->root();
  if (text.empty() && element.node != root && xml::own_text(root).find("\u00A0") != std::string::npos)
    return std::nullopt;
  if (text.empty()) {
    return Diagnostic{
        element,
        "",
        fmt::format("no-break spaces (U+00A0) stand between the children of <{}>", xml::written_name(element.node)),
        {"replace each in the file with a plain space",
         [](splice::Editor& editor) { editor.edit_text(extract::with_plain_spaces_between_tags); }}};
  }
  return Diagnostic{element,
                    "",
                    fmt::format("the text '{}' stands in <{}>, which holds elements only", shorten(text, 80),
                                xml::written_name(element.node)),
                    {"remove it, or move it into the element or comment that it belongs to"}};
}

Diagnostics check_schema_text(const Schema& schema) {
  Diagnostics diagnostics;
  for (const xml::SchemaFile& file : schema.files->files)
    find_stray_text({&file.document, file.document.root()}, diagnostics);
  for (Diagnostic& each : diagnostics) each.clause = "s4s-elt-character";
  return diagnostics;
}

}  // namespace xsdlift::lint
