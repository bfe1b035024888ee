// Safe parsing: no network, no external entity or DTD, and bounded size, depth and entity expansion.
#pragma once

#include <string>
#include <string_view>

#include "base/byte_source.h"
#include "base/file_system.h"
#include "xml/encoding.h"
#include "xml/tree.h"

namespace xsdlift::xml {

constexpr int kMaxDepth = 256;

// Input that is not well-formed XML, or is past a limit.
class ParseError : public Error {
 public:
  ParseError(const Location& where, const std::string& cause, QName root)
      : Error(where, cause), root_(std::move(root)) {}
  // Empty unless the parser got as far as the root element.
  const QName& root() const { return root_; }

 private:
  QName root_;
};

// A parsed file with its source text. The entities and attribute defaults of an internal subset are applied, and CDATA
// is plain text.
class Document {
 public:
  Document() = default;

  // `max_bytes` is the limit on size under which the bytes were read. It sets the limit on nodes.
  static Document parse(std::string_view bytes, const std::string& file, size_t max_bytes = kMaxFileBytes);
  static Document load(const FileSystem& files, const std::string& path);

  const std::string& file() const { return file_; }
  const Encoding& encoding() const { return encoding_; }
  const std::string& text() const { return text_; }
  xmlDoc* tree() const { return tree_.get(); }
  const xmlNode* root() const { return xmlDocGetRootElement(tree_.get()); }
  Location locate(const xmlNode* node) const { return {file_, line_of(node)}; }

 private:
  std::string file_;
  Encoding encoding_;
  std::string text_;
  Tree tree_;
};

// libxslt edits such a tree, and takes its strings to belong to `names`. Null asks for a new dictionary.
Tree parse_for_libxslt(std::string_view bytes, const std::string& file, xmlDict* names,
                       size_t max_bytes = kMaxFileBytes);
// Relative addresses in the tree are then resolved against `file`.
void set_base(xmlDoc* tree, const std::string& file);

// Whether the first character after a byte order mark and white space is '<'.
bool looks_like_xml(std::string_view bytes);

// Names what a word processor or a printed RFC left in that line, as "; the line holds ...". Empty if nothing.
std::string explain_copy_damage(std::string_view text, int line);
// One line of a text, without its line end. Empty if there is no such line.
std::string_view line_at(std::string_view text, int line);

}  // namespace xsdlift::xml

// Every folder uses it.
namespace xsdlift {
using xml::Document;
}  // namespace xsdlift
