// Validates a tree of items, and records in it which declaration and type govern each part.
#pragma once

#include "datatypes/simple_types.h"
#include "language/element_item.h"
#include "validate/validator.h"

namespace xsdlift::validate {

struct ElementFault {
  Fault::Kind kind;  // Never kChild: a child without a place is a fault of its parent's children.
  const ElementItem* item;
  std::string message;
  QName subject;                                   // The attribute.
  const IdentityConstraint* constraint = nullptr;  // None for a fault of IDs.
  const schema::XPath* assertion = nullptr;
};

// Not for sharing between threads.
class TreeValidator {
 public:
  TreeValidator(const Schema& schema, datatypes::SimpleTypes& values)
      : validator_(std::make_unique<Validator>(schema)), values_(values) {}

  // With a `declaration`, the item need not be a whole document.
  std::vector<ElementFault> validate(ElementItem& root, const Element* declaration = nullptr);
  // The values of a constraint's fields for one selected item, as one text; none if a field is absent.
  std::optional<std::string> key_of(ElementItem& item, const IdentityConstraint& constraint);

 private:
  std::unique_ptr<Validator> validator_;
  datatypes::SimpleTypes& values_;
};

}  // namespace xsdlift::validate
