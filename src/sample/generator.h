// Builds instances that are valid in structure and values. IDs, keys and assertions are left to `repair`.
#pragma once

#include "language/element_item.h"
#include "sample/costs.h"
#include "sample/random.h"

namespace xsdlift::sample {

// How an instance departs from the smallest one.
struct Variation {
  Random& random;
  uint64_t richness = 50;          // The chance of an optional part, in percent.
  int64_t items_left = 250;        // Past this, only what is required is added.
  std::set<std::string> favoured;  // Local names that are nearly always taken, and repeated.
  bool plain_values = false;       // Every value of a type is the same.
  std::vector<const Element*> roots;
};

// Not for sharing between threads. Whatever is asked for must cost less than kTooLargeToBuild.
// Some tests cannot be met. This keeps the generator from trying at full length in every document.
struct SteeringRecord {
  std::map<const Type*, int> failures;    // To meet its assertions. -1 once they were met.
  std::set<const Element*> unselectable;  // Declarations of alternatives.
  int wasted_rounds = 0;                  // Of late, in documents that stayed invalid.
};

class Generator {
 public:
  Generator(const Schema& schema, datatypes::SimpleTypes& values)
      : schema_(schema), values_(values), costs_(schema, values) {}

  ElementItem smallest(const Child& child);
  ElementItem varied(const Child& child, Variation& variation, uint64_t depth = 0);
  // With its required attributes and its text, but without children.
  ElementItem without_children(const Child& child, const Type& type);
  void add_smallest_children(ElementItem& item);
  SimpleValue plain_value(const Type& type, const std::optional<ValueConstraint>& value_constraint);

  const Schema& schema() const { return schema_; }
  datatypes::SimpleTypes& values() { return values_; }
  Costs& costs() { return costs_; }
  SteeringRecord& steering_record() { return steering_record_; }

 private:
  // For an element with alternatives.
  ElementItem smallest_alternative(const Child& child);
  ElementItem varied_alternative(const Child& child, Variation& variation, uint64_t depth);
  void vary_attributes(ElementItem& item, Variation& variation);
  void vary_value(SimpleValue& value, const std::optional<ValueConstraint>& value_constraint, Variation& variation);
  void add_varied(ElementItem& parent, const Particle& particle, uint64_t chance, Variation& variation, uint64_t depth);
  void add_varied_once(ElementItem& parent, const Particle& particle, uint64_t chance, Variation& variation,
                       uint64_t depth);
  bool needs_foreign_type(const Particle& particle);
  Child varied_child(const Particle& leaf, Variation& variation);

  const Schema& schema_;
  datatypes::SimpleTypes& values_;
  Costs costs_;
  int depth_ = 0;
  SteeringRecord steering_record_;
  std::set<const Element*> open_alternatives_;
};

void make_nil(ElementItem& item);
void name_type(ElementItem& item, const Type& type);

}  // namespace xsdlift::sample
