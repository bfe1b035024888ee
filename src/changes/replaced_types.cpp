// The two types may share parts, such as a base type, whose changes are real. So first all deltas are found that can be
// reached without going through a replaced type. Only changes that are in none of those are merged.
#include "changes/replaced_types.h"

#include <algorithm>
#include <ranges>

namespace xsdlift::changes {
namespace {

class DeltaSet {
 public:
  DeltaSet(const Deltas& deltas, const std::map<Pair<const Element*>, ChangeId>& replacing, const DeltaSet* excluded)
      : deltas_(deltas), replacing_(replacing), excluded_(excluded) {}

  void add(const Pair<const Element*>& pair) { waiting_.push_back(pair); }

  void add(const Pair<const Type*>& pair) {
    const TypeDelta* delta = find_in(deltas_.types, pair);
    if (!delta || (excluded_ && excluded_->types.contains(pair)) || !types.insert(pair).second) return;
    changes.insert(delta->all.begin(), delta->all.end());
    std::ranges::copy(delta->children, std::back_inserter(waiting_));
  }

  // Adds all that lies inside.
  void complete() {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      const Pair<const Element*> pair = waiting_.front();
      if ((excluded_ && excluded_->elements.contains(pair)) || !elements.insert(pair).second) continue;

      const ChangeIds& own = deltas_.elements.at(pair).all;
      changes.insert(own.begin(), own.end());
      if (excluded_ || !replacing_.contains(pair)) add(Pair<const Type*>{pair[kOld]->type, pair[kNew]->type});
    }
  }

  std::set<Pair<const Element*>> elements;
  std::set<Pair<const Type*>> types;
  std::set<ChangeId> changes;

 private:
  const Deltas& deltas_;
  const std::map<Pair<const Element*>, ChangeId>& replacing_;
  const DeltaSet* excluded_;
  std::deque<Pair<const Element*>> waiting_;
};

bool is_replaced(const Deltas& deltas, const Pair<const Element*>& elements, const ElementDelta& delta) {
  const Pair<const Type*> types{elements[kOld]->type, elements[kNew]->type};
  const auto stays = [&](size_t side) { return deltas.schemas.at(1 - side)->type(types.at(side)->name) != nullptr; };
  const bool has_own_change = delta.type != kNoChange && std::ranges::count(delta.all, delta.type) > 0;
  return has_own_change && types[kOld]->name != types[kNew]->name && stays(kOld) && stays(kNew);
}

}  // namespace

void merge_replaced_types(Recorder& recorder) {
  Deltas& deltas = recorder.deltas();
  std::map<Pair<const Element*>, ChangeId> replacing;
  for (const auto& [elements, delta] : deltas.elements) {
    if (is_replaced(deltas, elements, delta)) replacing[elements] = delta.type;
  }
  if (replacing.empty()) return;

  DeltaSet real(deltas, replacing, nullptr);
  for (const auto& [elements, delta] : deltas.elements) {
    if (elements[kOld]->global && elements[kNew]->global) real.add(elements);
  }
  for (const auto& [types, delta] : deltas.types) {
    const bool is_group = !types[kOld]->base;
    if (is_group || (!types[kOld]->name.empty() && types[kOld]->name == types[kNew]->name)) real.add(types);
  }
  real.complete();
  for (const auto& [name, attribute] : deltas.global_attributes) {
    real.changes.insert({attribute.use, attribute.value.type, attribute.value.value_constraint});
    for (const FacetEdit& each : attribute.value.facets) real.changes.insert(each.change);
  }

  // In the order of the changes, so that the result does not depend on addresses.
  std::multimap<ChangeId, Pair<const Element*>> in_order;
  for (const auto& [elements, change] : replacing) {
    if (real.elements.contains(elements)) in_order.emplace(change, elements);
  }

  DeltaSet inside(deltas, replacing, &real);
  for (const auto& [whole, elements] : in_order) {
    inside.add(Pair<const Type*>{elements[kOld]->type, elements[kNew]->type});
    inside.complete();
    for (const ChangeId part : std::exchange(inside.changes, {})) {
      const bool is_its_own =
          real.changes.contains(part) || deltas.merged.contains(part) || deltas.changes[part].path == "/";
      if (!is_its_own &&
          std::ranges::count(deltas.global_elements, part, [](const auto& each) { return each.second; }) == 0)
        recorder.merge(part, whole);
    }
  }

  for (const auto& pair : inside.elements) deltas.elements.erase(pair);
  for (const auto& pair : inside.types) deltas.types.erase(pair);
}

}  // namespace xsdlift::changes
