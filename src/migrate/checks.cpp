#include "migrate/checks.h"

#include <fmt/format.h>

#include <set>

#include "base/text.h"

namespace xsdlift {
namespace {

// Keeps the nodes whose value an earlier one has, under the same names below the same ancestor.
void keep_repeats(std::vector<const xmlNode*>& nodes, int levels) {
  std::set<std::pair<const xmlNode*, std::string>> seen;
  std::erase_if(nodes, [&](const xmlNode* node) {
    std::string key(trim(own_text(node)));
    if (key.empty()) return true;
    for (int level = 0; level < levels && node->parent; ++level, node = node->parent)
      key.append("<").append(local_name(node));
    return seen.emplace(node, std::move(key)).second;
  });
}

}  // namespace

std::string required_attribute(const Document& document, const xmlNode* element, std::string_view name) {
  auto value = attribute(element, name);
  if (!value)
    throw Error(document.locate(element), fmt::format("<{}> needs the attribute '{}'", local_name(element), name));
  return *value;
}

Checks::Checks(const std::string& path) {
  const Document document = Document::load(path);
  rules_ = read_rules(document, document.root());
}

std::vector<Checks::Rule> Checks::read_rules(const Document& document, const xmlNode* parent) {
  std::vector<Rule> rules;
  for (const xmlNode* element : child_elements(parent)) {
    const bool warns = local_name(element) == "warn";
    if (!warns && local_name(element) != "within") {
      throw Error(document.locate(element),
                  fmt::format("<{}> is not known; expected is warn or within", local_name(element)));
    }
    Rule rule{XPath(required_attribute(document, element, warns ? "at" : "select"), document, element)};
    rule.inside = read_rules(document, element);
    rule.repeats_within = std::atoi(attribute(element, "repeats-within").value_or("0").c_str());
    for (std::string text = warns ? collapse(own_text(element)) : ""; !text.empty();) {
      const size_t open = text.find('{');
      const size_t close = text.find('}', open);
      auto& part = rule.message.emplace_back(close == std::string::npos ? text : text.substr(0, open), std::nullopt);
      if (close == std::string::npos) break;
      part.second.emplace(text.substr(open + 1, close - open - 1), document, element);
      text.erase(0, close + 1);
    }
    rules.push_back(std::move(rule));
  }
  return rules;
}

std::vector<Remark> Checks::run(const xmlDoc* tree) const {
  std::vector<Remark> remarks;
  run(rules_, as_node(tree), remarks);
  return remarks;
}

void Checks::run(const std::vector<Rule>& rules, const xmlNode* context, std::vector<Remark>& remarks) {
  for (const Rule& rule : rules) {
    std::vector<const xmlNode*> nodes = rule.select.nodes(context);
    if (rule.repeats_within > 0) keep_repeats(nodes, rule.repeats_within);
    for (const xmlNode* node : nodes) {
      run(rule.inside, node, remarks);
      std::string message;
      for (const auto& [text, expression] : rule.message)
        message += text + (expression ? collapse(expression->text(node)) : "");
      if (!message.empty()) remarks.push_back({node, std::move(message)});
    }
  }
}

}  // namespace xsdlift
