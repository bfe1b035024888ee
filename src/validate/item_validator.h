// Validates a tree of items, and records in it which declaration and type govern each part.
#pragma once

#include "language/instance.h"
#include "language/values.h"
#include "validate/validator.h"

namespace xsdlift {

struct ItemFault {
  Fault::Kind kind;  // Never kChild: a child without a place is a fault of its parent's children.
  const Item* item;
  std::string message;
  QName subject;                           // The attribute.
  const Constraint* constraint = nullptr;  // None for a fault of IDs.
};

// Not for sharing between threads.
class ItemValidator {
 public:
  ItemValidator(const Schema& schema, Values& values)
      : validator_(std::make_unique<Validator>(schema)), values_(values) {}

  std::vector<ItemFault> validate(Item& root);
  // The values of a constraint's fields for one selected item, as one text; none if a field is absent.
  std::optional<std::string> key_of(Item& item, const Constraint& constraint);

 private:
  std::unique_ptr<Validator> validator_;
  Values& values_;
};

}  // namespace xsdlift
