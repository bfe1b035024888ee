// The changes between two DDF files. A verdict says whether a tree provisioned under one version fits the other.
#pragma once

#include "changes/change.h"
#include "prove/verdict.h"
#include "xml/document.h"

namespace xsdlift::ddf {

struct DdfChange {
  changes::Change change;
  Pair<prove::Judgement> judgements;
};

std::vector<DdfChange> compare_ddf(const Document& before, const Document& after);

}  // namespace xsdlift::ddf
