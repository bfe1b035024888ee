#include "splice/editor.h"

#include <algorithm>

#include "base/text.h"
#include "splice/splice.h"

namespace xsdlift::splice {

Editor::Editor(const Document& document) : document_(document), tree_(xmlCopyDoc(document.tree(), 1)) {
  if (!tree_) throw std::bad_alloc();
  link(document.root(), xmlDocGetRootElement(tree_.get()));
}

void Editor::link(const xmlNode* original, xmlNode* copy) {
  copies_[original] = copy;
  xmlNode* other = xmlFirstElementChild(copy);
  for (const xmlNode* child : xml::child_elements(original))
    link(child, std::exchange(other, xmlNextElementSibling(other)));
}

void Editor::set_attribute(const xmlNode* element, const std::string& name, const std::string& value) {
  xmlSetProp(copies_.at(element), xml::xml_chars(name), xml::xml_chars(value));
}

void Editor::remove_attribute(const xmlNode* element, const xmlAttr* attribute) {
  xmlRemoveProp(xmlHasNsProp(copies_.at(element), attribute->name, attribute->ns ? attribute->ns->href : nullptr));
}

void Editor::rename_attribute(const xmlNode* element, const xmlAttr* attribute, const std::string& name) {
  xmlAttr* copy = xmlHasNsProp(copies_.at(element), attribute->name, nullptr);
  if (copy) xmlNodeSetName(reinterpret_cast<xmlNode*>(copy), xml::xml_chars(name));
}

void Editor::prepend_child(const xmlNode* parent, const std::string& name,
                           const std::vector<Pair<std::string>>& attributes) {
  xmlNode* into = copies_.at(parent);
  const auto is_like = [&](const xmlNode* each) {
    return xml::local_name(each) == name && xml::attribute(each, attributes[0][0]) == attributes[0][1];
  };
  if (std::ranges::any_of(xml::child_elements(into), is_like)) return;

  // Those of its name come first, so that the splice cannot take the new one for one of them.
  xmlNode* next = xmlFirstElementChild(into);
  while (next && xml::local_name(next) == name) next = xmlNextElementSibling(next);
  xmlNode* added = xmlNewChild(into, into->ns, xml::xml_chars(name), nullptr);
  for (const auto& [attribute, value] : attributes) xmlSetProp(added, xml::xml_chars(attribute), xml::xml_chars(value));
  if (next) xmlAddPrevSibling(next, added);
}

void Editor::remove(const xmlNode* element) {
  xmlNode* copy = copies_.at(element);
  if (!copy->parent) return;
  xmlUnlinkNode(copy);
  removed_.emplace_back(copy);
}

void Editor::append_copy(const xmlNode* parent, const xmlNode* original, const xmlNode* before) {
  if (std::ranges::count(appended_, std::pair(parent, original)) > 0) return;
  appended_.emplace_back(parent, original);
  xmlNode* into = copies_.at(parent);
  // Made anew rather than copied, so that it uses its parent's prefix and declares none.
  xmlNode* added = xmlNewChild(into, into->ns, original->name, nullptr);
  for (const xmlAttr* each = original->properties; each; each = each->next) {
    if (!each->ns && xml::local_name(each) != "id") xmlSetProp(added, each->name, xml::xml_chars(xml::value_of(each)));
  }
  if (before) xmlAddPrevSibling(copies_.at(before), added);
}

void Editor::set_only_child(const xmlNode* parent, const std::string& name, const std::string& text) {
  xmlNode* into = copies_.at(parent);
  const std::vector<const xmlNode*> children = xml::child_elements(parent);
  std::ranges::for_each(children, [&](const xmlNode* child) { remove(child); });
  for (xmlNode *child = into->children, *next = nullptr; child; child = next) {
    next = child->next;
    if (!xml::is_text(child)) continue;
    xmlUnlinkNode(child);
    removed_.emplace_back(child);
  }
  xmlNewTextChild(into, into->ns, xml::xml_chars(name), text.empty() ? nullptr : xml::xml_chars(text));
}

std::string Editor::bytes() const {
  const std::string original = xml::encode(document_.text(), document_.encoding(), document_.file());
  std::string edited = *splice(IndexedDocument(original, {document_.file()}), tree_.get()).bytes;
  if (!text_edit_) return edited;
  return xml::encode(text_edit_(xml::decode(edited, document_.encoding(), document_.file())), document_.encoding(),
                     document_.file());
}

}  // namespace xsdlift::splice
