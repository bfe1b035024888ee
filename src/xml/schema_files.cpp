#include "xml/schema_files.h"

#include <fmt/format.h>

#include "base/files.h"
#include "base/paths.h"
#include "base/text.h"
#include "xml/catalog.h"
#include "xml/library.h"

namespace xsdlift {
namespace {

// The embedded schema in schemas/common whose target namespace is `ns`.
std::optional<std::string> builtin_schema_for(const std::string& ns) {
  const std::string declaration = fmt::format("targetNamespace=\"{}\"", ns);
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.path.starts_with("builtin:/schemas/common/") && file.bytes.find(declaration) != std::string_view::npos) {
      return std::string(file.path);
    }
  }
  return std::nullopt;
}

std::string trimmed_attribute(const xmlNode* node, std::string_view name) {
  return std::string(trim(attribute(node, name).value_or("")));
}

class Loader {
 public:
  Loader(Document main, const std::vector<std::string>& catalogs) {
    const std::string path = main.file();
    initialise_libraries();
    for (const std::string& catalog : catalogs) catalogs_.add(catalog);
    const char* from_environment = std::getenv("XML_CATALOG_FILES");
    for (const std::string& address : split_words(from_environment ? from_environment : "")) {
      catalogs_.add_optional(path_of_address(address));
    }
    catalogs_.add_optional(path_beside(path, "catalog.xml"));
    open(path, "", std::move(main));
  }

  SchemaFiles load() {
    // Following a link adds files, so neither loop can hold an iterator.
    for (size_t next = 0; next < result_.files.size(); ++next) {  // NOLINT(modernize-loop-convert)
      SchemaFile& file = result_.files[next];
      for (const xmlNode* link : child_elements(file.document.root())) {
        if (is_xsd(link, "import")) follow_import(file, link);
        if (is_xsd(link, "include") || is_xsd(link, "redefine") || is_xsd(link, "override")) follow_include(file, link);
      }
      if (next + 1 == result_.files.size()) supply_builtin_schemas();
    }
    return std::move(result_);
  }

 private:
  size_t open(const std::string& path, const std::string& including_namespace, std::optional<Document> parsed = {}) {
    const std::string identity = is_embedded(path) ? path : canonical_path(path);
    for (const size_t index : opened_[identity]) {
      const SchemaFile& file = result_.files[index];
      const bool has_own_namespace = !file.chameleon && !file.target_namespace.empty();
      if (has_own_namespace || file.target_namespace == including_namespace) return index;
    }
    if (result_.files.size() == kMaxSchemaFiles) {
      throw Error({path}, fmt::format("the schema has more than the limit of {} files", kMaxSchemaFiles));
    }
    Document document = parsed ? std::move(*parsed) : Document::load(path);
    if (!is_xsd(document.root(), "schema")) {
      throw Error(document.locate(document.root()),
                  fmt::format("not an XML schema: the root element is '{}', not {{{}}}schema",
                              name_of(document.root()).expanded(), kXsdNamespace));
    }
    const std::string own = trimmed_attribute(document.root(), "targetNamespace");
    const bool chameleon = own.empty() && !including_namespace.empty();
    result_.files.push_back({std::move(document), chameleon ? including_namespace : own, chameleon});
    opened_[identity].push_back(result_.files.size() - 1);
    return result_.files.size() - 1;
  }

  std::optional<std::string> resolve(const SchemaFile& file, const std::string& location) {
    if (location.empty()) return std::nullopt;
    for (const std::string& spelling : {location, path_of_address(location), replace_all(location, "\\", "/")}) {
      const std::string path = path_beside(file.document.file(), spelling);
      if (is_file(path)) return path;
    }
    return catalogs_.resolve(location);
  }

  void link_to(SchemaFile& file, const xmlNode* link, size_t index, const std::string& expected_namespace) {
    const SchemaFile& linked = result_.files[index];
    if (linked.target_namespace != expected_namespace) {
      throw Error(file.document.locate(link),
                  fmt::format("{} has the target namespace '{}', but this xs:{} needs '{}'", linked.document.file(),
                              linked.target_namespace, local_name(link), expected_namespace));
    }
    file.links[link] = index;
  }

  void follow_include(SchemaFile& file, const xmlNode* link) {
    const std::string location = trimmed_attribute(link, "schemaLocation");
    if (const auto path = resolve(file, location)) {
      link_to(file, link, open(*path, file.target_namespace), file.target_namespace);
    } else {
      result_.missing.push_back({file.target_namespace, location, file.document.locate(link)});
    }
  }

  void follow_import(SchemaFile& file, const xmlNode* link) {
    const std::string ns = trimmed_attribute(link, "namespace");
    if (ns == kXsdNamespace) return;
    auto path = resolve(file, trimmed_attribute(link, "schemaLocation"));
    if (!path && !ns.empty()) path = catalogs_.resolve(ns);
    if (path) {
      link_to(file, link, open(*path, ""), ns);
    } else {
      open_imports_.emplace_back(&file, link);
    }
  }

  // Last, because another file may import the same namespace with a location that works.
  void supply_builtin_schemas() {
    for (const auto& [file, link] : std::exchange(open_imports_, {})) {
      const std::string ns = trimmed_attribute(link, "namespace");
      const auto loaded = std::find_if(result_.files.begin(), result_.files.end(),
                                       [&](const SchemaFile& other) { return other.target_namespace == ns; });
      if (loaded != result_.files.end()) {
        file->links[link] = static_cast<size_t>(loaded - result_.files.begin());
      } else if (const auto path = builtin_schema_for(ns)) {
        file->links[link] = open(*path, "");
      } else {
        result_.missing.push_back({ns, trimmed_attribute(link, "schemaLocation"), file->document.locate(link)});
      }
    }
  }

  Catalogs catalogs_;
  SchemaFiles result_;
  std::map<std::string, std::vector<size_t>> opened_;
  std::vector<std::pair<SchemaFile*, const xmlNode*>> open_imports_;
};

}  // namespace

std::string MissingImport::advice() const {
  if (location.empty()) {
    return fmt::format(
        "no schema file is given for the namespace '{}'; add a schemaLocation, or map the namespace "
        "to a file in a catalog (--catalog FILE)",
        ns);
  }
  const bool remote = location.find("://") != std::string::npos;
  return fmt::format(
      "cannot find '{}'; {} map it to a local file in a catalog (--catalog FILE, or catalog.xml beside "
      "the schema)",
      location, remote ? "nothing is downloaded, so" : "put the file there, or");
}

SchemaFiles SchemaFiles::load(const std::string& path, const std::vector<std::string>& catalogs) {
  return load(Document::load(path), catalogs);
}

SchemaFiles SchemaFiles::load(Document main, const std::vector<std::string>& catalogs) {
  return Loader(std::move(main), catalogs).load();
}

bool is_xsd(const xmlNode* node, std::string_view local) {
  return is_element(node) && local_name(node) == local && namespace_of(node) == kXsdNamespace;
}

}  // namespace xsdlift
