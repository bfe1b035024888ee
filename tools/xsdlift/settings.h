// xsdlift.toml, which has a table of long flags for each command.
#pragma once

#include "base/error.h"
#include "command.h"

namespace xsdlift::cli {

struct Setting {
  std::string flag;
  std::vector<std::string> values;  // A path is as seen from the working directory.
  Location where;
};

// The file in the working directory, or in the nearest folder above it. Empty if there is none.
std::string find_settings_file(const FileSystem& files);

// The settings for `command`. Throws if any table of the file has a fault.
std::vector<Setting> read_settings(const FileSystem& files, const std::string& path,
                                   const std::vector<Command>& commands, const std::string& command);

}  // namespace xsdlift::cli
