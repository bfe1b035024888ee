// How often an element may stand under its parent, and how often it does.
#pragma once

#include <map>

#include "index/node.h"

namespace xsdlift::account {

// What the content model of a parent says of one name.
struct ChildRule {
  const Element* declaration = nullptr;      // Null if only a wildcard takes the name, or nothing.
  Occurs occurs{0, 0};                       // Of the declaration, in all.
  const Particle* repeated_group = nullptr;  // The outermost particle that repeats and takes the name.
  bool has_several_places = false;           // As a has in (a?, b, a?).
};

// Remembers its answers. It takes nodes of any document.
class ChildRules {
 public:
  const ChildRule& of(const IndexNode& element);
  // The children of its parent that have its name, itself included.
  const IndexNodes& namesakes(const IndexNode& element);
  bool can_repeat(const IndexNode& element) { return of(element).occurs.max > 1 || namesakes(element).size() > 1; }

 private:
  std::map<std::pair<const Type*, const index::IndexPath*>, ChildRule> rules_;
  std::map<std::pair<const IndexNode*, const index::IndexPath*>, IndexNodes> namesakes_;
};

// The namespaces in which the type of its parent declares an element or attribute with the node's local name.
std::set<std::string_view> declared_namespaces(const IndexNode& node);
// Null if the type of its element does not declare it.
const Attribute* attribute_use(const IndexNode& attribute);
// Whether an attribute or text has a fixed value, or an enumeration of one.
bool allows_one_value(const IndexNode& value, ChildRules& rules);

}  // namespace xsdlift::account
