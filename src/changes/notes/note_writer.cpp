// The subjects are the elements at which a change shows, and the verb says what they may or must do from now on. "may",
// "must" and "will" fit any number of subjects.
#include "changes/notes/note_writer.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "changes/content_changes.h"
#include "changes/moves.h"
#include "changes/named_components.h"
#include "changes/notes/value_notes.h"
#include "schema/builtins.h"
#include "schema/members.h"

namespace xsdlift::changes {
namespace {

constexpr const char* kTheSchema = "the schema";
constexpr const char* kOtherContent = "will now have other content";

const char* declares(size_t side) { return side == kNew ? "now declares the" : "no longer declares the"; }

std::string step_as_code(const std::string& path) {
  const std::string_view step = last_step_of(path);
  const size_t quote = step.find('\'');
  return as_code(quote == std::string_view::npos ? step : step.substr(quote + 1, step.rfind('\'') - quote - 1));
}

std::string users_of(const Type& type) {
  if (type.name.empty())
    return "an element that uses the group " + as_code(xml::attribute(type.source.node, "name").value_or("?"));
  return (type.is_simple() ? "a value of the type " : "an element of the type ") + as_code(type.label());
}

// Only xsi:type and other schemas can see the name or the base of a type.
Note of_type_name(const std::string& edit) {
  return {.subjects = {{"", kTheSchema}},
          .verb = fmt::format("changes types in a way that only shows with {}:", as_code("xsi:type")),
          .objects = {edit}};
}

Note of_type_name(const Pair<const Type*>& types) {
  const auto name = [](const Type* type) { return type->name.empty() ? "an anonymous type" : as_code(type->label()); };
  return of_type_name(fmt::format("{} becomes {}", name(types[kOld]), name(types[kNew])));
}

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

}  // namespace

NoteWriter::NoteWriter(const Deltas& deltas)
    : deltas_(deltas),
      contents_(*deltas.schemas[kOld]),
      used_types_{used_types(*deltas.schemas[kOld]), used_types(*deltas.schemas[kNew])} {
  for (const Element& each : deltas.schemas[kNew]->all_elements) ++namesakes_[each.name.local];
  for (const Type& type : deltas.schemas[kNew]->all_types) {
    for (const Element* each : schema::declared_children(type.particle)) {
      if (each->type != &type) children_.insert(each);
    }
  }
  for (const auto& [name, change] : deltas.named_types) declared_names_[change] = name;
  for (const auto& [name, change] : deltas.global_elements) declared_names_[change] = name;
}

// An element's name is enough if all elements of that name are meant.
std::vector<Note::Subject> NoteWriter::subjects_at(const std::vector<Place>& places) const {
  std::map<std::string, std::set<const Element*>> meant;
  for (const Place& each : places) {
    if (each.elements[kNew]) meant[each.elements[kNew]->name.local].insert(each.elements[kNew]);
  }

  std::vector<Note::Subject> subjects;
  for (const Place& each : places) {
    Note::Subject& subject = subjects.emplace_back();
    if (!each.attribute.empty()) subject.attribute = as_code(each.attribute.display());
    if (const Element* element = each.elements[kNew]) {
      const bool is_ambiguous =
          !element->global && meant.at(element->name.local).size() < namesakes_.at(element->name.local);
      subject.element =
          as_code(element->name.display()) + (is_ambiguous ? " in " + step_as_code(folder_of(each.path)) : "");
    } else if (each.types[kNew]) {
      subject.element = users_of(*each.types[kNew]);
    }
  }
  return subjects;
}

Note NoteWriter::note_for(ChangeId change, const std::vector<Place>& places) {
  if (places.empty()) return of_declaration(change);

  const Move* move = find_in(deltas_.moves, change);
  // A facet also stands for the element's change from a built-in type.
  const auto with_facet =
      deltas_.changes[change].kind == "facet" ? std::ranges::find_if(places, &Place::facet) : places.end();
  const Place& place = with_facet == places.end() ? places[0] : *with_facet;
  Note note = move ? of_move(*move, place) : at_place(deltas_.changes[change], place);
  if (!note.subjects.empty()) return note;

  note.subjects = subjects_at(places);
  // What comes or goes is the object, and its element the subject.
  if (deltas_.changes[change].kind == "attribute") {
    for (Note::Subject& each : note.subjects) each.attribute.clear();
  }
  return note;
}

Note NoteWriter::of_declaration(ChangeId id) {
  const Change& change = deltas_.changes[id];
  const size_t side = change.sides[kNew] ? kNew : kOld;
  const char* verb = declares(side);
  if (change.kind == "group")
    return {section_of(side), {{"", kTheSchema}}, verb, "group", {as_code(change.sides.at(side)->value)}};

  const QName* name = find_in(declared_names_, id);
  if (!name) return {};
  if (change.action() == "changed")
    return change.kind == "type"
               ? of_type_name(fmt::format("{} becomes {}", as_code(name->display()), change.sides[kNew]->value))
               : Note{};
  const Element* element = change.kind == "element" ? deltas_.schemas.at(side)->element(*name) : nullptr;
  const Type* type = change.kind == "type" ? deltas_.schemas.at(side)->type(*name) : nullptr;
  if (!element && !type) return {};
  if (type && deltas_.schemas.at(1 - side)->type(*name)) {
    const std::string user = step_as_code(change.path.substr(0, change.path.rfind('[')));
    return of_type_name(fmt::format("{} {} be of the type {}", user, may(side), as_code(name->display())));
  }

  Note note{
      section_of(side), {{"", kTheSchema}}, verb, element ? "top-level element" : "type", {as_code(name->display())}};
  note.is_implied = element ? children_.contains(element) : used_types_.at(side).contains(type);
  if (side == kOld || note.is_implied) return note;
  if (element) {
    contents_.describe(*element, nullptr, note.details);
  } else {
    contents_.describe(*type, note.details);
  }
  return note;
}

Note NoteWriter::of_move(const Move& move, const Place& place) {
  const std::string names = all_of(each_as_code(move.names));
  if (move.parents[kOld] != move.parents[kNew]) {
    return {.subjects = {{"", names}},
            .verb = fmt::format("now belongs in {}, and no longer in {}", step_as_code(move.parents[kNew]),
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
  if (clauses.empty() && (was_after == is_after || is_reshaped(deltas_.types.at(place.types))))
    return of_whole_content(place);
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
      contents_.describe(*each, nullptr, note.details);
  }
  return note;
}

Note NoteWriter::of_whole_content(const Place& place) const {
  return {.verb = "will now hold " + contents_.children_of(place.types[kNew]->particle)};
}

Note NoteWriter::of_presence(const Place& place) {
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
  if (elements.empty() || std::ranges::any_of(elements, is_on_other_side)) return of_whole_content(place);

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
      contents_.describe(*each, slot.is_leaf() ? slot.particle[kNew]->source.node : nullptr, note.details);
  }
  if (side == kNew && !slot.is_leaf() && slot.particle[kNew])
    note.objects = {contents_.children_of(*slot.particle[kNew])};
  return note;
}

Note NoteWriter::of_edit(const Place& place) {
  const Edit& edit = *place.edit;
  const AlignedParticle& slot = *edit.slot;
  const Particle* after = slot.particle[kNew];
  if (reshapes_group(edit) && is_reshaped(deltas_.types.at(place.types))) return of_whole_content(place);

  switch (edit.kind) {
    case Edit::Kind::kPresence:
      return of_presence(place);
    case Edit::Kind::kOccurs:
      return of_count(slot, place.types);
    case Edit::Kind::kOrder:
    case Edit::Kind::kCompositor:
      return of_order(edit);
    case Edit::Kind::kLeaf:
      if (!after->wildcard) return {};
      return {.verb = fmt::format("may now contain {}, in place of {}", names_admitted_by(*after->wildcard, "elements"),
                                  names_admitted_by(*slot.particle[kOld]->wildcard, "elements"))};
    case Edit::Kind::kMember:
      break;
  }

  const auto member = std::ranges::find(after->element->substitution_group, edit.member, &Element::name);
  const size_t side = member == after->element->substitution_group.end() ? kOld : kNew;
  Note note{section_of(side),
            {{"", as_code(edit.member.display())}},
            may(side) + " stand for " + as_code(after->element->name.display())};
  if (edit.member == after->element->name) note.verb = may(side) + " be used itself";
  if (side == kNew) contents_.describe(**member, nullptr, note.details);
  return note;
}

Note NoteWriter::of_attribute(const Place& place, const Pair<const Attribute*>& attributes) {
  const auto [before, after] = attributes;
  Note note{.verb = may(after ? kNew : kOld) + " have the",
            .noun = "attribute",
            .objects = {as_code(place.attribute.display())}};
  if (after && after->required) note.verb = "must now have the";
  if (before && after && !after->required) note.verb = "may now leave out the";
  if (!before || !after) note.section = section_of(after ? kNew : kOld);
  note.are_alternatives = !after;
  if (!before) contents_.describe(*after, note.details);
  if (place.types[kNew]) return note;

  const bool is_implied = place.attribute.ns == xml::kXmlNamespace;
  return {note.section, {{"", kTheSchema}}, declares(after ? kNew : kOld), "top-level attribute", note.objects, false,
          note.details, is_implied};
  return note;
}

Note NoteWriter::of_type(const Pair<const Type*>& types, bool has_inner_changes) {
  if (has_inner_changes) return of_type_name(types);

  Note note;
  const auto is_text = [](const Type* each) { return each->content == Type::Content::kSimple; };
  if (std::ranges::all_of(types, is_text)) {
    const Pair<std::string> values{contents_.value_of(types[kOld]->text_type()),
                                   contents_.value_of(types[kNew]->text_type())};
    if (values[kOld] != values[kNew])
      note.verb = fmt::format("will now hold {}, in place of {}", values[kNew], values[kOld]);
    if (types[kOld]->is_simple() && types[kNew]->is_simple()) return note.verb.empty() ? of_type_name(types) : note;
  }
  if (types[kNew] == &schema::builtins().any_type) return {.verb = "may now have any content and any attributes"};
  if (note.verb.empty() && types[kNew]->is_simple())
    note.verb = "will now hold only " + contents_.value_of(*types[kNew]);
  if (note.verb.empty()) note.verb = kOtherContent;

  std::vector<std::string> lost;
  const schema::Members kept = schema::members_of(*types[kNew]);
  for (const schema::Member& each : schema::members_of(*types[kOld])) {
    if (std::ranges::count(kept, each.step(), &schema::Member::step) == 0)
      lost.push_back(as_code(each.name().display()));
  }
  if (!lost.empty()) note.verb += ", without " + all_of(lost);
  return note;
}

Note NoteWriter::of_constraint(const Change& change, const Place& place) {
  const size_t side = change.sides[kNew] ? kNew : kOld;
  for (const IdentityConstraint* each : place.elements.at(side)->constraints) {
    const ChangeId own = change_in(deltas_.constraints, each);
    if (own != kNoChange && &deltas_.changes[own] == &change) return note_of_constraint(*each, side);
  }
  return {};
}

Note NoteWriter::at_place(const Change& change, const Place& place) {
  if (change.kind == "namespace" || change.path == "/") return {};
  if (place.edit) return of_edit(place);
  if (place.facet && change.kind == "facet") return note_of_facet(change, *place.facet);

  const auto attribute_on = [&](size_t side) {
    return place.types[kNew] ? place.types.at(side)->attribute(place.attribute)
                             : deltas_.schemas.at(side)->attribute(place.attribute);
  };
  const Pair<const Attribute*> attributes{attribute_on(kOld), attribute_on(kNew)};
  if (change.kind == "attribute") return of_attribute(place, attributes);
  if (change.kind == "identity") return of_constraint(change, place);
  if (change.kind != "type" && change.kind != "content") return note_of_property(change, place);
  if (!place.attribute.empty())
    return attributes[kOld] && attributes[kNew] ? of_type({attributes[kOld]->type, attributes[kNew]->type}, false)
                                                : Note{};

  // If the two types are compared, other changes tell how they differ, unless this is the one that does.
  const TypeDelta* inside = find_in(deltas_.types, place.types);
  const bool has_inner_changes =
      inside && (inside->content == kNoChange || &deltas_.changes[inside->content] != &change);
  Note note = of_type(place.types, has_inner_changes);
  if (note.verb.starts_with(kOtherContent) && place.elements[kNew])
    contents_.describe(*place.elements[kNew], nullptr, note.details);
  return note;
}

}  // namespace xsdlift::changes
