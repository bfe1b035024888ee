// What becomes of each member, a child or an attribute, of a source type in the target type.
#pragma once

#include <set>

#include "derive/plan/moves.h"
#include "derive/plan/xpath_names.h"

namespace xsdlift::derive {

// An old node and its new place, both as paths from one element:
//
//   zip -> postcode          a rename            address/zip -> zip        address is unwrapped
//   zip -> address/zip       zip is wrapped      ../a/zip -> @zip          it comes from elsewhere
struct Link {
  schema::Members source;  // Empty for the element itself.
  schema::Members target;
  size_t levels_up = 0;  // Where `source` starts.

  // The target is a new parent around each source, which becomes this child of it.
  const Element* wrapped_as = nullptr;
  bool is_inherited = false;  // It goes along with a child that takes its parent's place, and so makes no parent.
  bool is_sure = false;       // Each document has the source.
  bool repeats = false;
  // An element that is written in its turn among its siblings, with its comments.
  bool is_in_place = false;

  auto operator<=>(const Link&) const = default;
  bool has_own_source() const { return levels_up == 0 && source.size() == 1; }
  bool lies_inside(const Link& other) const;
  std::string select(XPathNames& names) const;
};

using Links = std::vector<Link>;

// Those that end at the member.
Links links_to(const Links& links, const schema::Member& member);
// Those that end inside it, without that step.
Links links_into(const Links& links, const schema::Member& member);
// "a or b/c", or with another operator.
std::string selects_of(const Links& links, XPathNames& names, std::string_view separator);

struct MemberMapping {
  Links links;
  schema::Members removed;    // They have no link, and no wildcard takes them.
  schema::Members unwrapped;  // They are gone, and some of their children take their place.
  schema::Members leaving;    // They are written by a link that selects them, and not where they stand.

  // Whether a link starts, or ends, at this path; or, with `or_below`, also inside it.
  bool has_source(const schema::Members& path, bool or_below) const;
  bool has_target(const schema::Members& path, bool or_below) const;
};

struct MappingInput {
  schema::Members from, to;
  std::vector<PlacedMove> moves;
  std::set<schema::Member> dropped;     // On request.
  std::set<schema::Member> moved_away;  // By the move of an ancestor.
  Links incoming;                       // Likewise.
};

// By name, but for the moves.
Links link_members(const MappingInput& input);
MemberMapping map_members(const MappingInput& input, const Type& from, const Type& to, const Schema& target_schema);

// Whether `child`, as it becomes `inner` inside a new `parent`, has members that only the parent declares.
bool hands_members_to_parent(const Element& child, const Element& parent, const Element& inner);

// Each member of `from` that `to` has too, with that one.
std::vector<std::pair<schema::Member, schema::Member>> namesakes(const schema::Members& from,
                                                                 const schema::Members& to);

}  // namespace xsdlift::derive
