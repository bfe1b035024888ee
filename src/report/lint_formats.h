// Findings in each of the formats of `lint`. `fixing` is the comparison of a file with its fixed version, if made.
#pragma once

#include "diff/comparison.h"
#include "lint/lint.h"
#include "report/terminal.h"

namespace xsdlift {

std::string lint_as_text(const std::vector<LintFinding>& findings, const Style& style);
std::string lint_as_json(const std::vector<LintFinding>& findings, const Comparison* fixing);
std::string lint_as_sarif(const SessionFiles& files, const std::vector<LintFinding>& findings);

}  // namespace xsdlift
