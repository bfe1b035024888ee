// The notes for the edits of a content model.
#pragma once

#include "changes/notes/phrases.h"
#include "changes/places.h"

namespace xsdlift::changes {

Note note_of_edit(const Place& place, Contents& contents);
Note note_of_move(const Move& move, const Place& place, Contents& contents);

}  // namespace xsdlift::changes
