// The changes between two schemas, filed by the pair of components in which they were found. That is where to look
// for the change that causes a break.
#pragma once

#include "changes/alignment.h"

namespace xsdlift::changes {

using ChangeId = size_t;  // An index into Deltas::changes.
using ChangeIds = std::vector<ChangeId>;
constexpr ChangeId kNoChange = SIZE_MAX;

struct FacetEdit {
  ChangeId change;
  std::string facet;
  Pair<const Type*> types;                  // The pair itself, or its items or members.
  Pair<bool> can_narrow{true, true};        // By direction.
  Pair<const schema::XPath*> assertions{};  // For that facet.
};

// Of an element's text or an attribute's value.
struct ValueDelta {
  ChangeId type = kNoChange;
  ChangeId value_constraint = kNoChange;
  std::vector<FacetEdit> facets;
};

struct AttributeDelta {
  ChangeId use = kNoChange;  // Added, removed, renamed, or now required or optional.
  ChangeId inheritable = kNoChange;
  ValueDelta value;
};

struct TypeDelta {
  std::string path;  // The first that leads to it.
  ChangeId abstract = kNoChange;
  ChangeId blocked = kNoChange;
  ChangeId content = kNoChange;  // Between text, elements and both.
  ChangeId any_attribute = kNoChange;
  ChangeId open_content = kNoChange;
  std::map<QName, AttributeDelta> attributes;
  std::vector<FacetEdit> facets;
  std::optional<Alignment> alignment;
  ChangeIds edits;  // One for each edit of the alignment.
  std::vector<Pair<const Element*>> children;
  ChangeIds all;
};

struct ElementDelta {
  std::string path;
  ChangeId type = kNoChange;
  ChangeId value_constraint = kNoChange;
  ChangeId nillable = kNoChange;
  ChangeId abstract = kNoChange;
  ChangeId blocked = kNoChange;
  std::map<const Element*, ChangeId> alternatives;  // By their declarations, of either side.
  ChangeIds all;
};

// Elements or an attribute that went from one place, and came back at another.
struct Move {
  std::vector<std::string> names;
  Pair<std::string> parents;                // Paths. They are empty if it stays in its parent.
  Pair<std::vector<std::string>> partners;  // The siblings that it can occur with on that side alone.
  Pair<std::string> predecessors;
  Pair<std::vector<std::string>> others;  // What went or came with it.
};

struct Deltas {
  Pair<const Schema*> schemas;
  std::vector<Change> changes;
  std::map<Pair<const Element*>, ElementDelta> elements;
  std::map<Pair<const Type*>, TypeDelta> types;
  std::map<QName, ChangeId> global_elements;  // On one side only.
  std::map<QName, AttributeDelta> global_attributes;
  std::map<const IdentityConstraint*, ChangeId> constraints;  // Of either side.
  std::map<QName, ChangeId> named_types;                      // What added, removed or rebased the type.
  std::map<std::string, ChangeId> named_groups;               // On one side only, by label.
  std::map<std::pair<const schema::XPath*, Pair<const Type*>>, ChangeId>
      assertions;  // Of either side, in a pair of types.

  std::map<ChangeId, Move> moves;
  std::set<ChangeId> unlisted_if_harmless;  // Each is a refactoring, unless something breaks by it.
  std::map<ChangeId, ChangeId> merged;      // Part of one edit with the second, and listed as that.

  ChangeId listed_as(ChangeId change) const { return merged.contains(change) ? listed_as(merged.at(change)) : change; }
};

template <class Map>
const typename Map::mapped_type* find_in(const Map& map, const typename Map::key_type& key) {
  const auto found = map.find(key);
  return found == map.end() ? nullptr : &found->second;
}

template <class Map>
ChangeId change_in(const Map& map, const typename Map::key_type& key) {
  const ChangeId* found = find_in(map, key);
  return found ? *found : kNoChange;
}

inline ChangeId first_of(std::initializer_list<ChangeId> candidates) {
  for (const ChangeId each : candidates) {
    if (each != kNoChange) return each;
  }
  return kNoChange;
}

}  // namespace xsdlift::changes

namespace xsdlift {
using changes::ChangeId, changes::ChangeIds, changes::kNoChange;
}  // namespace xsdlift
