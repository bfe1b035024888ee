#include "derive/folder.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>

#include <algorithm>
#include "base/paths.h"
#include "base/text.h"
#include "derive/accepted_losses.h"
#include "derive/proposal_search.h"
#include "derive/stylesheet_text.h"
#include "diff/file_pairs.h"
#include "migrate/migration.h"

namespace xsdlift::derive {
namespace {

namespace fs = std::filesystem;

constexpr const char* kXmlDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

constexpr const char* kAcceptFile = "accept.txt";

std::string seal_of(std::string_view text) {
  return fmt::format("{}{:016x}. If that no longer fits, derive keeps a copy. -->\n", migrate::kDerivedMark,
                     stable_hash(text));
}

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

std::vector<std::string> check_applied(const Moves& moves) {
  std::vector<std::string> warnings;
  for (const Move& each : moves.all()) {
    if (each.was_applied) continue;
    if (each.was_reached) throw Error(each.request.where(), "the new schema has no such name in that place");
    warnings.push_back(each.request.where().text() +
                       ": warning: it has no effect, because a parent on its path is gone; rename or move that too");
  }
  return warnings;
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

DerivedFolder derive_folder(const FileSystem& files, const prove::SchemaPair& pair, const Requests& requests) {
  const auto name = [&](size_t side) {
    return fmt::format("the {} {}", side == kOld ? "old" : "new",
                       fs::path(pair.schema(side).file()).filename().string());
  };

  DerivedFolder folder;
  Moves moves(pair.schema(kOld), requests);
  AskedFields all_fields;
  for (const Direction direction : kDirections) {
    // The first plan shows which moves and fields need their paths to be told apart.
    XsltNames xslt_names(pair, direction);
    Additions additions(xslt_names);
    const DroppedValues dropped =
        direction == kBackward ? dropped_values(pair.schema(kOld), requests) : DroppedValues{};
    plan_rules(xslt_names, moves, additions, dropped);
    if (direction == kBackward) folder.warnings = check_applied(moves);
    moves.finish_first_pass();
    additions.reset_fields();

    const StylesheetPlan plan = plan_rules(xslt_names, moves, additions, dropped);
    const std::string heading = fmt::format(
        "From {} to {}. What this drops counts as lost: xsdlift migrate writes such a document only if the loss is "
        "accepted.",
        name(direction), name(1 - direction));
    folder.files[direction == kBackward ? "up.xsl" : "down.xsl"] =
        stylesheet_text(plan.rules, xslt_names, additions, heading);
    all_fields.insert(additions.fields().begin(), additions.fields().end());
    if (direction == kForward) break;

    const std::string accepted = accepted_lines(pair.schema(kOld), requests, plan.version_marks);
    if (!accepted.empty()) folder.files[kAcceptFile] = account::accept_list_text({}) + accepted + "# ";
    folder.fields = additions.fields();
    moves = moves.inverse();
  }

  folder.proposals = find_proposals(pair, requests);
  folder.files["migration.xml"] = plan_text(files, pair, all_fields, folder.files);
  for (const char* editable : {"migration.xml", "up.xsl", "down.xsl", kAcceptFile}) {
    if (folder.files.contains(editable)) folder.files[editable] += seal_of(folder.files[editable]);
  }
  return folder;
}

bool is_unedited(const std::string& text) {
  const size_t length = seal_of("").size();
  return text.size() >= length && text.ends_with(seal_of(std::string_view(text).substr(0, text.size() - length)));
}

}  // namespace xsdlift::derive
