// The obligations of an element's text and attributes.
#pragma once

#include "datatypes/value_inclusion.h"
#include "prove/context.h"

namespace xsdlift::prove {

// The element's text at the node of a type.
ValuePair text_of(const Node& node);
ValuePair value_of(const AttributeUse& source, const AttributeUse& target);

class ValueRules {
 public:
  explicit ValueRules(ProofContext& context) : context_(context), values_(context.values) {}

  // For the node of a type.
  void add_text(Node& node);
  void add_attributes(Node& node);

  const datatypes::RefusedTexts& refused_texts(const ValuePair& pair);
  // With its fixed value, if it has one.
  const Type& with_fixed_value(const ValuePair::Side& side);
  bool accepts_empty_element(const ValuePair::Side& side);

 private:
  datatypes::RefusedTexts find_refused(const ValuePair& pair);
  const std::string& dispute_over(const ValuePair& pair);
  void add_attribute(Node& node, const QName& name);
  void add_extension_attribute(Node& node);
  void add_value(Node& node, const QName& name, const ValuePair& pair, std::optional<Risk> risk);
  void add_default(Node& node, const QName& name, const Type& type, const ValueConstraint* source,
                   const ValueConstraint* target);

  ProofContext& context_;
  datatypes::SimpleTypes& values_;
  std::map<ValuePair, datatypes::RefusedTexts> refused_;
  std::map<ValuePair, std::string> disputes_;
};

}  // namespace xsdlift::prove
