#include "lint/legality.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "lint/rules.h"
#include "schema/xsd_reader.h"

namespace xsdlift {
namespace {

constexpr size_t kMostBreachesShown = 3;

}  // namespace

std::vector<Breach> breaches_in(const Schema& schema) {
  std::vector<Breach> breaches;
  if (is_builtin_path(schema.file())) return breaches;

  std::set<std::pair<const xmlNode*, std::string>> seen;
  for (const Rule& rule : schema_rules()) {
    if (rule.severity != Rule::Severity::kError) continue;
    for (Complaint& each : rule.complaints_about(schema)) {
      if (seen.emplace(each.source.node, each.clause).second) breaches.push_back({rule.name, std::move(each)});
    }
  }
  return breaches;
}

std::vector<std::string> schema_warnings(const Schema& schema) {
  std::vector<std::string> warnings = import_warnings(schema);
  const std::vector<Breach> breaches = breaches_in(schema);
  for (size_t at = 0; at < breaches.size(); ++at) {
    const Complaint& each = breaches[at].complaint;
    if (!each.is_plain)
      throw Error(each.source.location(), fmt::format("{}; {}", breaches[at].text(), each.remedy.advice));
    if (at >= kMostBreachesShown) continue;
    warnings.push_back(
        fmt::format("{}: warning: the schema is not legal: {}", each.source.location().text(), breaches[at].text()));
  }

  if (breaches.size() <= kMostBreachesShown) return warnings;
  warnings.push_back(fmt::format("{}: warning: and {}; xsdlift lint lists them all", schema.file(),
                                 counted(breaches.size() - kMostBreachesShown, "more error")));
  return warnings;
}

}  // namespace xsdlift
