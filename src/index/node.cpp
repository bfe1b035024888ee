#include "index/node.h"

#include <algorithm>

#include "base/text.h"

namespace xsdlift::index {

std::string IndexNode::written_name() const {
  return std::string(prefix()).append(prefix().empty() ? "" : ":").append(name().local);
}

const IndexNode* IndexNode::attribute(const xml::NameView& name) const {
  const std::span<const IndexNode> all = attributes();
  const auto found = std::ranges::find(all, name, &IndexNode::name);
  return found == all.end() ? nullptr : &*found;
}

bool has_child_elements(const IndexNode& element) {
  return std::ranges::any_of(element.markup(), &IndexNode::is_element);
}

bool parts_elements_on_one_line(const IndexNode& parent) {
  bool follows_element = false;
  for (const IndexNode& child : parent.markup()) {
    const std::string_view gap = child.text_before();
    if (follows_element && child.is_element() && !gap.empty() && gap.find('\n') == std::string_view::npos) return true;
    follows_element = child.is_element();
  }
  return false;
}

const IndexNode* IndexNode::declaration_of_prefix(std::string_view prefix) const {
  for (const IndexNode* element = this; element; element = element->parent()) {
    for (const IndexNode& declaration : element->namespaces()) {
      if (declaration.prefix() == prefix) return &declaration;
    }
  }
  return nullptr;
}

std::optional<std::string_view> IndexNode::namespace_of_prefix(std::string_view prefix) const {
  const IndexNode* declaration = declaration_of_prefix(prefix);
  return declaration ? declaration->value() : xml::bound_namespace(nullptr, prefix);
}

IndexNodes declarations_used_by(const IndexNode& value) {
  IndexNodes declarations;
  if (!value.is_value() || value.is_default() || value.name().ns == xml::kXsiNamespace) return declarations;
  for (const std::string_view prefix : xml::prefixes_in(value.value())) {
    if (const IndexNode* declaration = value.declaration_of_prefix(prefix)) declarations.push_back(declaration);
  }
  return declarations;
}

std::optional<QName> name_in_value(const IndexNode& value) {
  const std::string_view written = trim(value.value());
  const size_t colon = written.find(':');
  const auto ns = value.namespace_of_prefix(colon == std::string_view::npos ? "" : written.substr(0, colon));
  return ns ? std::optional(xml::NameView{*ns, written.substr(colon + 1)}.owned()) : std::nullopt;
}

}  // namespace xsdlift::index
