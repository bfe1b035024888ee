#include "derive/plan/member_mapping.h"

#include <algorithm>

#include "base/text.h"
#include "derive/edits.h"

namespace xsdlift::derive {
namespace {

// Finds the target's member of the same name, or of the same local name if it has only gained or lost its namespace.
class MembersByName {
 public:
  MembersByName(const schema::Members& from, const schema::Members& to) {
    for (const schema::Member& each : from) own_.emplace(each.step(), each.name().ns);
    for (const schema::Member& each : to) others_.emplace(each.step(), each);
  }

  schema::Member of(const schema::Member& own) const {
    const std::string& ns = own.name().ns;
    const auto [first, last] = others_.equal_range(own.step());
    const auto is_same = [&](const auto& each) { return each.second.name().ns == ns; };
    const auto is_other_form = [&](const auto& each) {
      const std::string& other = each.second.name().ns;
      return other.empty() != ns.empty() && other != xml::kXmlNamespace && ns != xml::kXmlNamespace &&
             !own_.contains({each.first, other});
    };

    auto found = std::find_if(first, last, is_same);
    if (found == last) found = std::find_if(first, last, is_other_form);
    return found == last ? schema::Member{} : found->second;
  }

 private:
  std::set<std::pair<std::string, std::string>> own_;
  std::multimap<std::string, schema::Member> others_;
};

bool starts_with(const schema::Members& path, const schema::Members& start) {
  return start.size() <= path.size() && std::equal(start.begin(), start.end(), path.begin());
}

bool has(const schema::Members& members, const schema::Member& member) {
  return std::ranges::count(members, member) > 0;
}

void count_sources(Link& link, const Type& from) {
  link.is_sure = link.levels_up == 0;
  const Type* parent = &from;
  for (const schema::Member& step : link.levels_up == 0 ? link.source : schema::Members{}) {
    const Occurs occurs = schema::occurrences(*parent, step);
    link.is_sure = link.is_sure && occurs.min > 0;
    link.repeats = link.repeats || occurs.max > 1;
    parent = &step.type();
  }
}

// Whether each source of "a -> item/a" gets an <item> of its own, or all share one.
bool is_wrapped_one_by_one(const Link& link, const Links& links, const Type& to) {
  if (!link.has_own_source() || link.target.size() != 2 || !link.source[0].element || !link.target[1].element)
    return false;
  const Element& child = *link.source[0].element;
  const Element& parent = *link.target[0].element;
  const Element& inner = *link.target[1].element;
  if (!links_to(links, {&parent}).empty()) return false;
  if (child.name == parent.name || hands_members_to_parent(child, parent, inner)) return true;

  const bool holds_one = schema::occurrences(parent.type->particle, inner.name).max == 1;
  const bool is_alone =
      links_into(links, {&parent}).size() == 1 || parent.type->particle.kind == Particle::Kind::kChoice;
  return link.repeats && holds_one && is_alone && schema::occurrences(to.particle, parent.name).max > 1;
}

bool is_inside_another(const Link& link, const Links& links) {
  return link.target.size() > 1 && std::ranges::any_of(links, [&](const Link& each) { return link.lies_inside(each); });
}

// The members of `parent` that `after` has and `before` lacks, which go along when the child takes its parent's place.
schema::Members inherited_members(const Element& parent, const Element& before, const Element& after) {
  const schema::Members had = schema::members_of(*before.type);
  const schema::Members gets = schema::members_of(*after.type);
  schema::Members members = schema::members_of(*parent.type);
  std::erase_if(members, [&](const schema::Member& each) {
    return each.element == &before || !schema::follow(had, {each.step()}).empty() ||
           schema::follow(gets, {each.step()}).empty();
  });
  return members;
}

void add_inherited(const Link& link, MemberMapping& mapping) {
  const schema::Member parent = link.source[0];
  const schema::Members inside = schema::members_of(link.target.back().type());
  for (const schema::Member& each :
       inherited_members(*parent.element, *link.source[1].element, *link.target.back().element)) {
    const auto has_own_move = [&](const Link& other) {
      return !other.is_inherited && other.source == schema::Members{parent, each};
    };
    if (std::ranges::any_of(mapping.links, has_own_move)) continue;
    Link inherited{.source = {parent, each}, .target = link.target, .is_inherited = true};
    inherited.target += schema::follow(inside, {each.step()});
    mapping.links.push_back(std::move(inherited));
  }
}

void find_links_in_place(MemberMapping& mapping) {
  for (Link& link : mapping.links) {
    const bool is_element = link.levels_up == 0 && link.source.back().element && link.target.back().element;
    const bool is_unwrapped = link.source.size() == 2 && !mapping.has_source({link.source[0]}, false);
    link.is_in_place =
        is_element && (link.source.size() == 1 || is_unwrapped) && !is_inside_another(link, mapping.links);
    if (link.is_in_place && is_unwrapped && !has(mapping.unwrapped, link.source[0]))
      mapping.unwrapped.push_back(link.source[0]);

    const bool stays_attribute = link.source[0].attribute && link.target[0].attribute;
    if (link.has_own_source() && !link.is_in_place && !stays_attribute) mapping.leaving.push_back(link.source[0]);
  }
}

bool is_taken_by_wildcard(const schema::Member& member, const Type& to, const Schema& target_schema) {
  if (member.attribute) return to.any_attribute && to.any_attribute->admits(member.name());
  return std::ranges::any_of(to.particle.leaves(), [&](const Particle* leaf) {
    return target_schema.declaration_for(*leaf, member.name()) != nullptr;
  });
}

}  // namespace

bool Link::lies_inside(const Link& other) const {
  return other.target.size() < target.size() && starts_with(target, other.target);
}

std::string Link::select(XPathNames& names) const {
  std::vector<std::string> steps(levels_up, "..");
  for (const schema::Member& each : source) steps.push_back(names.step_test(each));
  return steps.empty() ? "." : join(steps, "/");
}

Links links_to(const Links& links, const schema::Member& member) {
  Links found;
  for (const Link& each : links) {
    const bool is_same = !each.target[0].element == !member.element && each.target[0].name() == member.name();
    if (is_same && each.target.size() == 1) found.push_back(each);
  }
  return found;
}

Links links_into(const Links& links, const schema::Member& member) {
  Links found;
  for (Link each : links) {
    if (each.target.size() < 2 || each.target[0].name() != member.name()) continue;
    each.target.erase(each.target.begin());
    found.push_back(std::move(each));
  }
  return found;
}

std::string selects_of(const Links& links, XPathNames& names, std::string_view separator) {
  std::vector<std::string> selects;
  for (const Link& each : links) {
    std::string select = each.select(names);
    if (std::ranges::count(selects, select) == 0) selects.push_back(std::move(select));
  }
  return join(selects, separator);
}

bool MemberMapping::has_source(const schema::Members& path, bool or_below) const {
  return std::ranges::any_of(links, [&](const Link& each) {
    return each.levels_up == 0 && (or_below ? starts_with(each.source, path) : each.source == path);
  });
}

bool MemberMapping::has_target(const schema::Members& path, bool or_below) const {
  return std::ranges::any_of(
      links, [&](const Link& each) { return or_below ? starts_with(each.target, path) : each.target == path; });
}

std::vector<std::pair<schema::Member, schema::Member>> namesakes(const schema::Members& from,
                                                                 const schema::Members& to) {
  const MembersByName by_name(from, to);
  std::vector<std::pair<schema::Member, schema::Member>> pairs;
  for (const schema::Member& each : from) {
    if (const schema::Member other = by_name.of(each); other != schema::Member{}) pairs.emplace_back(each, other);
  }
  return pairs;
}

Links link_members(const MappingInput& input) {
  Links links;
  for (const auto& [source, target] : namesakes(input.from, input.to)) links.push_back({{source}, {target}});

  // With "date/day -> date", the old <date> is not the new one.
  for (const PlacedMove& move : input.moves) {
    std::erase_if(links, [&](const Link& each) {
      return each.source[0] == move.source[0] && (move.source.size() == 1 || each.target == move.target);
    });
  }
  for (const PlacedMove& move : input.moves) links.push_back({move.source, move.target});

  std::erase_if(links, [&](const Link& each) {
    return each.source.size() == 1 &&
           (input.dropped.contains(each.source[0]) || input.moved_away.contains(each.source[0]));
  });
  return links += input.incoming;
}

MemberMapping map_members(const MappingInput& input, const Type& from, const Type& to, const Schema& target_schema) {
  MemberMapping mapping{.links = link_members(input)};
  const Links plain = mapping.links;
  for (Link& link : mapping.links) {
    count_sources(link, from);
    if (!is_wrapped_one_by_one(link, plain, to)) continue;
    link.wrapped_as = link.target[1].element;
    link.target.pop_back();
  }

  find_links_in_place(mapping);
  for (const Link& link : Links(mapping.links)) {
    if (link.is_in_place && link.source.size() == 2) add_inherited(link, mapping);
  }

  for (const schema::Member& each : input.from) {
    if (input.moved_away.contains(each)) {
      mapping.leaving.push_back(each);
    } else if (!mapping.has_source({each}, false) && !has(mapping.unwrapped, each)) {
      const bool is_gone = input.dropped.contains(each) || mapping.has_source({each}, true);
      if (is_gone || !is_taken_by_wildcard(each, to, target_schema)) mapping.removed.push_back(each);
    }
  }
  return mapping;
}

bool hands_members_to_parent(const Element& child, const Element& parent, const Element& inner) {
  const bool has_text = child.type->content == Type::Content::kSimple || child.type->content == Type::Content::kMixed;
  return !has_text && !inherited_members(parent, inner, child).empty();
}

}  // namespace xsdlift::derive
