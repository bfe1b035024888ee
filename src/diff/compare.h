// Compares two XSD files, two DDF files, or two folders of them.
#pragma once

#include <chrono>
#include <functional>

#include "diff/comparison.h"
#include "validate/second_opinion.h"
#include "xml/document.h"

namespace xsdlift::diff {

// A new version that is not on disk yet. Its links resolve as if it stood in the place of the new path.
struct Draft {
  std::string name;
  std::string bytes;
};

struct StoredDocument {
  std::string path;
  std::string bytes;
};

// Calls the visitor for each of the user's documents, in the same order each time. `load` throws if it cannot be read.
using DocumentVisitor = std::function<void(const std::string& name, const std::function<StoredDocument()>& load)>;
using DocumentWalk = std::function<void(const DocumentVisitor&)>;

// A store or a part of one could not be read.
class UnreadDocuments : public Error {
  using Error::Error;
};

struct CompareOptions {
  Pair<std::string> paths;  // Without a new one, the old is a Word file with tracked changes.
  std::vector<std::string> roots;

  Pair<std::vector<std::string>> own_catalogs;  // Asked before the session's.
  std::vector<std::string> excluded;            // Globs, for files of the two folders.
  DocumentWalk documents;
  std::optional<Draft> draft;
  bool keeps_new_schemas = false;
  validate::SecondOpinion second_opinion;
};

Comparison compare(Session& session, const CompareOptions& options);

}  // namespace xsdlift::diff
