// The check behind each rule for DDF. The table in lint.cpp gives them their names.
#pragma once

#include "ddf/model.h"
#include "lint/diagnostic.h"

namespace xsdlift::ddf {

// A node with all that stands below it in the tree, also by a Path.
struct DdfFamily {
  const DdfNode& node;
  std::vector<const DdfNode*> children;
};

lint::Diagnostics check_leaf_with_children(const DdfFamily& family);
lint::Diagnostics check_empty_type(const DdfFamily& family);
lint::Diagnostics check_node_text(const DdfFamily& family);
lint::Diagnostics check_interior_type(const DdfFamily& family);
lint::Diagnostics check_sibling_names(const DdfFamily& family);
lint::Diagnostics check_format(const DdfFamily& family);
lint::Diagnostics check_occurrence(const DdfFamily& family);

}  // namespace xsdlift::ddf
