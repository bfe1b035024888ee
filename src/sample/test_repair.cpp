#include "sample/test_repair.h"

#include "sample/steering.h"
#include "schema/attribute_use.h"

namespace xsdlift::sample {
namespace {

// An edit can bring new children with assertions of their own, without end.
constexpr int kMostFailedRounds = 600;

class AssertionRepair {
 public:
  AssertionRepair(Generator& generator, Random& random) : generator_(generator), random_(random) {}

  // From the inside out. Says whether the item's own assertions hold at the end.
  bool repair(ElementItem& item) {
    if (!item.type || item.type->is_simple()) return true;
    for (int round = 0; round < kRoundsOfSteering && failed_rounds_ < kMostFailedRounds; ++round) {
      repair_children(item);
      if (steer_failing_tests(item) == 0) return true;
      ++failed_rounds_;
    }
    return false;
  }

 private:
  void repair_children(ElementItem& item) {
    std::vector<const ElementItem*> hopeless;
    for (ElementItem& child : item.children) {
      if (!repair(child)) hopeless.push_back(&child);
    }
    ChildEditor editor(generator_);
    for (const ElementItem* each : hopeless) editor.remove(item, *each);
  }

  size_t steer_failing_tests(ElementItem& item) {
    Steering steering(generator_, random_, item, TestKind::kAssertion);
    size_t failing = 0;
    for (const schema::XPath* each : item.type->assertions) {
      const xpath::Expr& test = generator_.values().evaluator().parsed(*each);
      if (steering.holds(test)) continue;
      ++failing;
      steering.steer(test, true);
    }
    return failing;
  }

  Generator& generator_;
  Random& random_;
  int failed_rounds_ = 0;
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

void meet_assertions(ElementItem& root, Generator& generator, Random& random) {
  AssertionRepair(generator, random).repair(root);
}

void move_inherited_attributes(ElementItem& root, const Schema& schema) {
  if (!schema.inheritable_attributes.empty()) place_inherited(root, schema);
}

}  // namespace xsdlift::sample
