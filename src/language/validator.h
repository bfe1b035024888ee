// Validation on the component model. It serves where libxml2 cannot compile a schema or is known to be wrong, and
// wherever the types of a document's parts are needed.
#pragma once

#include "language/instance.h"
#include "language/values.h"

namespace xsdlift {

struct Fault {
  enum class Kind { kElement, kChildren, kText, kAttribute, kIdentity };

  Kind kind;
  const Item* item;
  std::string message;
  QName subject;                           // The attribute.
  const Constraint* constraint = nullptr;  // None for a fault of IDs.
};

// Not for sharing between threads.
class Validator {
 public:
  Validator(const Schema& schema, Values& values) : schema_(schema), values_(values) {}

  // Also records in the tree which declaration and type govern each part.
  std::vector<Fault> validate(Item& root);
  // The values of a constraint's fields for one selected item, as one text; none if a field is absent.
  std::optional<std::string> key_of(Item& item, const Constraint& constraint);

 private:
  struct Model {
    std::vector<const Particle*> leaves;  // A leaf's symbol is its index.
    std::multimap<QName, Symbol> named;
    Word wildcards;
    Term term = kNothing;
  };

  const Model& model_of(const Type& type);
  void check(Item& item, const Element& declaration);
  const Type& actual_type(Item& item);
  void check_attributes(Item& item);
  void check_children(Item& item);
  Term take_child(const Model& model, Term state, Item& child);
  std::string expected(const Model& model, Term state);
  bool fits(const Item& item, Value& value, const Type& type, const std::optional<Preset>& preset);
  void check_constraint(Item& scope, const Constraint& constraint);
  void check_ids(Item& root);

  const Schema& schema_;
  Values& values_;
  std::unordered_map<const Type*, Model> models_;
  std::vector<Fault> faults_;
};

}  // namespace xsdlift
