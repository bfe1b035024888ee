#include "derive/choice.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "derive/additions.h"

namespace xsdlift::derive {

std::optional<Lines> choose_one(const Type& from, const Type& to, const MemberMapping& mapping) {
  const Particle& content = to.particle;
  const auto is_required = [&](const ChildLink& link) {
    return link.to && schema::occurrences(from.particle, link.from->name).min > 0;
  };
  if (content.kind != Particle::Kind::kChoice || content.occurs.max > 1 ||
      !std::ranges::all_of(content.children, &Particle::is_leaf) ||
      std::ranges::count_if(mapping.children, is_required) < 2) {
    return std::nullopt;
  }
  Lines marks;
  for (const ChildLink& link : mapping.children) {
    const std::vector<const Element*> path =
        is_required(link) ? first_required_value(*link.from) : std::vector<const Element*>{};
    if (!path.empty())
      marks += xsl("if", attr("test", fmt::format("lift:supplied({})", xpath_literal(path.back()->name.local))),
                   literal_text("/" + link.from->name.local + "/"));
  }
  Lines body =
      xsl("variable", attr("name", "supplied"), xsl("if", attr("test", "function-available('lift:supplied')"), marks));
  body += xsl("variable",
              attr("name", "own") + attr("select", "*[not(contains($supplied, concat('/', local-name(), '/')))]"));
  body += xsl(
      "variable",
      attr("name", "chosen") +
          attr("select",
               "($own[node() or @*] | $own[not($own[node() or @*])] | *[not($own) and not(string($supplied))])[1]"));
  const bool repeats = std::ranges::any_of(content.children, [](const Particle& each) { return each.occurs.max > 1; });
  body += apply_templates(fmt::format(
      "{} | $chosen{}", kCommentsAndPis,
      repeats ? " | $own[namespace-uri() != namespace-uri(..) and namespace-uri($chosen) != namespace-uri(..)]" : ""));
  return body;
}

std::string key_among_branches(const Type& from, const Element& added, XsltNames& xslt_names) {
  const Particle& content = from.particle;
  if (content.kind != Particle::Kind::kChoice || content.occurs.max > 1 ||
      schema::occurrences(content, added.name).max == 0)
    return "";
  std::vector<std::string> paths;
  for (const Particle& branch : content.children) {
    std::vector<std::string> steps;
    for (const Element* each : branch.element&& branch.element->name != added.name
                                   ? first_required_value(*branch.element)
                                   : std::vector<const Element*>{}) {
      steps.push_back(xslt_names.name_test(each->name));
    }
    if (!steps.empty()) paths.push_back(join(steps, "/"));
  }
  return paths.empty() ? "" : fmt::format("normalize-space({})", join(paths, " | "));
}

}  // namespace xsdlift::derive
