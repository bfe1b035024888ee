// Puts the edits of a content model into words.
#pragma once

#include "changes/recorder.h"

namespace xsdlift::changes {

// For all edits but those of a member of a substitution group, or of an element's form. `path` is the parent's.
ChangeId record_edit(Recorder& recorder, const Edit& edit, const Pair<const Type*>& types, const std::string& path);

// For an edit of a group's order: the members that both sides have, from the first that moved to the last.
Pair<std::vector<const AlignedParticle*>> moved_members(const AlignedParticle& slot);

}  // namespace xsdlift::changes
