#include "migrate/failure_reasons.h"

#include <fmt/format.h>

#include "account/difference_text.h"
#include "account/rules.h"

namespace xsdlift::migrate {
namespace {

using enum FailureReason::Kind;

void note_value(const IndexNode& node, account::DifferenceText& text, FailureReason& reason) {
  const IndexNode* value = node.is_element() ? node.text() : &node;
  const IndexNode* old_node = text.account().pairing.partner(node);
  if (const IndexNode* old_value = value && !old_node ? text.account().pairing.partner(*value) : nullptr)
    old_node = old_value;

  reason.kind = kValue;
  reason.new_path = text.path_of(node);
  reason.value = value ? value->value() : "";
  reason.types = {old_node ? old_node->type() : nullptr, node.type()};
  if (old_node) reason.path = text.path_of(old_node->is_text() ? *old_node->parent() : *old_node);
}

}  // namespace

FailureReason reason_for(const account::Unaccepted& difference) {
  const account::AccountLine& line = difference.line;
  FailureReason reason{.kind = kOtherDifference, .path = line.path, .cause = difference.sentence, .rule = line.text()};
  if (line.verb == account::Verb::kDropped && line.detail.empty() && !line.path.ends_with(')')) reason.kind = kLoss;
  if (line.detail == account::rule_for(account::DifferenceKind::kDroppedDefault).detail) reason.kind = kDefault;
  return reason;
}

std::vector<FailureReason> reasons_for(const std::vector<validate::Fault>& faults, account::Account& account,
                                       bool were_there_before) {
  using Kind = validate::Fault::Kind;
  account::DifferenceText text(account);
  std::vector<FailureReason> reasons;
  for (const validate::Fault& fault : faults) {
    const IndexNode& place = account.target.node_of(fault);
    const IndexNode* node = fault.kind == Kind::kChild ? place.parent() : &place;
    std::string below = node->is_element() && !fault.attribute.empty() ? "/@" + fault.attribute.local : "";
    for (; !account.pairing.partner(*node); node = node->parent())
      below.insert(0, "/" + account::step_of(*node, false));

    FailureReason& reason =
        reasons.emplace_back(FailureReason{.path = text.path_of(*account.pairing.partner(*node)) + below,
                                           .cause = fmt::format("at {}: {}", fault.path(), fault.message),
                                           .rule = fault.clause});
    if (fault.kind == Kind::kChild || fault.kind == Kind::kChildren) reason.kind = kChildren;
    if (fault.kind == Kind::kChild) reason.rule.append(" ").append(place.name().local);
    if (fault.kind == Kind::kText || (fault.kind == Kind::kAttribute && place.is_attribute()))
      note_value(place, text, reason);
    if (were_there_before) reason.kind = kInvalidBefore;
  }
  return reasons;
}

}  // namespace xsdlift::migrate
