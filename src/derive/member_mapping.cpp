// Members are mapped by name first. Each move then changes the mapping, by the lengths of its two paths:
//
//   zip = postcode        a rename
//   zip = address/zip     zip is wrapped in a new parent
//   address/zip = zip     address is unwrapped
//
// Any other move, such as a/b = c/d, is a distant move: the member is dropped here and made again there.
#include "derive/member_mapping.h"

#include <algorithm>

#include "base/text.h"
#include "language/content.h"
#include "language/search.h"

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

ChildLink* link_of(MemberMapping& mapping, const Element* from, const Element* old_parent = nullptr) {
  const auto found = std::ranges::find_if(
      mapping.children, [&](const ChildLink& each) { return each.from == from && each.old_parent == old_parent; });
  return found == mapping.children.end() ? nullptr : &*found;
}

bool link_rename(const PlacedMove& move, MemberMapping& mapping) {
  const schema::Member& source = move.source[0];
  const schema::Member& target = move.target[0];
  if (!source.element != !target.element) return false;

  if (source.element) link_of(mapping, source.element)->to = target.element;
  for (auto& [from, to] : mapping.attributes) {
    if (from == source.attribute) to = target.attribute;
  }
  return true;
}

bool link_wrap(const PlacedMove& move, MemberMapping& mapping) {
  const Element* child = move.source[0].element;
  const Element* parent = move.target[0].element;
  const Element* inner = move.target[1].element;
  const auto is_other_source = [&](const ChildLink& each) {
    return each.to == parent && each.from != child && !each.inner_element;
  };
  ChildLink* link = link_of(mapping, child);
  if (!link || !inner || std::ranges::any_of(mapping.children, is_other_source)) return false;

  const bool has_text = child->type->content == Type::Content::kSimple || child->type->content == Type::Content::kMixed;
  const bool splits = !has_text && !inherited_members(*parent, *inner, *child).empty();
  *link = splits ? ChildLink{.from = child, .to = parent, .inner_element = inner}
                 : ChildLink{.from = child, .to = inner, .new_parent = parent};
  return true;
}

bool link_unwrap(const PlacedMove& move, MemberMapping& mapping) {
  const Element* parent = move.source[0].element;
  const Element* child = move.source[1].element;
  const Element* target = move.target[0].element;
  const ChildLink* outer = link_of(mapping, parent);
  if (!child || !target || (outer && outer->to && outer->to != target)) return false;

  if (outer) {
    mapping.unwrapped.push_back(parent);
    std::erase_if(mapping.children, [&](const ChildLink& each) { return each.from == parent && !each.old_parent; });
    for (const Element* each : schema::declared_children(parent->type->particle))
      mapping.children.push_back({.from = each, .removed = true, .old_parent = parent});
  }
  *link_of(mapping, child, parent) = {.from = child, .to = target, .old_parent = parent};
  return true;
}

// Changes the mapping, and gives false if it cannot express the move.
bool link_move(const PlacedMove& move, MemberMapping& mapping) {
  if (move.source.size() == 1 && move.target.size() == 1) return link_rename(move, mapping);
  if (move.source.size() == 1 && move.target.size() == 2) return link_wrap(move, mapping);
  return move.source.size() == 2 && move.target.size() == 1 && link_unwrap(move, mapping);
}

// "items", "itemList" or "list" for "item".
bool names_list_of(const std::string& parent, const std::string& child) {
  static const std::set<std::string> endings{"s", "es", "list", "set", "collection"};
  const std::string plain = replace_all(replace_all(lower_case(parent), "-", ""), "_", "");
  const std::string stem = replace_all(replace_all(lower_case(child), "-", ""), "_", "");
  const bool is_plural = stem.ends_with('y') && plain == stem.substr(0, stem.size() - 1) + "ies";
  return is_plural || plain == "list" || plain == "listof" + stem + "s" ||
         (plain.starts_with(stem) && endings.contains(plain.substr(stem.size())));
}

// The children of `parent` that the other side has as siblings, among `loose`. `side` holds `parent`. None if in doubt.
std::vector<std::pair<schema::Member, schema::Member>> grouped_by(const schema::Member& parent,
                                                                  const schema::Members& side, const Type& holder,
                                                                  const schema::Members& loose) {
  if (!parent.element || parent.type().content != Type::Content::kElements || parent.type().abstract) return {};

  const schema::Members inside = schema::members_of(parent.type());
  const MembersByName by_name(inside, loose);
  std::vector<std::pair<schema::Member, schema::Member>> pairs;
  for (const schema::Member& each : inside) {
    const auto holds_it = [&](const schema::Member& other) {
      return schema::occurrences(other.type().particle, each.name()).max > 0;
    };
    const schema::Member outside = each.element ? by_name.of(each) : schema::Member{};
    if (outside.element && std::ranges::count_if(side, holds_it) == 1) pairs.emplace_back(each, outside);
  }

  const bool is_required = schema::occurrences(holder.particle, parent.name()).min > 0;
  const bool has_nothing_else = pairs.size() == inside.size();
  if (pairs.size() > 1)
    return has_nothing_else || (is_required && 2 * pairs.size() >= inside.size()) ? pairs : decltype(pairs){};
  const bool is_list = pairs.size() == 1 && names_list_of(parent.name().local, pairs[0].first.name().local);
  return is_list || (is_required && has_nothing_else) ? pairs : decltype(pairs){};
}

}  // namespace

schema::Members MemberMapping::only_in_source() const {
  schema::Members members;
  for (const ChildLink& link : children) {
    if (!link.to && !link.old_parent) members.push_back({link.from});
  }
  for (const auto& [from, to] : attributes) {
    if (!to) members.push_back({.attribute = from});
  }
  std::erase_if(members, [&](const schema::Member& each) { return moved_away.contains(each); });
  return members;
}

schema::Members MemberMapping::only_in_target(const schema::Members& target) const {
  std::set<schema::Member> linked;
  for (const ChildLink& link : children) linked.insert({link.new_parent ? link.new_parent : link.to});
  for (const auto& [from, to] : attributes) linked.insert({.attribute = to});

  schema::Members members = target;
  std::erase_if(members, [&](const schema::Member& each) { return linked.contains(each); });
  return members;
}

MemberMapping map_members(const schema::Members& from, const schema::Members& to, const std::vector<PlacedMove>& moves,
                          const std::set<schema::Member>& moved_away) {
  MemberMapping mapping{.moved_away = moved_away};
  const MembersByName by_name(from, to);
  for (const schema::Member& each : from) {
    const schema::Member other = by_name.of(each);
    if (each.element) mapping.children.push_back({each.element, other.element});
    if (each.attribute) mapping.attributes.emplace_back(each.attribute, other.attribute);
  }

  // Renames go first, since they tell which parents are new or gone.
  for (const bool are_renames : {true, false}) {
    for (const PlacedMove& move : moves) {
      if ((move.source.size() == 1 && move.target.size() == 1) != are_renames) continue;

      const bool is_linked = link_move(move, mapping);
      if (!is_linked) mapping.distant_moves.push_back(move);
      if (!is_linked && move.source.size() == 1) mapping.moved_away.insert(move.source[0]);
    }
  }

  for (ChildLink& link : mapping.children) {
    if (!link.old_parent && mapping.moved_away.contains({link.from})) link = {.from = link.from, .removed = true};
  }
  for (auto& [own, other] : mapping.attributes) {
    if (mapping.moved_away.contains({.attribute = own})) other = nullptr;
  }
  return mapping;
}

void mark_removed(MemberMapping& mapping, const Type& to, const Schema& target) {
  const std::vector<const Particle*> leaves = to.particle.leaves();
  for (ChildLink& link : mapping.children) {
    const auto takes_it = [&](const Particle* leaf) {
      return target.declaration_for(*leaf, link.from->name) != nullptr;
    };
    link.removed = link.removed || (!link.to && std::ranges::none_of(leaves, takes_it));
  }
}

std::vector<PlacedMove> unambiguous_wrappings(const MemberMapping& mapping, const Type& from, const Type& to) {
  schema::Members only_in_source;
  for (const ChildLink& link : mapping.children) {
    if (link.removed && !link.old_parent && !mapping.moved_away.contains({link.from}))
      only_in_source.push_back({link.from});
  }
  const schema::Members only_in_target =
      only_in_source.empty() ? schema::Members{} : mapping.only_in_target(schema::members_of(to));

  std::vector<PlacedMove> moves;
  std::set<schema::Member> used;
  for (const schema::Member& parent : only_in_target) {
    for (const auto& [inside, outside] : grouped_by(parent, only_in_target, to, only_in_source)) {
      moves.push_back({{outside}, {parent, inside}});
      used.insert({outside, parent});
    }
  }
  for (const schema::Member& parent : only_in_source) {
    for (const auto& [inside, outside] : grouped_by(parent, only_in_source, from, only_in_target)) {
      if (!used.contains(parent) && !used.contains(outside)) moves.push_back({{parent, inside}, {outside}});
    }
  }
  return moves;
}

schema::Members inherited_members(const Element& parent, const Element& before, const Element& after) {
  const schema::Members had = schema::members_of(*before.type);
  const schema::Members has = schema::members_of(*after.type);
  schema::Members members = schema::members_of(*parent.type);
  std::erase_if(members, [&](const schema::Member& each) {
    return each.element == &before || !schema::follow(had, {each.step()}).empty() ||
           schema::follow(has, {each.step()}).empty();
  });
  return members;
}

bool fits_already(const Type& from, const Type& to, const MemberMapping& mapping, const Schema& source_schema,
                  const Schema& target_schema) {
  if (!mapping.moved_in.empty() || std::ranges::any_of(mapping.children, &ChildLink::new_parent)) return false;
  const language::ElementAlphabet names({{&source_schema, &from.particle}, {&target_schema, &to.particle}});
  language::Terms terms;
  const auto admitted = [&](const Particle& leaf, bool declared_too) {
    language::Word taken;
    for (language::Symbol symbol = declared_too ? 0 : names.declared_count(); symbol < names.size(); ++symbol) {
      if (leaf.wildcard ? leaf.wildcard->admits(names[symbol].ns)
                        : target_schema.declaration_for(leaf, names[symbol]) != nullptr)
        taken += symbol;
    }
    return taken;
  };
  language::Word allowed;
  const language::Term target = language::content_term(terms, to.particle, [&](const Particle& leaf) {
    allowed += admitted(leaf, true);
    return terms.symbols(language::SymbolSet::of(admitted(leaf, true)));
  });
  const std::function<language::Term(const Particle&, const Element*)> source = [&](const Particle& content,
                                                                                    const Element* parent) {
    return language::content_term(terms, content, [&](const Particle& leaf) {
      std::vector<language::Term> options;
      for (const language::Symbol symbol : leaf.wildcard ? admitted(leaf, false) : language::Word{})
        options.push_back(allowed.find(symbol) == language::Word::npos ? language::kEmptyWord
                                                                       : terms.literal({symbol}));
      for (const Element* each : leaf.substitution_group()) {
        const auto link = std::ranges::find_if(mapping.children, [&](const ChildLink& one) {
          return one.from->name == each->name && one.old_parent == parent;
        });
        if (link == mapping.children.end()) {
          options.push_back(source(each->type->particle, each));  // It is unwrapped.
        } else if (link->removed) {
          options.push_back(language::kEmptyWord);
        } else {
          options.push_back(terms.literal({*names.find((link->to ? link->to : link->from)->name)}));
        }
      }
      return terms.choice(options);
    });
  };
  return language::Search(terms).word_in(source(from.particle, nullptr), target).none();
}

}  // namespace xsdlift::derive
