#include "derive/folder.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>

#include "base/files.h"
#include "base/paths.h"
#include "base/text.h"
#include "derive/stylesheet_text.h"
#include "diff/file_pairs.h"
#include "migrate/migration.h"

namespace xsdlift {
namespace {

namespace fs = std::filesystem;

constexpr const char* kXmlDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

std::string seal_of(std::string_view text) {
  return fmt::format("{}{:016x}. If that no longer fits, derive keeps a copy. -->\n", kDerivedMark, stable_hash(text));
}

bool is_unedited(const std::string& text) {
  const size_t length = seal_of("").size();
  return text.size() >= length && text.ends_with(seal_of(std::string_view(text).substr(0, text.size() - length)));
}

// Copies the schema's files below `folder`, with a catalog for the links that are no relative paths.
std::string copy_schema(const SchemaFiles& schema, const std::string& folder,
                        std::map<std::string, std::string>& files) {
  std::vector<std::string> paths;
  for (const SchemaFile& file : schema.files) {
    if (!is_embedded(file.document.file())) paths.push_back(file.document.file());
  }
  if (paths.empty()) return schema.main().document.file();
  std::map<std::string, fs::path> copies;
  const std::vector<std::string> names = names_below_common_folder(paths);
  for (size_t at = 0; at < paths.size(); ++at)
    files[(copies[paths[at]] = fs::path(folder) / names[at]).string()] = read_file(paths[at]);
  const fs::path beside_main = copies.at(paths[0]).parent_path();
  std::set<std::string> entries;
  for (const SchemaFile& file : schema.files) {
    for (const auto& [link, index] : file.links) {
      const std::string& target = schema.files[index].document.file();
      const std::string location(
          trim(attribute(link, "schemaLocation").value_or(attribute(link, "namespace").value_or(""))));
      if (is_embedded(target) || (!location.starts_with('/') && path_beside(file.document.file(), location) == target))
        continue;
      entries.insert("  <uri" + with("name", location) +
                     with("uri", percent_encode(copies.at(target).lexically_relative(beside_main).string(), "/")) +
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

}  // namespace

DerivedFolder derive_folder(const SchemaPair& pair, const std::vector<std::string>& renames) {
  DerivedFolder folder;
  Renames wanted(pair.schema(kOld), renames);
  AskedFields all_fields;
  const auto name = [&](size_t side) {
    return fmt::format("the {} {}", side == kOld ? "old" : "new",
                       fs::path(pair.schema(side).file()).filename().string());
  };
  for (const Direction direction : kDirections) {
    Dialect dialect(pair, direction);
    Additions additions(dialect);
    const std::deque<Step> steps = plan_steps(dialect, wanted, additions);
    folder.files[direction == kBackward ? "up.xsl" : "down.xsl"] =
        stylesheet_text(steps, dialect, additions,
                        fmt::format("From {} to {}. What this drops counts as lost: xsdlift migrate writes such a "
                                    "document only if it is told to allow loss.",
                                    name(direction), name(1 - direction)));
    all_fields.insert(additions.fields().begin(), additions.fields().end());
    if (direction == kForward) break;
    wanted.check_all_applied();
    folder.fields = additions.fields();
    folder.proposed_renames = wanted.proposals();
    wanted = wanted.inverse();
  }
  std::string plan =
      fmt::format("{}<migration xmlns=\"{}\" format-version=\"1\">\n", kXmlDeclaration, kMigrationNamespace);
  plan += "  <from" + with("schema", copy_schema(*pair.schema(kOld).files, "old", folder.files)) + "/>\n";
  plan += "  <to" + with("schema", copy_schema(*pair.schema(kNew).files, "new", folder.files)) + "/>\n";
  plan += "  <up stylesheet=\"up.xsl\"/>\n  <down stylesheet=\"down.xsl\"/>\n";
  for (const auto& [field, asked] : all_fields)
    plan += "  <field" + with("name", field) + with("expected", asked.expected) + "/>\n";
  folder.files["migration.xml"] = plan + "</migration>\n";
  for (const char* editable : {"migration.xml", "up.xsl", "down.xsl"})
    folder.files[editable] += seal_of(folder.files[editable]);
  return folder;
}

std::vector<std::string> write_folder(const DerivedFolder& folder, const std::string& path) {
  std::vector<std::string> kept;
  for (const auto& [name, bytes] : folder.files) {
    const std::string target = (fs::path(path) / name).string();
    const std::string present = is_plain_file(target) ? read_file(target) : bytes;
    if (present != bytes && !is_unedited(present)) {
      std::string copy = target + ".kept";
      for (int number = 2; status_of(copy, Links::kNotFollowed); ++number)
        copy = fmt::format("{}.kept-{}", target, number);
      write_file(kept.emplace_back(copy), present);
    }
    write_file(target, bytes);
  }
  return kept;
}

}  // namespace xsdlift
