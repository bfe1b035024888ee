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
Complaints check_with_libxml2(const Schema& schema);
Complaints check_schema_text(const Schema& schema);
Complaints check_imports(const Schema& schema);
Complaints check_version(const Schema& schema);

Complaints check_required_extensions(const Schema& schema);
Complaints check_redundant_extensions(const Schema& schema);
Complaints check_list_members(const Schema& schema);

// These look at one node, or at the list of its children.
Complaints check_leaf_with_children(const DdfNode& node);
Complaints check_empty_type(const DdfNode& node);
Complaints check_node_text(const DdfNode& node);
Complaints check_interior_type(const DdfNode& node);
Complaints check_sibling_names(const DdfNode& node);

// Text directly inside an element that holds elements only; none if there is none.
std::optional<Complaint> stray_text_in(const Source& element);

}  // namespace xsdlift
