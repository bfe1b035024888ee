// The changes between two DDF files. A verdict says whether a tree provisioned under one version fits the other.
#pragma once

#include "changes/change.h"
#include "xml/document.h"

namespace xsdlift {

std::vector<Change> compare_ddf(const Document& before, const Document& after);

}  // namespace xsdlift
