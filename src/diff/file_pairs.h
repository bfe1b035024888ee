// Which file of the old version is which of the new.
#pragma once

#include "diff/comparison.h"
#include "xml/schema_files.h"

namespace xsdlift::diff {

// The two main files, and the files that they include or import.
std::vector<FilePair> pair_files(const FileSystem& files, const Pair<const xml::SchemaFiles*>& schemas);
// A file that is or may be a schema.
struct ListedFile {
  std::string name;  // Below the folder.
  std::string path;
  std::optional<std::string> ns;
  std::set<std::string> declared;  // Its top-level names.
};

struct FolderListing {
  std::vector<ListedFile> files;
  std::set<std::string> linked_paths;       // Canonical.
  std::set<std::string> linked_namespaces;  // Imported without a file.
};

// A glob leaves out a file whose name or path below the folder it matches, or the path of a folder around that.
FolderListing list_folder(SessionFiles& files, const std::string& folder,
                          const std::vector<std::string>& excluded = {});

// The files that no other file links to come first.
std::vector<FilePair> pair_folders(const FileSystem& files, const Pair<FolderListing>& folders);
// By its name: a DTD, RELAX NG or Schematron.
bool is_in_other_language(const std::string& path);

// False also if one cannot be read.
bool have_same_bytes(const SessionFiles& files, const Pair<std::string>& paths);
bool all_have_same_bytes(const SessionFiles& files, const Pair<std::vector<std::string>>& paths);
// `path`, and what it includes or imports if it can be read as an XSD. None for an empty path.
std::vector<std::string> files_of_schema(const Session& session, const std::string& path,
                                         const std::vector<std::string>& catalogs);

// Relative to the deepest folder that holds them all.
std::vector<std::string> names_below_common_folder(const FileSystem& files, const std::vector<std::string>& paths);

}  // namespace xsdlift::diff
