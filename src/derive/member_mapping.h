// What becomes of each member, a child or an attribute, of a source type in the target type.
#pragma once

#include "derive/moves.h"
#include "derive/xslt_names.h"

namespace xsdlift::derive {

struct ChildLink {
  const Element* from;
  const Element* to = nullptr;          // Null if the target does not declare it.
  bool removed = false;                 // No wildcard takes it either.
  const Element* old_parent = nullptr;  // It comes out of this child of the source type.
  const Element* new_parent = nullptr;  // It goes into this child of the target type.
  bool repeats = false;
  const Element* inner_element = nullptr;  // `to` wraps this element, and takes over some of its members.
};

// A child of the target that is made from something elsewhere in the document.
struct MovedInChild {
  std::string select;
  Lines body;
};

struct MemberMapping {
  std::vector<ChildLink> children;
  std::vector<const Element*> unwrapped;
  std::vector<std::pair<const Attribute*, const Attribute*>> attributes;  // The second is null if it is not declared.

  std::vector<PlacedMove> distant_moves;  // The moves that no ChildLink can express.
  std::set<schema::Member> moved_away;    // To another parent.
  std::map<const Element*, MovedInChild> moved_in;

  // Both leave out the members that are mapped or move away.
  schema::Members only_in_source() const;
  schema::Members only_in_target(const schema::Members& target) const;
};

// `moved_away` are the members that the moves of an ancestor take away.
MemberMapping map_members(const schema::Members& from, const schema::Members& to, const std::vector<PlacedMove>& moves,
                          const std::set<schema::Member>& moved_away);
// Marks the children that no wildcard of the target takes either.
void mark_removed(MemberMapping& mapping, const Type& to, const Schema& target);
// A parent that only one side has, and that can mean nothing but to group its children: <items> around <item>.
std::vector<PlacedMove> unambiguous_wrappings(const MemberMapping& mapping, const Type& from, const Type& to);

// Whether the children fit the target as they stand, once each is renamed, unwrapped or dropped.
bool fits_already(const Type& from, const Type& to, const MemberMapping& mapping, const Schema& source_schema,
                  const Schema& target_schema);

// The members of `parent` that `after` has and `before` lacks, which go along when the child takes its parent's place.
schema::Members inherited_members(const Element& parent, const Element& before, const Element& after);

}  // namespace xsdlift::derive
