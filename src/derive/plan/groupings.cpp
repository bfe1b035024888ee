#include "derive/plan/groupings.h"

#include <algorithm>

#include "base/text.h"

namespace xsdlift::derive {
namespace {

using MemberPairs = std::vector<std::pair<schema::Member, schema::Member>>;

// "items", "itemList" or "list" for "item".
bool names_list_of(const std::string& parent, const std::string& child) {
  static const std::set<std::string> endings{"s", "es", "list", "set", "collection"};
  const std::string plain = replace_all(replace_all(lower_case(parent), "-", ""), "_", "");
  const std::string stem = replace_all(replace_all(lower_case(child), "-", ""), "_", "");
  const bool is_plural = stem.ends_with('y') && plain == stem.substr(0, stem.size() - 1) + "ies";
  return is_plural || plain == "list" || plain == "listof" + stem + "s" ||
         (plain.starts_with(stem) && endings.contains(plain.substr(stem.size())));
}

// One side of the mapping.
struct Side {
  const Type& type;
  schema::Members loose;    // The children that have no link.
  schema::Members parents;  // The same, and those that only have links to their insides.
  std::function<bool(const schema::Members&)> is_linked;
};

// The children of `parent` that the other side has as loose siblings, each with that one. None if in doubt.
MemberPairs grouped_by(const schema::Member& parent, const Side& own, const Side& other) {
  if (parent.type().content != Type::Content::kElements || parent.type().abstract) return {};
  const schema::Members inside = schema::members_of(parent.type());
  const auto is_linked = [&](const schema::Member& each) { return own.is_linked({parent, each}); };

  MemberPairs pairs = namesakes(inside, other.loose);
  std::erase_if(pairs, [&](const auto& pair) {
    const auto holds_it = [&](const schema::Member& each) {
      return schema::occurrences(each.type().particle, pair.first.name()).max > 0;
    };
    return is_linked(pair.first) || std::ranges::count_if(own.parents, holds_it) != 1;
  });

  const size_t filled = pairs.size() + static_cast<size_t>(std::ranges::count_if(inside, is_linked));
  const bool is_required = schema::occurrences(own.type.particle, parent.name()).min > 0;
  const bool has_nothing_else = filled == inside.size();
  bool is_grouping = has_nothing_else || (is_required && 2 * filled >= inside.size());
  if (filled == 1 && pairs.size() == 1)
    is_grouping = names_list_of(parent.name().local, pairs[0].first.name().local) || (is_required && has_nothing_else);
  return is_grouping ? pairs : MemberPairs{};
}

}  // namespace

std::vector<PlacedMove> moves_of_groupings(const MappingInput& input, const MemberMapping& mapping, const Type& from,
                                           const Type& to) {
  Side source{.type = from, .parents = mapping.unwrapped, .is_linked = [&](const schema::Members& path) {
                return mapping.has_source(path, true);
              }};
  for (const schema::Member& each : mapping.removed) {
    if (!each.element || input.dropped.contains(each)) continue;
    source.parents.push_back(each);
    if (!mapping.has_source({each}, true)) source.loose.push_back(each);
  }
  if (source.parents.empty()) return {};

  Side target{.type = to, .is_linked = [&](const schema::Members& path) { return mapping.has_target(path, true); }};
  for (const schema::Member& each : input.to) {
    if (each.element && !mapping.has_target({each}, false)) target.parents.push_back(each);
    if (each.element && !mapping.has_target({each}, true)) target.loose.push_back(each);
  }

  std::vector<PlacedMove> moves;
  std::set<schema::Member> used;
  for (const schema::Member& parent : target.parents) {
    for (const auto& [inside, outside] : grouped_by(parent, target, source)) {
      moves.push_back({{outside}, {parent, inside}});
      used.insert({outside, parent});
    }
  }
  for (const schema::Member& parent : source.parents) {
    for (const auto& [inside, outside] : grouped_by(parent, source, target)) {
      if (!used.contains(parent) && !used.contains(outside)) moves.push_back({{parent, inside}, {outside}});
    }
  }
  return moves;
}

}  // namespace xsdlift::derive
