// Evaluates parts of a test on a generated element, by the types that its items have.
#pragma once

#include "datatypes/simple_types.h"
#include "language/element_item.h"

namespace xsdlift::sample {

// An element, or one of its attributes.
struct Place {
  ElementItem* item = nullptr;
  QName attribute;
};

// The test of an assertion sees the whole element with its types. That of an alternative sees only its attributes.
enum class TestKind { kAssertion, kAlternative };

class ItemEvaluator {
 public:
  ItemEvaluator(datatypes::SimpleTypes& values, ElementItem& root, TestKind kind)
      : values_(values), root_(root), kind_(kind) {}

  // Call it after each edit.
  void forget_tree() { tree_.reset(); }
  void bind(size_t variable, const Place& place) { variables_[variable] = place; }

  // Each gives nothing if the expression raises an error.
  std::optional<xpath::Sequence> value_of(const xpath::Expr& expr, const Place& context);
  std::optional<bool> truth_of(const xpath::Expr& expr, const Place& context);
  std::vector<Place> places_of(const xpath::Expr& expr, const Place& context);

  // Null for the root.
  ElementItem* parent_of(const ElementItem& item);

 private:
  void build_tree();
  void fill(xpath::Node& node, ElementItem& item);
  void set_value(xpath::Node& node, const Type* type, const std::string& text);
  const xpath::Node* node_at(const Place& place) const;

  datatypes::SimpleTypes& values_;
  ElementItem& root_;
  TestKind kind_;
  std::unique_ptr<xpath::Node> tree_;
  std::vector<std::pair<const xpath::Node*, ElementItem*>> nodes_;  // In document order, each with its element.
  xpath::Context context_;
  std::map<size_t, Place> variables_;
};

}  // namespace xsdlift::sample
