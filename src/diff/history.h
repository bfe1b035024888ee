// All versions of a schema, each against each later one.
#pragma once

#include "diff/compare.h"

namespace xsdlift::diff {

struct History {
  struct Version {
    std::string name;
    std::string path;
  };

  std::vector<Version> versions;  // From the oldest on.
  // By the indexes of an earlier and a later version. That of a version and the next has the changes and their notes.
  std::map<Pair<size_t>, Comparison> pairs;

  const Comparison& step(size_t from) const { return pairs.at({from, from + 1}); }
};

// Each version is read once. One that cannot be read has the verdict unknown, unless no pair can be compared.
History compare_history(Session& session, std::vector<History::Version> versions, CompareOptions options);

}  // namespace xsdlift::diff
