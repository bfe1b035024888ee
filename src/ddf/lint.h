// Lint for a file that may be an XSD or a DDF.
#pragma once

#include "lint/lint.h"

namespace xsdlift {

LintResult lint(const Session& session, const std::string& path, const LintOptions& options);
// Those for XSD, then those for DDF.
std::vector<const Rule*> all_rules();

}  // namespace xsdlift
