// Compares two XSD files, two DDF files, or two folders of them.
#pragma once

#include "diff/change.h"

namespace xsdlift {

struct CompareOptions {
  Pair<std::string> paths;
  std::vector<std::string> roots;
  std::vector<std::string> catalogs;
  std::string documents;  // A folder of the user's own documents.
};

Comparison compare(const CompareOptions& options);

}  // namespace xsdlift
