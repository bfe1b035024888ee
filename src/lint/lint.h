// Runs the rules on one XSD or DDF file.
#pragma once

#include "lint/rules.h"

namespace xsdlift {

struct LintOptions {
  std::vector<std::string> disabled;
  std::vector<std::string> catalogs;
  bool fix = false;
};

struct LintFinding {
  struct Quote {
    Location where;
    std::string line;
  };

  const Rule* rule;
  Quote place;
  std::optional<Quote> related;
  std::string message;
  std::string advice;
  bool fixable;
  std::string clause;

  std::string cited_message() const { return clause.empty() ? message : message + " (" + clause + ")"; }
};

struct LintResult {
  std::vector<LintFinding> findings;  // By file and line.
  std::vector<std::string> files;     // All that were read.
  std::string fixed;                  // With `fix`: the file's own bytes, with the mechanical fixes.
};

LintResult lint(const std::string& path, const LintOptions& options);

}  // namespace xsdlift
