// The subjects are the elements at which a change shows, and the verb says what they may or must do from now on. "may",
// "must" and "will" fit any number of subjects.
#include "changes/notes/note_writer.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "changes/named_components.h"
#include "changes/notes/content_notes.h"
#include "changes/notes/value_notes.h"
#include "schema/members.h"

namespace xsdlift::changes {
namespace {

std::string users_of(const Type& type) {
  if (type.name.empty())
    return "an element that uses the group " + as_code(xml::attribute(type.source.node, "name").value_or("?"));
  return (type.is_simple() ? "a value of the type " : "an element of the type ") + as_code(type.label());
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

std::vector<Note> NoteWriter::notes_for(ChangeId change, std::vector<Place> places) {
  // A facet also stands for its element's change from a built-in type, which is no place of its own.
  const std::string& kind = deltas_.changes[change].kind;
  std::erase_if(places, [&](const Place& each) { return (kind == "facet") != (each.facet != nullptr); });

  std::vector<Note> notes;
  if (places.empty()) notes.push_back(of_declaration(change));
  const std::vector<Note::Subject> subjects = subjects_at(places);
  for (size_t at = 0; at < places.size(); ++at) {
    Note& note = notes.emplace_back(at_place(change, places[at]));
    if (at > 0) note.details.clear();
    // An attribute that comes or goes is the object, and its element the subject.
    if (note.subjects.empty())
      note.subjects = {{kind == "attribute" ? "" : subjects[at].attribute, subjects[at].element}};
  }
  std::erase_if(notes, [](const Note& each) { return each.verb.empty(); });
  return notes;
}

Note NoteWriter::of_declaration(ChangeId id) {
  const Change& change = deltas_.changes[id];
  const size_t side = change.sides[kNew] ? kNew : kOld;
  if (change.kind == "group") return note_of_declaration(side, "group", change.sides.at(side)->value);

  const QName* name = find_in(declared_names_, id);
  const Element* element = name && change.kind == "element" ? deltas_.schemas.at(side)->element(*name) : nullptr;
  const Type* type = name && change.kind == "type" ? deltas_.schemas.at(side)->type(*name) : nullptr;
  if (!element && !type) return {};

  const std::string coded = as_code(name->display());
  if (change.action() == "changed")
    return note_of_type_name(fmt::format("{} becomes {}", coded, change.sides[kNew]->value));
  if (type && deltas_.schemas.at(1 - side)->type(*name)) {
    const std::string user = step_as_code(change.path.substr(0, change.path.rfind('[')));
    return note_of_type_name(fmt::format("{} {} be of the type {}", user, may(side), coded));
  }

  Note note = note_of_declaration(side, element ? "top-level element" : "type", name->display());
  note.is_implied = element ? children_.contains(element) : used_types_.at(side).contains(type);
  if (side == kOld || note.is_implied) return note;
  if (element) {
    contents_.describe(*element, nullptr, note.details);
  } else {
    contents_.describe(*type, note.details);
  }
  return note;
}

Note NoteWriter::of_constraint(ChangeId change, const Place& place) const {
  const size_t side = deltas_.changes[change].sides[kNew] ? kNew : kOld;
  for (const IdentityConstraint* each : place.elements.at(side)->constraints) {
    if (change_in(deltas_.constraints, each) == change) return note_of_constraint(*each, side);
  }
  return {};
}

Pair<const Attribute*> NoteWriter::attributes_at(const Place& place) const {
  const auto on = [&](size_t side) {
    return place.types[kNew] ? place.types.at(side)->attribute(place.attribute)
                             : deltas_.schemas.at(side)->attribute(place.attribute);
  };
  return {on(kOld), on(kNew)};
}

Note NoteWriter::of_type(ChangeId change, const Place& place) {
  if (!place.attribute.empty()) {
    const auto [before, after] = attributes_at(place);
    return before && after ? note_of_other_type({before->type, after->type}, nullptr, contents_) : Note{};
  }

  // If the two types are compared, other changes tell how they differ, unless this is the one that does.
  const TypeDelta* inside = find_in(deltas_.types, place.types);
  if (inside && inside->content != change) return note_of_type_name(place.types);
  return note_of_other_type(place.types, place.elements[kNew], contents_);
}

Note NoteWriter::at_place(ChangeId id, const Place& place) {
  const Change& change = deltas_.changes[id];
  if (change.kind == "namespace" || change.path == "/") return {};
  if (const Move* move = find_in(deltas_.moves, id)) return note_of_move(*move, place, contents_);
  if (place.edit) return note_of_edit(place, contents_);
  if (place.facet) return note_of_facet(change, *place.facet);
  if (change.kind == "attribute") return note_of_attribute(attributes_at(place), !place.types[kNew], contents_);
  if (change.kind == "identity") return of_constraint(id, place);
  if (change.kind == "type" || change.kind == "content") return of_type(id, place);
  return note_of_property(change, place);
}

}  // namespace xsdlift::changes
