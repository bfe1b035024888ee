// The check behind each rule. The table in rules.cpp gives them their names.
#pragma once

#include "lint/diagnostic.h"

namespace xsdlift::lint {

Diagnostics check_ambiguity(const Schema& schema);
Diagnostics check_undecided_ambiguity(const Schema& schema);
Diagnostics check_consistency(const Schema& schema);
Diagnostics check_restrictions(const Schema& schema);
Diagnostics check_patterns(const Schema& schema);
Diagnostics check_values(const Schema& schema);
Diagnostics check_declarations(const Schema& schema);
Diagnostics check_constraint_names(const Schema& schema);
Diagnostics check_schema_text(const Schema& schema);
Diagnostics check_imports(const Schema& schema);
Diagnostics check_version(const Schema& schema);
Diagnostics check_tests(const Schema& schema);
Diagnostics check_functions(const Schema& schema);

Diagnostics check_required_extensions(const Schema& schema);
Diagnostics check_redundant_extensions(const Schema& schema);
Diagnostics check_list_members(const Schema& schema);
Diagnostics check_lists_of_one(const Schema& schema);
Diagnostics check_instance_types(const Schema& schema);

// The parts of check_declarations.
Diagnostics check_syntax(const Schema& schema);
void check_representation(const schema::Source& element, XsdVersion version, Diagnostics& diagnostics);
Diagnostics check_linked_namespaces(const Schema& schema);
Diagnostics check_types(const Schema& schema);
Diagnostics check_facets(const Schema& schema);

// The reader's advice, with the edit if a reference can be mended.
Fix fix_of(const Schema& schema, const schema::Defect& defect);

// A wildcard, or an element that is there only to hold one.
bool is_extension(const Particle& leaf);
// The complex types of the target namespace. What an imported schema does is not the author's to change.
std::vector<const Type*> own_types(const Schema& schema);

// Whether both have the same tests, in the same order, with the same types.
bool have_same_alternatives(const Element& a, const Element& b);

// "<a>, <b> x 3"
std::string children_text(const std::vector<QName>& children);
// Text directly inside an element that holds elements only; none if there is none.
std::optional<Diagnostic> stray_text_in(const schema::Source& element);

}  // namespace xsdlift::lint
