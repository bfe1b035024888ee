#include "batch/report_file.h"

#include "report/json.h"

namespace xsdlift {

std::string report_line(const Result& result) {
  const MigrationResult& outcome = result.outcome;
  Json line = versioned_json();
  line["path"] = result.entry.label;
  line["status"] = name_of(outcome.status);
  line["round_trip"] = outcome.round_trip == RoundTrip::kNone ? Json() : Json(name_of(outcome.round_trip));
  line["changes"] = outcome.changes;
  line["warnings"] = Json::array();
  for (const Warning& each : outcome.warnings) line["warnings"].push_back(each.line());
  line["error"] = outcome.error.empty() ? Json() : Json(outcome.error);
  for (const MissingValue& each : outcome.missing)
    line["missing"].push_back({{"field", each.field}, {"key", each.key}});
  line["id"] = result.entry.name.location.empty() && result.content_id.empty() ? Json() : Json(result.id());
  if (!result.stale_copy.empty()) line["stale_copy"] = result.stale_copy;
  return dump(line, -1);
}

bool is_report(std::string_view start) {
  const std::string_view first = start.substr(0, start.find('\n'));
  return first.starts_with(R"({"format_version":1,"path":)") &&
         first.find(R"(,"round_trip":)") != std::string_view::npos;
}

}  // namespace xsdlift
