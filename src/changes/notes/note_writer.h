// Words each change for release notes.
#pragma once

#include "changes/notes/phrases.h"
#include "changes/places.h"

namespace xsdlift::changes {

class NoteWriter {
 public:
  explicit NoteWriter(const Deltas& deltas);

  // A new type is described in the first note that meets it. So the caller takes the changes that have a place first.
  // There is one note for each place, since a shared element may be required at one and optional at the next.
  std::vector<Note> notes_for(ChangeId change, std::vector<Place> places);

 private:
  std::vector<Note::Subject> subjects_at(const std::vector<Place>& places) const;

  Note of_declaration(ChangeId id);
  Note of_constraint(ChangeId change, const Place& place) const;
  Note of_type(ChangeId change, const Place& place);
  Note at_place(ChangeId id, const Place& place);
  Pair<const Attribute*> attributes_at(const Place& place) const;

  const Deltas& deltas_;
  Contents contents_;
  std::map<std::string, size_t> namesakes_;  // The new schema's declarations of elements, by local name.
  std::set<const Element*> children_;        // The new schema's elements that some content model takes.
  Pair<std::set<const Type*>> used_types_;
  std::map<ChangeId, QName> declared_names_;  // Of the global elements and types that came or went.
};

}  // namespace xsdlift::changes
