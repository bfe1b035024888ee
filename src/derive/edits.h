// The model of a derived stylesheet: what becomes of each kind of node. `plan/` makes it, and `text/` writes it.
//
// If <order> gains a required attribute, and its <zip> is renamed, the rules are:
//
//   /order       Create(order: Keep(@*), Choose(not(@currency): Create(@currency: Question(currency))), Keep(node()))
//   /order/zip   Create(postcode: Keep(@*), Keep(node()))
//
// Each `select` and `test` is XPath 1.0 on the old document, from the rule's node.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "schema/members.h"

namespace xsdlift::derive {

struct Edit;
using Edits = std::vector<Edit>;

// Old nodes go here, each as its own rule makes it.
struct Keep {
  enum class Comments {
    kStay,
    kGoAlong,
    kGoAlongIntoNewParent,  // Those before the first node stay outside, where a kOnlyThoseBefore has put them.
    kOnlyThoseBefore,
  };

  std::string select;
  Comments comments = Comments::kStay;
  bool has_grandchildren = false;    // Their parent is gone, and its comments go along too.
  std::vector<std::string> leaving;  // The local names of the nodes of which only the comments go here.
};

// The comments after the last child.
struct KeepLastComments {};

// One of the children: the first that the operator did not supply on the way up.
struct KeepOneChild {
  std::map<std::string, std::string> supplied_with;  // For the local name of a child, its field.
  bool keeps_other_namespaces = false;               // All such children, if it is one of them.
};

struct Create {
  enum class Kind { kAttribute, kNewElement, kRenamedElement, kSameElement };

  Kind kind;
  QName name;
  Edits content;
};

struct Constant {
  std::string text;
};

struct Computed {
  std::string select;
};

// A value from the operator. Without a `key` expression, the key is the place in the document.
struct Question {
  std::string field, key;
};

// The number that a Numbering has given this member.
struct Number {
  std::string attribute;
};

struct Stop {
  std::string message;
};

// The node stays as it is, but for a move of its namespace.
struct Unchanged {};

struct Branch {
  std::string test;
  Edits edits;
};

struct Choose {
  std::vector<Branch> branches;
  Edits otherwise;
};

struct Edit : std::variant<Keep, KeepLastComments, KeepOneChild, Create, Constant, Computed, Question, Number, Stop,
                           Unchanged, Choose> {
  using variant::variant;
};

inline Edit only_if(std::string test, Edits edits) { return Choose{{{std::move(test), std::move(edits)}}}; }

template <class T>
std::vector<T>& operator+=(std::vector<T>& all, const std::vector<T>& more) {
  all.insert(all.end(), more.begin(), more.end());
  return all;
}

struct NodeRule;

// A child or an attribute, and its rule.
struct Edge {
  std::string name_test;
  std::string type_test;  // Predicates on its attributes, where the declaration allows several types.
  const NodeRule* rule;   // Null if nothing changes there or below.
};

struct NodeRule {
  std::string path;            // The first that leads to it.
  std::optional<Edits> edits;  // None: it is copied. Empty: it is dropped.
  std::vector<std::string> reasons;
  std::vector<Edge> edges;

  // If the new wildcards take less: tests for the children and attributes that stay.
  std::string kept_children, kept_attributes;
  std::optional<schema::ProcessContents> wildcard;  // The weakest of those for children.
  bool has_attribute_wildcard = false;
  // Set if the wildcard admits names that the schema declares elsewhere: a predicate for the undeclared children.
  std::optional<std::string> open_children;
};

// Below each `parent`, those `members` that lack the attribute get the lowest numbers that are not `taken`.
struct Numbering {
  std::string parent, members, taken, attribute;

  auto operator<=>(const Numbering&) const = default;
};

struct StylesheetModel {
  std::deque<NodeRule> rules;  // The first is that of the document node.
  std::vector<Numbering> numberings;
  std::vector<std::string> fields;
  std::map<std::string, std::string> schema_locations;  // By new namespace.
};

}  // namespace xsdlift::derive
