#include "lint_run/example_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.h"
#include "extract/examples.h"
#include "extract/member_path.h"
#include "schema_set/document_verdict.h"

namespace xsdlift::lint_run {
namespace {

using enum lint::Rule::Severity;
constexpr auto kExampleRules = std::to_array<lint::Rule>({
    {"malformed-example", kError, "An example in a specification is not well-formed XML"},
    {"invalid-example", kError, "An example is not valid under the specification's schemas"},
    {"unchecked-example", kWarning, "A defect of the schema keeps an example from being checked"},
});
constexpr size_t kMostFaultsOfAnExample = 10;

bool has_ellipsis(std::string_view text) {
  return text.find("...") != std::string_view::npos || text.find("\u2026") != std::string_view::npos;
}

// An ellipsis in place of elements, and not within a value.
bool is_abridged(const std::string& text) {
  return std::ranges::any_of(split_lines(text), [](std::string_view line) {
    const bool has_markup = line.find_first_of("<>") != std::string_view::npos;
    return has_ellipsis(line) && (!has_markup || trim(line).starts_with("<!--"));
  });
}

struct ExampleCheck {
  const extract::Example& example;
  const std::string& path;
  std::vector<lint::LintFinding>& findings;

  void add(const lint::Rule& rule, const Location& where, const std::string& text, const char* advice,
           const std::string& clause = "") const {
    const std::string_view line = xml::line_at(example.text, where.line);
    if (has_ellipsis(line)) return;
    const std::string place = example.clause.empty() ? "" : " in " + extract::clause_label(example.clause);
    findings.push_back({.rule = &rule,
                        .place = {where, std::string(line)},
                        .message = fmt::format("the example{} is {}", place, text),
                        .advice = advice,
                        .clause = clause});
  }

  void run(schema_set::SchemaSet& schemas) const {
    const auto& [malformed, invalid, unchecked] = kExampleRules;
    if (is_abridged(example.text)) return;
    try {
      Document::parse(example.text, path);
    } catch (const Error& error) {
      return add(malformed, error.where(), error.cause(), "correct the line in the document");
    }

    schema_set::DocumentVerdict verdict = schema_set::validate_bytes(schemas, path, example.text, false);
    verdict.errors.resize(std::min(verdict.errors.size(), kMostFaultsOfAnExample));
    for (const schema_set::Message& each : verdict.errors)
      add(invalid, each.where, "not valid: " + each.text, "correct the example, or else the schema", each.clause);
    if (verdict.status == schema_set::DocumentVerdict::Status::kUnchecked)
      add(unchecked, verdict.warnings.back().where, verdict.warnings.back().text,
          "correct the schema, and run lint again");
  }
};

}  // namespace

std::span<const lint::Rule> example_rules() { return kExampleRules; }

std::vector<lint::LintFinding> check_examples(Session& session, const extract::Container& specification,
                                              std::vector<schema_set::GivenSchema> schemas) {
  std::set<std::string> roots;
  for (const schema_set::GivenSchema& each : schemas) roots.insert(each.declared.begin(), each.declared.end());
  schema_set::SchemaSet set(session, std::move(schemas));

  std::vector<lint::LintFinding> findings;
  std::map<std::string, int> counts;
  for (const extract::Example& each : extract::examples_in(specification)) {
    // Without a declaration, a piece of XML may be any part of any document.
    if (!each.has_declaration && !roots.contains(each.root)) continue;
    const std::string name =
        fmt::format("{}{}example-{}.xml", each.clause, each.clause.empty() ? "" : "-", ++counts[each.clause]);
    const ContainerMember member{extract::member_prefix(specification.path, {}) + name, specification.path, name,
                                 each.text};
    session.files.containers.add(member);
    ExampleCheck{each, member.path, findings}.run(set);
  }
  return findings;
}

}  // namespace xsdlift::lint_run
