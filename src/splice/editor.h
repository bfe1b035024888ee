// Edits a copy of a document's tree by way of the original's nodes, and gives the original's bytes with those edits.
#pragma once

#include <unordered_map>

#include "base/sides.h"
#include "xml/document.h"

namespace xsdlift::splice {

class Editor {
 public:
  explicit Editor(const Document& document);

  void set_attribute(const xmlNode* element, const std::string& name, const std::string& value);
  void remove_attribute(const xmlNode* element, const xmlAttr* attribute);
  void rename_attribute(const xmlNode* element, const xmlAttr* attribute, const std::string& name);
  void remove(const xmlNode* element);
  // A child in the namespace of `parent`, before those of other names, unless it has one with that first attribute.
  void prepend_child(const xmlNode* parent, const std::string& name, const std::vector<Pair<std::string>>& attributes);
  // For what a tree cannot say. It gets the whole text, after all other edits.
  void edit_text(std::string (*edit)(std::string_view)) { text_edit_ = edit; }
  // Appends a copy of `original`, unless `parent` already got one.
  void append_copy(const xmlNode* parent, const xmlNode* original, const xmlNode* before = nullptr);
  // `parent` gets one child, in its own namespace, and nothing else.
  void set_only_child(const xmlNode* parent, const std::string& name, const std::string& text = "");

  std::string bytes() const;

 private:
  void link(const xmlNode* original, xmlNode* copy);

  const Document& document_;
  xml::Tree tree_;
  std::string (*text_edit_)(std::string_view) = nullptr;
  std::unordered_map<const xmlNode*, xmlNode*> copies_;
  std::vector<std::pair<const xmlNode*, const xmlNode*>> appended_;
  std::vector<Owned<xmlNode, xmlFreeNode>> removed_;  // Kept, so that later edits inside them do no harm.
};

}  // namespace xsdlift::splice
