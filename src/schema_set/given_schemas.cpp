#include "schema_set/given_schemas.h"

#include <algorithm>

#include "base/text.h"
#include "extract/member_path.h"
#include "extract/pairing.h"
#include "xml/schema_files.h"

namespace xsdlift::schema_set {
namespace {

// For a file that is not well-formed, so that its documents are not taken for another kind.
std::string namespace_in_text(std::string_view text) {
  const size_t name = text.find("targetNamespace");
  const size_t open = text.find_first_of("\"'", name);
  if (open == std::string_view::npos) return "";
  return std::string(text.substr(open + 1, text.find(text[open], open + 1) - open - 1));
}

bool has_schema_ending(const std::string& path) {
  const std::string name = lower_case(path);
  return name.ends_with(".xsd") || name.ends_with(".wsdl") || name.ends_with(".docx") || name.ends_with(".zip");
}

class Skimmer {
 public:
  explicit Skimmer(SessionFiles& files) : files_(files) {}

  // Gives nothing if it is no XSD.
  std::optional<GivenSchema> skim_whole(const std::string& path) {
    std::optional<GivenSchema> schema = skimmed(path).schema;
    for (const std::string& part : schema ? parts_of(path, &File::linked) : std::set<std::string>{}) {
      const std::optional<GivenSchema>& included = known_.at(part).schema;
      if (!included) continue;
      schema->declared.insert(included->declared.begin(), included->declared.end());
      schema->imported.insert(included->imported.begin(), included->imported.end());
    }
    return schema;
  }

  std::vector<GivenSchema> among(const std::vector<std::string>& paths) {
    std::vector<extract::ContainedSchema> found;
    for (const std::string& path : paths) {
      if (!extract::is_container(files_, path)) {
        found.push_back({.path = path});
      } else if (lower_case(path).ends_with(".wsdl") || extract::has_schemas_inside(files_, path)) {
        std::ranges::move(extract::schemas_at(files_, path).schemas, std::back_inserter(found));
      }
    }
    return without_parts(found);
  }

  // Of files that include each other, the first stays.
  std::vector<GivenSchema> without_parts(const std::vector<extract::ContainedSchema>& found) {
    std::vector<GivenSchema> schemas;
    std::set<std::string> included;
    for (const extract::ContainedSchema& each : found) {
      const std::string identity = files_.canonical(each.path);
      std::optional<GivenSchema> schema =
          each.is_ddf || included.contains(identity) ? std::nullopt : skim_whole(each.path);
      if (!schema) continue;

      if (each.damage && each.is_mended) schema->damage_warning = each.damage_warning();
      schemas.push_back(std::move(*schema));
      std::set<std::string> parts = parts_of(each.path, &File::included);
      parts.erase(identity);
      included.merge(parts);
    }
    std::erase_if(schemas, [&](const GivenSchema& each) { return included.contains(files_.canonical(each.path)); });
    return schemas;
  }

 private:
  struct File {
    std::optional<GivenSchema> schema;
    std::vector<std::string> included;
    std::vector<std::string> linked;  // Also what it redefines, which stays a schema of its own.
  };

  const File& skimmed(const std::string& path) {
    const auto [entry, is_new] = known_.try_emplace(files_.canonical(path));
    if (!is_new) return entry->second;

    std::string bytes;
    try {
      bytes = files_.read(path);
      entry->second = skim(Document::parse(bytes, path));
    } catch (const Error& error) {
      entry->second.schema = {.path = path, .ns = namespace_in_text(bytes), .fault = error};
    }
    return entry->second;
  }

  File skim(const Document& document) const {
    if (!xml::is_xsd(document.root(), "schema")) return {};
    const auto value = [](const xmlNode* node, std::string_view name) {
      return collapse(xml::attribute(node, name).value_or(""));
    };

    GivenSchema schema{document.file(), value(document.root(), "targetNamespace")};
    File file;
    for (const xmlNode* child : xml::child_elements(document.root())) {
      const std::string_view tag = xml::local_name(child);
      if (tag == "element" || tag == "attribute") schema.declared.insert(value(child, "name"));
      if (tag == "import") schema.imported.insert(value(child, "namespace"));
      if (tag != "include" && tag != "redefine" && tag != "override") continue;

      const std::string part = files_.beside(document.file(), percent_decode(value(child, "schemaLocation")));
      if (!files_.is_file(part)) continue;
      file.linked.push_back(part);
      if (tag == "include") file.included.push_back(part);
    }
    file.schema = std::move(schema);
    return file;
  }

  // Canonical paths.
  std::set<std::string> parts_of(const std::string& path, std::vector<std::string> File::*links) {
    std::set<std::string> parts;
    for (std::vector<std::string> waiting{path}; !waiting.empty();) {
      const File& file = skimmed(waiting.back());
      waiting.pop_back();
      for (const std::string& part : file.*links) {
        if (parts.insert(files_.canonical(part)).second) waiting.push_back(part);
      }
    }
    return parts;
  }

  SessionFiles& files_;
  std::map<std::string, File> known_;
};

std::vector<GivenSchema> schemas_named_by(SessionFiles& files, const std::string& path, Skimmer& skimmer) {
  if (files.is_folder(path)) {
    std::vector<std::string> paths = files.files_below(path);
    std::erase_if(paths, std::not_fn(has_schema_ending));
    return skimmer.among(paths);
  }
  if (extract::container_named_by(files, path)) return skimmer.without_parts(extract::schemas_at(files, path).schemas);

  if (!files.is_file(path)) files.read(path);
  std::optional<GivenSchema> schema = skimmer.skim_whole(path);
  return {schema ? std::move(*schema) : GivenSchema{.path = path, .fault = Error({path}, "not an XML schema")}};
}

}  // namespace

std::vector<GivenSchema> schemas_named_by(SessionFiles& files, const std::vector<std::string>& paths) {
  Skimmer skimmer(files);
  std::vector<GivenSchema> all;
  std::set<std::string> seen;
  for (const std::string& path : paths) {
    std::vector<GivenSchema> schemas = schemas_named_by(files, path, skimmer);
    if (schemas.empty()) throw Error({path}, "no schema was found in it");
    for (GivenSchema& each : schemas) {
      if (seen.insert(files.canonical(each.path)).second) all.push_back(std::move(each));
    }
  }
  return all;
}

std::vector<GivenSchema> schemas_among(SessionFiles& files, const std::vector<std::string>& paths) {
  return Skimmer(files).among(paths);
}

}  // namespace xsdlift::schema_set
