// What a comparison gives: plain data, the same for XSD and DDF, and all that any report needs.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"

namespace xsdlift {

// Also indexes pairs: documents of side `direction` are held against the other side.
enum Direction : size_t { kBackward = 0, kForward = 1 };
constexpr size_t kOld = 0;
constexpr size_t kNew = 1;
constexpr std::array<Direction, 2> kDirections{kBackward, kForward};

template <class T>
using Pair = std::array<T, 2>;

enum class Verdict { kCompatible, kRisky, kUnknown, kBreaking };

struct Judgement {
  Verdict verdict = Verdict::kCompatible;
  std::string reason;
  std::string witness;
  bool confirmed = false;
  int first_line = 0;  // The lines of the witness that show the change.
  int last_line = 0;
  std::string dispute;  // What libxml2 holds against a witness that it does not confirm.
};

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

// The user's own documents that something happens to.
struct Tally {
  size_t count = 0;
  std::vector<std::string> examples;

  void add(const std::string& path);
};

struct Change {
  std::string id;
  std::string kind;
  std::string path;
  std::string message;
  Pair<std::optional<State>> states;
  Location around;  // For what was removed: where in the new version it would stand.
  Pair<std::optional<Shape>> shapes;
  Pair<Judgement> judgements;
  std::optional<std::string> accepted;  // The reviewer's reason.
  Tally broken;

  std::string_view action() const { return !states[kOld] ? "added" : !states[kNew] ? "removed" : "changed"; }
  const Location& where() const { return (states[kNew] ? states[kNew] : states[kOld])->where; }
  Verdict verdict(Direction direction) const { return judgements.at(direction).verdict; }
};

struct Impact {
  size_t valid = 0;  // Before and after.
  size_t other = 0;  // Not documents of this schema.
  Tally broken;
  Tally invalid_before;
};

// A file as it is on both sides. A path is empty where the file does not exist.
struct FilePair {
  std::string name;  // Relative to the version's folder.
  Pair<std::string> paths;
  std::string new_name;
};

struct Comparison {
  Pair<std::string> names;
  bool about_trees = false;  // DDF: there are no documents, and so no witnesses.
  std::vector<Change> changes;
  std::vector<FilePair> files;
  std::vector<std::string> warnings;
  std::optional<Impact> impact;

  Verdict verdict(Direction direction) const;
  size_t count(Direction direction, Verdict verdict) const;
};

std::string_view name_of(Verdict verdict);
std::string_view name_of(Direction direction);
// Ids depend on what changed and where a document shows it, never on files or lines.
void assign_ids(std::vector<Change>& changes);

}  // namespace xsdlift
