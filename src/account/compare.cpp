// Each node of the two documents is visited once. One with a partner is compared with it in place, name and value. One
// without was dropped or added; if something inside it has a partner, it is only a parent that went or came.
//
//   <r><fax>1</fax><qty>2</qty></r>    ->    <r count="2" v="3"/>      with the text of qty paired with @count
//
// gives: fax dropped; qty implied; its text moved to @count; @v added. account/order.cpp then compares the order.
#include "account/compare.h"

#include <algorithm>

#include "account/entries.h"
#include "account/order.h"
#include "account/running_text.h"
#include "base/text.h"

namespace xsdlift::account {
namespace {

using enum DifferenceKind;

class Comparer {
 public:
  Comparer(const Pairing& pairing, ChildRules& rules, NameAndValueComparer& comparer)
      : pairing_(pairing), rules_(rules), comparer_(comparer), entries_(pairing, rules) {}

  Differences run() {
    visit_source_children(pairing_.source());
    for (const IndexNode& node : pairing_.target().subtree()) {
      if (!partner(node) && node.kind() != index::NodeKind::kNamespace) visit_added(node);
    }
    compare_order(pairing_, rules_, differences_);
    return std::move(differences_);
  }

 private:
  const IndexNode* partner(const IndexNode& node) const { return pairing_.partner(node); }
  void note(DifferenceKind kind, const IndexNode* source, const IndexNode* target = nullptr) {
    differences_.push_back({kind, source, target});
  }

  // The text comes first, because it tells which children are inline.
  void visit_source_children(const IndexNode& parent) {
    if (parent.text()) visit_source(*parent.text());
    for (const IndexNode& child : parent.children()) {
      if (!child.is_text()) visit_source(child);
    }
  }

  void visit_source(const IndexNode& node) {
    if (const IndexNode* target = partner(node)) {
      compare_partners(node, *target);
    } else if (dropped_.contains(node.parent())) {
      if (node.is_element()) dropped_.insert(&node);
    } else {
      note(kind_of_dropped(node), &node);
      if (node.is_element() && differences_.back().kind == kDropped) dropped_.insert(&node);
    }
    visit_source_children(node);
  }

  void visit_added(const IndexNode& node) {
    // Where no schema says that blanks are layout, one that is put between two elements may part two words.
    const DifferenceKind kind = kind_of_added(node);
    const IndexNode* element = node.is_text() && kind == kAdded ? partner(*node.parent()) : nullptr;
    if (element && index::has_child_elements(*element) &&
        validate::blanks_of(element->type()) == validate::Blanks::kUnknown)
      return note(kRewritten, element, &node);
    note(kind, nullptr, &node);
  }

  void compare_partners(const IndexNode& source, const IndexNode& target) {
    if (!pairing_.is_in_place(source)) {
      note(kind_of_move(source, target), &source, &target);
    } else if (const Equivalence names = comparer_.compare_names(source, target); names != Equivalence::kSame) {
      note(names == Equivalence::kNewNamespace ? kNewNamespace : kRenamed, &source, &target);
    }
    if (source.is_element()) return;

    for (const Difference& each : comparer_.compare_declarations(source, target)) {
      if (changed_declarations_.emplace(each.source, each.target).second) differences_.push_back(each);
    }

    const size_t known_inline = inline_.size();
    if (source.is_text() && target.is_text()) compare_running_texts(*source.parent(), *target.parent());
    if (inline_.size() > known_inline) return note(kImplied, &source, &target);
    if (const auto kind = kind_of_new_value(source, target)) note(*kind, &source, &target);
  }

  // Values

  std::optional<DifferenceKind> kind_of_new_value(const IndexNode& source, const IndexNode& target) {
    const Equivalence values = comparer_.compare_values(source, target);
    const bool is_equal = values != Equivalence::kDifferent;
    if (source.is_default() && !is_equal) return target.value().empty() ? kDroppedDefault : kRewrittenDefault;
    if (source.is_default() && !target.is_default()) return kDefaultWritten;
    if (target.is_default() && !source.is_default() && is_equal) return kLeftToDefault;

    if (values == Equivalence::kSame) return std::nullopt;
    if (values == Equivalence::kNewNamespace) return kNewNamespace;
    if (values == Equivalence::kOtherPrefix || source.is_default()) return kImplied;
    if (values == Equivalence::kOtherSpelling) return kRespelled;

    const bool is_running_text = source.is_text() && index::has_child_elements(*source.parent());
    if (source.is_text() && source.value().empty() && !is_running_text)
      return target.is_default() ? kAddedByDefault : kAdded;
    const bool is_emptied = target.is_default() || (is_blank(target.value()) && !is_blank(source.value()));
    return is_emptied ? kDropped : kRewritten;
  }

  // If the two elements have the same text, notes the inline elements that make it so, and the markup that moved in it.
  void compare_running_texts(const IndexNode& source, const IndexNode& target) {
    if (source.markup().empty() && target.markup().empty()) return;

    for (const bool with_inline : {false, true}) {
      const auto is_inline = [&](const IndexNode& element) {
        return with_inline && pairing_.is_inline(element) && (!element.text() || !partner(*element.text()));
      };
      const RunningText before(source, is_inline);
      const RunningText after(target, is_inline);
      if (before.characters != after.characters) continue;

      inline_.insert(before.inline_elements.begin(), before.inline_elements.end());
      inline_.insert(after.inline_elements.begin(), after.inline_elements.end());
      return note_moves_in_text(before, after);
    }
  }

  // A node in a parent that comes or goes stands where that parent stands.
  void note_moves_in_text(const RunningText& before, const RunningText& after) {
    for (const auto& [markup, offset] : before.offsets) {
      for (const IndexNode* source : partner(*markup) ? IndexNodes{markup} : entries_.kept_inside(*markup)) {
        const IndexNode* in_text = partner(*source);
        while (in_text && !after.offsets.contains(in_text)) in_text = in_text->parent();
        if (in_text && after.offsets.at(in_text) != offset) note(kMovedInText, source, partner(*source));
      }
    }
  }

  // Whether a text without a partner says nothing, or is said by the text around its element.
  bool is_accounted_for(const IndexNode& text) const {
    const IndexNode& element = *text.parent();
    if (text.value().empty() || (inline_.contains(&element) && !text.is_default())) return true;

    // The same blanks, which are layout under one schema and text under the other.
    const IndexNode* other = partner(element);
    if (!other || other->text() || text.is_default()) return false;
    return std::ranges::equal(element.markup(), other->markup(), {}, &IndexNode::text_before,
                              &IndexNode::text_before) &&
           element.value() == other->value();
  }

  // Places

  DifferenceKind kind_of_move(const IndexNode& source, const IndexNode& target) {
    const bool keeps_name = source.name() == target.name();
    if (keeps_name && source.is_markup() && entries_.merged_into(*source.parent()) == target.parent()) return kImplied;
    if (keeps_name && source.is_comment_or_pi() && pairing_.keeps_anchor(source)) return kImplied;

    const DifferenceKind kind = entries_.kind_of_move(source);
    return kind == kMoved && keeps_name && source.is_attribute() && source.is_default() ? kImplied : kind;
  }

  bool keeps_content(const IndexNode& element) const { return !entries_.kept_inside(element).empty(); }

  DifferenceKind kind_of_dropped(const IndexNode& node) {
    if (node.is_text() && is_accounted_for(node)) return kImplied;
    if (!node.is_element()) return node.is_default() ? kDroppedDefault : kDropped;
    if (inline_.contains(&node)) return kInlineDropped;

    if (const IndexNode* wrapper = entries_.merged_into(node); wrapper && rules_.of(*wrapper).occurs.max == 1)
      return kMergedWrappers;
    if (!keeps_content(node)) return kDropped;
    return entries_.is_regrouping(node) ? kMerged : kImplied;
  }

  // Whether the schema requires it there, and allows it no other value. Its children are judged on their own.
  bool is_forced(const IndexNode& node) {
    if (node.is_attribute()) {
      const Attribute* use = attribute_use(node);
      return use && (use->required || use->value_constraint) && allows_one_value(node, rules_);
    }
    if (!node.is_element()) return false;

    const bool is_required = rules_.namesakes(node).size() <= rules_.of(node).occurs.min;
    return is_required && (!node.text() || allows_one_value(*node.text(), rules_));
  }

  DifferenceKind kind_of_added(const IndexNode& node) {
    const IndexNode* source_parent = partner(*node.parent());
    if (node.is_text()) {
      // The line of an added element has its text.
      const bool is_in_added_element =
          !source_parent && !inline_.contains(node.parent()) && !keeps_content(*node.parent());
      if (is_in_added_element || is_accounted_for(node)) return kImplied;
    }
    if (node.is_default()) return source_parent ? kAddedByDefault : kImplied;
    if (inline_.contains(&node)) return kInlineAdded;
    if (node.is_element() && keeps_content(node)) return entries_.is_regrouping(node) ? kSplit : kImplied;
    return is_forced(node) ? kAddedBySchema : kAdded;
  }

  const Pairing& pairing_;
  ChildRules& rules_;
  NameAndValueComparer& comparer_;
  Entries entries_;
  Differences differences_;
  std::unordered_set<const IndexNode*> dropped_;  // The difference of such an element covers what goes with it.
  std::unordered_set<const IndexNode*> inline_;   // Those whose text was found in the other document.
  std::set<std::pair<const IndexNode*, const IndexNode*>> changed_declarations_;
};

}  // namespace

Differences compare_nodes(const Pairing& pairing, ChildRules& rules, NameAndValueComparer& comparer) {
  return Comparer(pairing, rules, comparer).run();
}

}  // namespace xsdlift::account
