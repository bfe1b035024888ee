#include "derive/plan/choice.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "derive/plan/additions.h"

namespace xsdlift::derive {

std::optional<KeepOneChild> keep_one_child(const Type& from, const Type& to, const Links& links) {
  const Particle& content = to.particle;
  const bool is_plain_choice = content.kind == Particle::Kind::kChoice && content.occurs.max <= 1 &&
                               std::ranges::all_of(content.children, &Particle::is_leaf);
  const auto is_required = [&](const Link& link) {
    return link.is_in_place && link.has_own_source() && link.target.size() == 1 &&
           schema::occurrences(from.particle, link.source[0].name()).min > 0;
  };
  if (!is_plain_choice || std::ranges::count_if(links, is_required) < 2) return std::nullopt;

  KeepOneChild edit;
  for (const Link& link : links) {
    if (!is_required(link)) continue;
    const std::vector<const Element*> path = first_required_value(*link.source[0].element);
    if (!path.empty()) edit.supplied_with.emplace(link.source[0].name().local, path.back()->name.local);
  }
  edit.keeps_other_namespaces =
      std::ranges::any_of(content.children, [](const Particle& each) { return each.occurs.max > 1; });
  return edit;
}

std::string key_among_branches(const Type& from, const Element& added, XPathNames& names) {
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
      steps.push_back(names.name_test(each->name));
    }
    if (!steps.empty()) paths.push_back(join(steps, "/"));
  }
  return paths.empty() ? "" : fmt::format("normalize-space({})", join(paths, " | "));
}

}  // namespace xsdlift::derive
