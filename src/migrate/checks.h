// A migration's own warnings about documents that the schema allows.
#pragma once

#include "xml/xpath.h"

namespace xsdlift {

constexpr std::string_view kMigrationNamespace = "urn:xsdlift:migration";

struct Remark {
  const xmlNode* node;
  std::string message;
};

class Checks {
 public:
  Checks() = default;
  explicit Checks(const std::string& path);

  std::vector<Remark> run(const xmlDoc* tree) const;

 private:
  // A `within` has rules inside; a `warn` has a message, as pairs of plain text and an expression.
  struct Rule {
    XPath select;
    std::vector<Rule> inside;
    std::vector<std::pair<std::string, std::optional<XPath>>> message;
    int repeats_within = 0;
  };
  static std::vector<Rule> read_rules(const Document& document, const xmlNode* parent);
  static void run(const std::vector<Rule>& rules, const xmlNode* context, std::vector<Remark>& remarks);

  std::vector<Rule> rules_;
};

// Throws, with the line, if the attribute is absent.
std::string required_attribute(const Document& document, const xmlNode* element, std::string_view name);

}  // namespace xsdlift
