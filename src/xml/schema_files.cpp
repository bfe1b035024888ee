#include "xml/schema_files.h"

#include <fmt/format.h>

#include <algorithm>
#include "base/paths.h"
#include "base/text.h"
#include "xml/catalog.h"
#include "xml/library.h"
#include "xml/local_copies.h"
#include "xml/neighbouring_schemas.h"
#include "xml/soap_idioms.h"
#include "xml/versioning.h"

namespace xsdlift::xml {
namespace {

// The embedded schema in schemas/common whose target namespace is `ns`.
std::optional<std::string> builtin_schema_for(const std::string& ns) {
  const std::string declaration = fmt::format("targetNamespace=\"{}\"", ns);
  for (const auto& [path, bytes] : builtin_files().all()) {
    if (path.starts_with("builtin:/schemas/common/") && bytes.find(declaration) != std::string::npos) return path;
  }
  return std::nullopt;
}

std::string trimmed_attribute(const xmlNode* node, std::string_view name) {
  return std::string(trim(attribute(node, name).value_or("")));
}

std::string fingerprint_of(const FileSystem& files, const std::string& path) {
  try {
    return std::to_string(stable_hash(files.read(path)));
  } catch (const Error&) {
    return path;
  }
}

// Layout and comments are a large part of a real schema's tree, and no comparison reads them.
void drop_layout(xmlNode* element) {
  for (xmlNode* next = element->children; next;) {
    xmlNode* child = std::exchange(next, next->next);
    if (child->type == XML_COMMENT_NODE || (is_text(child) && is_blank(view(child->content)))) {
      xmlUnlinkNode(child);
      xmlFreeNode(child);
    } else if (is_element(child)) {
      drop_layout(child);
    }
  }
}

// Listings have no file names. So an import goes by its namespace, and an include means the first module.
std::optional<std::string> schema_in_same_container(const ContainerFiles& containers, const std::string& path,
                                                    const MissingImport& link) {
  const ContainerMember* member = containers.find(path);
  if (!member) return std::nullopt;
  for (const ContainerMember* each : containers.siblings_of(*member, link.ns)) {
    if (!link.is_include || each->is_module) return each->path;
  }
  const std::vector<const ContainerMember*> chameleons = containers.siblings_of(*member, "");
  return link.is_include && chameleons.size() == 1 ? std::optional(chameleons[0]->path) : std::nullopt;
}

class Loader {
 public:
  Loader(const Session& session, Document main, const LinkOptions& options) : files_(session.files), options_(options) {
    const std::string path = main.file();
    result_.version = session.xsd_version.value_or(XsdVersion::k10);
    result_.is_version_given = session.xsd_version.has_value();
    initialise_libraries();
    for (const std::string& catalog : options.catalogs) catalogs_.add(catalog);
    for (const std::string& catalog : session.catalogs) catalogs_.add(catalog);
    for (const std::string& address : session.optional_catalogs) catalogs_.add_optional(path_of_address(address));
    for (const std::string& place : places_of(path)) catalogs_.add_optional(files_.beside(place, "catalog.xml"));
    open(path, "", std::move(main));
    if (files_.containers.find(options_.replaced)) opened_[files_.canonical(options_.replaced)] = {0};
  }

  SchemaFiles load() {
    follow_links(0);
    const size_t own_files = result_.files.size();
    for (size_t at = 0; at < own_files; ++at) before_extensions_.emplace(result_.files[at].target_namespace, at);
    for (const std::string& path : options_.extensions) open(path, "");
    follow_links(own_files);
    return std::move(result_);
  }

 private:
  // The files beside which the links of this one are looked for.
  std::vector<std::string> places_of(const std::string& path) const {
    const ContainerMember* member = files_.containers.find(path);
    if (member && !member->original.empty()) return {path, member->original};
    return {path};
  }

  void follow_links(size_t first) {
    // Following a link adds files, so neither loop can hold an iterator.
    for (size_t next = first; next < result_.files.size(); ++next) {
      SchemaFile& file = result_.files[next];
      for (const xmlNode* link : child_elements(file.document.root())) {
        if (is_xsd(link, "import")) follow_import(file, link);
        if (is_xsd(link, "include") || is_xsd(link, "redefine") || is_xsd(link, "override")) follow_include(file, link);
      }
      if (next + 1 == result_.files.size()) supply_builtin_schemas();
    }
  }

  size_t open(const std::string& path, const std::string& including_namespace, std::optional<Document> parsed = {}) {
    const std::string identity = files_.canonical(path);
    for (const size_t index : opened_[identity]) {
      const SchemaFile& file = result_.files[index];
      const bool has_own_namespace = !file.chameleon && !file.target_namespace.empty();
      if (has_own_namespace || file.target_namespace == including_namespace) return index;
    }
    if (result_.files.size() == kMaxSchemaFiles) {
      throw Error({path}, fmt::format("the schema has more than the limit of {} files", kMaxSchemaFiles));
    }
    Document document = parsed ? std::move(*parsed) : Document::load(files_, path);
    if (!is_xsd(document.root(), "schema")) {
      throw Error(document.locate(document.root()),
                  fmt::format("not an XML schema: the root element is '{}', not {{{}}}schema",
                              name_of(document.root()).expanded(), kXsdNamespace));
    }
    if (options_.linking == Linking::kLenient) drop_layout(xmlDocGetRootElement(document.tree()));
    if (!options_.keeps_idioms) rewrite_soap_idioms(document);
    const bool may_need_more = !result_.is_version_given && result_.version == XsdVersion::k10;
    if (may_need_more && find_newer_construct(document)) result_.version = XsdVersion::k11;
    std::vector<int> excluded_lines = apply_conditional_inclusion(document, result_.version);

    const std::string own = trimmed_attribute(document.root(), "targetNamespace");
    const bool chameleon = own.empty() && !including_namespace.empty();
    result_.files.push_back(
        {std::move(document), chameleon ? including_namespace : own, chameleon, {}, std::move(excluded_lines)});
    opened_[identity].push_back(result_.files.size() - 1);
    return result_.files.size() - 1;
  }

  // Gives the file. Otherwise it notes in `missing` what was tried.
  std::optional<std::string> resolve(const SchemaFile& file, MissingImport& missing, bool by_namespace) {
    const std::string& location = missing.location;
    std::vector<std::string> addresses;
    if (!location.empty()) {
      for (const std::string& spelling : {location, path_of_address(location), replace_all(location, "\\", "/")}) {
        for (const std::string& place : places_of(file.document.file())) {
          if (files_.is_file(files_.beside(place, spelling))) return files_.beside(place, spelling);
        }
      }
      addresses.push_back(location);
    }

    if (!location.empty() && !is_remote(location)) {
      missing.path_tried = files_.beside(file.document.file(), path_of_address(location));
      addresses.push_back("file://" + files_.absolute(missing.path_tried));
    }
    if (auto sibling = schema_in_same_container(files_.containers, file.document.file(), missing)) return sibling;
    if (by_namespace && !missing.ns.empty()) addresses.push_back(missing.ns);

    for (const std::string& address : addresses) {
      const Catalogs::Search search = catalogs_.resolve(address);
      if (search.match) {
        // A catalog of the work tree also serves a revision, which has its own version of each file.
        const std::string& target = search.match->target;
        for (const std::string& path : {std::string(revision_prefix(file.document.file())) + target, target}) {
          if (files_.is_file(path)) return path;
        }
      }
      for (const std::string& each : search.consulted) {
        if (std::ranges::count(missing.catalogs_tried, each) == 0) missing.catalogs_tried.push_back(each);
      }

      missing.entry_without_file = search.match;
      if (search.match) break;
    }
    return std::nullopt;
  }

  void link_to(SchemaFile& file, const xmlNode* link, const std::string& path, MissingImport missing) {
    const size_t known = result_.files.size();
    try {
      link_to(file, link, open(path, missing.is_include ? file.target_namespace : ""), missing.ns);
    } catch (const Error& error) {
      // The damage of a printed schema is a finding of its own.
      const bool goes_on = options_.linking == Linking::kLenient ||
                           (options_.linking == Linking::kChecking && files_.containers.find(path));
      if (!goes_on || known == kMaxSchemaFiles) throw;
      if (result_.files.size() > known) {
        opened_[files_.canonical(path)].pop_back();
        result_.files.pop_back();
      }
      missing.fault = error.what();
      missing.fingerprint = fingerprint_of(files_, path);
      result_.missing.push_back(std::move(missing));
    }
  }

  void link_to(SchemaFile& file, const xmlNode* link, size_t index, const std::string& expected_namespace) {
    const SchemaFile& linked = result_.files[index];
    if (linked.target_namespace != expected_namespace && options_.linking != Linking::kChecking) {
      throw Error(
          file.document.locate(link),
          fmt::format("{} has the target namespace '{}', but this xs:{} needs '{}' (src-{})", linked.document.file(),
                      linked.target_namespace, local_name(link), expected_namespace, local_name(link)));
    }
    file.links[link] = index;
  }

  void follow_include(SchemaFile& file, const xmlNode* link) {
    MissingImport missing{file.target_namespace, trimmed_attribute(link, "schemaLocation"), file.document.locate(link),
                          link};
    missing.is_include = true;
    if (const auto path = resolve(file, missing, false)) {
      link_to(file, link, *path, std::move(missing));
    } else if (const auto borrowed = schema_in_same_container(files_.containers, options_.replaced, missing)) {
      link_to(file, link, *borrowed, std::move(missing));
    } else if (const auto copy = local_copy(missing)) {
      link_to(file, link, *copy, std::move(missing));
    } else {
      result_.missing.push_back(std::move(missing));
    }
  }

  void follow_import(SchemaFile& file, const xmlNode* link) {
    MissingImport missing{trimmed_attribute(link, "namespace"), trimmed_attribute(link, "schemaLocation"),
                          file.document.locate(link), link};
    if (missing.ns == kXsdNamespace) return;

    if (const auto own = before_extensions_.find(missing.ns); own != before_extensions_.end()) {
      file.links[link] = own->second;
    } else if (const auto path = resolve(file, missing, true)) {
      link_to(file, link, *path, std::move(missing));
    } else if (missing.entry_without_file) {
      result_.missing.push_back(std::move(missing));
    } else {
      open_imports_.push_back({&file, link, std::move(missing)});
    }
  }

  std::optional<size_t> file_of_namespace(std::string_view ns) const {
    const auto found = std::ranges::find(result_.files, ns, &SchemaFile::target_namespace);
    return found == result_.files.end() ? std::nullopt
                                        : std::optional(static_cast<size_t>(found - result_.files.begin()));
  }

  std::optional<std::string> schema_beside(const SchemaFile& file, const MissingImport& missing) {
    const bool may_look = missing.location.empty() || options_.linking == Linking::kLenient;
    if (!may_look || missing.ns == kXmlNamespace || is_builtin_path(file.document.file())) return std::nullopt;
    for (const std::string& place : places_of(file.document.file())) {
      if (auto path = neighbours_.only_schema_for(missing.ns, place)) return path;
    }
    return std::nullopt;
  }

  std::optional<std::string> local_copy(const MissingImport& missing) const {
    const bool is_ours = missing.ns == kXmlNamespace || is_builtin_path(missing.where.file);
    if (!is_remote(missing.location) || is_ours || missing.entry_without_file) return std::nullopt;
    return find_local_copy(files_, result_.main().document.file(), options_.tree, missing.location,
                           {missing.ns, missing.is_include ? "" : missing.ns});
  }

  // Last, because another file may import the same namespace with a location that works.
  void supply_builtin_schemas() {
    const size_t followed = result_.files.size();
    for (auto& [file, link, missing] : std::exchange(open_imports_, {})) {
      if (const auto loaded = file_of_namespace(missing.ns)) {
        file->links[link] = *loaded;
      } else if (options_.by_namespace.contains(missing.ns)) {
        link_to(*file, link, options_.by_namespace.at(missing.ns), missing);
      } else if (const auto beside = schema_beside(*file, missing)) {
        link_to(*file, link, *beside, std::move(missing));
      } else if (const auto borrowed = schema_in_same_container(files_.containers, options_.replaced, missing)) {
        link_to(*file, link, *borrowed, std::move(missing));
      } else if (const auto copy = local_copy(missing)) {
        link_to(*file, link, *copy, std::move(missing));
      } else if (const auto path = builtin_schema_for(missing.ns)) {
        file->links[link] = open(*path, "");
      } else {
        result_.missing.push_back(std::move(missing));
      }
    }

    for (; searched_for_unimported_ < followed; ++searched_for_unimported_)
      supply_unimported(result_.files[searched_for_unimported_].document);
  }

  // Without the import this is not legal, but what it means is plain.
  void supply_unimported(const Document& document) {
    for (const std::string& ns : referenced_namespaces(document)) {
      const bool is_imported = file_of_namespace(ns) || std::ranges::count(result_.missing, ns, &MissingImport::ns) > 0;
      if (is_imported || ns.empty()) continue;
      if (ns == kXmlNamespace) open(builtin_schema_for(ns).value_or(""), "");
      if (options_.linking != Linking::kChecking) continue;

      std::optional<std::string> path = schema_in_same_container(files_.containers, document.file(), {ns});
      if (!path && options_.by_namespace.contains(ns)) path = options_.by_namespace.at(ns);
      if (path && has_target_namespace(files_, *path, {ns})) open(*path, "");
    }
  }

  struct OpenImport {
    SchemaFile* file;
    const xmlNode* link;
    MissingImport missing;
  };

  const SessionFiles& files_;
  const LinkOptions& options_;
  std::map<std::string, size_t> before_extensions_;  // A file for each namespace of the schema itself.

  Catalogs catalogs_{files_};
  NeighbouringSchemas neighbours_{files_};
  SchemaFiles result_;
  std::map<std::string, std::vector<size_t>> opened_;
  std::vector<OpenImport> open_imports_;
  size_t searched_for_unimported_ = 0;  // How many files.
};

}  // namespace

std::string MissingImport::advice() const {
  if (!fault.empty()) return fault;
  if (entry_without_file) {
    return fmt::format("the catalog entry at {} maps '{}' to {}, {}", entry_without_file->entry.text(),
                       location.empty() ? ns : location, entry_without_file->target,
                       is_remote(entry_without_file->target) ? "and nothing is downloaded" : "but no file is there");
  }

  std::vector<std::string> tried;
  if (!path_tried.empty()) tried.push_back("the path " + path_tried);
  for (const std::string& each : catalogs_tried) tried.push_back("the catalog " + each);

  std::string text = location.empty() ? fmt::format("no schema file is given for the namespace '{}'", ns)
                                      : fmt::format("cannot find '{}'", location);
  if (is_remote(location)) text += ", and nothing is downloaded";
  if (!tried.empty()) text += "; tried " + join_some(tried, 8);

  const std::string_view name = last_step_of(location);
  return fmt::format(
      "{}; {}write <uri name=\"{}\" uri=\"{}\"/> in a catalog (--catalog FILE, or catalog.xml beside the schema)", text,
      location.empty()     ? "add a schemaLocation, or "
      : path_tried.empty() ? "save a copy, and "
                           : "put the file there, or ",
      escape_attribute(location.empty() ? ns : location),
      escape_attribute(name.ends_with(".xsd") ? name : "local.xsd"));
}

std::shared_ptr<const SchemaFiles> SchemaFiles::load(const Session& session, Document main,
                                                     const LinkOptions& options) {
  return std::make_shared<const SchemaFiles>(Loader(session, std::move(main), options).load());
}

std::shared_ptr<const SchemaFiles> SchemaFiles::load(const Session& session, const std::string& path,
                                                     const LinkOptions& options) {
  return load(session, Document::load(session.files, path), options);
}

bool is_xsd(const xmlNode* node, std::string_view local) {
  return is_element(node) && local_name(node) == local && namespace_of(node) == kXsdNamespace;
}

std::set<std::string> imported_namespaces(const Document& schema) {
  std::set<std::string> namespaces;
  for (const xmlNode* each : child_elements(schema.root())) {
    if (is_xsd(each, "import")) namespaces.insert(trimmed_attribute(each, "namespace"));
  }
  return namespaces;
}

std::set<std::string> referenced_namespaces(const Document& schema) {
  std::set<std::string> namespaces;
  for (const xmlNode* element = schema.root(); element; element = next_element(element)) {
    for (const xmlAttr* each = element->properties; each; each = each->next) {
      if (!holds_references(each) || namespace_of(element) != kXsdNamespace) continue;
      for (const std::string& word : split_words(value_of(each))) {
        if (const std::optional<QName> name = resolve_name(element, word)) namespaces.insert(name->ns);
      }
    }
  }
  namespaces.erase(std::string(kXsdNamespace));
  return namespaces;
}

bool holds_references(const xmlAttr* attribute) {
  constexpr std::array<std::string_view, 7> kNames{
      "type", "ref", "base", "itemType", "memberTypes", "substitutionGroup", "refer"};
  return !attribute->ns && std::ranges::count(kNames, local_name(attribute)) > 0;
}

}  // namespace xsdlift::xml
