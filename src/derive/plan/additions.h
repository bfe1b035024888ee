// Makes newly required elements and attributes. A value comes from a --compute, or from the schema where that leaves no
// choice. For every other, the operator is asked.
//
// A required <unit> whose type lists only "cm" is written as <unit>cm</unit>. A required <name> is a Question.
#pragma once

#include "derive/edits.h"
#include "derive/plan/place_rules.h"

namespace xsdlift::derive {

// What the operator is asked for.
struct AskedField {
  std::string expected;
  std::string suggestion;  // The new default.
  const Type* type = nullptr;
  std::set<std::string> for_names;  // The elements and attributes that are added with it.
};
using AskedFields = std::map<std::string, AskedField>;

// The fixed value, or the only one that the type lists.
std::optional<std::string> only_value(const Type& type, const std::optional<ValueConstraint>& value_constraint);

// The value of --compute. Notes that the rule was applied.
Edit computed_by(PlaceRule& rule);

class Additions {
 public:
  explicit Additions(const XPathNames& names) : names_(names) {}

  // `rules` are those at the element. `key` is an XPath for the worksheet's key, or empty. None if a person has to
  // choose what goes inside.
  std::optional<Edit> element(const Element& element, const PendingRules& rules, const std::string& key = "");
  // `parent` is the name of the element that is made around it, if any.
  Edit attribute(const Attribute& attribute, const std::string& parent);

  // Values that one context node asks for share their key, so they must differ in their field.
  void begin_node() { in_node_.clear(); }
  // Forgets the fields. Those whose names have clashed will be named by their parents too.
  void reset_fields() { fields_.clear(); }
  const AskedFields& fields() const { return fields_; }

 private:
  std::optional<Edit> make_element(const Element& element, const PendingRules& rules);
  std::optional<Edits> make_children(const Particle& particle, const PendingRules& rules);
  std::optional<Edits> make_once(const Particle& particle, const PendingRules& rules);
  Edit value(const schema::Member& member, const PendingRules& rules);
  Edit question(const schema::Member& member);

  const XPathNames& names_;
  AskedFields fields_;
  std::set<std::string> in_node_;
  std::set<std::string> clashing_;

  // Of what is being made.
  std::vector<std::string> parents_;
  std::string outermost_;
  std::string key_;
};

// The path from `element` to the first value that it must hold, if there is one: "entry/uri-entry".
std::vector<const Element*> first_required_value(const Element& element);

}  // namespace xsdlift::derive
