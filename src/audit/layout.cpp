#include "audit/layout.h"

#include <algorithm>

#include "base/text.h"

namespace xsdlift::audit {
namespace {

bool is_same_node(const IndexNode& a, const IndexNode& b) {
  if (a.kind() != b.kind() || a.subtree().size() != b.subtree().size() || a.name() != b.name()) return false;
  if (!a.parent()) return true;
  if (a.kind() == index::NodeKind::kNamespace && a.prefix() != b.prefix()) return false;
  if (a.is_markup() && a.parent()->text() && a.text_before() != b.text_before()) return false;
  return a.is_element() || (a.value() == b.value() && a.is_default() == b.is_default());
}

// For each child element but the first, whether blanks part it from the one before. None if there is other text.
std::optional<std::vector<bool>> gaps_between_children(const IndexNode& element) {
  const bool has_words = element.text() && !is_blank(element.text()->value());
  if (has_words || !index::has_child_elements(element)) return std::nullopt;

  std::vector<bool> gaps;
  bool has_gap = false;
  for (const IndexNode& child : element.markup()) {
    has_gap = has_gap || !child.text_before().empty();
    if (child.is_element()) gaps.push_back(std::exchange(has_gap, false));
  }
  gaps.erase(gaps.begin());
  return gaps;
}

bool preserves_space(const IndexNode& element) {
  const IndexNode* attribute = element.attribute({xml::kXmlNamespace, "space"});
  if (attribute) return attribute->value() == "preserve";
  return element.parent()->is_element() && preserves_space(*element.parent());
}

// Where no schema says that blanks are layout, they may part words. Then any blank does that as well as another.
bool is_other_indentation(const account::Difference& difference, const account::Pairing& pairing) {
  const IndexNode* text = difference.target ? difference.target : difference.source;
  const IndexNode* other = text->is_text() ? pairing.partner(*text->parent()) : nullptr;
  if (!other || validate::blanks_of(text->parent()->type()) != validate::Blanks::kUnknown) return false;

  const std::optional<std::vector<bool>> gaps = gaps_between_children(*text->parent());
  return gaps && gaps == gaps_between_children(*other) && !preserves_space(*other);
}

}  // namespace

bool differ_only_in_layout(const IndexedDocument& first, const IndexedDocument& second) {
  return std::ranges::equal(first.top().subtree(), second.top().subtree(), is_same_node);
}

void set_aside_layout(account::Account& account) {
  for (account::Difference& each : account.differences) {
    if (each.kind == account::DifferenceKind::kAddedByDefault || is_other_indentation(each, account.pairing))
      each.kind = account::DifferenceKind::kImplied;
  }
}

}  // namespace xsdlift::audit
