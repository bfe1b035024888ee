#include "extract/wsdl_files.h"

#include <set>

#include "base/text.h"
#include "xml/catalog.h"
#include "xml/local_copies.h"
#include "xml/neighbouring_schemas.h"

namespace xsdlift::extract {
namespace {

class ImportFinder {
 public:
  ImportFinder(const SessionFiles& files, const std::string& main) : files_(files), catalogs_(files) {
    catalogs_.add_optional(files.beside(main, "catalog.xml"));
  }

  std::optional<std::string> find(const std::string& importer, const std::string& location, const std::string& ns) {
    for (const std::string& spelling : {location, xml::path_of_address(location)}) {
      if (const std::string path = files_.beside(importer, spelling); files_.is_file(path)) return path;
    }
    const auto entry = catalogs_.resolve(location).match;
    if (entry && files_.is_file(entry->target)) return entry->target;
    if (!xml::is_remote(location) && !location.empty()) return std::nullopt;

    const std::optional<std::string> copy = xml::find_local_copy(files_, importer, "", location, {ns});
    return copy ? copy : only_neighbour(importer, ns);
  }

 private:
  // A service gives its parts addresses such as Orders.svc?wsdl=wsdl0, and whoever saves them picks other names.
  std::optional<std::string> only_neighbour(const std::string& importer, const std::string& ns) const {
    std::vector<std::string> found;
    for (const std::string& name : xml::readable_names_in(files_, files_.beside(importer, "."))) {
      const std::string path = files_.beside(importer, name);
      const bool is_other = files_.canonical(path) != files_.canonical(importer);
      if (lower_case(name).ends_with(".wsdl") && is_other && xml::has_target_namespace(files_, path, {ns}))
        found.push_back(path);
    }
    return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
  }

  const SessionFiles& files_;
  xml::Catalogs catalogs_;
};

}  // namespace

bool is_wsdl(const xmlNode* node, std::string_view local) {
  return xml::local_name(node) == local && xml::namespace_of(node) == xml::kWsdlNamespace;
}

WsdlFiles load_wsdl_files(const SessionFiles& files, Document main) {
  ImportFinder finder(files, main.file());
  std::set<std::string> seen{files.canonical(main.file())};
  WsdlFiles loaded;
  loaded.definitions.push_back(std::move(main));

  for (size_t next = 0; next < loaded.definitions.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    const Document& importer = loaded.definitions[next];
    for (const xmlNode* link : xml::child_elements(importer.root())) {
      if (!is_wsdl(link, "import")) continue;
      const std::string location = collapse(xml::attribute(link, "location").value_or(""));
      const std::string ns = collapse(xml::attribute(link, "namespace").value_or(""));
      const std::optional<std::string> path = finder.find(importer.file(), location, ns);
      const std::string name = location.empty() ? ns : location;
      if (!path)
        loaded.missing.push_back(
            {name, importer.locate(link), "cannot find '" + name + "'; save a copy beside the WSDL"});
      if (!path || !seen.insert(files.canonical(*path)).second) continue;

      try {
        Document imported = Document::load(files, *path);
        (is_wsdl(imported.root(), "definitions") ? loaded.definitions : loaded.schemas).push_back(std::move(imported));
      } catch (const Error& error) {
        loaded.missing.push_back({name, importer.locate(link), error.what()});
      }
    }
  }
  return loaded;
}

}  // namespace xsdlift::extract
