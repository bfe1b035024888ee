// Edits a generated element so that a path finds something, or nothing.
#pragma once

#include "sample/child_editor.h"
#include "sample/item_evaluator.h"

namespace xsdlift::sample {

class PathEditor {
 public:
  // It makes a predicate true or false at a place.
  using Steer = std::function<void(const xpath::Expr& predicate, bool wanted, const Place& context)>;

  PathEditor(Generator& generator, Random& random, ItemEvaluator& evaluator, TestKind kind, Steer steer)
      : generator_(generator), random_(random), evaluator_(evaluator), kind_(kind), steer_(std::move(steer)) {}

  // A place that the path finds. It is made if there is none. None if that fails.
  std::optional<Place> reach(const xpath::Expr& path, const Place& context);
  // The same, for one more than there are.
  std::optional<Place> add(const xpath::Expr& path, const Place& context);
  // Takes out one of the places that the path finds, or makes it fail a predicate.
  void remove(const xpath::Expr& path, const Place& found, const Place& context);
  // Puts a copy beside the nearest element around the place that can repeat.
  void duplicate(const Place& place);

  // Null if the place has no value that may change.
  SimpleValue* value_at(const Place& place);

 private:
  std::optional<Place> add_step(const xpath::Expr& step, const Place& context);
  std::optional<Place> add_attribute(ElementItem& item, const xpath::NameTest& test);
  ElementItem* add_child(ElementItem& parent, const xpath::NameTest& test);
  ElementItem* add_descendant(ElementItem& ancestor, const xpath::NameTest& test);
  bool may_change(const Place& attribute);

  Generator& generator_;
  Random& random_;
  ItemEvaluator& evaluator_;
  TestKind kind_;
  Steer steer_;
  ChildEditor children_{generator_};
};

}  // namespace xsdlift::sample
