// The built-in types of XSD 1.0, and the few made-up components that let one algorithm serve every case.
#pragma once

#include "schema/model.h"

namespace xsdlift::schema {

struct Builtins {
  Wildcard lax_wildcard;
  Wildcard skip_wildcard;
  Type any_type;
  Type any_simple_type;
  Type string;
  Type skipped_type;                    // Like any_type, but nothing inside is checked.
  Type no_text;                         // The text of an empty type.
  Type blank_text;                      // The text between child elements.
  Element undeclared_element;           // Governs what a lax wildcard takes without a declaration.
  Element strictly_undeclared_element;  // The same under a strict wildcard, where it must name its type.
  Element skipped_element;              // Governs what a skip wildcard takes.
  std::map<std::string, Type, std::less<>> others;
};

const Builtins& builtins();
// By local name; null if there is none.
const Type* builtin_type(std::string_view local);
// For a built-in type of XSD 1.1, the nearest of XSD 1.0; otherwise null.
const Type* nearest_to_newer_type(const std::string& local);
// Whether it is one of the made-up elements, which have no name of their own.
inline bool is_undeclared(const Element& element) { return element.name.empty(); }

// A simple type with the facets of `base` and no name.
Type restriction_of(const Type& base);

// Of xs:anySimpleType. Its texts are those of a string, but in a key they equal only each other.
inline bool is_untyped(const Type& type) {
  return type.primitive == "string" && &type.builtin_ancestor() == &builtins().any_simple_type;
}

enum class IdRole { kNone, kId, kReference };
// Whether values of this type, or the items of its lists, are IDs or refer to IDs.
IdRole id_role_of(const Type& type);
// The same for any member of a union.
bool may_hold(const Type& type, IdRole identity);
inline bool may_hold_ids(const Type& type) { return may_hold(type, IdRole::kId) || may_hold(type, IdRole::kReference); }

}  // namespace xsdlift::schema
