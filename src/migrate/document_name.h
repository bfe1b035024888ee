#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xsdlift::migrate {

struct DocumentName {
  // A folder or an archive may hold any file. A table and a server should hold only XML.
  enum class Origin { kFile, kRow, kServer };

  std::string path;      // As the user reached it; for messages.
  std::string location;  // The same, however it was reached: for a file, its canonical path. Empty for a pipe.
  std::string relative;  // Below the argument that led to it.
  std::string folder;    // The canonical path of that argument, if it is a folder that the run takes whole.
  Origin origin = Origin::kFile;

  // What a worksheet or a report knows it by. A document without a location is known by its content.
  std::string id(std::string_view bytes) const;
  // The relative paths by which a worksheet may also name it, longest first. Each could mean another document too.
  std::vector<std::string> relative_keys() const;
};

}  // namespace xsdlift::migrate
