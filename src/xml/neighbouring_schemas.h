// Finds a schema by its namespace among the files of one folder. IETF, OMA and ETSI publish imports without a location.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace xsdlift {

class NeighbouringSchemas {
 public:
  // The .xsd file beside `file` that has this target namespace, and that no other such file includes. None if there are
  // several.
  std::optional<std::string> only_schema_for(const std::string& ns, const std::string& file);

 private:
  using ByNamespace = std::map<std::string, std::vector<std::string>>;

  static ByNamespace read_folder(const std::string& file);

  std::map<std::string, ByNamespace> folders_;
};

}  // namespace xsdlift
