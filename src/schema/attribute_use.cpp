#include "schema/attribute_use.h"

namespace xsdlift::schema {

AttributeUse use_of_attribute(const Schema& schema, const Type& type, const QName& name) {
  if (const Attribute* declared = type.attribute(name)) return {.is_allowed = true, .declaration = declared};
  if (!type.any_attribute || !type.any_attribute->admits(name)) return {};

  const ProcessContents process = type.any_attribute->process_contents;
  const Attribute* global = process == ProcessContents::kSkip ? nullptr : schema.attribute(name);
  if (!global) return {.is_allowed = process != ProcessContents::kStrict, .is_by_wildcard = true};

  // cvc-complex-type.5.2 of XSD 1.0
  const bool is_second_id =
      !schema.is_11() && is_id_attribute(*global) && std::ranges::any_of(type.attributes, is_id_attribute);
  return {.is_allowed = !is_second_id, .is_by_wildcard = true, .declaration = global};
}

}  // namespace xsdlift::schema
