// The constraints on declarations of elements, attributes and identity constraints.
#include <fmt/format.h>

#include <algorithm>

#include "lint/checks.h"
#include "schema/builtins.h"

namespace xsdlift::lint {
namespace {

void check_alternatives(const Element& element, Diagnostics& diagnostics) {
  for (const schema::TypeAlternative& each : element.alternatives) {
    if (schema::is_error_type(*each.type) ||
        each.type->derives_from(*element.type, element.blocked | element.type->blocked))
      continue;
    diagnostics.push_back({each.source,
                           "e-props-correct.7",
                           fmt::format("the type of this alternative cannot stand for {}, the type of '{}'",
                                       element.type->label(), element.name.local),
                           {"derive it from that type, in a way that is not blocked"}});
  }
}

void check_substitution(const Element& member, const Element* head, Diagnostics& diagnostics) {
  if (member.type->derives_from(*head->type, head->final_for)) return;

  const char* cause = member.type->derives_from(*head->type)
                          ? "derives from that of its head '{}' in a way that the head has made final"
                          : "does not derive from that of its head '{}'";
  diagnostics.push_back(
      {member.source,
       "e-props-correct.4",
       fmt::format("the type of '{}' ", member.name.local) + fmt::format(fmt::runtime(cause), head->name.local),
       {"derive its type from the head's, or leave the substitution group"},
       head->source});
}

void check_notation_use(const Type& type, const schema::Source& declaration, Diagnostics& diagnostics) {
  const Type& value = type.text_type();
  // In XSD 1.1, that is no fault of the schema.
  if (value.primitive != "NOTATION" || value.enumeration || value.version == XsdVersion::k11) return;
  diagnostics.push_back({declaration,
                         "enumeration-required-notation",
                         "xs:NOTATION can be used only through an enumeration",
                         {"restrict it to the notations that are meant"}});
}

void check_attribute_declaration(const Attribute& declared, Diagnostics& diagnostics) {
  if (xml::attribute(declared.source.node, "ref")) return;
  check_notation_use(*declared.type, declared.source, diagnostics);
  if (declared.name.ns != xml::kXsiNamespace) return;
  diagnostics.push_back({declared.source,
                         "no-xsi",
                         "an attribute cannot be declared in the namespace of xsi:type",
                         {"remove the declaration"}});
}

}  // namespace

Diagnostics check_declarations(const Schema& schema) {
  Diagnostics diagnostics = check_syntax(schema);
  std::ranges::move(check_linked_namespaces(schema), std::back_inserter(diagnostics));
  if (std::ranges::any_of(schema.defects, &schema::Defect::fatal)) return diagnostics;

  // A wrong form makes the model a guess, so what follows from the model would mislead.
  if (!std::ranges::all_of(diagnostics, &Diagnostic::is_plain)) return diagnostics;

  for (const auto check : {check_types, check_facets})
    std::ranges::move(check(schema), std::back_inserter(diagnostics));
  for (const Element& each : schema.all_elements) {
    for (const Element* head : each.substitution_heads) check_substitution(each, head, diagnostics);
    check_alternatives(each, diagnostics);
    check_notation_use(*each.type, each.source, diagnostics);
  }

  for (const auto& [name, global] : schema.attributes) check_attribute_declaration(global, diagnostics);
  for (const Type& type : schema.all_types) {
    for (const Attribute& each : type.attributes) check_attribute_declaration(each, diagnostics);
  }
  return diagnostics;
}

Diagnostics check_constraint_names(const Schema& schema) {
  Diagnostics diagnostics;
  std::map<QName, const IdentityConstraint*> first;
  for (const IdentityConstraint& each : schema.all_constraints) {
    const schema::Source& earlier = first.emplace(each.name, &each).first->second->source;
    if (earlier.node == each.source.node) continue;
    diagnostics.push_back({each.source,
                           "sch-props-correct.2",
                           fmt::format("the identity constraint '{}' is already declared at {}", each.name.local,
                                       earlier.location().text()),
                           {"rename one of the two"},
                           earlier});
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
