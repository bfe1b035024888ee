#include "xml/tree_builder.h"

#include <libxml/parserInternals.h>

namespace xsdlift {
namespace {

// Equal prefixes are at one address, since both come from the parser's dictionary.
xmlNs* binding_of(xmlNode* element, const xmlChar* prefix) {
  for (const xmlNode* each = element; each && is_element(each); each = each->parent) {
    for (xmlNs* binding = each->nsDef; binding; binding = binding->next) {
      if (binding->prefix == prefix) return binding;
    }
  }

  // Only "xml" needs no declaration.
  return xmlSearchNs(element->doc, element, prefix);
}

}  // namespace

bool TreeBuilder::can_build(std::string_view text) {
  // A search is quickest for a word whose first letter is rare.
  return text.find("!DOCTYPE") == std::string_view::npos && text.find("xml:id") == std::string_view::npos;
}

template <class T>
T* TreeBuilder::make() {
  // Copying takes a few wide moves, where zeroing would take a slow string instruction.
  static const T zeroed{};
  return new (arena_.allocate(sizeof(T), alignof(T))) T(zeroed);
}

xmlChar* TreeBuilder::copy_of(std::string_view text) {
  auto* copy = static_cast<char*>(arena_.allocate(text.size() + 1, 1));
  copy[text.copy(copy, text.size())] = '\0';
  return reinterpret_cast<xmlChar*>(copy);
}

xmlNode* TreeBuilder::make_text(xmlDoc* tree, std::string_view text) {
  auto* node = make<xmlNode>();
  node->type = XML_TEXT_NODE;
  node->name = &xmlStringText[0];
  node->doc = tree;
  node->content = copy_of(text);
  return node;
}

void TreeBuilder::append(xmlNode* node) {
  node->parent = parent_;
  node->prev = std::exchange(parent_->last, node);
  (node->prev ? node->prev->next : parent_->children) = node;
}

xmlNode* TreeBuilder::append(xmlDoc* tree, xmlElementType type, const xmlChar* name) {
  close_text();

  auto* node = make<xmlNode>();
  node->type = type;
  node->name = name;
  node->doc = tree;
  append(node);
  return node;
}

void TreeBuilder::close_text() {
  if (joined_.empty()) return;
  parent_->last->content = copy_of(joined_);
  joined_.clear();
}

void TreeBuilder::add_bindings(xmlNode* element, const RawTag& tag) {
  xmlNs** link = &element->nsDef;
  for (ptrdiff_t at = 0; at < tag.binding_count; ++at) {
    xmlNs* binding = *link = make<xmlNs>();
    binding->type = XML_NAMESPACE_DECL;
    binding->prefix = tag.bindings[2 * at];
    binding->href = tag.bindings[2 * at + 1];
    link = &binding->next;
  }
}

void TreeBuilder::add_attributes(xmlNode* element, const RawTag& tag) {
  xmlAttr* last = nullptr;
  for (ptrdiff_t at = 0; at < tag.attribute_count; ++at) {
    const xmlChar* const* raw = &tag.attributes[5 * at];
    auto* attribute = make<xmlAttr>();
    attribute->type = XML_ATTRIBUTE_NODE;
    attribute->name = raw[0];
    attribute->ns = raw[1] ? binding_of(element, raw[1]) : nullptr;
    attribute->doc = element->doc;

    const std::string_view value(reinterpret_cast<const char*>(raw[3]), static_cast<size_t>(raw[4] - raw[3]));
    attribute->children = attribute->last = make_text(element->doc, value);
    attribute->children->parent = reinterpret_cast<xmlNode*>(attribute);

    attribute->parent = element;
    attribute->prev = std::exchange(last, attribute);
    (attribute->prev ? attribute->prev->next : element->properties) = attribute;
  }
}

xmlNode* TreeBuilder::start(xmlDoc* tree, const RawTag& tag) {
  xmlNode* element = append(tree, XML_ELEMENT_NODE, tag.local);
  add_bindings(element, tag);
  if (tag.ns) element->ns = binding_of(element, tag.prefix);
  add_attributes(element, tag);
  return parent_ = element;
}

void TreeBuilder::end() {
  close_text();
  parent_ = parent_->parent;
}

bool TreeBuilder::text(std::string_view part) {
  if (parent_ == &top_ || part.empty()) return false;

  if (!parent_->last || !is_text(parent_->last)) {
    append(make_text(parent_->doc, part));
    return true;
  }

  if (joined_.empty()) joined_ = view(parent_->last->content);
  joined_ += part;
  return false;
}

void TreeBuilder::comment(xmlDoc* tree, const xmlChar* text) {
  append(tree, XML_COMMENT_NODE, &xmlStringComment[0])->content = copy_of(view(text));
}

void TreeBuilder::instruction(xmlDoc* tree, const xmlChar* target, const xmlChar* data) {
  append(tree, XML_PI_NODE, copy_of(view(target)))->content = data ? copy_of(view(data)) : nullptr;
}

void TreeBuilder::finish(xmlDoc* tree) const {
  tree->children = top_.children;
  tree->last = top_.last;
  for (xmlNode* child = tree->children; child; child = child->next) child->parent = reinterpret_cast<xmlNode*>(tree);
}

}  // namespace xsdlift
