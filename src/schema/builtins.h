// The built-in types, and the few made-up components that let one algorithm serve every case.
#pragma once

#include "schema/model.h"
#include "xml/events.h"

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
};

const Builtins& builtins();
// Those that are no member of Builtins, by local name. Each version has its own.
using BuiltinTypes = std::map<std::string, Type, std::less<>>;
const BuiltinTypes& other_builtin_types(XsdVersion version);
// By local name; null if there is none.
const Type* builtin_type(std::string_view local, XsdVersion version = XsdVersion::k10);
inline const Type& primitive_of(const Type& atomic) { return *builtin_type(atomic.primitive, atomic.version); }
inline bool is_primitive(const Type& type) {
  return type.is_builtin() && type.name.local == type.primitive && !type.name.empty();
}
// It is the base of the primitive types, but is not linked as such, since both versions share xs:string.
inline bool is_any_atomic_type(const Type& type) { return type.is_builtin() && type.name.local == "anyAtomicType"; }
// xs:error has no values.
inline bool is_error_type(const Type& type) { return type.is_builtin() && type.name.local == "error"; }
// Whether it is one of the made-up elements, which have no name of their own.
inline bool is_undeclared(const Element& element) { return element.name.empty(); }

// Of the four attributes that any element may have, such as xsi:type. Null for any other name.
const Attribute* xsi_declaration(const xml::NameView& name);

// A simple type with the facets of `base` and no name.
Type restriction_of(const Type& base);

// Of xs:anySimpleType or xs:anyAtomicType. Its texts are those of a string, but in a key they equal only each other.
inline bool is_untyped(const Type& type) {
  if (type.primitive != "string") return false;
  const Type& builtin = type.builtin_ancestor();
  return &builtin == &builtins().any_simple_type || is_any_atomic_type(builtin);
}

enum class IdRole { kNone, kId, kReference };
// Whether values of this type, or the items of its lists, are IDs or refer to IDs.
IdRole id_role_of(const Type& type);
// The same for any member of a union.
bool may_hold(const Type& type, IdRole identity);
inline bool may_hold_ids(const Type& type) { return may_hold(type, IdRole::kId) || may_hold(type, IdRole::kReference); }

}  // namespace xsdlift::schema
