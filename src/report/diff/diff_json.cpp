
#include <algorithm>
#include "report/diff/diff_formats.h"
#include "report/diff/diff_wording.h"

namespace xsdlift::report {
namespace {

Json as_json(const std::optional<changes::ChangeSide>& state) {
  if (!state) return nullptr;
  return {{"value", state->value}, {"file", state->where.file}, {"line", state->where.line}};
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

}  // namespace

Json judgement_as_json(const prove::Judgement& judgement) {
  Json json{{"verdict", prove::name_of(judgement.verdict)}};
  if (!judgement.reason.empty()) json["reason"] = judgement.reason;
  if (judgement.witness.empty()) return json;
  json["witness"] = judgement.witness;
  json["witness_line"] = judgement.first_line;
  json["confirmed"] = judgement.confirmed;
  return json;
}

Json diff_as_json(const diff::Comparison& comparison, const diff::Gate& gate) {
  Json json = versioned_json();
  for (const Direction direction : kDirections)
    json[prove::name_of(direction)] = prove::name_of(comparison.verdict(direction));
  if (comparison.has_contracts) json["clients"] = prove::name_of(comparison.clients());
  json["bump"] = name_of(comparison.bump());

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
    for (const Answer& each : answers(comparison, change)) entry[each.question] = judgement_as_json(each.judgement);
    if (!change.other_places.empty()) entry["other_paths"] = change.other_places;
    if (!change.values.empty()) entry["values"] = change.values;
    for (const auto& [before, after] : change.namespaces)
      entry["namespaces"].push_back({{"old", before}, {"new", after}});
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
  return json;
}

}  // namespace xsdlift::report
