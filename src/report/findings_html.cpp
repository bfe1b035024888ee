#include "report/findings_html.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::report {
namespace {

constexpr size_t kMostCharactersQuoted = 200;

std::string card(std::string_view tone, std::string_view badge, const std::string& heading, const std::string& html) {
  return fmt::format(R"(<section class="finding {}"><h3><span class="badge">{}</span> {}</h3>{}</section>)", tone,
                     badge, as_markup_text(heading), html);
}

std::string quotation(const Location& where, const std::string& line) {
  const std::string place = "<p class=\"faint\">" + as_markup_text(where.text()) + "</p>";
  return is_blank(line) ? place
                        : place + "<pre>" + as_markup_text(shorten(trim(line), kMostCharactersQuoted)) + "</pre>";
}

std::string messages_as_html(const std::vector<schema_set::Message>& messages) {
  std::string html;
  for (const schema_set::Message& each : messages)
    html += "<p>" + as_markup_text(each.text) + "</p>" + quotation(each.where, each.source_line);
  return html;
}

}  // namespace

std::string lint_as_html(const std::vector<lint::LintFinding>& findings) {
  const auto is_error = [](const lint::LintFinding& each) {
    return each.rule->severity == lint::Rule::Severity::kError;
  };
  const auto errors = static_cast<size_t>(std::ranges::count_if(findings, is_error));
  std::string html =
      fmt::format("<h2>{}, {}.</h2>", counted(errors, "error"), counted(findings.size() - errors, "warning"));
  for (const bool of_errors : {true, false}) {
    for (const lint::LintFinding& each : findings) {
      if (is_error(each) != of_errors) continue;
      html += card(of_errors ? "breaking" : "risky", each.rule->severity_name(), each.cited_message(),
                   quotation(each.place.where, each.place.line) +
                       fmt::format(R"(<p>{}: {}. <span class="faint">[{}]</span></p>)",
                                   each.fixable ? "Fix, which can be made for you" : "Fix", as_markup_text(each.advice),
                                   each.rule->name));
    }
  }
  return html;
}

std::string verdicts_as_html(const std::vector<schema_set::DocumentVerdict>& verdicts) {
  using enum schema_set::DocumentVerdict::Status;
  const auto count = [&](auto status) {
    return std::ranges::count(verdicts, status, &schema_set::DocumentVerdict::status);
  };
  std::string html =
      fmt::format("<h2>{}: {} valid, {} invalid{}.</h2>", counted(verdicts.size(), "document"), count(kValid),
                  count(kInvalid), count(kUnchecked) > 0 ? fmt::format(", {} not checked", count(kUnchecked)) : "");
  for (const auto& [status, tone] :
       {std::pair(kInvalid, "breaking"), {kUnchecked, "unknown"}, {kValid, "compatible"}}) {
    for (const schema_set::DocumentVerdict& each : verdicts) {
      if (each.status != status) continue;
      const std::string_view name = schema_set::kValidationStatusNames.at(static_cast<size_t>(status));
      html += card(tone, name, each.file, messages_as_html(each.errors) + messages_as_html(each.warnings));
    }
  }
  return html;
}

}  // namespace xsdlift::report
