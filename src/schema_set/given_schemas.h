// The schemas among the files, folders and containers that a user names. Each is only skimmed here.
#pragma once

#include <optional>
#include <set>

#include "base/error.h"
#include "base/session.h"

namespace xsdlift::schema_set {

struct GivenSchema {
  std::string path;
  std::string ns;
  std::set<std::string>
      declared;  // The local names of its global elements and attributes, with those that it includes.
  std::set<std::string> imported;  // Namespaces.
  std::optional<Error> fault;      // Why it cannot be read.
  std::string damage_warning;      // For one that is read mended.

  bool may_declare(const std::string& name_ns, const std::string& local) const {
    return name_ns == ns && (fault || declared.contains(local));
  }
};

// Of a folder or a container, it leaves out the files that another one includes. Throws if one holds no schema.
std::vector<GivenSchema> schemas_named_by(SessionFiles& files, const std::vector<std::string>& paths);
// The same for files that were found in a folder, and may be of any kind.
std::vector<GivenSchema> schemas_among(SessionFiles& files, const std::vector<std::string>& paths);

}  // namespace xsdlift::schema_set
