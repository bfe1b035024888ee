// Owning types for libxml2's objects, and read access to its trees.
#pragma once

#include <libxml/tree.h>
#include <libxml/xmlerror.h>

#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/owned.h"
#include "xml/name.h"

namespace xsdlift::xml {

inline void free_xml_memory(void* memory) { xmlFree(memory); }
using XmlString = Owned<xmlChar, free_xml_memory>;
using Tree = Owned<xmlDoc, xmlFreeDoc>;

// Error handlers take a const error since libxml2 2.12.
#if LIBXML_VERSION >= 21200
using XmlErrorArgument = const xmlError*;
#else
using XmlErrorArgument = xmlError*;
#endif

inline std::string_view view(const xmlChar* text) { return text ? reinterpret_cast<const char*>(text) : ""; }
inline const xmlChar* xml_chars(const char* text) { return reinterpret_cast<const xmlChar*>(text); }
inline const xmlChar* xml_chars(const std::string& text) { return xml_chars(text.c_str()); }

inline bool same_text(const xmlChar* a, const xmlChar* b) {
  return a == b ||
         std::strcmp(a ? reinterpret_cast<const char*>(a) : "", b ? reinterpret_cast<const char*>(b) : "") == 0;
}

inline bool is_element(const xmlNode* node) { return node->type == XML_ELEMENT_NODE; }
inline bool is_text(const xmlNode* node) { return node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE; }
// Elements, comments and processing instructions: the children that are not text.
inline bool is_markup(const xmlNode* node) {
  return is_element(node) || node->type == XML_COMMENT_NODE || node->type == XML_PI_NODE;
}
// libxml2 lays out documents and attributes as nodes, up to their own fields.
inline const xmlNode* as_node(const xmlDoc* tree) { return reinterpret_cast<const xmlNode*>(tree); }

// These take an element or an attribute.
template <class Node>
std::string_view local_name(const Node* node) {
  return view(node->name);
}
template <class Node>
std::string_view namespace_of(const Node* node) {
  return node->ns ? view(node->ns->href) : "";
}
template <class Node>
std::string_view prefix_of(const Node* node) {
  return node->ns ? view(node->ns->prefix) : "";
}
template <class Node>
QName name_of(const Node* node) {
  return {std::string(namespace_of(node)), std::string(local_name(node))};
}
template <class Node>
std::string written_name(const Node* node) {
  return std::string(prefix_of(node)).append(prefix_of(node).empty() ? "" : ":").append(local_name(node));
}

std::vector<const xmlNode*> child_elements(const xmlNode* parent);
std::vector<const xmlNode*> child_markup(const xmlNode* parent);
const xmlNode* first_child(const xmlNode* parent, std::string_view local);
bool has_child_elements(const xmlNode* parent);
// Whether any text directly inside is more than white space.
bool has_non_blank_text(const xmlNode* parent);
// The text directly inside, joined.
std::string own_text(const xmlNode* parent);

std::string value_of(const xmlAttr* attribute);
// An attribute without a namespace.
std::optional<std::string> attribute(const xmlNode* element, std::string_view name);
// The namespace that `prefix` ("" for the default) stands for at `element`.
std::optional<std::string_view> bound_namespace(const xmlNode* element, std::string_view prefix);
// What looks like a prefix in a value, which may be a QName, a list of them, or a path: "/p:a[@q:b]" gives p and q.
std::vector<std::string_view> prefixes_in(std::string_view value);
// The name that a QName value stands for at `element`; none if its prefix is not declared.
std::optional<QName> resolve_name(const xmlNode* element, std::string_view written);
bool is_qname(const std::string& text);
bool is_xsi_type(const xmlAttr* attribute);
// The next element in document order, or null.
const xmlNode* next_element(const xmlNode* element);

// The line on which the element's start tag opens; for other nodes, that of the element around them.
int line_of(const xmlNode* node);

// Gives paths like "/a/b[2]/c", with positions only where siblings share a name. Counts each list of siblings once.
class Paths {
 public:
  std::string of(const xmlNode* node);

 private:
  std::unordered_map<const xmlNode*, std::string> steps_;
};

}  // namespace xsdlift::xml
