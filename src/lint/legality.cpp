#include "lint/legality.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "lint/rules.h"
#include "schema/xsd_reader.h"

namespace xsdlift::lint {
namespace {

constexpr size_t kMostViolationsShown = 3;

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

std::vector<std::string> schema_warnings(const Schema& schema) {
  std::vector<std::string> warnings = schema::import_warnings(schema);
  const std::vector<Violation> violations = violations_in(schema);
  for (size_t at = 0; at < violations.size(); ++at) {
    const Diagnostic& each = violations[at].diagnostic;
    if (!each.is_plain)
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
