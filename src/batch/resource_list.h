// RFC 4826 resource lists, which name documents and folders of an XCAP store.
#pragma once

#include <map>
#include <vector>

#include "base/error.h"

namespace xsdlift {

class Selection {
 public:
  explicit Selection(const std::string& path);

  // `relative` is a document's path in the store.
  bool selects(const std::string& relative);
  std::vector<std::string> warnings() const;

 private:
  struct Listed {
    std::string uri;
    Location where;
    bool matched = false;
  };
  std::vector<Listed> listed_;
  std::multimap<std::string, size_t, std::less<>> by_path_;
  std::vector<std::string> ignored_;
};

// A list is written in three parts, so that it never has to be held whole.
std::string resource_list_start();
std::string resource_list_entry(const std::string& relative);
std::string resource_list_end();

}  // namespace xsdlift
