#include "derive/text/dispatch.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace xsdlift::derive {
namespace {

Markup kind_of_parent() {
  return xsl("variable", {{"name", "parent"}},
             {xsl("for-each", {{"select", ".."}}, {xsl("call-template", {{"name", "kind"}})})});
}

}  // namespace

void Dispatch::add(const RuleSet& rules, const std::string& last_step, const std::vector<Markup>& body,
                   const std::string& comment) {
  std::map<std::string, std::vector<std::string>> tests;  // By pattern.
  for (size_t kind = 0; kind < model_.rules.size(); ++kind) {
    const NodeRule& parent = model_.rules[kind];
    const auto note = [&](const std::string& pattern, const std::string& type_test) {
      tests[pattern].push_back(
          fmt::format("$parent = {}{}", kind, type_test.empty() ? "" : " and self::*" + type_test));
      parents_.insert(&parent);
    };
    if (!last_step.empty() && rules.contains(&parent)) note(last_step, "");
    for (const Edge& edge : parent.edges) {
      if (last_step.empty() && rules.contains(edge.rule)) note(edge.name_test, edge.type_test);
    }
  }

  for (const auto& [pattern, alternatives] : tests) {
    Template& made = by_pattern_[pattern];
    made.comment += comment + " ";
    made.branches.push_back(xsl("when", {{"test", join(alternatives, " or ")}}, body));
  }
}

// It knows only the rules from which one of `parents_` can be reached.
Markup Dispatch::kind_template() const {
  RuleSet needed = parents_;
  for (size_t size = 0; std::exchange(size, needed.size()) != needed.size();) {
    for (const NodeRule& rule : model_.rules) {
      if (std::ranges::any_of(rule.edges, [&](const Edge& each) { return needed.contains(each.rule); }))
        needed.insert(&rule);
    }
  }

  std::map<const NodeRule*, size_t> kinds;
  for (const NodeRule& rule : model_.rules) kinds.emplace(&rule, kinds.size());
  Markup choose = xsl("choose", {}, {xsl("when", {{"test", "not(..)"}}, {{.text = "0"}})});
  for (const NodeRule& rule : model_.rules) {
    for (const Edge& edge : rule.edges) {
      if (!needed.contains(edge.rule)) continue;
      const std::string test =
          fmt::format("$parent = {} and self::{}{}", kinds.at(&rule), edge.name_test, edge.type_test);
      choose.children.push_back(xsl("when", {{"test", test}}, {{.text = std::to_string(kinds.at(edge.rule))}}));
    }
  }
  return xsl("template", {{"name", "kind"}}, {kind_of_parent(), choose});
}

std::vector<std::pair<std::string, Markup>> Dispatch::templates() const {
  std::vector<std::pair<std::string, Markup>> all;
  for (const auto& [pattern, made] : by_pattern_) {
    Markup choose = xsl("choose", {}, made.branches);
    choose.children.push_back(xsl("otherwise", {}, {xsl("apply-imports", {})}));
    // Below the templates that have an exact pattern.
    const char* priority = pattern.ends_with('*') ? "-2.5" : "-1.5";
    all.emplace_back(made.comment,
                     xsl("template", {{"match", pattern}, {"priority", priority}}, {kind_of_parent(), choose}));
  }
  if (!all.empty())
    all.emplace_back("Tells apart the types that share their names at any depth, and gives each a number.",
                     kind_template());
  return all;
}

}  // namespace xsdlift::derive
