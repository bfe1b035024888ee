#include <fmt/format.h>

#include <algorithm>
#include "base/paths.h"
#include "diff/file_pairs.h"
#include "report/diff/diff_formats.h"
#include "report/diff/diff_wording.h"
#include "report/sarif.h"

namespace xsdlift::report {
namespace {

Json as_json(const std::optional<changes::ChangeSide>& state) {
  if (!state) return nullptr;
  return {{"value", state->value}, {"file", state->where.file}, {"line", state->where.line}};
}

Json as_json(const prove::Judgement& judgement) {
  Json json{{"verdict", prove::name_of(judgement.verdict)}};
  if (!judgement.reason.empty()) json["reason"] = judgement.reason;
  if (judgement.witness.empty()) return json;
  json["witness"] = judgement.witness;
  json["witness_line"] = judgement.first_line;
  json["confirmed"] = judgement.confirmed;
  return json;
}

Json as_json(const diff::DocumentCount& tally) { return {{"count", tally.count}, {"examples", tally.examples}}; }

Json as_json(const diff::SchemaError& error) {
  Json json{{"id", error.id},
            {"rule", error.rule},
            {"file", error.where.file},
            {"line", error.where.line},
            {"message", error.message}};
  if (error.accepted) json["accepted"] = *error.accepted;
  return json;
}

void add_identity(Json& result, const std::string& id, const std::optional<std::string>& accepted) {
  result["partialFingerprints"] = {{"changeId/v1", id}};
  if (accepted)
    result["suppressions"] =
        Json::array({{{"kind", "external"}, {"status", "accepted"}, {"justification", *accepted}}});
}

}  // namespace

std::string diff_as_json(const diff::Comparison& comparison, const diff::Gate& gate) {
  Json json = versioned_json();
  for (const Direction direction : kDirections)
    json[prove::name_of(direction)] = prove::name_of(comparison.verdict(direction));
  Json changes = Json::array();
  for (const diff::JudgedChange& change : comparison.changes) {
    if (!gate.lists(change)) continue;
    Json entry{{"id", change.id},
               {"kind", change.kind},
               {"action", change.action()},
               {"path", change.path},
               {"message", change.message}};
    entry["old"] = as_json(change.sides[kOld]);
    entry["new"] = as_json(change.sides[kNew]);
    for (const Direction direction : kDirections)
      entry[prove::name_of(direction)] = as_json(change.judgements.at(direction));
    if (!change.former_ids.empty()) entry["former_ids"] = change.former_ids;
    if (change.accepted) entry["accepted"] = *change.accepted;
    if (comparison.impact) entry["documents"] = as_json(change.broken);
    changes.push_back(std::move(entry));
  }
  json["changes"] = std::move(changes);
  if (const auto& impact = comparison.impact) {
    json["documents"] = {{"valid", impact->valid},
                         {"broken", as_json(impact->broken)},
                         {"invalid_before", as_json(impact->invalid_before)},
                         {"other", impact->other}};
  }
  json["errors"] = Json::array();
  for (const diff::SchemaError& error : comparison.errors) json["errors"].push_back(as_json(error));
  json["warnings"] = comparison.warnings;
  return dump(json);
}

std::string diff_as_sarif(const SessionFiles& files, const diff::Comparison& comparison, const diff::Gate& gate) {
  // A code host can show only the files of the new version's folder.
  const auto in_new_version = [&](Location where) {
    const std::string& before = comparison.names[kOld];
    const bool is_old_file = files.is_folder(before) && where.file.starts_with(joined_path(before, ""));
    if (is_old_file)
      where.file = joined_path(comparison.names[kNew], where.file.substr(joined_path(before, "").size()));
    if (!is_builtin_path(where.file)) return where;

    const auto changed = std::ranges::find_if(comparison.files, [&](const diff::FilePair& each) {
      return !each.paths[kNew].empty() && !diff::have_same_bytes(files, each.paths);
    });
    return Location{changed == comparison.files.end() ? comparison.names[kNew] : changed->paths[kNew], 1};
  };

  SarifLog log(
      files, "xsdlift diff shows a document that breaks. If the change is meant, list its id in the file of --accept.");
  for (const diff::JudgedChange& change : comparison.changes) {
    if (!gate.lists(change)) continue;
    std::string message = fmt::format("{}: {}.", change.path, change.message);
    for (const Direction direction : kDirections) {
      message += fmt::format(" {}: {} ({}).", prove::name_of(direction), prove::name_of(change.verdict(direction)),
                             effect_phrase(comparison, change, direction));
    }
    const char* level = gate.catches(change)                                ? "error"
                        : gate.worst(change) == prove::Verdict::kCompatible ? "note"
                                                                            : "warning";
    Json& result =
        log.add(change.kind, fmt::format("A change of the kind '{}'", change.kind), level, message,
                in_new_version(change.sides[kNew] || change.around.file.empty() ? change.where() : change.around));
    if (change.sides[kOld])
      result["relatedLocations"] =
          Json::array({log.location(files.is_folder(comparison.names[kOld]) ? in_new_version(change.sides[kOld]->where)
                                                                            : change.sides[kOld]->where)});
    add_identity(result, change.id, change.accepted);
    result["properties"] = {{"path", change.path}, {"action", change.action()}};
    for (const Direction direction : kDirections)
      result["properties"][prove::name_of(direction)] = prove::name_of(change.verdict(direction));
  }

  for (const diff::SchemaError& error : comparison.errors) {
    add_identity(log.add(error.rule, "The new schema is not legal", "error", error.message, error.where), error.id,
                 error.accepted);
  }
  return log.text();
}

}  // namespace xsdlift::report
