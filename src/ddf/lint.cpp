#include "ddf/lint.h"

#include <algorithm>
#include <array>

#include "ddf/checks.h"
#include "ddf/placed_nodes.h"

namespace xsdlift::ddf {
namespace {

struct DdfRule {
  lint::Rule rule;
  lint::Diagnostics (*check)(const DdfFamily&);
};

using enum lint::Rule::Severity;
constexpr auto kDdfRules = std::to_array<DdfRule>({
    {{"stray-text", kError, "Text stands where only elements may"}, check_node_text},
    {{"leaf-with-children", kError, "A DDF node has a leaf's format, and children"}, check_leaf_with_children},
    {{"empty-type", kError, "A DFType is empty"}, check_empty_type},
    {{"interior-with-mime", kWarning, "An interior DDF node has a MIME type"}, check_interior_type},
    {{"duplicate-sibling", kError, "Two DDF nodes have the same path"}, check_sibling_names},
    {{"unknown-format", kError, "A DFFormat is none that DDF has"}, check_format},
    {{"zero-occurrence", kError, "An Occurrence allows no node"}, check_occurrence},
});

lint::LintResult lint_ddf(const Document& document, const lint::LintOptions& options) {
  lint::Linter linter(document, options);
  const auto check = [&](const DdfFamily& family) {
    for (const DdfRule& each : kDdfRules) linter.add(each.rule, each.check(family));
  };

  // A Path may also name a parent that the file does not describe.
  const PlacedNodes nodes(document);
  std::set<std::string> outside{""};
  for (const PlacedNodes::Placed& each : nodes.all()) {
    check({*each.node, nodes.children(each.key)});
    if (!nodes.find(each.parent)) outside.insert(each.parent);
  }

  const schema::Source root{&document, document.root()};
  const DdfNode top{.name = "MgmtTree", .path = "MgmtTree", .type = {{}, root}, .source = root};
  for (const std::string& key : outside) check({top, nodes.children(key)});
  return linter.finish();
}

}  // namespace

lint::LintResult lint(const Session& session, const std::string& path, const lint::LintOptions& options) {
  Document document = Document::load(session.files, path);
  return is_ddf(document) ? lint_ddf(document, options) : lint::lint_schema(session, std::move(document), options);
}

std::vector<const lint::Rule*> all_rules() {
  std::vector<const lint::Rule*> rules;
  for (const lint::Rule& each : lint::schema_rules()) rules.push_back(&each);
  for (const DdfRule& each : kDdfRules) {
    if (std::ranges::count(lint::schema_rules(), each.rule.name, &lint::Rule::name) == 0) rules.push_back(&each.rule);
  }
  return rules;
}

}  // namespace xsdlift::ddf
