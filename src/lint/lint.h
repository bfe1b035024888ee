// Runs the rules on one XSD file.
#pragma once

#include <map>
#include "lint/rules.h"

namespace xsdlift::lint {

struct LintOptions {
  std::vector<std::string> disabled;

  bool fix = false;
  std::map<std::string, std::string> by_namespace;  // Files for the imports that find none of their own.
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
  std::vector<LintFinding> findings;         // By file and line.
  std::vector<std::string> files;            // All that were read.
  std::set<std::string> own_files;           // It, and in a container the files that it includes. Only these are fixed.
  std::map<std::string, std::string> fixed;  // With `fix`: the bytes of those that have mechanical fixes, by path.
};

// Turns the diagnostics about one file into findings and fixes.
class Linter {
 public:
  Linter(const Document& main, const LintOptions& options, std::set<std::string> included = {});

  void add(const Rule& rule, const Diagnostics& diagnostics);
  LintResult finish();

 private:
  LintFinding::Quote quote(const schema::Source& source) const;

  const Document& main_;
  const LintOptions& options_;
  std::map<std::string, splice::Editor> editors_;
  LintResult result_;
  std::set<std::tuple<const Rule*, const xmlNode*, std::string>> seen_;
};

LintResult lint_schema(const Session& session, Document document, const LintOptions& options);

}  // namespace xsdlift::lint
