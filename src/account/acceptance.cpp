#include "account/acceptance.h"

#include <algorithm>

#include "schema/members.h"

namespace xsdlift::account {
namespace {

// Null if the schema does not declare it.
const xmlNode* declaration_of(const IndexNode& node, ChildRules& rules) {
  if (node.is_text()) return declaration_of(*node.parent(), rules);
  const Attribute* attribute = node.is_attribute() ? attribute_use(node) : nullptr;
  const Element* element = node.is_element() ? rules.of(node).declaration : nullptr;
  return attribute || element ? schema::Member{element, attribute}.declaration() : nullptr;
}

}  // namespace

Acceptance::Acceptance(const AcceptList& list, const std::string& migration, DifferenceText& text_of_differences)
    : list_(list),
      migration_(migration),
      text_of_differences_(text_of_differences),
      account_(text_of_differences.account()) {
  if (list.version() == 1) version_1_.emplace(list, migration, account_);
}

std::vector<const ListedValues*> Acceptance::listed_for(const Difference& difference) {
  const AccountLine& line = text_of_differences_.line_of(difference);
  std::vector<const ListedValues*> found = list_.find(line, migration_);

  const xmlNode* declaration = difference.source ? declaration_of(*difference.source, account_.rules) : nullptr;
  for (const auto& [listed, values] : list_.lines()) {
    const bool is_same_kind = listed.verb == line.verb && listed.detail == line.detail;
    const bool is_for_step = listed.step.empty() || listed.step == migration_;
    if (!declaration || !is_same_kind || !is_for_step || !listed.path.starts_with(kDeclaredAt)) continue;

    const schema::PathSteps steps = schema::steps_of_path(listed.path.substr(kDeclaredAt.size()));
    const schema::Members members = schema::members_at(account_.source.checker()->schema(), steps, true);
    if (std::ranges::count(members, declaration, &schema::Member::declaration) > 0) found.push_back(&values);
  }
  return found;
}

bool Acceptance::names_value(const ListedValues& listed, const Difference& difference) const {
  if (listed.values.empty()) return true;
  if (!text_of_differences_.value_of(difference)) return false;

  bool is_old_value_named = false;
  for (const LineValue& value : listed.values) {
    if (value.before && !account_.comparer.is_value_of(*difference.source, *value.before)) continue;
    if (!value.after || account_.comparer.is_value_of(*difference.target, *value.after)) return true;
    is_old_value_named = true;
  }
  return listed.accepts_others && !is_old_value_named;
}

bool Acceptance::lists(const Difference& difference) {
  const auto [known, is_new] = listed_.try_emplace(&text_of_differences_.line_of(difference));
  if (is_new) known->second = listed_for(difference);
  return std::ranges::any_of(known->second, [&](const ListedValues* each) { return names_value(*each, difference); });
}

// Itself, or with an element around it that is gone.
bool Acceptance::lists_as_dropped(const IndexNode& source) {
  if (lists({source.is_default() ? DifferenceKind::kDroppedDefault : DifferenceKind::kDropped, &source})) return true;
  return !account_.pairing.partner(*source.parent()) && lists_as_dropped(*source.parent());
}

// Itself, with all in it and each new element around it.
bool Acceptance::lists_as_added(const IndexNode& target) {
  const auto is_listed = [&](const IndexNode& node) {
    const bool has_own_line = !node.is_default() && node.kind() != index::NodeKind::kNamespace;
    const bool is_in_line_of_parent = node.is_text() && (&node != &target || !account_.pairing.partner(*node.parent()));
    return !has_own_line || is_in_line_of_parent || lists({.kind = DifferenceKind::kAdded, .target = &node});
  };
  for (const IndexNode* each = target.parent(); !account_.pairing.partner(*each); each = each->parent()) {
    if (!is_listed(*each)) return false;
  }
  return std::ranges::all_of(target.subtree(), is_listed);
}

bool Acceptance::accepts(const Difference& difference) {
  if (lists(difference) || (version_1_ && version_1_->accepts(difference))) return true;

  // In one document, a value that goes may equal one that comes, and look like a move. The list has said more.
  const Verb verb = rule_for(difference.kind).verb;
  if (verb == Verb::kDropped) {
    const IndexNode& parent = *difference.source->parent();
    return !account_.pairing.partner(parent) && lists_as_dropped(parent);
  }
  const bool has_new_path = difference.kind == DifferenceKind::kRenamed || difference.kind == DifferenceKind::kMoved ||
                            difference.kind == DifferenceKind::kMovedAcrossEntries;
  return has_new_path && lists_as_dropped(*difference.source) && lists_as_added(*difference.target);
}

bool lists_round_trip_loss(const AcceptList& list, const std::string& migration, AccountLine line) {
  if (!list.find(line, migration).empty()) return true;
  if (list.version() != 1) return false;

  // Version 1 called a lost text a rewritten element, and anything under another name or parent dropped.
  const bool is_text = line.path.ends_with("/text()");
  if (is_text) line.path.resize(line.path.rfind('/'));
  line.verb = is_text ? Verb::kRewritten : Verb::kDropped;
  return !list.find(line, migration).empty();
}

}  // namespace xsdlift::account
