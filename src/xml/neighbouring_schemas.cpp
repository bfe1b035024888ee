#include "xml/neighbouring_schemas.h"

#include "base/paths.h"
#include "base/text.h"
#include "xml/schema_files.h"

namespace xsdlift::xml {

std::vector<std::string> readable_names_in(const FileSystem& files, const std::string& folder) {
  try {
    return files.names_in(folder);
  } catch (const Error&) {
    return {};
  }
}

NeighbouringSchemas::ByNamespace NeighbouringSchemas::read_folder(const std::string& file) const {
  ByNamespace found;
  std::set<std::string> included;
  for (const std::string& name : readable_names_in(files_, files_.beside(file, "."))) {
    const std::string path = files_.beside(file, name);
    if (!lower_case(path).ends_with(".xsd") || !files_.is_file(path)) continue;

    try {
      const Document document = Document::load(files_, path);
      if (!is_xsd(document.root(), "schema")) continue;
      found[std::string(trim(attribute(document.root(), "targetNamespace").value_or("")))].push_back(path);
      for (const xmlNode* link : child_elements(document.root())) {
        const auto location = is_xsd(link, "import") ? std::nullopt : attribute(link, "schemaLocation");
        if (location) included.insert(files_.canonical(files_.beside(path, *location)));
      }
    } catch (const Error&) {
      continue;  // Nothing has asked for this file.
    }
  }

  for (auto& [ns, paths] : found)
    std::erase_if(paths, [&](const std::string& each) { return included.contains(files_.canonical(each)); });
  return found;
}

std::optional<std::string> NeighbouringSchemas::only_schema_for(const std::string& ns, const std::string& file) {
  const auto [folder, is_new] = folders_.try_emplace(folder_of(file));
  if (is_new) folder->second = read_folder(file);

  const std::vector<std::string>& paths = folder->second[ns];
  return paths.size() == 1 && !ns.empty() ? std::optional(paths[0]) : std::nullopt;
}

}  // namespace xsdlift::xml
