// Findings in each of the formats of `lint`. `fixing` is the comparison of a file with its fixed version, if made.
#pragma once

#include "diff/comparison.h"
#include "lint/lint.h"
#include "report/annotations.h"
#include "report/terminal.h"

namespace xsdlift::report {

std::string lint_as_text(const std::vector<lint::LintFinding>& findings, const Style& style);
std::string lint_as_json(const std::vector<lint::LintFinding>& findings, const diff::Comparison* fixing);
Annotations lint_as_annotations(const std::vector<lint::LintFinding>& findings);

}  // namespace xsdlift::report
