// Finds a schema by its namespace among the files of one folder. IETF, OMA and ETSI publish imports without a location.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/file_system.h"

namespace xsdlift::xml {

class NeighbouringSchemas {
 public:
  explicit NeighbouringSchemas(const FileSystem& files) : files_(files) {}

  // The .xsd file beside `file` that has this target namespace, and that no other such file includes. None if there are
  // several.
  std::optional<std::string> only_schema_for(const std::string& ns, const std::string& file);

 private:
  using ByNamespace = std::map<std::string, std::vector<std::string>>;

  ByNamespace read_folder(const std::string& file) const;

  const FileSystem& files_;
  std::map<std::string, ByNamespace> folders_;
};

// None if the folder cannot be read, though a schema in it may be.
std::vector<std::string> readable_names_in(const FileSystem& files, const std::string& folder);

}  // namespace xsdlift::xml
