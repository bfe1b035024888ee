#include "xml/document.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/byte_source.h"
#include "base/text.h"
#include "xml/tree_parser.h"

namespace xsdlift::xml {

std::string explain_copy_damage(std::string_view text, int line) {
  if (!text.starts_with("<") && trim(text).starts_with("<?xml")) {
    return "; blank lines or spaces stand before the XML declaration, which must come first: delete them";
  }
  struct CopiedCharacter {
    std::string_view bytes, name, wanted;
  };
  static constexpr std::array<CopiedCharacter, 11> kCopiedCharacters{
      {{"\u00A0", "a no-break space (U+00A0)", "a plain space"},
       {"\u201C", "a curly quote (U+201C)", "\""},
       {"\u201D", "a curly quote (U+201D)", "\""},
       {"\u201E", "a curly quote (U+201E)", "\""},
       {"\u2018", "a curly quote (U+2018)", "'"},
       {"\u2019", "a curly quote (U+2019)", "'"},
       {"\u2013", "an en dash (U+2013)", "hyphens"},
       {"\u2014", "an em dash (U+2014)", "hyphens"},
       {"\u200B", "a zero-width space (U+200B)", "nothing"},
       {"\uFEFF", "a byte order mark (U+FEFF)", "nothing"},
       {"\f", "a form feed (U+000C)", "nothing"}}};
  const std::string_view source = line_at(text, line);
  for (const CopiedCharacter& stray : kCopiedCharacters) {
    if (source.find(stray.bytes) != std::string_view::npos) {
      return fmt::format("; the line holds {}: replace it with {}", stray.name, stray.wanted);
    }
  }
  return "";
}

Document Document::parse(std::string_view bytes, const std::string& file, size_t max_bytes) {
  Document document;
  document.file_ = file;
  document.encoding_ = detect_encoding(bytes);
  document.text_ = decode(bytes, document.encoding_, file);
  document.tree_ = TreeParser(document.text_, file, max_bytes).parse(XML_PARSE_COMPACT);
  return document;
}

Document Document::load(const FileSystem& files, const std::string& path) { return parse(files.read(path), path); }

Tree parse_for_libxslt(std::string_view bytes, const std::string& file, xmlDict* names, size_t max_bytes) {
  const std::string text = decode(bytes, detect_encoding(bytes), file);
  TreeParser parser(text, file, max_bytes);
  parser.use_names(names);
  Tree tree = parser.parse(0);
  set_base(tree.get(), file);
  return tree;
}

void set_base(xmlDoc* tree, const std::string& file) {
  // A colon in a relative path would read as the end of a scheme.
  const std::string address = percent_encode(file, is_builtin_path(file) ? "/:" : "/");
  const XmlString earlier(const_cast<xmlChar*>(std::exchange(tree->URL, xmlStrdup(xml_chars(address)))));
}

bool looks_like_xml(std::string_view bytes) {
  bytes.remove_prefix(detect_encoding(bytes).byte_order_mark.size());
  const size_t first = bytes.find_first_not_of(std::string_view(" \t\r\n\0", 5));
  return first != std::string_view::npos && bytes[first] == '<';
}

std::string_view line_at(std::string_view text, int line) {
  if (line < 1) return "";
  for (; line > 1; --line) {
    const size_t end = text.find('\n');
    if (end == std::string_view::npos) return "";
    text.remove_prefix(end + 1);
  }
  text = text.substr(0, text.find('\n'));
  return text.ends_with('\r') ? text.substr(0, text.size() - 1) : text;
}

}  // namespace xsdlift::xml
