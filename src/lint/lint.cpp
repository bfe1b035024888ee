#include "lint/lint.h"

#include <algorithm>

#include "schema/xsd_reader.h"

namespace xsdlift::lint {

Linter::Linter(const Document& main, const LintOptions& options, std::set<std::string> included)
    : main_(main), options_(options), result_{.own_files = std::move(included)} {
  result_.own_files.insert(main.file());
}

LintFinding::Quote Linter::quote(const schema::Source& source) const {
  if (!source.document) return {{main_.file()}, ""};
  return {source.location(), std::string(xml::line_at(source.document->text(), source.location().line))};
}

void Linter::add(const Rule& rule, const Diagnostics& diagnostics) {
  if (std::ranges::count(options_.disabled, rule.name) > 0) return;

  for (const Diagnostic& each : diagnostics) {
    // A shared group or base type shows its defect in each type that uses it.
    if (!seen_.emplace(&rule, each.source.node, each.related.node ? "" : each.message).second) continue;
    const Document* document = each.source.document;
    const bool fixable = each.fix_hint.apply && result_.own_files.contains(document->file());
    if (fixable && options_.fix) each.fix_hint.apply(editors_.try_emplace(document->file(), *document).first->second);
    result_.findings.push_back({&rule, quote(each.source),
                                each.related.node ? std::optional(quote(each.related)) : std::nullopt, each.message,
                                each.fix_hint.advice, fixable, each.clause});
  }
}

LintResult Linter::finish() {
  std::ranges::stable_sort(result_.findings, {}, [&](const LintFinding& each) {
    return std::tuple(each.place.where.file != main_.file(), each.place.where.file, each.place.where.line);
  });
  for (const auto& [path, editor] : editors_) result_.fixed[path] = editor.bytes();
  return std::move(result_);
}

LintResult lint_schema(const Session& session, Document document, const LintOptions& options) {
  const Schema schema = schema::read_schema_leniently(xml::SchemaFiles::load(
      session, std::move(document),
      {.linking = xml::Linking::kChecking, .by_namespace = options.by_namespace, .keeps_idioms = options.fix}));
  std::set<std::string> included;
  for (const xml::SchemaFile& each : schema.files->files) {
    const bool is_included = each.target_namespace == schema.files->main().target_namespace;
    if (is_included && session.files.containers.find(each.document.file())) included.insert(each.document.file());
  }
  // A fix is written from the tree, and that lacks what vc: attributes exclude.
  const auto is_whole = [](const xml::SchemaFile& each) { return each.excluded_lines.empty(); };
  const bool can_fix = std::ranges::all_of(schema.files->files, is_whole);
  Linter linter(schema.files->main().document, options, std::move(included));
  for (const Rule& rule : schema_rules()) {
    Diagnostics diagnostics = rule.diagnostics_for(schema);
    for (Diagnostic& each : diagnostics) {
      if (!can_fix) each.fix_hint.apply = nullptr;
    }
    linter.add(rule, diagnostics);
  }

  LintResult result = linter.finish();
  for (const xml::SchemaFile& file : schema.files->files) result.files.push_back(file.document.file());
  return result;
}

}  // namespace xsdlift::lint
