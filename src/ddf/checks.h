// The check behind each rule for DDF. The table in lint.cpp gives them their names.
#pragma once

#include "ddf/model.h"
#include "lint/finding.h"

namespace xsdlift {

// A node with all that stands below it in the tree, also by a Path.
struct DdfFamily {
  const DdfNode& node;
  std::vector<const DdfNode*> children;
};

Complaints check_leaf_with_children(const DdfFamily& family);
Complaints check_empty_type(const DdfFamily& family);
Complaints check_node_text(const DdfFamily& family);
Complaints check_interior_type(const DdfFamily& family);
Complaints check_sibling_names(const DdfFamily& family);
Complaints check_format(const DdfFamily& family);
Complaints check_occurrence(const DdfFamily& family);

}  // namespace xsdlift
