#include "prove/type_names.h"

#include <algorithm>

#include "schema/builtins.h"

namespace xsdlift::prove {

std::optional<Risk> risk_of_naming(const Element& element, const Type& type) {
  if (element.type == &schema::builtins().any_type) return Risk::kNeedlessXsiType;
  const bool only_restricts = type.derives_from(*element.type, schema::kExtension);
  return only_restricts && !element.type->abstract ? std::optional(Risk::kNeedlessXsiType) : std::nullopt;
}

const std::vector<const Type*>& TypeNames::derived_from(const Type& declared) {
  const auto [entry, is_new] = derived_.try_emplace(&declared);
  std::vector<const Type*>& found = entry->second;
  if (!is_new) return found;

  found.push_back(&declared);
  const bool knows_derived = !declared.is_builtin() && declared.member_types.empty();
  for (size_t next = 0; knows_derived && next < found.size(); ++next) {
    const std::vector<const Type*>& further = found[next]->derived;
    found.insert(found.end(), further.begin(), further.end());
  }
  if (knows_derived) return found;

  const auto consider = [&](const Type* type) {
    if (type != &declared && type->derives_from(declared)) found.push_back(type);
  };
  // The best known first, for witnesses.
  for (const char* name : {"string", "int", "anySimpleType"}) consider(schema::builtin_type(name, schema_.version));
  for (const auto& [name, type] : schema_.types) consider(type);
  for (const auto& [name, type] : schema::other_builtin_types(schema_.version)) {
    if (name != "int") consider(&type);
  }
  return found;
}

std::vector<const Type*> TypeNames::for_element(const Element& element) {
  std::vector<const Type*> found = derived_from(*element.type);
  std::erase_if(found, [&](const Type* each) {
    return schema_.type(each->name) != each || !schema::can_name_type(element, each);
  });
  return found;
}

}  // namespace xsdlift::prove
