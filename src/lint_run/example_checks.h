// Holds the example documents of a specification against its schemas.
#pragma once

#include <span>

#include "extract/container.h"
#include "lint/lint.h"
#include "schema_set/given_schemas.h"

namespace xsdlift::lint_run {

std::span<const lint::Rule> example_rules();

// An example whose root none of `schemas` declares need only be well-formed.
std::vector<lint::LintFinding> check_examples(Session& session, const extract::Container& specification,
                                              std::vector<schema_set::GivenSchema> schemas);

}  // namespace xsdlift::lint_run
