// OASIS XML Catalogs 1.1. libxml2's own reader is not used: it reads past our limits, fetches further catalogs from
// servers, and passes over a damaged one in silence.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "xml/document.h"

namespace xsdlift::xml {

class Catalogs {
 public:
  struct Match {
    std::string target;  // A path, or an address that is no local file. Nothing need be there.
    Location entry;
  };
  struct Search {
    std::optional<Match> match;
    std::vector<std::string> consulted;  // Each catalog, with a remark if it is absent.
  };

  explicit Catalogs(const FileSystem& files) : files_(files) {}

  // Throws if the file cannot be read or is no catalog.
  void add(const std::string& path);
  // Read only when the others have no answer, and passed over if it is absent or another kind of document.
  void add_optional(const std::string& path) { first_files_.push_back(path); }

  // XSD does not say whether a schema's location or namespace is a system identifier, a URI or a public identifier.
  // So each catalog is asked for all three, in that order.
  Search resolve(const std::string& address);

 private:
  enum Kind : unsigned { kSystem = 1, kUri = 2, kPublic = 4 };
  // In the order in which they are tried.
  enum class Method { kWhole, kRewrite, kSuffix, kDelegate };

  struct Entry {
    Kind kind;
    Method method;
    std::string text;
    std::string target;
    Location where;
  };
  struct File {
    std::vector<Entry> entries;
    std::vector<std::string> next;
  };
  // One search.
  struct Query {
    std::string uri;
    std::string public_id;
    std::set<std::pair<std::string, unsigned>> visited;
    Search result;
  };

  const std::optional<File>& file_at(const std::string& path);
  void read(const Document& catalog, const xmlNode* element, std::string base, File& file) const;
  void search(const std::vector<std::string>& paths, unsigned& kinds, Query& query);
  bool search_entries(const File& file, Kind kind, Query& query);

  const FileSystem& files_;
  std::vector<std::string> first_files_;
  std::map<std::string, std::optional<File>> by_path_;
};

// "file:///a%20b" gives "/a b".
std::string path_of_address(std::string_view address);
// Whether it begins with a scheme other than "file:".
bool is_remote(std::string_view address);

}  // namespace xsdlift::xml
