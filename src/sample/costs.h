// The size of the smallest valid instance of each part of a schema. Following the cheapest way always ends, however
// the types recurse.
//
// For "a, (b | c, d)" with simple elements, the cheapest content is "a b". A type that requires itself has no instance.
#pragma once

#include <unordered_map>

#include "datatypes/simple_types.h"
#include "schema/model.h"

namespace xsdlift::sample {

using Cost = uint64_t;
constexpr Cost kImpossible = schema::kUnbounded;  // Proved to have no instance.
constexpr Cost kTooLargeToBuild = 1'000'000;      // From here on, an instance may exist but none is made.

// An element as it stands in a document.
struct Child {
  QName name;
  const Element* declaration = nullptr;
  bool needs_xsi_type = false;  // Under a strict wildcard, an undeclared name needs xsi:type.
};

// Not for sharing between threads.
class Costs {
 public:
  Costs(const Schema& schema, datatypes::SimpleTypes& values);

  Cost of(const Type& type);
  Cost of(const Element& element) { return cheapest_form(element).cost; }
  Cost of(const Particle& particle);
  Cost of_one(const Particle& particle);
  Cost of_value(const Type& type);
  Cost of_attributes(const Type& type);

  struct Form {
    const Type* type;
    bool nil;
    Cost cost;
  };
  // Of an element with alternatives, only the cost counts.
  Form cheapest_form(const Element& element);
  Child cheapest_child(const Particle& leaf);

  struct Route {
    std::vector<const Particle*> leaves;
    size_t position = 0;  // Of the target's first leaf.
  };
  // The leaves of the cheapest content, in which `target` (if any) occurs at least `count` times in a row.
  std::optional<Route> route(const Particle& content, const Particle* target = nullptr, uint64_t count = 1);

 private:
  Cost measure(const Type& type);
  const Element* cheapest_member(const Element& head);
  Child wildcard_child(const Wildcard& wildcard);
  bool follow(const Particle& particle, const Particle* target, uint64_t count, Route& route);
  bool follow_once(const Particle& particle, const Particle* target, uint64_t count, Route& route);

  const Schema& schema_;
  datatypes::SimpleTypes& values_;
  bool can_have_ids_;
  bool are_settled_ = false;
  std::unordered_map<const Element*, const Element*> cheapest_members_;  // By the head of a substitution group.
  std::unordered_map<const Type*, Cost> types_;
  std::unordered_map<const Type*, Cost> simple_types_;
  std::unordered_map<const Wildcard*, Child> wildcard_children_;
};

}  // namespace xsdlift::sample
