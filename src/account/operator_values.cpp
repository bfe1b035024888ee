// An answer vouches for one added value that equals it, in the entry where it was asked for. A node that is named after
// the field goes first. What is given for every place, or asked for at the root, also vouches for all nodes so named.
//
//   lift:value('site') at /r gives "1"      /r/@site="1" is the operator's, and /r/user/@admin="1" is not
#include "account/operator_values.h"

#include "account/pair/list_alignment.h"

namespace xsdlift::account {
namespace {

class OperatorCredit {
 public:
  OperatorCredit(const std::vector<SuppliedValue>& supplied, Account& account) : account_(account) {
    for (const SuppliedValue& each : supplied) {
      if (!each.asked_at || each.asked_at == &account.source.root()) for_any_place_.emplace(each.field, each.value);
      if (each.asked_at) unused_[{&entry_at(*each.asked_at), each.value}].insert(each.field);
    }
  }

  void run() {
    for (const bool needs_name : {true, false}) {
      for (const Difference& each : account_.differences) {
        if (each.kind != DifferenceKind::kAdded || credited_.contains(each.target)) continue;
        if (take_answer(each, needs_name)) credit(*each.target);
      }
    }
    for (Difference& each : account_.differences) {
      if (each.kind == DifferenceKind::kAdded && credited_.contains(each.target))
        each.kind = DifferenceKind::kAddedByOperator;
    }
  }

 private:
  // The nearest element that can repeat, from this one outwards; or else the root.
  const IndexNode& entry_at(const IndexNode& node) const {
    const IndexNode* element = node.is_element() ? &node : node.parent();
    if (!element) return account_.source.root();
    while (element->parent() && element->parent()->is_element() && !account_.rules.can_repeat(*element))
      element = element->parent();
    return *element;
  }

  bool take_answer(const Difference& addition, bool needs_name) {
    const IndexNode* value = addition.target->is_element() ? addition.target->text() : addition.target;
    if (!value || !value->is_value()) return false;

    const std::string name(name_of_value(*value));
    std::multiset<std::string>& fields = unused_[{&entry_at(account_.place_in_source(addition)), value->value()}];
    const auto field = needs_name ? fields.find(name) : fields.begin();
    if (field == fields.end()) return for_any_place_.contains({name, value->value()});
    fields.erase(field);
    return true;
  }

  // An element around it has a value of its own only if it has a text.
  void credit(const IndexNode& node) {
    credited_.insert(&node);
    for (const IndexNode* each = node.parent(); !account_.pairing.partner(*each); each = each->parent()) {
      if (!each->text() || each->text()->value().empty()) credited_.insert(each);
    }
  }

  Account& account_;
  std::set<std::pair<std::string_view, std::string_view>> for_any_place_;                       // Fields and values.
  std::map<std::pair<const IndexNode*, std::string_view>, std::multiset<std::string>> unused_;  // By entry and value.
  std::unordered_set<const IndexNode*> credited_;
};

}  // namespace

void mark_operator_values(const std::vector<SuppliedValue>& supplied, Account& account) {
  for (const SuppliedValue& each : supplied) account.supplied_values.insert(each.value);
  if (!supplied.empty()) OperatorCredit(supplied, account).run();
}

}  // namespace xsdlift::account
