// One edit between two versions, as plain data. It is the same for XSD and DDF.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/sides.h"

namespace xsdlift {

// A small picture of the place of a change.
struct Shape {
  std::string label;
  std::string occurs;
  bool marked = false;
  std::vector<Shape> children;
};

// One side of a change.
struct State {
  std::string value;
  Location where;
};

struct Change {
  std::string kind;
  std::string path;
  std::string message;
  Pair<std::optional<State>> states;
  Location around;  // For what was removed: where in the new version it would stand.
  Pair<std::optional<Shape>> shapes;
  // The texts from which its ids are made, its own first. The others are those of changes that were merged into it.
  std::vector<std::string> identities;

  std::string_view action() const { return !states[kOld] ? "added" : !states[kNew] ? "removed" : "changed"; }
  const Location& where() const { return (states[kNew] ? states[kNew] : states[kOld])->where; }
  // Accept files hold ids, so they must outlast better words and paths. This fixes the identity as the change stands.
  void fix_identity();
};

}  // namespace xsdlift
