// A migration's own warnings about documents that the schema allows.
#pragma once

#include "transform/xpath.h"

namespace xsdlift::migrate {

constexpr std::string_view kMigrationNamespace = "urn:xsdlift:migration";

struct CheckWarning {
  const xmlNode* node;
  std::string message;
  std::string rule;             // The file and line of its <warn>.
  bool only_if_shared = false;  // It holds only if another document of the same user gives it too.
};

class Checks {
 public:
  Checks() = default;
  explicit Checks(const Document& document) : rules_(read_rules(document, document.root())) {}

  bool empty() const { return rules_.empty(); }
  // `location` is where the document is stored, or empty.
  std::vector<CheckWarning> run(const xmlDoc* tree, const std::string& location) const;

 private:
  // A `within` has rules inside; a `warn` has a message, as pairs of plain text and an expression.
  struct Rule {
    transform::XPath select;
    std::vector<Rule> inside;
    std::vector<std::pair<std::string, std::optional<transform::XPath>>> message;
    int repeats_within = 0;
    bool once_per_user = false;
    std::string name;
  };
  static std::vector<Rule> read_rules(const Document& document, const xmlNode* parent);
  static void run(const std::vector<Rule>& rules, const xmlNode* context, const transform::XPathVariables& variables,
                  std::vector<CheckWarning>& check_warnings);

  std::vector<Rule> rules_;
};

// Finds the warnings that two documents of one user share. A store lists a user's documents together.
class SharedWarnings {
 public:
  // Adds to `warnings` those of `candidates` whose rule also applied to an earlier document of the same user.
  void add_repeats(const std::string& location, const std::vector<Warning>& candidates, std::vector<Warning>& warnings);

 private:
  std::string user_folder_;
  std::map<std::string, std::string> first_by_rule_;
};

// Throws, with the line, if the attribute is absent.
std::string required_attribute(const Document& document, const xmlNode* element, std::string_view name);

}  // namespace xsdlift::migrate
