#include "batch/survey/survey.h"

#include <fmt/format.h>

#include <numeric>

#include "base/text.h"
#include "report/terminal.h"

namespace xsdlift::batch {
namespace {

constexpr size_t kMostKinds = 500;
constexpr size_t kMostSkippedNamed = 3;
constexpr const char* kRowFormat = "{:>7} {:>7} {:>7} {:>7} {:>10}  {}\n";

}  // namespace

size_t Survey::Kind::files() const { return std::accumulate(statuses.begin(), statuses.end(), size_t{0}); }

void Survey::add(const Validation& result) {
  const bool is_skipped = result.status == Validation::Status::kSkipped;
  std::string name = result.root.expanded();
  if (result.root.empty()) name = is_skipped ? "(not XML)" : "(damaged or unreadable)";
  if (kinds_.size() >= kMostKinds && !kinds_.contains(name)) name = "(other roots)";

  Kind& kind = kinds_[name];
  ++kind.statuses.at(static_cast<size_t>(result.status));
  if (result.migration) ++kind.migration[*result.migration];
  for (const std::string& path : result.valid_under) ++kind.accepted_by[path];
  if (is_skipped && kind.first_skipped.size() < kMostSkippedNamed) kind.first_skipped.push_back(result.file);
}

size_t Survey::count(Validation::Status status) const {
  size_t count = 0;
  for (const auto& [name, kind] : kinds_) count += kind.count(status);
  return count;
}

std::string Survey::name_of_schema(const std::string& path) const {
  for (const migrate::Migration& each : migrations_.all()) {
    if (is_builtin_path(path) && each.plan.from == path) return each.plan.from_label;
    if (is_builtin_path(path) && each.plan.to == path) return each.plan.to_label;
  }
  return path;
}

std::vector<std::string> Survey::notes_on(const Kind& kind, bool has_root) const {
  std::vector<std::string> notes;
  for (const auto& [path, count] : kind.accepted_by)
    notes.push_back(fmt::format("{} valid under {}", count, name_of_schema(path)));
  if (const size_t count = kind.count(Validation::Status::kUnchecked))
    notes.push_back(fmt::format("{} not checked, for a fault in the schema", count));
  if (const size_t count = kind.count(migrate::Status::kNeedsInput))
    notes.push_back(fmt::format("{} would wait for a value in migrate", count));
  if (const size_t count = kind.count(migrate::Status::kFailed))
    notes.push_back(fmt::format("{} would fail in migrate", count));

  const size_t unnamed = kind.count(Validation::Status::kSkipped) - kind.first_skipped.size();
  for (const std::string& path : kind.first_skipped) notes.push_back((has_root ? "no schema: " : "skipped: ") + path);
  if (unnamed > 0) notes.push_back(fmt::format("and {} more; --format json lists them all", unnamed));
  return notes;
}

std::string Survey::table() const {
  using enum Validation::Status;
  std::string text = fmt::format(kRowFormat, "Files", "Valid", "Invalid", "Skipped", "To migrate", "Root");
  for (const bool has_root : {true, false}) {
    for (const auto& [name, kind] : kinds_) {
      if (name.starts_with('(') == has_root) continue;
      const size_t to_migrate = kind.count(migrate::Status::kMigrated) + kind.count(migrate::Status::kNeedsInput);
      text += fmt::format(kRowFormat, kind.files(), kind.count(kValid), kind.count(kInvalid), kind.count(kSkipped),
                          kind.migration.empty() ? "-" : std::to_string(to_migrate), report::one_line(name));
      for (const std::string& note : notes_on(kind, has_root))
        text += fmt::format(kRowFormat, "", "", "", "", "", "  " + report::one_line(note));
    }
  }
  return text;
}

report::Json Survey::json() const {
  report::Json list = report::Json::array();
  for (const auto& [name, kind] : kinds_) {
    report::Json json{{"root", name.starts_with('(') ? report::Json() : report::Json(name)}, {"files", kind.files()}};
    for (size_t at = 0; at < kind.statuses.size(); ++at)
      json[schema_set::kValidationStatusNames.at(at)] = kind.statuses.at(at);
    json["valid_under"] = kind.accepted_by;
    json["migrate"] = report::Json::object();
    for (const auto& [status, count] : kind.migration) json["migrate"][std::string(migrate::name_of(status))] = count;
    list.push_back(std::move(json));
  }
  return list;
}

}  // namespace xsdlift::batch
