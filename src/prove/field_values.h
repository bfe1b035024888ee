// Whether fields that have equal values in the source have equal values in the target, and the reverse.
#pragma once

#include "base/sides.h"
#include "prove/fields.h"

namespace xsdlift::prove {

class FieldValues {
 public:
  explicit FieldValues(datatypes::SimpleTypes& values) : values_(values) {}

  // Whether both sides find the same value in it, wherever both find one.
  bool is_read_alike(const FieldNode& node);
  // Whether two values that were equal stay equal.
  bool stay_equal(const FieldNode& a, const FieldNode& b);
  // Whether two values that were different stay different.
  bool stay_different(const FieldNode& a, const FieldNode& b);

 private:
  bool has_same_default(const FieldNode& node);
  bool carries_equality(const Pair<const Type*>& from, const Pair<const Type*>& to);
  bool is_exact_in(const Type& type, const std::string& primitive);

  datatypes::SimpleTypes& values_;
  std::map<Pair<const Type*>, bool> read_alike_;
};

}  // namespace xsdlift::prove
