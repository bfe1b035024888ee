// Files that exist only in memory, such as the schemas of a Word file. `read_file` and `is_file` know them.
#pragma once

#include <string>
#include <vector>

namespace xsdlift {

struct MountedFile {
  std::string path;       // "spec.docx!7.2-config.xsd"
  std::string container;  // The file on disk.
  std::string name;       // "7.2-config.xsd"
  std::string text;
  std::vector<int> lines;  // For each of its lines, that of the container. Empty if the container has none.
  std::string bytes;       // `text`, with each line at its number, so that messages name the container's line.

  std::string group;  // Those of one group import each other by namespace.
  std::string ns;
  bool is_module = false;  // It includes no other.

  int line_in_text(int line) const;
};

// It stays until the program ends, or another takes its path.
void mount(MountedFile file);
// For a process that reads input after input, as a fuzzer does. No pointer to a mounted file may be in use.
void unmount_all();
// Null for any other path.
const MountedFile* mounted_file(const std::string& path);
// The others of its group that have this namespace, in their order.
std::vector<const MountedFile*> mounted_beside(const MountedFile& file, const std::string& ns);

}  // namespace xsdlift
