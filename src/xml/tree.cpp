#include "xml/tree.h"

#include <fmt/format.h>

#include <cctype>

#include "base/text.h"

namespace xsdlift::xml {
namespace {

std::string step_of(const xmlNode* node) {
  if (is_element(node)) return std::string(local_name(node));
  return node->type == XML_COMMENT_NODE ? "comment()" : "processing-instruction()";
}

}  // namespace

std::vector<const xmlNode*> child_elements(const xmlNode* parent) {
  std::vector<const xmlNode*> elements;
  for (const xmlNode* child = parent->children; child; child = child->next) {
    if (is_element(child)) elements.push_back(child);
  }
  return elements;
}

std::vector<const xmlNode*> child_markup(const xmlNode* parent) {
  std::vector<const xmlNode*> markup;
  markup.reserve(8);
  for (const xmlNode* child = parent->children; child; child = child->next) {
    if (is_markup(child)) markup.push_back(child);
  }
  return markup;
}

const xmlNode* first_child(const xmlNode* parent, std::string_view local) {
  for (const xmlNode* child = parent->children; child; child = child->next) {
    if (is_element(child) && local_name(child) == local) return child;
  }
  return nullptr;
}

bool has_child_elements(const xmlNode* parent) {
  for (const xmlNode* child = parent->children; child; child = child->next) {
    if (is_element(child)) return true;
  }
  return false;
}

bool has_non_blank_text(const xmlNode* parent) {
  for (const xmlNode* child = parent->children; child; child = child->next) {
    if (is_text(child) && !is_blank(view(child->content))) return true;
  }
  return false;
}

std::string own_text(const xmlNode* parent) {
  std::string text;
  for (const xmlNode* child = parent->children; child; child = child->next) {
    if (is_text(child)) text += view(child->content);
  }
  return text;
}

std::string value_of(const xmlAttr* attribute) {
  std::string value;
  for (const xmlNode* part = attribute->children; part; part = part->next) value += view(part->content);
  return value;
}

std::optional<std::string> attribute(const xmlNode* element, std::string_view name) {
  for (const xmlAttr* each = element->properties; each; each = each->next) {
    if (!each->ns && local_name(each) == name) return value_of(each);
  }
  return std::nullopt;
}

std::optional<std::string_view> bound_namespace(const xmlNode* element, std::string_view prefix) {
  if (prefix == "xml") return kXmlNamespace;
  for (; element && is_element(element); element = element->parent) {
    for (const xmlNs* binding = element->nsDef; binding; binding = binding->next) {
      if (view(binding->prefix) == prefix) return view(binding->href);
    }
  }
  return prefix.empty() ? std::optional<std::string_view>("") : std::nullopt;
}

std::vector<std::string_view> prefixes_in(std::string_view value) {
  const auto can_start_name = [](unsigned char c) { return c >= 0x80 || std::isalpha(c) != 0 || c == '_'; };
  const auto is_in_name = [&](unsigned char c) { return can_start_name(c) || std::isdigit(c) || c == '-' || c == '.'; };

  std::vector<std::string_view> prefixes;
  for (size_t colon = value.find(':'); colon != std::string_view::npos; colon = value.find(':', colon + 1)) {
    size_t start = colon;
    while (start > 0 && is_in_name(value[start - 1])) --start;
    while (start < colon && !can_start_name(value[start])) ++start;

    const bool is_axis_or_scheme = value.substr(colon).starts_with("::") || value.substr(colon).starts_with("://");
    if (start < colon && !is_axis_or_scheme) prefixes.push_back(value.substr(start, colon - start));
  }
  return prefixes;
}

std::optional<QName> resolve_name(const xmlNode* element, std::string_view written) {
  written = trim(written);
  const size_t colon = written.find(':');
  const auto ns = bound_namespace(element, colon == std::string_view::npos ? "" : written.substr(0, colon));
  return ns ? std::optional(QName{std::string(*ns), std::string(written.substr(colon + 1))}) : std::nullopt;
}

bool is_qname(const std::string& text) { return xmlValidateQName(xml_chars(text), 0) == 0; }

bool is_xsi_type(const xmlAttr* attribute) {
  return attribute->ns && local_name(attribute) == "type" && namespace_of(attribute) == kXsiNamespace;
}

const xmlNode* next_element(const xmlNode* element) {
  const xmlNode* candidate = element->children;
  for (; element; candidate = element->next, element = element->parent) {
    while (candidate && !is_element(candidate)) candidate = candidate->next;
    if (candidate) return candidate;
  }
  return nullptr;
}

int line_of(const xmlNode* node) {
  // The parser's start-tag hook keeps the line in _private: libxml2's own is that of the tag's end, in 16 bits.
  for (; node; node = node->parent) {
    if (is_element(node) && node->_private) return static_cast<int>(reinterpret_cast<intptr_t>(node->_private));
  }
  return 0;
}

std::string Paths::of(const xmlNode* node) {
  if (!node || !node->parent) return "";
  if (!steps_.contains(node)) {
    std::unordered_map<std::string, std::vector<const xmlNode*>> alike;
    for (const xmlNode* sibling : child_markup(node->parent)) alike[step_of(sibling)].push_back(sibling);
    for (const auto& [step, siblings] : alike) {
      for (size_t at = 0; at < siblings.size(); ++at) {
        steps_[siblings[at]] = siblings.size() == 1 ? step : fmt::format("{}[{}]", step, at + 1);
      }
    }
  }
  const std::string above = of(node->parent);
  return above + "/" + steps_[node];
}

}  // namespace xsdlift::xml
