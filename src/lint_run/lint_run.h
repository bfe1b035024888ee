// Lint for all that a user gives at once: files, folders, and containers with their examples.
#pragma once

#include <map>

#include "base/session.h"
#include "base/zip.h"
#include "extract/container.h"
#include "lint/lint.h"

namespace xsdlift::lint_run {

struct LintRun {
  std::vector<lint::LintFinding> findings;
  std::vector<Error> unreadable;               // The other files were examined all the same.
  std::vector<extract::Container> containers;  // Those that were given whole.
  std::map<std::string, std::string> fixed;    // With `fix`: the bytes of each schema that has changed, by its path.
};

// Throws if there is nothing to examine, or if the one file that is given cannot be read.
LintRun lint_paths(Session& session, const std::vector<std::string>& paths, const std::vector<std::string>& excluded,
                   lint::LintOptions options);

// What `--fix` writes for one container: the mended schemas, and those that they need to compile.
std::vector<NamedBytes> mended_files(const Session& session, const LintRun& run, const extract::Container& container);

// Those that can be switched off.
std::vector<std::string> rule_names();

}  // namespace xsdlift::lint_run
