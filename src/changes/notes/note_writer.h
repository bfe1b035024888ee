// Words each change for release notes.
#pragma once

#include "changes/notes/phrases.h"
#include "changes/places.h"

namespace xsdlift::changes {

class NoteWriter {
 public:
  explicit NoteWriter(const Deltas& deltas);

  // A new type is described in the first note that meets it. So the caller takes the changes that have a place first.
  Note note_for(ChangeId change, const std::vector<Place>& places);

 private:
  std::vector<Note::Subject> subjects_at(const std::vector<Place>& places) const;

  Note of_declaration(ChangeId change);
  Note of_move(const Move& move, const Place& place);
  Note of_edit(const Place& place);
  Note of_whole_content(const Place& place) const;
  Note of_presence(const Place& place);
  Note of_attribute(const Place& place, const Pair<const Attribute*>& attributes);
  Note of_type(const Pair<const Type*>& types, bool has_inner_changes);
  Note of_constraint(const Change& change, const Place& place);
  Note at_place(const Change& change, const Place& place);

  const Deltas& deltas_;
  Contents contents_;
  std::map<std::string, size_t> namesakes_;  // The new schema's declarations of elements, by local name.
  std::set<const Element*> children_;        // The new schema's elements that some content model takes.
  Pair<std::set<const Type*>> used_types_;
  std::map<ChangeId, QName> declared_names_;  // Of the global elements and types that came or went.
};

}  // namespace xsdlift::changes
