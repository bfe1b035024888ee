#include "schema/members.h"

#include <algorithm>

#include "base/text.h"

namespace xsdlift::schema {
namespace {

std::set<Member> members_inside(const Schema& schema, const std::set<Member>& parents) {
  std::set<Member> found;
  for (const Member& parent : parents) {
    if (!parent.element) continue;
    std::vector<const Type*> types = nameable_types(*parent.element);
    for (const Element* each : parent.element->selectable_declarations()) types.push_back(each->type);

    for (const Type* type : types) {
      const bool is_open = std::ranges::any_of(type->particle.leaves(), &Particle::wildcard);
      for (const Members& some : {members_of(*type), is_open ? global_elements(schema) : Members{}})
        found.insert(some.begin(), some.end());
    }
  }
  return found;
}

}  // namespace

PathSteps steps_of_path(const std::string& path) {
  PathSteps steps = split_words(replace_all(path, "/", " "));
  for (std::string& step : steps) {
    step.resize(std::min(step.size(), step.find('[')));
    if (const size_t colon = step.find(':'); colon != std::string::npos)
      step = (step[0] == '@' ? "@" : "") + step.substr(colon + 1);
  }
  return steps;
}

std::vector<const Element*> declared_children(const Particle& content) {
  std::vector<const Element*> children;
  std::set<QName> seen;
  for (const Particle* leaf : content.leaves()) {
    if (leaf->element)
      std::ranges::copy_if(leaf->element->substitution_group, std::back_inserter(children),
                           [&](const Element* each) { return seen.insert(each->name).second; });
  }
  return children;
}

Occurs occurrences(const Particle& particle, const QName& name) {
  Occurs once{0, 0};
  if (particle.element && std::ranges::count(particle.element->substitution_group, name, &Element::name) > 0)
    once = {particle.element->substitution_group.size() == 1 ? 1U : 0U, 1};
  for (const Particle& child : particle.children) {
    const Occurs inner = occurrences(child, name);
    if (particle.kind != Particle::Kind::kChoice) {
      once = {saturating_add(once.min, inner.min), saturating_add(once.max, inner.max)};
    } else {
      once = {&child == particle.children.data() ? inner.min : std::min(once.min, inner.min),
              std::max(once.max, inner.max)};
    }
  }
  return {saturating_multiply(once.min, particle.occurs.min), saturating_multiply(once.max, particle.occurs.max)};
}

Occurs occurrences(const Type& type, const Member& member) {
  return member.element ? occurrences(type.particle, member.name()) : Occurs{member.attribute->required ? 1U : 0U, 1};
}

bool is_narrowed(const std::optional<Wildcard>& from, const std::optional<Wildcard>& to) {
  if (!from || !to) return from.has_value();
  return !to->includes(*from);
}

Members members_of(const Type& type) {
  Members members;
  for (const Element* each : declared_children(type.particle)) members.push_back({each});
  for (const Attribute& each : type.attributes) members.push_back({nullptr, &each});
  return members;
}

Members global_elements(const Schema& schema) {
  Members members;
  for (const Element* each : schema.elements_in_order) members.push_back({each});
  return members;
}

Members follow(const Members& first, const PathSteps& steps) {
  Members way;
  for (const std::string& step : steps) {
    const Members inner = way.empty() ? Members{} : members_of(way.back().type());
    const Members& among = way.empty() ? first : inner;
    const auto found = std::ranges::find(among, step, &Member::step);
    if (found == among.end()) return {};
    way.push_back(*found);
  }
  return way;
}

Members members_at(const Schema& schema, const PathSteps& steps, bool starts_anywhere) {
  std::set<Member> reached;
  for (const Element& each : schema.all_elements) {
    if (starts_anywhere || each.global) reached.insert({&each});
  }

  for (size_t at = 0; at < steps.size(); ++at) {
    if (at > 0 || steps[0].starts_with('@')) reached = members_inside(schema, reached);
    std::erase_if(reached, [&](const Member& each) { return each.step() != steps[at]; });
  }
  return steps.empty() ? Members{} : Members(reached.begin(), reached.end());
}

}  // namespace xsdlift::schema
