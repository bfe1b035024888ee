// The constraints on declarations of elements, attributes and identity constraints.
#include <fmt/format.h>

#include <algorithm>

#include "lint/checks.h"
#include "schema/builtins.h"

namespace xsdlift {
namespace {

void check_substitution(const Element& member, Complaints& complaints) {
  const Element* head = member.head;
  if (!head || member.type->derives_from(*head->type, head->final_for)) return;

  const char* cause = member.type->derives_from(*head->type)
                          ? "derives from that of its head '{}' in a way that the head has made final"
                          : "does not derive from that of its head '{}'";
  complaints.push_back(
      {member.source,
       "e-props-correct.4",
       fmt::format("the type of '{}' ", member.name.local) + fmt::format(fmt::runtime(cause), head->name.local),
       {"derive its type from the head's, or leave the substitution group"},
       head->source});
}

void check_notation_use(const Type& type, const Source& declaration, Complaints& complaints) {
  const Type& value = type.text_type();
  if (value.primitive != "NOTATION" || value.enumeration) return;
  complaints.push_back({declaration,
                        "enumeration-required-notation",
                        "xs:NOTATION can be used only through an enumeration",
                        {"restrict it to the notations that are meant"}});
}

void check_attribute_declaration(const Attribute& declared, Complaints& complaints) {
  if (attribute(declared.source.node, "ref")) return;
  check_notation_use(*declared.type, declared.source, complaints);
  if (declared.name.ns != kXsiNamespace) return;
  complaints.push_back({declared.source,
                        "no-xsi",
                        "an attribute cannot be declared in the namespace of xsi:type",
                        {"remove the declaration"}});
}

}  // namespace

Complaints check_declarations(const Schema& schema) {
  Complaints complaints = check_syntax(schema);
  if (std::ranges::any_of(schema.defects, &Defect::fatal)) return complaints;

  // A wrong form makes the model a guess, so what follows from the model would mislead.
  if (!std::ranges::all_of(complaints, &Complaint::is_plain)) return complaints;

  for (const auto check : {check_types, check_facets}) std::ranges::move(check(schema), std::back_inserter(complaints));
  for (const Element& each : schema.all_elements) {
    check_substitution(each, complaints);
    check_notation_use(*each.type, each.source, complaints);
  }

  for (const auto& [name, global] : schema.attributes) check_attribute_declaration(global, complaints);
  for (const Type& type : schema.all_types) {
    for (const Attribute& each : type.attributes) check_attribute_declaration(each, complaints);
  }
  return complaints;
}

Complaints check_constraint_names(const Schema& schema) {
  Complaints complaints;
  std::map<QName, const Constraint*> first;
  for (const Constraint& each : schema.all_constraints) {
    const Source& earlier = first.emplace(each.name, &each).first->second->source;
    if (earlier.node == each.source.node) continue;
    complaints.push_back({each.source,
                          "sch-props-correct.2",
                          fmt::format("the identity constraint '{}' is already declared at {}", each.name.local,
                                      earlier.location().text()),
                          {"rename one of the two"},
                          earlier});
  }
  return complaints;
}

}  // namespace xsdlift
