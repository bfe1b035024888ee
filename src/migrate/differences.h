// The kinds of difference that a migration makes, and the file in which a person accepts them.
#pragma once

#include <map>
#include <set>
#include <string>

#include "base/error.h"

namespace xsdlift {

struct Difference {
  std::string step;    // In a chain, the name of the migration.
  std::string path;    // "/order/line/@unit"
  std::string fate;    // "dropped", "renamed", "moved", "rewritten" or "added"
  std::string detail;  // "to /order/@unit", "by default"

  auto operator<=>(const Difference&) const = default;
  std::string text() const { return fate + " " + path + (detail.empty() ? "" : " ") + detail; }
};

// When a difference stops its document.
enum class Approval {
  kNeverNeeded,
  kUnderAList,  // Only if --accept is given, and does not list it.
  kNeeded,
};

// One kind of difference, in one document or in many.
struct Occurrences {
  Approval approval = Approval::kNeverNeeded;
  size_t places = 0;
  size_t documents = 1;
  Location where;  // Of the first.
  std::string example;
};
using Differences = std::map<Difference, Occurrences>;

void add_differences(const Differences& more, Differences& all);
// For --write-accept.
std::string list_of_differences(const Differences& differences);

class AcceptedDifferences {
 public:
  // Adds to those that it has.
  void read(std::string_view bytes, const std::string& file);
  bool empty() const { return listed_.empty() && by_ending_.empty(); }
  bool has(Difference difference, const std::string& migration) const;

 private:
  std::set<Difference> listed_;
  std::set<Difference> by_ending_;  // Their paths began with "//".
};

}  // namespace xsdlift
