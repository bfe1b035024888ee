#include "derive/accepted_losses.h"

#include <fmt/format.h>

#include <algorithm>

#include "account/accept_list.h"
#include "account/difference_text.h"
#include "base/text.h"

namespace xsdlift::derive {
namespace {

// As account/difference_text spells it: an attribute with its namespace, and a recursion as "//".
std::string path_in_account(const PlaceRule& rule, const XPathNames& names) {
  std::vector<std::pair<schema::Member, std::string>> way;
  for (auto end = rule.steps.begin(); end++ != rule.steps.end();) {
    const schema::Member member =
        schema::members_at(names.source_schema(), {rule.steps.begin(), end}, rule.starts_anywhere).at(0);
    const std::string ns = member.attribute ? names.source_name(member).ns : "";
    std::string step = member.step();
    if (!ns.empty()) step.insert(1, ns == xml::kXmlNamespace ? "xml:" : account::braced_namespace(ns));

    const auto outer = std::ranges::find_if(way, [&](const auto& each) {
      return each.first.name() == member.name() && &each.first.type() == &member.type();
    });
    std::string above = way.empty() ? std::string(rule.starts_anywhere ? "/" : "") : way.back().second;
    if (outer != way.end() && member.element) above = outer->second + "/";
    way.emplace_back(member, above + "/" + step);
  }
  return way.back().second;
}

}  // namespace

std::string accepted_lines(const PlaceRules& rules, const std::map<std::string, std::string>& version_marks,
                           const XPathNames& names) {
  std::set<std::string> lines;
  for (const auto& [path, value] : version_marks)
    lines.insert(fmt::format("rewritten {} to {}  # the version mark\n", path, account::value_text({.after = value})));

  for (const PlaceRule& rule : rules) {
    // Two of them act wherever the declaration is used, and so do their lines.
    const std::string declaration = fmt::format("{}/{}", account::kDeclaredAt, join(rule.steps, "/"));
    if (rule.is(Request::Kind::kDropValue))
      lines.insert(fmt::format("dropped {} {}\n", declaration, account::value_text({.before = rule.old_value})));
    if (rule.is(Request::Kind::kForgetDefault))
      lines.insert(fmt::format("rewritten {0} by default\ndropped {0} by default\n", declaration));
    if (!rule.is(Request::Kind::kDrop)) continue;

    const std::string path = path_in_account(rule, names);
    lines.insert(fmt::format("dropped {}\n", path));
    const auto has_default = [](const schema::Member& each) { return each.attribute && each.value_constraint(); };
    if (std::ranges::any_of(schema::members_at(names.source_schema(), rule.steps, rule.starts_anywhere), has_default))
      lines.insert(fmt::format("dropped {} by default\n", path));
  }
  return join({lines.begin(), lines.end()}, "");
}

}  // namespace xsdlift::derive
