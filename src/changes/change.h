// One edit between two versions, as plain data. It is the same for XSD and DDF.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/sides.h"

namespace xsdlift::changes {

// A small picture of the place of a change.
struct Diagram {
  std::string label;
  std::string occurs;
  bool marked = false;
  std::vector<Diagram> children;
};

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
  // The texts from which its ids are made, its own first. The others are those of changes that were merged into it.
  std::vector<std::string> identities;

  std::string_view action() const { return !sides[kOld] ? "added" : !sides[kNew] ? "removed" : "changed"; }
  const Location& where() const { return (sides[kNew] ? sides[kNew] : sides[kOld])->where; }
  // Accept files hold ids, so they must outlast better words and paths. This fixes the identity as the change stands.
  void fix_identity();
};

}  // namespace xsdlift::changes
