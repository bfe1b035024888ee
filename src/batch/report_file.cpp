#include "batch/report_file.h"

#include "report/json.h"

namespace xsdlift::batch {

std::string report_line(const Result& result) {
  const migrate::MigrationResult& outcome = result.outcome;
  report::Json line = report::versioned_json();
  line["path"] = result.entry.label;
  line["status"] = migrate::name_of(outcome.status);
  line["round_trip"] = outcome.round_trip == migrate::RoundTrip::kNone
                           ? report::Json()
                           : report::Json(migrate::name_of(outcome.round_trip));
  line["changes"] = outcome.changes;
  line["warnings"] = report::Json::array();
  for (const Warning& each : outcome.warnings) line["warnings"].push_back(each.line());
  line["error"] = outcome.error.empty() ? report::Json() : report::Json(outcome.error);
  for (const migrate::MissingValue& each : outcome.missing)
    line["missing"].push_back({{"field", each.field}, {"key", each.key}});
  line["id"] =
      result.entry.name.location.empty() && result.content_id.empty() ? report::Json() : report::Json(result.id());
  if (!result.stale_copy.empty()) line["stale_copy"] = result.stale_copy;
  return report::dump(line, -1);
}

bool is_report(std::string_view start) {
  const std::string_view first = start.substr(0, start.find('\n'));
  return first.starts_with(R"({"format_version":1,"path":)") &&
         first.find(R"(,"round_trip":)") != std::string_view::npos;
}

}  // namespace xsdlift::batch
