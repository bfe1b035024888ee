#include "xml/same_tree.h"

#include "base/text.h"

namespace xsdlift {
namespace {

// Moves `node` on to the next markup, and gives the text on the way. `joined` is used only for several text nodes.
std::string_view take_text(const xmlNode*& node, std::string& joined) {
  std::string_view text;
  for (; node && !is_markup(node); node = node->next) {
    if (!is_text(node)) continue;
    text = text.empty() ? view(node->content) : (joined = std::string(text).append(view(node->content)));
  }
  return text;
}

bool is_lone_text(const xmlNode* node) { return node && is_text(node) && (!node->next || is_markup(node->next)); }

bool same_attributes(const xmlNode* a, const xmlNode* b, Prefixes prefixes) {
  const xmlAttr* beside = b->properties;
  for (const xmlAttr* each = a->properties; each; each = each->next, beside = beside->next) {
    if (!beside) return false;
    const xmlAttr* other = same_name(each, beside) ? beside : matching_attribute(b, each);
    if (!other || !same_value(each, other)) return false;
    if (prefixes == Prefixes::kCompared && prefix_of(each) != prefix_of(other)) return false;
  }
  return beside == nullptr;
}

// A value may use a prefix, so one that both sides bind must mean the same.
bool same_prefixes(const xmlNode* a, const xmlNode* b) {
  for (const xmlNs* binding = a->nsDef; binding; binding = binding->next) {
    const auto other = binding->prefix ? bound_namespace(b, view(binding->prefix)) : std::nullopt;
    if (other && *other != view(binding->href)) return false;
  }
  return prefix_of(a) == prefix_of(b);
}

bool parts_elements_on_one_line(const xmlNode* parent) {
  for (const xmlNode* child = parent->children; child; child = child->next) {
    if (!is_element(child) || !child->prev || !is_text(child->prev)) continue;
    const bool follows_element = child->prev->prev && is_element(child->prev->prev);
    if (follows_element && view(child->prev->content).find('\n') == std::string_view::npos) return true;
  }
  return false;
}

// `asked` is the element that the rule is asked about.
bool is_layout(const xmlNode* element, const BlankRule& rule, const xmlNode* asked) {
  if (has_words(element) || xmlNodeGetSpacePreserve(element) == 1) return false;
  if (!rule || !is_element(asked)) return has_child_elements(element);

  const Blanks blanks = rule(asked);
  if (blanks != Blanks::kUnknown) return blanks == Blanks::kLayout;
  return has_child_elements(element) && !parts_elements_on_one_line(element);
}

bool both_have_layout_only(const xmlNode* a, const xmlNode* b, const BlankRule& rule) {
  return is_layout(a, rule, b) && is_layout(b, rule, b);
}

}  // namespace

bool same_value(const xmlAttr* a, const xmlAttr* b) {
  if (is_xsi_type(a)) {
    const auto x = resolve_name(a->parent, value_of(a));
    const auto y = resolve_name(b->parent, value_of(b));
    if (x && y) return x == y;
  }
  const bool plain = a->children && b->children && !a->children->next && !b->children->next;
  return plain ? same_text(a->children->content, b->children->content) : value_of(a) == value_of(b);
}

bool has_layout_only(const xmlNode* element, const BlankRule& rule) { return is_layout(element, rule, element); }

std::string text_before(const xmlNode* parent, const xmlNode* child) {
  std::string text;
  for (const xmlNode* node = child ? child->prev : parent->last; node && !is_markup(node); node = node->prev) {
    if (is_text(node)) text.insert(0, view(node->content));
  }
  return text;
}

bool same_tree(const xmlNode* a, const xmlNode* b, Prefixes prefixes, const BlankRule& rule) {
  if (is_markup(a) && a->type != b->type) return false;
  if (is_element(a)) {
    if (!same_name(a, b) || !same_attributes(a, b, prefixes)) return false;
    if (prefixes == Prefixes::kCompared && !same_prefixes(a, b)) return false;
  } else if (is_markup(a)) {
    return same_text(a->name, b->name) && same_text(a->content, b->content);
  }
  bool texts_differ = false;
  std::string joined_x;
  std::string joined_y;
  for (const xmlNode *x = a->children, *y = b->children;; x = x->next, y = y->next) {
    if (is_lone_text(x) && is_lone_text(y)) {
      texts_differ = texts_differ || !same_text(x->content, y->content);
      x = x->next;
      y = y->next;
    } else if (take_text(x, joined_x) != take_text(y, joined_y)) {
      texts_differ = true;
    }
    if (!x || !y) return x == y && (!texts_differ || both_have_layout_only(a, b, rule));
    if (!same_tree(x, y, prefixes, rule)) return false;
  }
}

}  // namespace xsdlift
