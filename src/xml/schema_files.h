// The files that make up one schema, found without a network.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "xml/catalog.h"

namespace xsdlift {

constexpr size_t kMaxSchemaFiles = 5000;

struct SchemaFile {
  Document document;
  // The namespace that its declarations go into: its own, or for a chameleon that of the including file.
  std::string target_namespace;
  bool chameleon = false;
  // For each xs:include, xs:import and xs:redefine that was resolved, the index of its file.
  std::map<const xmlNode*, size_t> links;
};

struct MissingImport {
  std::string ns;
  std::string location;
  Location where;
  std::string path_tried;
  std::vector<std::string> catalogs_tried;
  std::optional<Catalogs::Match> dead_entry;  // It matched, and leads to no file.

  bool is_include = false;
  std::string fault;        // Why a file that is there cannot be used.
  std::string fingerprint;  // Of that file's bytes.

  // Names the file, and says what was tried and how to supply it.
  std::string advice() const;
};

enum class Linking {
  kStrict,
  // For comparing. A linked file that cannot be used counts as missing, and an import whose file is not there may
  // resolve as one without a location does. The trees keep no layout, comments or documentation.
  kLenient,
};

struct SchemaFiles {
  std::deque<SchemaFile> files;  // The first is the one that the user named.
  std::vector<MissingImport> missing;

  // A link resolves by its relative path; then by `catalogs`, XML_CATALOG_FILES and a catalog.xml beside the
  // schema. An import without a location then takes the one schema beside it that has its namespace. The last resort is
  // a built-in schema.
  static SchemaFiles load(const std::string& path, const std::vector<std::string>& catalogs = {});

  // If `main` takes the place of the schema `replaced` in a container, it finds there what it does not find itself.
  static SchemaFiles load(Document main, const std::vector<std::string>& catalogs, Linking linking = Linking::kStrict,
                          const std::string& replaced = "");

  const SchemaFile& main() const { return files.front(); }
};

bool is_xsd(const xmlNode* node, std::string_view local);

}  // namespace xsdlift
