#include "sample/test_repair.h"

#include "sample/steering.h"
#include "schema/attribute_use.h"

namespace xsdlift::sample {
namespace {

// An edit can bring new children with assertions of their own, without end. The more rounds were wasted on
// earlier documents, the fewer the next one gets.
constexpr int kMostFailedRounds = 512;
constexpr int kWastedRoundsPerHalving = 128;
constexpr int kMostHalvings = 7;
constexpr int kMostRepairedDepth = 40;
constexpr int kItemsPerRound = 16;  // A round on a larger element counts for more.
// A type that fails so often, and has never been met, most likely cannot be.
constexpr int kMostFailuresOfType = 12;

class AssertionRepair {
 public:
  AssertionRepair(Generator& generator, Random& random) : generator_(generator), random_(random) {}

  int rounds() const { return rounds_; }

  // From the inside out. Says whether the item's own assertions hold at the end.
  bool repair(ElementItem& item) {
    if (!item.type || item.type->is_simple()) return true;
    int& failures = generator_.steering_record().failures[item.type];
    const int rounds = failures < kMostFailuresOfType ? kRoundsOfSteering : 1;
    for (int round = 0; round < rounds && !is_exhausted(); ++round) {
      repair_children(item);
      if (is_exhausted()) return false;
      const std::vector<const xpath::Expr*> failing = failing_tests(item);
      if (failing.empty()) {
        failures = -1;
        return true;
      }
      if (rounds == 1) return false;
      steer(item, failing);
      int items = 0;
      item.walk([&](const ElementItem&) { ++items; });
      rounds_ += 1 + items / kItemsPerRound;
    }
    if (failures >= 0 && !is_exhausted() && !has_pinned_part(item)) ++failures;
    return false;
  }

 private:
  bool is_exhausted() const {
    const int halvings = generator_.steering_record().wasted_rounds / kWastedRoundsPerHalving;
    return rounds_ >= kMostFailedRounds >> std::min(halvings, kMostHalvings);
  }

  void repair_children(ElementItem& item) {
    std::vector<const ElementItem*> hopeless;
    ++depth_;
    for (ElementItem& child : item.children) {
      if (depth_ > kMostRepairedDepth || !repair(child)) hopeless.push_back(&child);
    }
    --depth_;
    ChildEditor editor(generator_);
    for (const ElementItem* each : hopeless) editor.remove(item, *each);
  }

  std::vector<const xpath::Expr*> failing_tests(ElementItem& item) {
    ItemEvaluator evaluator(generator_.values(), item, TestKind::kAssertion);
    std::vector<const xpath::Expr*> failing;
    for (const schema::XPath* each : item.type->assertions) {
      const xpath::Expr& test = generator_.values().evaluator().parsed(*each);
      if (evaluator.truth_of(test, {&item}) != true) failing.push_back(&test);
    }
    return failing;
  }

  void steer(ElementItem& item, const std::vector<const xpath::Expr*>& tests) {
    Steering steering(generator_, random_, item, TestKind::kAssertion);
    for (const xpath::Expr* each : tests) steering.steer(*each, true);
  }

  Generator& generator_;
  Random& random_;
  int rounds_ = 0;
  int depth_ = 0;
};

using Attributes = std::vector<std::pair<QName, SimpleValue>>;

// Gives those that no element up to `item` can have.
Attributes place_inherited(ElementItem& item, const Schema& schema) {
  Attributes homeless;
  for (auto& each : std::exchange(item.attributes, {})) {
    const bool is_inherited = item.type && schema.inheritable_attributes.contains(each.first) &&
                              !schema::use_of_attribute(schema, *item.type, each.first).is_allowed;
    (is_inherited ? homeless : item.attributes).push_back(std::move(each));
  }
  for (ElementItem& child : item.children) {
    for (auto& each : place_inherited(child, schema)) {
      const Attribute* declared =
          item.type ? schema::use_of_attribute(schema, *item.type, each.first).declaration : nullptr;
      if (!declared || !declared->inheritable) {
        homeless.push_back(std::move(each));
        continue;
      }
      std::erase_if(item.attributes, [&](const auto& own) { return own.first == each.first; });
      item.attributes.emplace_back(each.first, SimpleValue{each.second.text, declared->type, true});
    }
  }
  return homeless;
}

}  // namespace

int meet_assertions(ElementItem& root, Generator& generator, Random& random) {
  AssertionRepair repair(generator, random);
  repair.repair(root);
  return repair.rounds();
}

void move_inherited_attributes(ElementItem& root, const Schema& schema) {
  if (!schema.inheritable_attributes.empty()) place_inherited(root, schema);
}

}  // namespace xsdlift::sample
