// What becomes of each child and attribute of a source type in the target type.
#pragma once

#include "derive/renames.h"

namespace xsdlift {

struct ChildLink {
  const Element* from;
  const Element* to = nullptr;          // Null if the target does not declare it.
  bool removed = false;                 // No wildcard takes it either.
  const Element* old_parent = nullptr;  // It comes out of this child of the source type.
  const Element* new_parent = nullptr;  // It goes into this child of the target type.
};

struct Correspondence {
  std::vector<ChildLink> children;
  std::vector<const Element*> unwrapped;
  std::vector<std::pair<const Attribute*, const Attribute*>> attributes;  // The second is null if it is not declared.
};

Correspondence correspond(const Type& from, const Type& to, const Schema& target, Renames& renames,
                          const std::string& path);
// The same for the global elements.
std::vector<ChildLink> correspond_roots(const Schema& from, const Schema& to, Renames& renames);

// Whether the children fit the target as they stand, once each is renamed, unwrapped or dropped.
bool fits_already(const Type& from, const Type& to, const Correspondence& links, const Schema& source_schema,
                  const Schema& target_schema);

// The elements that can be children, each name once.
std::vector<const Element*> declared_children(const Particle& content);
// How often a name can occur in all.
Occurs occurrences(const Particle& particle, const QName& name);

}  // namespace xsdlift
