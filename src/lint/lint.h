// Runs the rules on one XSD file.
#pragma once

#include "lint/rules.h"

namespace xsdlift::lint {

struct LintOptions {
  std::vector<std::string> disabled;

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

// Turns the diagnostics about one file into findings and fixes.
class Linter {
 public:
  Linter(const Document& main, const LintOptions& options);

  void add(const Rule& rule, const Diagnostics& diagnostics);
  LintResult finish();

 private:
  LintFinding::Quote quote(const schema::Source& source) const;

  const Document& main_;
  const LintOptions& options_;
  std::optional<splice::Editor> editor_;
  LintResult result_;
  std::set<std::tuple<const Rule*, const xmlNode*, std::string>> seen_;
};

LintResult lint_schema(const Session& session, Document document, const LintOptions& options);

}  // namespace xsdlift::lint
