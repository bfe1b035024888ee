// Writes start tags for the source-preserving writer, and keeps track of the prefixes in scope in its output.
#pragma once

#include "splice/same_tree.h"
#include "splice/source_text.h"

namespace xsdlift::splice {

// One difference between the input and the result. At least one of the two nodes is set.
struct TreeEdit {
  enum class Kind { kAdded, kRemoved, kChanged, kRenamed, kMoved };

  Kind kind;
  const IndexNode* before = nullptr;
  const xmlNode* after = nullptr;
  std::string attribute;  // Set if the edit is to this attribute of the node.
};

class TagWriter {
 public:
  TagWriter(const SourceText& source, const IndexNode& old_root, const xmlNode* new_root, Prefixes prefixes,
            std::vector<TreeEdit>& edits);

  // Appends the start tag of `element`, less its closing bracket, in the spelling of `before` if there is one.
  // Gives the name as written. Its bindings stay in scope until `close`.
  std::string open(const IndexNode* before, const xmlNode* element, std::string& out);
  void close();
  // Whether every prefix still means here what it means at this place in the input.
  bool scope_is_untouched() const { return frames_.empty() || !frames_.back().touched; }

 private:
  struct Binding {
    std::string prefix, ns;
  };
  struct Frame {
    size_t first_binding;
    bool touched;
  };

  std::optional<std::string_view> bound(std::string_view prefix) const;
  Binding* bound_here(std::string_view prefix);
  void bind(std::string_view prefix, std::string_view ns);
  std::string spell(xml::NameView name, std::string_view old_prefix, std::string_view new_prefix, bool may_use_default);
  std::string value_for(const xmlAttr* attribute);
  void keep_binding(const IndexNode& declaration, const xmlNode* element);
  void bind_prefixes_in(std::string_view value, const xmlNode* element);
  std::string kept_attribute(const WrittenAttribute& written, const IndexNode& before, const xmlNode* after,
                             std::vector<const xmlAttr*>& unwritten);

  const SourceText& source_;
  std::vector<TreeEdit>& edits_;
  bool follows_result_;  // Its prefixes are written, rather than the input's.
  std::string moved_from_;
  std::string moved_to_;
  char quote_ = '"';
  std::vector<Binding> bindings_;
  std::vector<Frame> frames_;
};

}  // namespace xsdlift::splice
