// All the declarations at which each change shows.
#pragma once

#include "changes/deltas.h"

namespace xsdlift::changes {

struct Place {
  Pair<const Element*> elements{};  // Null for a type that no element has, and for a global attribute.
  Pair<const Type*> types{};        // Null for a global attribute.
  std::string path;                 // Of the element, or of the type.

  // What of the element has changed, unless it is the element itself.
  const TypeDelta* delta = nullptr;
  QName attribute;
  const Edit* edit = nullptr;
  const FacetEdit* facet = nullptr;
};

// By the change as it is listed, and then by path, the shortest first. A type that no element has is a place only for a
// change that has no other.
std::map<ChangeId, std::vector<Place>> places_of_changes(const Deltas& deltas);

// Their paths as a change has them, without its own.
std::vector<std::string> other_places_of(const Change& change, const std::vector<Place>& places);

}  // namespace xsdlift::changes
