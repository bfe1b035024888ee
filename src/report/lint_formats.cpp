#include "report/lint_formats.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "report/diff/diff_formats.h"

namespace xsdlift::report {

std::string lint_as_text(const std::vector<lint::LintFinding>& findings, const Style& style) {
  std::string text;
  size_t errors = 0;
  for (const lint::LintFinding& each : findings) {
    const bool is_error = each.rule->severity == lint::Rule::Severity::kError;
    errors += is_error ? 1 : 0;
    text += fmt::format("{}: {}: {} [{}]\n", one_line(each.place.where.text()),
                        style(is_error ? Style::Colour::kRed : Style::Colour::kYellow, each.rule->severity_name()),
                        one_line(each.cited_message()), each.rule->name);
    const std::string own = quote_line(each.place.line, each.place.where.line);
    const std::string other = each.related ? quote_line(each.related->line, each.related->where.line) : own;
    text += other == own ? own : each.related->where.line < each.place.where.line ? other + own : own + other;
    text += fmt::format("  fix{}: {}\n", each.fixable ? " (--fix does it)" : "", one_line(each.advice));
  }
  return text + fmt::format("{}, {}.\n", counted(errors, "error"), counted(findings.size() - errors, "warning"));
}

std::string lint_as_json(const std::vector<lint::LintFinding>& findings, const diff::Comparison* fixing) {
  Json json = versioned_json();
  json["findings"] = Json::array();
  for (const lint::LintFinding& each : findings) {
    Json entry{{"rule", each.rule->name},
               {"severity", each.rule->severity_name()},
               {"file", each.place.where.file},
               {"line", each.place.where.line},
               {"message", each.message},
               {"source", shorten(trim(each.place.line), 200)},
               {"fix", each.advice},
               {"fixable", each.fixable},
               {"clause", each.clause.empty() ? Json() : Json(each.clause)}};
    if (each.related) entry["related"] = {{"file", each.related->where.file}, {"line", each.related->where.line}};
    json["findings"].push_back(std::move(entry));
  }
  if (fixing) json["diff"] = diff_as_json(*fixing);
  return dump(json);
}

Annotations lint_as_annotations(const std::vector<lint::LintFinding>& findings) {
  Annotations all{"The message says how to fix it. --disable RULE switches the rule off."};
  for (const lint::LintFinding& each : findings) {
    all.list.push_back({std::string(each.rule->name), std::string(each.rule->summary),
                        std::string(each.rule->severity_name()),
                        fmt::format("{}. Fix: {}.", each.cited_message(), each.advice), each.place.where});
    if (each.related) all.list.back().related = each.related->where;
  }
  return all;
}

}  // namespace xsdlift::report
