#include "splice/same_tree.h"

#include "base/text.h"

namespace xsdlift::splice {
namespace {

// The templates below take a node of either kind.
using index::has_child_elements, xml::has_child_elements;
using splice::has_non_blank_text, xml::has_non_blank_text;

// Quicker than to take the length of `text` first.
bool equals(std::string_view known, const xmlChar* text) {
  if (!text) return known.empty();
  const auto* characters = reinterpret_cast<const char*>(text);
  return (known.empty() || std::strncmp(known.data(), characters, known.size()) == 0) && text[known.size()] == 0;
}

// Moves `node` on to the next markup, and tells whether the text on the way is `known`.
bool take_text(const xmlNode*& node, std::string_view known) {
  bool is_same = true;
  for (; node && !xml::is_markup(node); node = node->next) {
    const std::string_view part = xml::is_text(node) ? xml::view(node->content) : "";
    is_same = is_same && known.starts_with(part);
    if (is_same) known.remove_prefix(part.size());
  }
  return is_same && known.empty();
}

template <class Wanted>
bool has_name_of(const IndexNode& node, const Wanted* wanted) {
  return equals(node.name().local, wanted->name) && equals(node.name().ns, wanted->ns ? wanted->ns->href : nullptr);
}

bool same_attributes(const IndexNode& element, const xmlNode* wanted, Prefixes prefixes) {
  ptrdiff_t count = 0;
  for (const xmlAttr* each = wanted->properties; each; each = each->next, ++count) {
    const IndexNode* attribute = matching_attribute(element, each);
    if (!attribute || !same_value(*attribute, each)) return false;
    if (prefixes == Prefixes::kCompared && attribute->prefix() != xml::prefix_of(each)) return false;
  }
  return count == std::ranges::count(element.attributes(), false, &IndexNode::is_default);
}

// A value may use a prefix, so one that both sides bind must mean the same.
bool same_declarations(const IndexNode& element, const xmlNode* wanted) {
  return std::ranges::all_of(element.namespaces(), [&](const IndexNode& declaration) {
    const auto other = declaration.prefix().empty() ? std::nullopt : xml::bound_namespace(wanted, declaration.prefix());
    return !other || *other == declaration.value();
  });
}

bool parts_elements_on_one_line(const xmlNode* parent) {
  for (const xmlNode* child = parent->children; child; child = child->next) {
    if (!xml::is_element(child) || !child->prev || !xml::is_text(child->prev)) continue;
    const bool follows_element = child->prev->prev && xml::is_element(child->prev->prev);
    if (follows_element && xml::view(child->prev->content).find('\n') == std::string_view::npos) return true;
  }
  return false;
}

// None: there is no rule, or it is the document node.
std::optional<validate::Blanks> blanks_by(const BlankRule& rule, const xmlNode* wanted) {
  if (xmlNodeGetSpacePreserve(wanted) == 1) return validate::Blanks::kContent;
  return rule && xml::is_element(wanted) ? std::optional(rule(wanted)) : std::nullopt;
}

// For an element of the tree or of the index.
template <class Parent>
bool is_layout(const Parent& parent, std::optional<validate::Blanks> blanks) {
  if (blanks == validate::Blanks::kContent || has_non_blank_text(parent)) return false;
  if (blanks == validate::Blanks::kLayout) return true;
  return has_child_elements(parent) && !(blanks && parts_elements_on_one_line(parent));
}

class TreeComparison {
 public:
  TreeComparison(Prefixes prefixes, const BlankRule& rule) : prefixes_(prefixes), rule_(rule) {}

  bool same_markup(const IndexNode& node, const xmlNode* wanted) {
    if (!node.is_element()) return same_name(node, wanted) && equals(node.value(), wanted->content);
    return xml::is_element(wanted) && same_tag(node, wanted) && same_content(node, wanted);
  }

  bool same_content(const IndexNode& parent, const xmlNode* wanted) {
    bool has_same_texts = true;
    const xmlNode* wanted_child = wanted->children;
    for (const IndexNode& child : parent.markup()) {
      has_same_texts = take_text(wanted_child, child.text_before()) && has_same_texts;
      if (!wanted_child || !same_markup(child, wanted_child)) return false;
      wanted_child = wanted_child->next;
    }
    has_same_texts = take_text(wanted_child, parent.value()) && has_same_texts;
    if (wanted_child || has_same_texts) return !wanted_child;

    const std::optional<validate::Blanks> blanks = blanks_by(rule_, wanted);
    return is_layout(parent, blanks) && is_layout(wanted, blanks);
  }

 private:
  bool same_tag(const IndexNode& element, const xmlNode* wanted) {
    if (!equals(element.name().local, wanted->name)) return false;

    // Namespaces are long, and most elements have that of the element before.
    const std::tuple addresses(element.name().ns.data(), element.prefix().data(), wanted->ns);
    if (addresses != last_equal_) {
      if (element.name().ns != xml::namespace_of(wanted)) return false;
      if (prefixes_ == Prefixes::kCompared && element.prefix() != xml::prefix_of(wanted)) return false;
      last_equal_ = addresses;
    }

    if (!element.has_attributes_or_namespaces()) return wanted->properties == nullptr;
    return same_attributes(element, wanted, prefixes_) &&
           (prefixes_ == Prefixes::kIgnored || same_declarations(element, wanted));
  }

  Prefixes prefixes_;
  const BlankRule& rule_;
  std::optional<std::tuple<const char*, const char*, xmlNs*>> last_equal_;
};

}  // namespace

index::NodeKind kind_of(const xmlNode* markup) {
  if (xml::is_element(markup)) return index::NodeKind::kElement;
  return markup->type == XML_COMMENT_NODE ? index::NodeKind::kComment : index::NodeKind::kInstruction;
}

bool same_name(const IndexNode& node, const xmlNode* wanted) {
  return node.kind() == kind_of(wanted) && (node.kind() == index::NodeKind::kComment || has_name_of(node, wanted));
}

bool same_name(const IndexNode& node, const xmlAttr* wanted) { return has_name_of(node, wanted); }

const IndexNode* matching_attribute(const IndexNode& element, const xmlAttr* like) {
  for (const IndexNode& attribute : element.attributes()) {
    if (!attribute.is_default() && same_name(attribute, like)) return &attribute;
  }
  return nullptr;
}

bool same_value(const IndexNode& attribute, const xmlAttr* wanted) {
  if (attribute.is_xsi("type")) {
    const std::optional<QName> type = index::name_in_value(attribute);
    const std::optional<QName> wanted_type = xml::resolve_name(wanted->parent, xml::value_of(wanted));
    if (type && wanted_type) return type == wanted_type;
  }
  const bool is_one_text = wanted->children && !wanted->children->next;
  return is_one_text ? equals(attribute.value(), wanted->children->content)
                     : attribute.value() == xml::value_of(wanted);
}

bool has_non_blank_text(const IndexNode& element) {
  const IndexNode* text = element.text();
  return text && !text->is_default() && !is_blank(text->value());
}

bool has_layout_only(const xmlNode* element, const BlankRule& rule) {
  return is_layout(element, blanks_by(rule, element));
}

std::string text_before(const xmlNode* parent, const xmlNode* child) {
  std::string text;
  for (const xmlNode* node = child ? child->prev : parent->last; node && !xml::is_markup(node); node = node->prev) {
    if (xml::is_text(node)) text.insert(0, xml::view(node->content));
  }
  return text;
}

bool same_tree(const IndexNode& node, const xmlNode* wanted, Prefixes prefixes, const BlankRule& rule) {
  TreeComparison comparison(prefixes, rule);
  return node.is_markup() ? comparison.same_markup(node, wanted) : comparison.same_content(node, wanted);
}

bool same_content(const IndexNode& element, const xmlNode* wanted, Prefixes prefixes, const BlankRule& rule) {
  return TreeComparison(prefixes, rule).same_content(element, wanted);
}

}  // namespace xsdlift::splice
