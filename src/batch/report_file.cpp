#include "batch/report_file.h"

#include "report/json.h"

namespace xsdlift::batch {

namespace {

void add_hashes(const Pair<std::string>& sha256, report::Json& line) {
  line["sha256_before"] = report::or_null(sha256[kOld]);
  line["sha256_after"] = report::or_null(sha256[kNew]);
}

report::Json texts_of(std::initializer_list<const account::AccountLines*> groups) {
  std::set<std::string> texts;
  for (const account::AccountLines* lines : groups) {
    for (const auto& [line, found] : *lines) texts.insert(line.text());
  }
  return texts;
}

}  // namespace

std::string report_line(const AuditedPair& pair) {
  const audit::AuditResult& result = pair.result;
  report::Json line = report::versioned_json();
  line["path"] = pair.entry().label;
  line["status"] = audit::name_of(result.status);
  line["error"] = report::or_null(result.error);
  line["differences"] = texts_of({&result.lines.refused, &result.lines.listed, &result.lines.expected});
  line["refused"] = texts_of({&result.lines.refused});
  line["undone"] = texts_of({&result.lines.undone});
  line["warnings"] = report::Json::array();
  for (const Warning& each : result.warnings) line["warnings"].push_back(each.line());
  line["path_after"] = pair.entries[kNew] ? report::Json(pair.entries[kNew]->label) : report::Json();
  add_hashes(pair.sha256, line);
  return report::dump(line, -1);
}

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
  line["error"] = report::or_null(outcome.error);
  for (const migrate::MissingValue& each : outcome.missing)
    line["missing"].push_back({{"field", each.field}, {"key", each.key}});
  line["id"] =
      result.entry.name.location.empty() && result.content_id.empty() ? report::Json() : report::Json(result.id());
  add_hashes(result.sha256, line);
  line["supplied"] = report::Json::array();
  for (const migrate::GivenValue& each : outcome.supplied)
    line["supplied"].push_back({{"field", each.field}, {"key", report::or_null(each.key)}, {"value", each.value}});
  if (!result.stale_copy.empty()) line["stale_copy"] = result.stale_copy;
  return report::dump(line, -1);
}

bool is_report(std::string_view start) {
  const std::string_view first = start.substr(0, start.find('\n'));
  return first.starts_with(R"({"format_version":1,"path":)") &&
         (first.find(R"(,"round_trip":)") != std::string_view::npos ||
          first.find(R"(,"differences":)") != std::string_view::npos);
}

}  // namespace xsdlift::batch
