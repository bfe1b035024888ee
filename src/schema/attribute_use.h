// What a type applies to an attribute of a given name.
#pragma once

#include "schema/builtins.h"

namespace xsdlift::schema {

struct AttributeUse {
  bool is_allowed = false;
  bool is_by_wildcard = false;
  const Attribute* declaration = nullptr;  // Null: any text will do.

  bool is_required() const { return !is_by_wildcard && declaration && declaration->required; }
  const Type& type() const { return declaration ? *declaration->type : builtins().any_simple_type; }
  const ValueConstraint* value_constraint() const {
    return declaration && declaration->value_constraint ? &*declaration->value_constraint : nullptr;
  }
  // What it is when it is left out.
  const ValueConstraint* default_value() const { return is_by_wildcard ? nullptr : value_constraint(); }
};
AttributeUse use_of_attribute(const Schema& schema, const Type& type, const QName& name);

inline bool is_id_attribute(const Attribute& attribute) {
  return !attribute.type->item_type && id_role_of(*attribute.type) == IdRole::kId;
}

}  // namespace xsdlift::schema
