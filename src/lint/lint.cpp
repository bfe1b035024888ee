#include "lint/lint.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/files.h"
#include "schema/xsd_reader.h"

namespace xsdlift {
namespace {

class Linter {
 public:
  Linter(const Document& main, const LintOptions& options) : main_(main), options_(options) {
    if (options.fix) editor_.emplace(main);
  }

  void check(const Schema& schema) {
    for (const SchemaFile& file : schema.files->files) result_.files.push_back(file.document.file());
    for (const Rule& rule : all_rules()) add(rule, rule.complaints_about(schema));
  }

  void check(const DdfNode& node) {
    for (const Rule& rule : all_rules()) {
      if (rule.on_node) add(rule, rule.on_node(node));
    }
    for (const DdfNode& child : node.children) check(child);
  }

  LintResult finish() {
    std::ranges::stable_sort(result_.findings, {}, [&](const LintFinding& each) {
      return std::tuple(each.place.where.file != main_.file(), each.place.where.file, each.place.where.line);
    });
    if (editor_) result_.fixed = editor_->bytes();
    return std::move(result_);
  }

 private:
  LintFinding::Quote quote(const Source& source) const {
    if (!source.document) return {{main_.file()}, ""};
    return {source.location(), std::string(line_at(source.document->text(), source.location().line))};
  }

  void add(const Rule& rule, const Complaints& complaints) {
    if (std::ranges::count(options_.disabled, rule.name) > 0) return;
    for (const Complaint& each : complaints) {
      // A shared group or base type shows its defect in each type that uses it.
      if (!seen_.emplace(&rule, each.source.node, each.related.node ? "" : each.message).second) continue;
      const bool fixable = each.remedy.apply && each.source.document == &main_;
      if (fixable && editor_) each.remedy.apply(*editor_);
      result_.findings.push_back({&rule, quote(each.source),
                                  each.related.node ? std::optional(quote(each.related)) : std::nullopt, each.message,
                                  each.remedy.advice, fixable, each.clause});
    }
  }

  const Document& main_;
  const LintOptions& options_;
  std::optional<Editor> editor_;
  LintResult result_;
  std::set<std::tuple<const Rule*, const xmlNode*, std::string>> seen_;
};

}  // namespace

LintResult lint(const std::string& path, const LintOptions& options) {
  Document document = Document::load(path);
  if (is_ddf(document)) {
    Linter linter(document, options);
    linter.check(DdfNode{.name = "MgmtTree",
                         .path = "MgmtTree",
                         .type = {{}, {&document, document.root()}},
                         .children = read_ddf(document),
                         .source = {&document, document.root()}});
    return linter.finish();
  }
  const Schema schema =
      read_schema_leniently(std::make_shared<SchemaFiles>(SchemaFiles::load(std::move(document), options.catalogs)));
  Linter linter(schema.files->main().document, options);
  linter.check(schema);
  return linter.finish();
}

}  // namespace xsdlift
