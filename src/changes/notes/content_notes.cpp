#include "changes/notes/content_notes.h"

#include <fmt/format.h>

#include <algorithm>

#include "changes/content_changes.h"
#include "changes/moves.h"
#include "schema/members.h"

namespace xsdlift::changes {
namespace {

std::vector<std::string> names_as_code(const AlignedParticle& slot) {
  std::vector<std::string> names;
  for (const Element* each : elements_in(slot, kNew)) names.push_back(as_code(each->name.display()));
  return names;
}

bool reshapes_group(const Edit& edit) {
  return edit.kind == Edit::Kind::kCompositor || (edit.kind == Edit::Kind::kOccurs && !edit.slot->is_leaf());
}

// Two edits of the groups are easier to follow by their result.
bool is_reshaped(const TypeDelta& delta) { return std::ranges::count_if(delta.alignment->edits(), reshapes_group) > 1; }

Note of_count(const AlignedParticle& slot, const Pair<const Type*>& types) {
  const auto [before, after] = slot.occurs;
  const std::vector<std::string> names = names_as_code(slot);
  std::string what = names.empty() ? "its extension elements" : all_of(names);
  if (names.size() > 1)
    what = fmt::format("the {} of {}", slot.kind[kNew] == Particle::Kind::kChoice ? "choice" : "group", what);

  // In a branch of a choice or an optional group, the count holds only where that is used.
  const Element* element = slot.is_leaf() ? slot.particle[kNew]->element : nullptr;
  const bool is_conditional = element && after.min > 0 && element->substitution_group.size() == 1 &&
                              schema::occurrences(types[kNew]->particle, element->name).min == 0;
  const std::string must =
      is_conditional ? "must now, where that part of the content is used, contain" : "must now contain";

  if (before.max == after.max && before.min + after.min == 1)
    return {.verb = after.min == 0 ? "may now leave out" : must, .objects = {what}};
  Note note{.verb = must, .objects = {fmt::format("{} ({}; before: {})", what, how_often(after), how_often(before))}};
  if (after.includes(before))
    note = {.section = Note::Section::kAdded, .verb = "may now contain", .objects = note.objects};
  return note;
}

Note of_order(const Edit& edit) {
  const AlignedParticle& slot = *edit.slot;
  std::vector<std::string> members;
  const std::vector<const AlignedParticle*> slots =
      edit.kind == Edit::Kind::kOrder ? moved_members(slot)[kNew] : std::vector{&slot};
  for (const AlignedParticle* each : slots) std::ranges::copy(names_as_code(*each), std::back_inserter(members));

  const std::string names = all_of(members);
  if (slot.kind[kNew] == Particle::Kind::kSequence)
    return {.verb = fmt::format("must now have {} in this order", names)};
  if (slot.kind[kNew] == Particle::Kind::kAll || slot.occurs[kNew].max > 1)
    return {.verb = fmt::format("may now have {} in any order", names)};
  return {.verb = "may now contain only one of " + names};
}

Note of_whole_content(const Place& place, const Contents& contents) {
  return {.verb = "will now hold " + contents.children_of(place.types[kNew]->particle)};
}

Note of_presence(const Place& place, Contents& contents) {
  const AlignedParticle& slot = *place.edit->slot;
  const size_t side = slot.some_side();
  const std::vector<const Element*> elements = elements_in(slot, side);
  if (slot.is_leaf() && elements.empty())
    return {.section = section_of(side),
            .verb = may(side) + " contain " + names_admitted_by(*slot.particle.at(side)->wildcard, "elements")};

  const auto count_on = [&](size_t which, const Element* each) {
    return schema::occurrences(place.types.at(which)->particle, each->name);
  };
  const auto is_on_other_side = [&](const Element* each) { return count_on(1 - side, each).max > 0; };
  if (elements.empty() || std::ranges::any_of(elements, is_on_other_side)) return of_whole_content(place, contents);

  if (const Element* wrapper = wrapper_of(*place.edit, place.types)) {
    const std::string name = as_code(wrapper->name.display());
    return {.verb = side == kOld ? fmt::format("must now use {} to hold", name)
                                 : fmt::format("will now, without {} around, contain", name),
            .objects = {as_code(elements[0]->name.display())}};
  }

  const bool is_required =
      side == kNew && std::ranges::all_of(elements, [&](const Element* each) { return count_on(kNew, each).min > 0; });
  Note note{.section = section_of(side),
            .verb = (is_required ? "must now" : may(side)) + " contain",
            .are_alternatives = side == kOld};
  for (const Element* each : elements) {
    const Occurs count = count_on(side, each);
    note.objects.push_back(as_code(each->name.display()) +
                           (side == kNew && count.max > 1 ? " (" + how_often(count) + ")" : ""));
    if (side == kNew)
      contents.describe(*each, slot.is_leaf() ? slot.particle[kNew]->source.node : nullptr, note.details);
  }
  if (side == kNew && !slot.is_leaf() && slot.particle[kNew])
    note.objects = {contents.children_of(*slot.particle[kNew])};
  return note;
}

Note of_member(const Edit& edit, Contents& contents) {
  const Element& head = *edit.slot->particle[kNew]->element;
  const auto member = std::ranges::find(head.substitution_group, edit.member, &Element::name);
  const size_t side = member == head.substitution_group.end() ? kOld : kNew;
  Note note{section_of(side), {{"", as_code(edit.member.display())}}};
  note.verb =
      may(side) + (edit.member == head.name ? " appear under that name" : " stand for " + as_code(head.name.display()));
  if (side == kNew) contents.describe(**member, nullptr, note.details);
  return note;
}

}  // namespace

Note note_of_edit(const Place& place, Contents& contents) {
  const Edit& edit = *place.edit;
  const AlignedParticle& slot = *edit.slot;
  const Particle* after = slot.particle[kNew];
  if (reshapes_group(edit) && is_reshaped(*place.delta)) return of_whole_content(place, contents);

  switch (edit.kind) {
    case Edit::Kind::kPresence:
      return of_presence(place, contents);
    case Edit::Kind::kOccurs:
      return of_count(slot, place.types);
    case Edit::Kind::kOrder:
    case Edit::Kind::kCompositor:
      return of_order(edit);
    case Edit::Kind::kLeaf:
      if (!after->wildcard) return {};
      return {.verb = fmt::format("may now contain {}, in place of {}", names_admitted_by(*after->wildcard, "elements"),
                                  names_admitted_by(*slot.particle[kOld]->wildcard, "elements"))};
    default:
      return of_member(edit, contents);
  }
}

Note note_of_move(const Move& move, const Place& place, Contents& contents) {
  const std::string names = all_of(each_as_code(move.names));
  if (move.parents[kOld] != move.parents[kNew]) {
    return {.subjects = {{"", names}},
            .verb = fmt::format("will now stand in {}, and no longer in {}", step_as_code(move.parents[kNew]),
                                step_as_code(move.parents[kOld]))};
  }

  std::vector<std::string> clauses;
  for (const size_t side : {kOld, kNew}) {
    if (move.partners.at(side).empty()) continue;
    const std::string verb =
        fmt::format("{} combine {} with", may(side), join_choices(each_as_code(move.partners.at(side)), SIZE_MAX));
    if (move.partners.at(1 - side).empty() && move.others == Pair<std::vector<std::string>>{})
      return {.verb = verb, .objects = each_as_code(move.names), .are_alternatives = true};
    clauses.push_back(verb + " " + names);
  }
  const auto& [was_after, is_after] = move.predecessors;
  if (clauses.empty() && (was_after == is_after || is_reshaped(*place.delta))) return of_whole_content(place, contents);
  if (clauses.empty())
    clauses.push_back(fmt::format("will now have {} at another place: {}", names,
                                  is_after.empty() ? "first" : "after " + as_code(is_after)));
  for (const size_t side : {kOld, kNew}) {
    if (!move.others.at(side).empty())
      clauses.push_back(fmt::format("{} contain {}", may(side), all_of(each_as_code(move.others.at(side)))));
  }

  Note note{.verb = join(clauses, ", and ")};
  for (const Element* each : schema::declared_children(place.types[kNew]->particle)) {
    if (std::ranges::count(move.others[kNew], each->name.display()) > 0)
      contents.describe(*each, nullptr, note.details);
  }
  return note;
}

}  // namespace xsdlift::changes
