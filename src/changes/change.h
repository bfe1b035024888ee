// One edit between two versions, as plain data. It is the same for XSD and DDF.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/sides.h"
#include "changes/note.h"

namespace xsdlift::changes {

// A small picture of the place of a change.
struct Diagram {
  std::string label;
  std::string occurs;
  bool marked = false;
  std::vector<Diagram> children;
};

// A message lists at most so many values or namespaces.
constexpr size_t kMostInAMessage = 20;

// One side of a change.
struct ChangeSide {
  std::string value;
  Location where;
};

struct Change {
  std::string kind;
  std::string path;
  std::string message;
  Pair<std::optional<ChangeSide>> sides;
  Location around;  // For what was removed: where in the new version it would stand.
  Pair<std::optional<Diagram>> diagrams;
  std::vector<std::string> other_places;      // The paths of the other declarations that share it.
  std::vector<std::string> values;            // Those that an enumeration gained or lost.
  std::vector<Pair<std::string>> namespaces;  // Those that moved together.
  std::vector<Note> notes;                    // If they were asked for. Without any, the message must do.
  // The texts from which its ids are made, its own first. The others are those of changes that were merged into it.
  std::vector<std::string> identities;

  std::string_view action() const { return !sides[kOld] ? "added" : !sides[kNew] ? "removed" : "changed"; }
  const Location& where() const { return (sides[kNew] ? sides[kNew] : sides[kOld])->where; }
  // Accept files hold ids, so they must outlast better words and paths. This fixes the identity as the change stands.
  void fix_identity();
};

}  // namespace xsdlift::changes
