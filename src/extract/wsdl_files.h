// A WSDL 1.1 file, and those that it imports.
#pragma once

#include <deque>
#include <vector>

#include "base/error.h"
#include "base/session.h"
#include "xml/document.h"

namespace xsdlift::extract {

struct WsdlFiles {
  std::deque<Document> definitions;  // The first is the one that was named.
  std::deque<Document> schemas;      // XSD files that a wsdl:import names.

  struct Missing {
    std::string location;
    Location where;
    std::string reason;
  };
  std::vector<Missing> missing;
};

bool is_wsdl(const xmlNode* node, std::string_view local);

// An import resolves by its path, by a catalog.xml beside `main`, by its copy in the same tree, or else by being the
// only WSDL file of its namespace beside `main`.
WsdlFiles load_wsdl_files(const SessionFiles& files, Document main);

}  // namespace xsdlift::extract
