#include "derive/folder.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"
#include "derive/text/own_parts.h"
#include "diff/file_pairs.h"
#include "migrate/migration.h"

namespace xsdlift::derive {
namespace {

namespace fs = std::filesystem;

constexpr const char* kXmlDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

constexpr const char* kAcceptFile = "accept.txt";

std::string attr(const std::string& name, const std::string& value) {
  return fmt::format(" {}=\"{}\"", name, escape_attribute(value));
}

std::string seal_of(std::string_view text) {
  return fmt::format("{}{:016x}. If that no longer fits, derive keeps a copy. -->\n", migrate::kDerivedMark,
                     stable_hash(text));
}

std::string sealed(const std::string& text) { return text + seal_of(text); }

// Copies the schema's files below `folder`, with a catalog for the links that are no relative paths.
std::string copy_schema(const FileSystem& inputs, const xml::SchemaFiles& schema, const std::string& folder,
                        std::map<std::string, std::string>& files) {
  std::vector<std::string> paths;
  for (const xml::SchemaFile& file : schema.files) {
    if (!is_builtin_path(file.document.file())) paths.push_back(file.document.file());
  }
  if (paths.empty()) return schema.main().document.file();
  std::map<std::string, fs::path> copies;
  const std::vector<std::string> names = diff::names_below_common_folder(inputs, paths);
  for (size_t at = 0; at < paths.size(); ++at)
    files[(copies[paths[at]] = fs::path(folder) / names[at]).string()] = inputs.read(paths[at]);
  const fs::path beside_main = copies.at(paths[0]).parent_path();
  std::set<std::string> entries;
  for (const xml::SchemaFile& file : schema.files) {
    for (const auto& [link, index] : file.links) {
      const std::string& target = schema.files[index].document.file();
      const std::string location(
          trim(xml::attribute(link, "schemaLocation").value_or(xml::attribute(link, "namespace").value_or(""))));
      if (is_builtin_path(target) ||
          (!location.starts_with('/') && inputs.beside(file.document.file(), location) == target))
        continue;
      entries.insert("  <uri" + attr("name", location) +
                     attr("uri", percent_encode(copies.at(target).lexically_relative(beside_main).string(), "/")) +
                     "/>\n");
    }
  }
  if (!entries.empty()) {
    files[(beside_main / "catalog.xml").string()] =
        fmt::format("{}<catalog xmlns=\"urn:oasis:names:tc:entity:xmlns:xml:catalog\">\n{}</catalog>\n",
                    kXmlDeclaration, fmt::join(entries, ""));
  }
  return copies.at(paths[0]).string();
}

std::string plan_text(const FileSystem& inputs, const prove::SchemaPair& pair, const AskedFields& fields,
                      std::map<std::string, std::string>& files) {
  const bool has_defects = pair.schema(kOld).has_defects_set_aside || pair.schema(kNew).has_defects_set_aside;
  std::string plan = fmt::format("{}<migration xmlns=\"{}\" format-version=\"1\"{}>\n", kXmlDeclaration,
                                 migrate::kMigrationNamespace, has_defects ? attr("defects", "set-aside") : "");
  plan += "  <from" + attr("schema", copy_schema(inputs, *pair.schema(kOld).files, "old", files)) + "/>\n";
  plan += "  <to" + attr("schema", copy_schema(inputs, *pair.schema(kNew).files, "new", files)) + "/>\n";
  plan += "  <up stylesheet=\"up.xsl\"/>\n  <down stylesheet=\"down.xsl\"/>\n";
  if (files.contains(kAcceptFile)) plan += "  <accept" + attr("file", kAcceptFile) + "/>\n";

  for (const auto& [field, asked] : fields) {
    plan += "  <field" + attr("name", field) + attr("expected", asked.expected) +
            (asked.suggestion.empty() ? "" : attr("suggestion", asked.suggestion)) + "/>\n";
  }
  return plan + "</migration>\n";
}

}  // namespace

DerivedFolder derived_stylesheets(const FileSystem& files, const Derivation& derivation, const std::string& path) {
  DerivedFolder folder;
  for (const auto& [name, stylesheet] :
       {std::pair("up.xsl", &derivation.up), std::pair("down.xsl", &derivation.down)}) {
    const std::string file = joined_path(path, name);
    const MergedStylesheet merged = with_own_parts(*stylesheet, files.is_file(file) ? files.read(file) : "", file);
    folder.files[name] = sealed(merged.text);
    if (merged.has_all_edits) folder.with_all_edits.insert(name);
    folder.warnings += merged.warnings;
  }
  return folder;
}

DerivedFolder derived_folder(const FileSystem& files, const Derivation& derivation, const std::string& path) {
  DerivedFolder folder = derived_stylesheets(files, derivation, path);
  folder.files[kLibraryFile] = sealed(library_text());
  if (!derivation.accepted.empty())
    folder.files[kAcceptFile] = sealed(account::accept_list_text({}) + derivation.accepted + "# ");
  const std::string plan = plan_text(files, *derivation.pair, derivation.fields_of_both, folder.files);
  folder.files[std::string(migrate::kPlanFile)] = sealed(plan);
  return folder;
}

bool is_unedited(const std::string& text) {
  const size_t length = seal_of("").size();
  return text.size() >= length && text.ends_with(seal_of(std::string_view(text).substr(0, text.size() - length)));
}

}  // namespace xsdlift::derive
