#include "lint/legality.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "language/pattern.h"
#include "lint/rules.h"
#include "schema/set_aside.h"
#include "schema/xsd_reader.h"

namespace xsdlift::lint {
namespace {

constexpr size_t kMostViolationsShown = 3;

std::vector<schema::Defect> unclear_parts(const Schema& schema, const std::vector<Violation>& violations) {
  std::vector<schema::Defect> unclear;
  std::ranges::copy_if(schema.defects, std::back_inserter(unclear), &schema::Defect::fatal);
  for (const auto& [rule, each] : violations) {
    if (!each.is_plain) unclear.push_back({.source = each.source, .message = each.message});
  }
  for (const language::PatternDefect& each : language::find_pattern_defects(schema)) {
    if (!each.is_plain) unclear.push_back({.source = each.source, .message = each.message});
  }
  return unclear;
}

}  // namespace

std::vector<Violation> violations_in(const Schema& schema) {
  std::vector<Violation> violations;
  if (is_builtin_path(schema.file())) return violations;

  std::set<std::pair<const xmlNode*, std::string>> seen;
  for (const Rule& rule : schema_rules()) {
    if (rule.severity != Rule::Severity::kError) continue;
    for (Diagnostic& each : rule.diagnostics_for(schema)) {
      if (seen.emplace(each.source.node, each.clause).second) violations.push_back({rule.name, std::move(each)});
    }
  }
  return violations;
}

LenientSchema read_setting_aside(const std::shared_ptr<const xml::SchemaFiles>& files, const schema::Reading& reading) {
  LenientSchema read{schema::read_schema_leniently(files, reading)};
  read.violations = violations_in(read.schema);

  std::optional<Schema> as_written;
  if (reading.move && !read.violations.empty())
    read.violations =
        violations_in(as_written.emplace(schema::read_schema_leniently(files, {{}, reading.least_version})));
  // A schema of XSD 1.0 that is only compared with one of 1.1 need not keep the stricter rules.
  if (read.schema.version != files->version && !read.violations.empty()) {
    const std::vector<Violation> own = violations_in(schema::read_schema_leniently(files));
    std::erase_if(read.violations, [&](const Violation& each) {
      return std::ranges::none_of(
          own, [&](const Violation& other) { return other.diagnostic.source.node == each.diagnostic.source.node; });
    });
  }
  schema::set_aside(read.schema, unclear_parts(as_written ? *as_written : read.schema, read.violations));
  return read;
}

bool sets_defects_aside(const Session& session, const std::string& path) {
  return session.files.containers.find(path) != nullptr;
}

Schema load_for_use(const Session& session, const std::string& path, bool is_asked_to_set_aside) {
  if (!is_asked_to_set_aside && !sets_defects_aside(session, path)) return schema::load_schema(session, path);
  return read_setting_aside(xml::SchemaFiles::load(session, path)).schema;
}

std::vector<std::string> schema_warnings(const Schema& schema) {
  std::vector<std::string> warnings = schema::import_warnings(schema);
  for (const xml::SchemaFile& file : schema.files->files) {
    if (!file.excluded_lines.empty() && !xml::has_child_elements(file.document.root()))
      warnings.push_back(file.document.file() +
                         ": warning: its vc: attributes exclude all of it from this version of XSD");
  }
  const std::vector<Violation> violations = violations_in(schema);
  for (size_t at = 0; at < violations.size(); ++at) {
    const Diagnostic& each = violations[at].diagnostic;
    if (!each.is_plain && !schema.has_defects_set_aside)
      throw Error(each.source.location(), fmt::format("{}; {}", violations[at].text(), each.fix_hint.advice));
    if (at >= kMostViolationsShown) continue;
    warnings.push_back(
        fmt::format("{}: warning: the schema is not legal: {}", each.source.location().text(), violations[at].text()));
  }

  if (violations.size() <= kMostViolationsShown) return warnings;
  warnings.push_back(fmt::format("{}: warning: and {}; xsdlift lint lists them all", schema.file(),
                                 counted(violations.size() - kMostViolationsShown, "more error")));
  return warnings;
}

}  // namespace xsdlift::lint
