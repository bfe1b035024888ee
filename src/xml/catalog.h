// OASIS XML catalogs. libxml2's own reader is not used: it reads past our limits, fetches further catalogs from
// servers, and passes over a damaged one in silence.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "xml/document.h"

namespace xsdlift {

class Catalogs {
 public:
  // Throws if the file cannot be read or is no catalog.
  void add(const std::string& path);
  // Read only when the others have no answer, and passed over if it is absent or another kind of document.
  void add_optional(const std::string& path) { waiting_.push_back(path); }

  // An existing local file for a system id, a URI or a namespace.
  std::optional<std::string> resolve(const std::string& address);

 private:
  struct Entry {
    enum class Match { kWhole, kStart, kEnd };
    Match match;
    std::string text;
    std::string target;
  };
  void read(const Document& catalog, const xmlNode* parent, const std::string& base);

  std::vector<Entry> entries_;
  std::vector<std::string> waiting_;
  std::set<std::string> opened_;
};

// "file:///a%20b" gives "/a b".
std::string path_of_address(std::string_view address);

}  // namespace xsdlift
