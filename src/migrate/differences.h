// The kinds of difference that a migration makes, and the file in which a person accepts them.
#pragma once

#include <map>
#include <set>
#include <string>

#include "xml/tree.h"

namespace xsdlift {

struct Difference {
  std::string fate;  // "dropped", "rewritten" or "moved"
  std::string path;  // "/order/line/@unit"

  auto operator<=>(const Difference&) const = default;
};

// Without positions. A name has its namespace only where that is not its parent's.
std::string general_path(const xmlNode* node);

std::set<Difference> read_differences(std::string_view bytes, const std::string& file);

// Collects the differences of a run, for --write-accept.
class DifferenceList {
 public:
  void add(const std::set<Difference>& differences, const std::string& document);
  size_t size() const { return seen_.size(); }
  std::string text() const;

 private:
  struct Seen {
    size_t documents = 0;
    std::string example;
  };
  std::map<Difference, Seen> seen_;
};

}  // namespace xsdlift
