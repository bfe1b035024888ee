// Compares two XSD files, two DDF files, two folders of them, or what holds them.
#pragma once

#include <functional>

#include "diff/comparison.h"
#include "diff/judge.h"
#include "diff/loaded_versions.h"
#include "validate/second_opinion.h"
#include "xml/document.h"

namespace xsdlift::diff {

// A version that is not on disk. Its links resolve as if it stood in the place of its side's path.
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
  Pair<std::optional<Draft>> drafts;
  bool may_lack_a_folder = false;  // Against a folder, a path that does not exist is then an empty one.
  Detail detail = Detail::kChanges;
  std::shared_ptr<LoadedVersions> loaded;  // For several comparisons to share.
  bool is_for_review = false;              // The result then has the new schemas and the repairs.
  validate::SecondOpinion second_opinion;
};

Comparison compare(Session& session, const CompareOptions& options);

}  // namespace xsdlift::diff
