// Puts the edits of a content model into words.
#pragma once

#include "changes/recorder.h"

namespace xsdlift::changes {

// For all edits but those of a member of a substitution group, or of an element's form. `path` is the parent's.
ChangeId record_edit(Recorder& recorder, const Edit& edit, const Pair<const Type*>& types, const std::string& path);

}  // namespace xsdlift::changes
