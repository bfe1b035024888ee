// XSLT that makes newly required elements and attributes. It takes a value from the schema only where the schema
// leaves no choice, and asks the operator for every other.
//
// A required <unit> whose type lists only "cm" is written as <unit>cm</unit>. A required <name> calls the template
// "ask" with the field "name".
#pragma once

#include "derive/xslt_names.h"
#include "language/simple_types.h"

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

class Additions {
 public:
  explicit Additions(XsltNames& xslt_names) : xslt_names_(xslt_names) {}

  // `key` is an XPath for the worksheet's key; without one, the key is the place in the document.
  // None if a person has to choose what goes inside.
  std::optional<Lines> element(const Element& element, const std::string& key = "");
  // `parent` is the name of the element that is made around it, if any.
  Lines attribute(const Attribute& attribute, const std::string& parent = "");
  Lines required_attributes(const Type& type, const std::string& key, const std::string& owner);

  // Values that one context element asks for share their key, so they must differ in their field.
  void begin_element() { in_element_.clear(); }
  // Forgets the fields. Those whose names have clashed will be named by their parents too.
  void reset_fields() { fields_.clear(); }

  const AskedFields& fields() const { return fields_; }
  // The named template that asks, and its parameters.
  Lines ask_template() const;

 private:
  std::optional<Lines> make_element(const Element& element, const std::string& key, const std::string& owner,
                                    size_t depth);
  std::optional<Lines> content(const Particle& particle, const std::string& key, const std::string& owner,
                               size_t depth);
  Lines value(const QName& name, const Type& type, const std::optional<ValueConstraint>& value_constraint,
              const std::string& key, const std::string& owner);

  XsltNames& xslt_names_;
  AskedFields fields_;
  std::set<std::string> in_element_;
  std::set<std::string> clashing_;
  std::vector<std::string> parents_;  // Of what is being made.
};

// The path from `element` to the first value that it must hold, if there is one: "entry/uri-entry".
std::vector<const Element*> first_required_value(const Element& element);

}  // namespace xsdlift::derive
