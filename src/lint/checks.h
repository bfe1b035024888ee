// The check behind each rule. The table in rules.cpp gives them their names.
#pragma once

#include "lint/finding.h"

namespace xsdlift {

Complaints check_ambiguity(const Schema& schema);
Complaints check_undecided_ambiguity(const Schema& schema);
Complaints check_consistency(const Schema& schema);
Complaints check_restrictions(const Schema& schema);
Complaints check_patterns(const Schema& schema);
Complaints check_values(const Schema& schema);
Complaints check_declarations(const Schema& schema);
Complaints check_constraint_names(const Schema& schema);
Complaints check_schema_text(const Schema& schema);
Complaints check_imports(const Schema& schema);
Complaints check_version(const Schema& schema);

Complaints check_required_extensions(const Schema& schema);
Complaints check_redundant_extensions(const Schema& schema);
Complaints check_list_members(const Schema& schema);

// The parts of check_declarations.
Complaints check_syntax(const Schema& schema);
void check_representation(const Source& element, Complaints& complaints);
Complaints check_types(const Schema& schema);
Complaints check_facets(const Schema& schema);

bool is_written_for_newer_xsd(const Schema& schema);
bool is_element_of_newer_xsd(std::string_view tag);
bool is_attribute_of_newer_xsd(std::string_view name);

// "<a>, <b> x 3"
std::string children_text(const std::vector<QName>& children);
// Text directly inside an element that holds elements only; none if there is none.
std::optional<Complaint> stray_text_in(const Source& element);

}  // namespace xsdlift
