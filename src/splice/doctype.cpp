#include "splice/doctype.h"

#include <fmt/format.h>

#include "index/markup_scan.h"

namespace xsdlift::splice {
namespace {

constexpr std::string_view kDoctype = "<!DOCTYPE";

std::string quoted_literal(std::string_view text) {
  return fmt::format("{0}{1}{0}", text.find('"') == std::string_view::npos ? '"' : '\'', text);
}

// Where the DOCTYPE begins, or else the root.
size_t after_prolog_notes(std::string_view text) {
  size_t at = text.find('<');
  while (text.substr(at).starts_with("<?") || text.substr(at).starts_with("<!--"))
    at = text.find('<', index::end_of_markup(text, static_cast<uint32_t>(at)));
  return at;
}

}  // namespace

bool asks_for_other_doctype(const IndexedDocument& input, const xmlDoc* wanted) {
  const xmlDtd* asked = wanted->intSubset;
  if (!asked || !asked->SystemID) return false;
  return input.doctype() != index::DoctypeHead::of(*asked);
}

void write_doctype(std::string& text, const xmlDoc* wanted, std::string_view line_end) {
  const xmlDtd* asked = wanted->intSubset;
  const std::string kind = asked->ExternalID ? "PUBLIC " + quoted_literal(xml::view(asked->ExternalID)) : "SYSTEM";
  const std::string head =
      fmt::format("{} {} {} {}", kDoctype, xml::view(asked->name), kind, quoted_literal(xml::view(asked->SystemID)));

  const size_t start = after_prolog_notes(text);
  if (text.compare(start, kDoctype.size(), kDoctype) != 0) {
    text.insert(start, fmt::format("{}>{}", head, line_end));
    return;
  }

  size_t end = text.find_first_of("[>\"'", start);
  while (text[end] == '"' || text[end] == '\'') end = text.find_first_of("[>\"'", text.find(text[end], end + 1) + 1);
  text.replace(start, end - start, text[end] == '[' ? head + " " : head);
}

}  // namespace xsdlift::splice
