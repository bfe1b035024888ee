// Lint for a file that may be an XSD or a DDF.
#pragma once

#include "lint/lint.h"

namespace xsdlift::ddf {

lint::LintResult lint(const Session& session, const std::string& path, const lint::LintOptions& options);
// Those for XSD, then those for DDF.
std::vector<const lint::Rule*> all_rules();

}  // namespace xsdlift::ddf
