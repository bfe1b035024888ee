#include "migrate/checks.h"

#include <fmt/format.h>

#include <set>

#include "base/paths.h"
#include "base/text.h"
#include "base/xcap_path.h"

namespace xsdlift::migrate {
namespace {

// Keeps the nodes whose value an earlier one has, under the same names below the same ancestor.
void keep_repeats(std::vector<const xmlNode*>& nodes, int levels) {
  std::set<std::pair<const xmlNode*, std::string>> seen;
  std::erase_if(nodes, [&](const xmlNode* node) {
    std::string key(trim(xml::own_text(node)));
    if (key.empty()) return true;
    for (int level = 0; level < levels && node->parent; ++level, node = node->parent)
      key.append("<").append(xml::local_name(node));
    return seen.emplace(node, std::move(key)).second;
  });
}

}  // namespace

std::string required_attribute(const Document& document, const xmlNode* element, std::string_view name) {
  auto value = xml::attribute(element, name);
  if (!value)
    throw Error(document.locate(element), fmt::format("<{}> needs the attribute '{}'", xml::local_name(element), name));
  return *value;
}

std::vector<Checks::Rule> Checks::read_rules(const Document& document, const xmlNode* parent) {
  std::vector<Rule> rules;
  for (const xmlNode* element : xml::child_elements(parent)) {
    const bool warns = xml::local_name(element) == "warn";
    if (!warns && xml::local_name(element) != "within") {
      throw Error(document.locate(element),
                  fmt::format("<{}> is not known; expected is warn or within", xml::local_name(element)));
    }
    Rule rule{transform::XPath(required_attribute(document, element, warns ? "at" : "select"), document, element)};
    rule.inside = read_rules(document, element);
    rule.repeats_within = std::atoi(xml::attribute(element, "repeats-within").value_or("0").c_str());
    rule.once_per_user = xml::attribute(element, "once-per-user") == "true";
    rule.name = document.locate(element).text();

    for (std::string text = warns ? collapse(xml::own_text(element)) : ""; !text.empty();) {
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

std::vector<CheckWarning> Checks::run(const xmlDoc* tree, const std::string& location) const {
  if (rules_.empty()) return {};
  const auto xcap = find_xcap_path(location);
  const transform::XPathVariables variables{{"user", xcap ? xcap->user : ""},
                                            {"name", percent_decode(last_step_of(location))}};

  std::vector<CheckWarning> check_warnings;
  run(rules_, xml::as_node(tree), variables, check_warnings);
  return check_warnings;
}

void Checks::run(const std::vector<Rule>& rules, const xmlNode* context, const transform::XPathVariables& variables,
                 std::vector<CheckWarning>& check_warnings) {
  for (const Rule& rule : rules) {
    std::vector<const xmlNode*> nodes = rule.select.nodes(context, variables);
    if (rule.repeats_within > 0) keep_repeats(nodes, rule.repeats_within);
    for (const xmlNode* node : nodes) {
      run(rule.inside, node, variables, check_warnings);
      std::string message;
      for (const auto& [text, expression] : rule.message)
        message += text + (expression ? collapse(expression->text(node, variables)) : "");
      if (!message.empty()) check_warnings.push_back({node, std::move(message), rule.name, rule.once_per_user});
    }
  }
}

void SharedWarnings::add_repeats(const std::string& location, const std::vector<Warning>& candidates,
                                 std::vector<Warning>& warnings) {
  const auto xcap = candidates.empty() ? std::nullopt : find_xcap_path(location);
  if (!xcap || xcap->user.empty()) return;

  const std::string folder = location.substr(0, xcap->user_end);
  if (std::exchange(user_folder_, folder) != folder) first_by_rule_.clear();

  const std::string name = path_below(location, folder);
  for (const Warning& each : candidates) {
    const std::string& first = first_by_rule_.emplace(each.rule, name).first->second;
    if (first != name) warnings.push_back({each.where, each.text + "; the other is " + first, each.rule});
  }
}

}  // namespace xsdlift::migrate
