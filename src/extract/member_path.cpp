#include "extract/member_path.h"

namespace xsdlift::extract {

std::string member_prefix(const std::string& container, std::optional<TrackedChanges> tracked) {
  if (!tracked) return container + "!";
  return container + (tracked == TrackedChanges::kAccepted ? "!after!" : "!before!");
}

std::optional<std::string> container_named_by(const SessionFiles& files, const std::string& path) {
  if (is_container(files, path)) return path;
  if (files.exists(path) && !files.containers.find(path)) return std::nullopt;

  // The name of a folder or of the container may hold a '!' too.
  for (size_t mark = path.find('!'); mark != std::string::npos; mark = path.find('!', mark + 1)) {
    if (is_container(files, path.substr(0, mark))) return path.substr(0, mark);
  }
  return std::nullopt;
}

}  // namespace xsdlift::extract
