// Safe parsing: no network, no external entity or DTD, and bounded size, depth and entity expansion.
#pragma once

#include <memory_resource>
#include <string>
#include <string_view>

#include "base/files.h"
#include "xml/encoding.h"
#include "xml/tree.h"

namespace xsdlift {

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
  // Quicker, but no node may be added to its tree, changed or freed.
  static Document parse_read_only(std::string_view bytes, const std::string& file, size_t max_bytes);
  static Document load(const std::string& path);

  const std::string& file() const { return file_; }
  size_t max_bytes() const { return max_bytes_; }
  const Encoding& encoding() const { return encoding_; }
  const std::string& text() const { return text_; }
  xmlDoc* tree() const { return tree_.get(); }
  const xmlNode* root() const { return xmlDocGetRootElement(tree_.get()); }
  Location locate(const xmlNode* node) const { return {file_, line_of(node)}; }

 private:
  // Frees a tree, and the arena in which its nodes lie if they do.
  struct FreeTree {
    std::unique_ptr<std::pmr::monotonic_buffer_resource> arena;
    void operator()(xmlDoc* tree) const;
  };

  Document(std::string_view bytes, const std::string& file, size_t max_bytes);

  std::string file_;
  size_t max_bytes_ = 0;
  Encoding encoding_;
  std::string text_;
  std::unique_ptr<xmlDoc, FreeTree> tree_;
};

// While one lives, the documents that this thread parses share a table of names, which saves building one for each.
// They must then stay on this thread.
class SharedNames {
 public:
  SharedNames();
  SharedNames(const SharedNames&) = delete;
  ~SharedNames();

 private:
  Owned<xmlDict, xmlDictFree> names_;
};

// libxslt edits such a tree, and takes its strings to belong to `names`. Null asks for a new dictionary.
Tree parse_for_libxslt(std::string_view bytes, const std::string& file, xmlDict* names);
// Relative addresses in the tree are then resolved against `file`.
void set_base(xmlDoc* tree, const std::string& file);

// Whether the first character after a byte order mark and white space is '<'.
bool looks_like_xml(std::string_view bytes);

// Names what a word processor or a printed RFC left in that line, as "; the line holds ...". Empty if nothing.
std::string explain_copy_damage(std::string_view text, int line);
// One line of a text, without its line end. Empty if there is no such line.
std::string_view line_at(std::string_view text, int line);

}  // namespace xsdlift
