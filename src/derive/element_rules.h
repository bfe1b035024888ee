// What a stylesheet does at each kind of element, as a graph of rules that starts at the document node.
#pragma once

#include "derive/additions.h"
#include "derive/moves.h"
#include "derive/proposals.h"

namespace xsdlift::derive {

struct ElementRule;

// The priority of a template. The more specific pattern wins.
enum class Priority { kWildcard, kName, kTypeOrVersion, kDroppedValue };

// A child or attribute of a rule's element, and what happens to it. With neither `rule` nor `body`, it is copied.
struct ChildMatch {
  std::string parent;   // A name test; empty for the document itself.
  std::string pattern;  // One step of a match pattern.
  Priority priority = Priority::kName;
  const ElementRule* rule = nullptr;
  std::optional<Lines> body;
  std::string reason;
};

struct ElementRule {
  std::string path;
  schema::PathSteps new_path;
  std::string name_test;
  std::string ns;                   // What the element has afterwards, unless it is renamed.
  std::string template_name;        // If it is called, and not matched.
  std::string new_name_attributes;  // The attributes of xsl:element, if the element gets another name.
  Lines added_attributes;
  std::optional<Lines> content;  // Instead of the children as they stand.
  std::vector<std::string> reasons;
  std::vector<ChildMatch> child_matches;
  size_t repeats_at = 0;      // The length of the path to the innermost element that can repeat.
  bool has_wildcard = false;  // Its wildcard admits names that have no ChildMatch.
  bool is_needed = false;     // Something changes here or below.

  // For the children or attributes that match the pattern.
  void replace(std::string pattern, Priority priority, Lines body, std::string reason) {
    child_matches.push_back({.parent = name_test,
                             .pattern = std::move(pattern),
                             .priority = priority,
                             .body = std::move(body),
                             .reason = std::move(reason)});
  }
  void drop(std::string pattern, Priority priority, std::string reason) {
    replace(std::move(pattern), priority, {}, std::move(reason));
  }
};

// The new value, by path.
using VersionMarks = std::map<std::string, std::string>;

struct StylesheetPlan {
  std::deque<ElementRule> rules;  // The first is the document itself.
  Proposals proposals;
  VersionMarks version_marks;  // Those whose old value the way back cannot know.
};

// By the declaration of the attribute.
using DroppedValues = std::map<const xmlNode*, std::set<std::string>>;

StylesheetPlan plan_rules(XsltNames& xslt_names, Moves& moves, Additions& additions, const DroppedValues& dropped);

}  // namespace xsdlift::derive
