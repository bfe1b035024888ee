// Compares two XSD files, two DDF files, or two folders of them.
#pragma once

#include <chrono>

#include "diff/comparison.h"

namespace xsdlift {

// A new version that is not on disk yet. Its links resolve as if it stood in the place of the new path.
struct Draft {
  std::string name;
  std::string bytes;
};

struct CompareOptions {
  Pair<std::string> paths;
  std::vector<std::string> roots;
  std::vector<std::string> catalogs;
  Pair<std::vector<std::string>> own_catalogs;  // Asked first.
  std::vector<std::string> excluded;            // Globs, for files of the two folders.
  std::string documents;                        // A folder of the user's own documents.
  std::optional<Draft> draft;
  uint64_t seconds_for_libxml2 = 0;  // 0: the usual.
};

Comparison compare(const CompareOptions& options);

}  // namespace xsdlift
