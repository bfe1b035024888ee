#include "lint/legality.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/files.h"
#include "base/text.h"
#include "lint/rules.h"
#include "schema/xsd_reader.h"

namespace xsdlift {
namespace {

constexpr size_t kMostBreachesShown = 3;

}  // namespace

std::vector<std::string> schema_warnings(const Schema& schema) {
  std::vector<std::string> warnings = import_warnings(schema);
  // The tests hold the built-in schemas to be legal.
  if (is_embedded(schema.file())) return warnings;

  std::set<std::pair<const xmlNode*, std::string>> breaches;
  for (const Rule& rule : all_rules()) {
    if (rule.severity != Rule::Severity::kError) continue;
    for (const Complaint& each : rule.complaints_about(schema)) {
      const std::string text = fmt::format("{} ({})", each.message, each.clause);
      if (!each.is_plain) throw Error(each.source.location(), fmt::format("{}; {}", text, each.remedy.advice));

      const bool is_new = breaches.emplace(each.source.node, each.clause).second;
      if (!is_new || breaches.size() > kMostBreachesShown) continue;
      warnings.push_back(fmt::format("{}: warning: the schema is not legal: {}", each.source.location().text(), text));
    }
  }

  if (breaches.size() <= kMostBreachesShown) return warnings;
  warnings.push_back(fmt::format("{}: warning: and {}; xsdlift lint lists them all", schema.file(),
                                 counted(breaches.size() - kMostBreachesShown, "more error")));
  return warnings;
}

}  // namespace xsdlift
