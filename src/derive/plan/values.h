// What becomes of the values of attributes and texts.
#pragma once

#include "datatypes/simple_types.h"
#include "derive/plan/additions.h"
#include "derive/plan/member_mapping.h"
#include "derive/plan/proposals.h"

namespace xsdlift::derive {

// What planning finds beside the model.
struct Findings {
  Proposals proposals;
  std::map<std::string, std::string> version_marks;  // The new value, by path, where the way back cannot know the old.
  PlaceRules inverse_rules;                          // For the way back.
  std::set<std::string> warnings;
};

// The old nodes that become the members of one list in the new document: `members`, below a `parent`.
struct NumberedList {
  std::string parent, members;

  auto operator<=>(const NumberedList&) const = default;
};

// Where a node is, in both documents, and the rules that concern it.
struct Site {
  std::string path;
  schema::PathSteps new_path;
  PendingRules old_rules, new_rules;
  NumberedList list;                  // Empty if it is alone of its name, or no --number asks.
  std::vector<std::string>* reasons;  // Of the rule that is being planned.
  const Element* root = nullptr;      // If it is one.

  // For a child or an attribute that has no old node.
  Site new_member(const schema::Member& member) const;
};

// A declaration, with the type that xsi:type may have chosen.
struct Typed {
  schema::Member member;
  const Type* type;

  auto operator<=>(const Typed&) const = default;
};

struct ValueChange {
  std::optional<Edit> computed;
  std::vector<std::pair<std::string, std::string>> replacements;  // A test for the old value, and the new value.
  std::vector<std::string> dropped_if;

  bool is_none() const { return !computed && replacements.empty() && dropped_if.empty(); }
};

// Whether the member may be the version mark of a document with this root, which may be null.
bool may_be_version_mark(const schema::Member& member, const Element* root);

class ValuePlanner {
 public:
  ValuePlanner(XPathNames& names, Additions& additions, PlaceRules& rules, StylesheetModel& model, Findings& findings);

  // For a node that is there.
  ValueChange change_of(const Typed& from, const Typed& to, const Site& site, bool may_be_mark);
  // The attributes of a new element that come from elsewhere or are added. `new_parent` is its name, if it has no old
  // node.
  Edits further_attributes(const Type& to, const Links& links, const Site& site, const std::string& new_parent = "");
  // A text that two --compute split at a separator is joined again on the way back.
  void note_split_text(const Type& from, const Type& to, const Site& site);

 private:
  struct VersionRewrite {
    std::string test;  // For the old value.
    std::string value;
  };

  std::optional<VersionRewrite> version_rewrite(const Typed& from, const Typed& to, const std::string& path);
  // The old default, if the target must be told it.
  std::optional<std::string> default_to_write(const Typed& from, const Typed& to, const Site& site);
  std::optional<Edit> absent_attribute(const Attribute& attribute, const Links& links, const Site& site,
                                       const std::string& new_parent);
  void add_maps(const Typed& from, const Typed& to, const Site& site, ValueChange& change);
  void add_dropped_values(const Typed& from, const Typed& to, const Site& site, ValueChange& change);
  void propose_dropped_values(const Typed& from, const Typed& to, const std::string& path);
  void add_inverse(const PlaceRule& rule, const schema::PathSteps& path, PlaceRule inverse);

  XPathNames& names_;
  Additions& additions_;
  StylesheetModel& model_;
  Findings& findings_;
  datatypes::SimpleTypes values_;
  std::multimap<const xmlNode*, PlaceRule*> dropped_values_;  // By the declaration of the attribute.
  std::set<const xmlNode*> examined_;
};

// Whether --compute makes its node where the document has none. An expression that is about the old node is not.
inline bool makes_absent_node(const PlaceRule& rule, const Links& links_to_node) {
  return links_to_node.empty() || !rule.expression.reads_own_node;
}

}  // namespace xsdlift::derive
