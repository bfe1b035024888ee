// The findings of lint and the verdicts of validation, as parts of a page.
#pragma once

#include "lint/lint.h"
#include "schema_set/document_verdict.h"

namespace xsdlift::report {

std::string lint_as_html(const std::vector<lint::LintFinding>& findings);
std::string verdicts_as_html(const std::vector<schema_set::DocumentVerdict>& verdicts);

}  // namespace xsdlift::report
