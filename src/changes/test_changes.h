// The changes of what only XSD 1.1 has: assertions, type alternatives and open content.
#pragma once

#include "changes/recorder.h"

namespace xsdlift::changes {

// Of a simple or a complex type. Each change is filed under its tests in the deltas.
void record_assertions(Recorder& recorder, const Pair<const Type*>& types, const std::string& path);

// Two alternatives that are versions of each other.
struct AlternativePair {
  Pair<const Type*> types;
  std::string path;
};
// Each change is filed under the declarations of its alternatives.
std::vector<AlternativePair> record_alternatives(Recorder& recorder, const Pair<const Element*>& elements,
                                                 const std::string& path);

ChangeId record_open_content(Recorder& recorder, const Pair<const Type*>& types, const std::string& path);

// Accept files may hold the id that the change had as one of the kind "xsd-1.1". Either node may be null.
void add_former_identity(Change& change, const Pair<const xmlNode*>& nodes);

}  // namespace xsdlift::changes
