// Parses a text that is held whole, into libxml2's tree.
#pragma once

#include "xml/guarded_parser.h"

namespace xsdlift::xml {

class TreeParser : public GuardedParser {
 public:
  // `text` is UTF-8, and must outlive the parser. `max_bytes` is the limit on size, which sets the limit on nodes.
  TreeParser(std::string_view text, const std::string& file, size_t max_bytes);

  // The tree's names will belong to `names`. Null asks for a table of its own.
  void use_names(xmlDict* names);

 protected:
  void on_start(const RawTag& tag) override;
  void on_end() override;
  void on_text(const xmlChar* text, int length) override;
  void on_comment(const xmlChar* text) override;
  void on_instruction(const xmlChar* target, const xmlChar* data) override;
  std::string explain(int line) const override { return explain_copy_damage(text_, line); }

  std::string_view source_text() const { return text_; }
  // The line on which the latest start tag opens.
  int line() const { return line_; }
  // For a subclass that needs only the events. The limits still hold.
  void leave_tree_empty() { builds_tree_ = false; }

 private:
  void count_nodes(size_t count);

  std::string_view text_;
  size_t max_nodes_;
  size_t nodes_ = 0;
  int line_ = 0;
  bool is_in_text_ = false;
  bool builds_tree_ = true;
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

}  // namespace xsdlift::xml
