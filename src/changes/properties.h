// The changes of single properties of elements and types.
#pragma once

#include "changes/recorder.h"

namespace xsdlift::changes {

// "extension restriction", or "nothing".
std::string blocked_methods(unsigned blocked);

ChangeId record_nillable(Recorder& recorder, const Pair<const Element*>& elements, const std::string& path);
ChangeId record_abstract(Recorder& recorder, const Pair<const Element*>& elements, const std::string& path);
ChangeId record_abstract(Recorder& recorder, const Pair<const Type*>& types, const std::string& path);
ChangeId record_block(Recorder& recorder, const Pair<const Element*>& elements, const std::string& path);
ChangeId record_block(Recorder& recorder, const Pair<const Type*>& types, const std::string& path);
// Between empty, text, elements and mixed.
ChangeId record_content(Recorder& recorder, const char* kind, const Pair<const Type*>& types, const std::string& path);

}  // namespace xsdlift::changes
