// The user's copy of 3GPP's change request form. It may be an earlier request.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/file_system.h"
#include "report/review/cover.h"
#include "xml/document.h"

namespace xsdlift::report {

class RequestForm {
 public:
  // Throws if the file is no such form.
  RequestForm(const FileSystem& files, const std::string& path);

  // Its paragraphs and tables, with these values and no others. `values` has every field.
  std::string filled_in(const CoverValues& values) const;
  // The Relationship elements that its hyperlinks need.
  std::string relationships() const;
  const std::string& styles() const { return styles_; }

 private:
  struct Cell {
    std::vector<const xmlNode*> row;
    size_t index = 0;

    // Null past the end of the row.
    const xmlNode* beside(int offset) const;
  };

  void find_labels(const xmlNode* table);

  std::string path_;
  Document document_;
  std::string styles_;
  std::map<std::string, std::string> addresses_;  // Of the hyperlinks, by the ids of their relationships.
  std::vector<const xmlNode*> blocks_;            // From its first table to its last.
  std::map<std::string, Cell, std::less<>> labels_;
};

}  // namespace xsdlift::report
