#include "changes/type_messages.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/value_changes.h"

namespace xsdlift::changes {
namespace {

constexpr size_t kMostMembersNamed = 4;

std::vector<std::string> member_names(const Type& type) {
  std::vector<std::string> names(type.member_types.size());
  std::ranges::transform(type.member_types, names.begin(), [](const Type* each) {
    return each->name.empty() && !each->member_types.empty() ? "an inner union" : brief_name_of(*each);
  });
  return names;
}

std::string outline_of(const Type& type) {
  if (type.is_builtin()) return type.label();
  if (type.item_type) return "a list of " + brief_name_of(*type.item_type);
  if (type.member_types.empty()) return "a restricted " + type.builtin_ancestor().label();
  return "a union of " + join_some(member_names(type), kMostMembersNamed);
}

// "lost A, and gained B and C"; empty if they have the same.
std::string member_edits(const Pair<const Type*>& unions) {
  std::vector<std::string> edits;
  for (const size_t side : {kOld, kNew}) {
    std::vector<std::string> lone = member_names(*unions.at(side));
    for (const std::string& other : member_names(*unions.at(1 - side))) {
      if (const auto same = std::ranges::find(lone, other); same != lone.end()) lone.erase(same);
    }
    if (lone.empty()) continue;
    edits.push_back((side == kOld ? "lost " : "gained ") + join_some(lone, kMostMembersNamed));
  }
  return join(edits, ", and ");
}

// `name` is that of the nearest named type around them, with a blank in front.
std::string message_within(const Pair<const Type*>& types, std::string name) {
  const Type& before = *types[kOld];
  const Type& after = *types[kNew];
  if (!after.name.empty() && before.name == after.name) name = " " + after.label();

  if (before.item_type && after.item_type && before.item_type->name == after.item_type->name)
    return message_within({before.item_type, after.item_type}, name);
  if (before.member_types.empty() || after.member_types.empty())
    return fmt::format("the type{} changed from {} to {}", name, outline_of(before), outline_of(after));

  if (const std::string edits = member_edits(types); !edits.empty()) return fmt::format("the union{} {}", name, edits);
  for (size_t at = 0; at < before.member_types.size() && member_names(before) == member_names(after); ++at) {
    if (!ValueChanges::are_alike(*before.member_types[at], *after.member_types[at]))
      return message_within({before.member_types[at], after.member_types[at]}, name);
  }
  return fmt::format("the members of the union{} now have the order {}", name,
                     join_some(member_names(after), kMostMembersNamed));
}

}  // namespace

std::string brief_name_of(const Type& type) {
  if (!type.name.empty() || !type.is_simple()) return type.label();
  return outline_of(type);
}

std::string redefinition_message(const Pair<const Type*>& types) { return message_within(types, ""); }

}  // namespace xsdlift::changes
