// The files that make up one schema, found without a network.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/session.h"
#include "xml/catalog.h"

namespace xsdlift::xml {

constexpr size_t kMaxSchemaFiles = 5000;

struct SchemaFile {
  Document document;
  // The namespace that its declarations go into: its own, or for a chameleon that of the including file.
  std::string target_namespace;
  bool chameleon = false;
  // For each xs:include, xs:import, xs:redefine and xs:override that was resolved, the index of its file.
  std::map<const xmlNode*, size_t> links;
  std::vector<int> excluded_lines;  // Of the elements that vc: attributes took out of the tree.
};

struct MissingImport {
  std::string ns;
  std::string location;
  Location where;
  const xmlNode* link = nullptr;
  std::string path_tried;
  std::vector<std::string> catalogs_tried;
  std::optional<Catalogs::Match> entry_without_file;  // It matched, and leads to no file.

  bool is_include = false;
  std::string fault;        // Why a file that is there cannot be used.
  std::string fingerprint;  // Of that file's bytes.

  // Names the file, and says what was tried and how to supply it.
  std::string advice() const;
};

enum class Linking {
  kStrict,
  // For comparing. A linked file that cannot be used counts as missing, and an import whose file is not there may
  // resolve as one without a location does. The trees keep no layout or comments.
  kLenient,
  // For lint, which reports wrong links itself. A file is linked whatever its namespace, and a namespace that is used
  // without an import is read if the container has it.
  kChecking,
};

struct LinkOptions {
  Linking linking = Linking::kStrict;
  std::vector<std::string> catalogs;  // Asked before the session's.
  // The member of a container whose place the schema takes. Links that find nothing else resolve in that container.
  std::string replaced;
  std::map<std::string, std::string> by_namespace;  // Files for the imports that find none of their own.
  std::vector<std::string> extensions;              // They are read as if the schema imported them.
  bool keeps_idioms = false;                        // For a tree that is written back. See soap_idioms.h.
  std::string tree;                                 // The folder in which copies of remote files lie, if it is known.
};

struct SchemaFiles {
  std::deque<SchemaFile> files;  // The first is the one that the user named.
  std::vector<MissingImport> missing;
  XsdVersion version = XsdVersion::k10;  // The session's, or else the least that has all the files' constructs.
  bool is_version_given = false;

  // A link resolves by its relative path, and then by the catalogs and a catalog.xml beside the schema. An import
  // without a location then takes the only schema beside it that has its namespace, and a remote link its copy in
  // the schema's own tree. Last comes a built-in schema.
  static std::shared_ptr<const SchemaFiles> load(const Session& session, Document main,
                                                 const LinkOptions& options = {});
  static std::shared_ptr<const SchemaFiles> load(const Session& session, const std::string& path,
                                                 const LinkOptions& options = {});

  const SchemaFile& main() const { return files.front(); }
};

bool is_xsd(const xmlNode* node, std::string_view local);

// Those that its xs:import elements name, and those of the components that it refers to.
std::set<std::string> imported_namespaces(const Document& schema);
std::set<std::string> referenced_namespaces(const Document& schema);

// Of an element of a schema file: whether its value names other components.
bool holds_references(const xmlAttr* attribute);

}  // namespace xsdlift::xml
