#include "xml/neighbouring_schemas.h"

#include <filesystem>

#include "base/paths.h"
#include "base/text.h"
#include "xml/schema_files.h"

namespace xsdlift {

NeighbouringSchemas::ByNamespace NeighbouringSchemas::read_folder(const std::string& file) {
  ByNamespace found;
  std::set<std::string> included;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(path_beside(file, "."), error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string path = path_beside(file, entry->path().filename().string());
    if (!lower_case(path).ends_with(".xsd") || !is_file(path)) continue;

    try {
      const Document document = Document::load(path);
      if (!is_xsd(document.root(), "schema")) continue;
      found[std::string(trim(attribute(document.root(), "targetNamespace").value_or("")))].push_back(path);
      for (const xmlNode* link : child_elements(document.root())) {
        const auto location = is_xsd(link, "import") ? std::nullopt : attribute(link, "schemaLocation");
        if (location) included.insert(canonical_path(path_beside(path, *location)));
      }
    } catch (const Error&) {
      continue;  // Nothing has asked for this file.
    }
  }

  for (auto& [ns, paths] : found)
    std::erase_if(paths, [&](const std::string& each) { return included.contains(canonical_path(each)); });
  return found;
}

std::optional<std::string> NeighbouringSchemas::only_schema_for(const std::string& ns, const std::string& file) {
  const auto [folder, is_new] = folders_.try_emplace(folder_of(file));
  if (is_new) folder->second = read_folder(file);

  const std::vector<std::string>& paths = folder->second[ns];
  return paths.size() == 1 && !ns.empty() ? std::optional(paths[0]) : std::nullopt;
}

}  // namespace xsdlift
