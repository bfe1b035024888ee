// The rules and their edges are an automaton over the names on a path. A pattern is found backwards: it starts as the
// node's name, and gains the names of ancestors until no path with that end leads to another rule.
//
//    every <zip> is renamed                        zip
//    only that of <from>, and not that of <to>     from/zip
//   in the recursive <n> below <a>, not <b>       none: a/n/@k, a/n/n/@k, ... See dispatch.h.
//
// Below a wildcard, any name can occur anywhere. In a schema that has one, a pattern is therefore anchored: it starts
// at a global element, which lax validation finds wherever it stands; or at the root, if some wildcard skips
// validation. If too many paths lead to the rule for that, a predicate excludes what a wildcard has let in.
#include "derive/text/patterns.h"

#include <algorithm>

namespace xsdlift::derive {
namespace {

constexpr size_t kMostAnchoredPatterns = 4;
constexpr size_t kMostStepsToAnchors = 40;
constexpr size_t kMostSteps = 1000;
constexpr size_t kDeepestPattern = 20;
constexpr const char* kOutsideWildcards = "[not(ancestor-or-self::*[key('open', generate-id())])]";

bool overlap(const RuleSet& a, const RuleSet& b) {
  return std::ranges::any_of(a, [&](const NodeRule* each) { return b.contains(each); });
}

}  // namespace

Patterns::Patterns(const StylesheetModel& model) : document_(&model.rules.front()) {
  for (const NodeRule& rule : model.rules) {
    if (rule.wildcard) with_wildcard_.insert(&rule);
    has_skip_wildcard_ = has_skip_wildcard_ || rule.wildcard == schema::ProcessContents::kSkip;
    if (rule.has_attribute_wildcard) with_attribute_wildcard_.insert(&rule);
    for (const Edge& edge : rule.edges) {
      entries_by_name_[edge.name_test].push_back({&rule, &edge});
      names_by_rule_[edge.rule].insert(edge.name_test);
    }
  }
}

std::set<std::string> Patterns::names_of(const RuleSet& rules) const {
  std::set<std::string> names;
  for (const NodeRule* each : rules) {
    if (each != document_) names.insert(names_by_rule_.at(each).begin(), names_by_rule_.at(each).end());
  }
  return names;
}

// One search for each step that leads to a wanted rule. Without `unwanted`, all others are.
std::vector<Patterns::Search> Patterns::steps_back(const RuleSet& wanted, const RuleSet* unwanted,
                                                   const std::string& suffix) const {
  const auto is_unwanted = [&](const NodeRule* rule) {
    return unwanted ? unwanted->contains(rule) : !wanted.contains(rule);
  };
  const auto search_for = [&](const std::string& name, const std::optional<std::string>& type_test) {
    Search search{.suffix = name + type_test.value_or("") + (suffix.empty() ? "" : "/") + suffix};
    for (const auto& [parent, edge] : entries_by_name_.at(name)) {
      const bool has_that_type = !type_test || edge->type_test == *type_test;
      if (wanted.contains(edge->rule) && has_that_type) search.wanted.insert(parent);
      if (is_unwanted(edge->rule) && (has_that_type || type_test->empty() || edge->type_test.empty()))
        search.unwanted.insert(parent);
    }
    return search;
  };

  std::vector<Search> searches;
  for (const std::string& name : names_of(wanted)) {
    Search by_name = search_for(name, std::nullopt);
    if (!overlap(by_name.wanted, by_name.unwanted)) {
      searches.push_back(std::move(by_name));
      continue;
    }

    // Only their types tell them apart.
    std::set<std::string> type_tests;
    for (const Entry& each : entries_by_name_.at(name)) {
      if (wanted.contains(each.edge->rule)) type_tests.insert(each.edge->type_test);
    }
    for (const std::string& each : type_tests) searches.push_back(search_for(name, each));
  }
  return searches;
}

void Patterns::extend(const Search& search, size_t depth, Found& found) const {
  const bool reads_better_with_element = search.suffix.starts_with('@') && names_of(search.wanted).size() == 1;
  const bool is_anchored = with_wildcard_.empty() || (search.wanted.contains(document_) && !has_skip_wildcard_);
  if (search.unwanted.empty() && !reads_better_with_element && (is_anchored || !found.must_be_anchored)) {
    found.patterns.emplace_back(search.suffix, is_anchored);
    return;
  }
  if (!found.is_exact || found.budget == 0 || depth > kDeepestPattern) {
    found.is_exact = false;
    return;
  }
  --found.budget;

  if (search.wanted.contains(document_)) found.patterns.emplace_back("/" + search.suffix, true);
  for (const Search& next : steps_back(search.wanted, &search.unwanted, search.suffix)) extend(next, depth + 1, found);
}

Patterns::Found Patterns::search(const RuleSet& rules, const std::string& last_step, bool must_be_anchored) const {
  Found found{.must_be_anchored = must_be_anchored, .budget = must_be_anchored ? kMostStepsToAnchors : kMostSteps};
  for (Search& each : steps_back(rules, nullptr, last_step)) {
    // Where a wildcard lets in an undeclared node of that name, it stays as it is.
    const RuleSet& open = each.suffix.starts_with('@') ? with_attribute_wildcard_ : with_wildcard_;
    if (!each.wanted.contains(document_))
      std::ranges::set_difference(open, each.wanted, std::inserter(each.unwanted, each.unwanted.end()));
    extend(each, 1, found);
  }
  return found;
}

std::optional<std::vector<std::string>> Patterns::of(const RuleSet& rules, const std::string& last_step, Guard guard) {
  Found found = search(rules, last_step, guard == Guard::kAgainstWildcards && !with_wildcard_.empty());
  if (found.must_be_anchored && (!found.is_exact || found.patterns.size() > kMostAnchoredPatterns))
    found = search(rules, last_step, false);
  if (!found.is_exact) return std::nullopt;

  std::vector<std::string> patterns;
  for (auto& [text, is_anchored] : found.patterns) {
    if (!is_anchored && guard == Guard::kAgainstWildcards) {
      text.insert(text.size() - (last_step.empty() ? 0 : last_step.size() + 1), kOutsideWildcards);
      needs_open_key_ = true;
    }
    patterns.push_back(std::move(text));
  }
  return patterns;
}

}  // namespace xsdlift::derive
