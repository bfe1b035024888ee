#include "derive/plan/node_edits.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::derive {
namespace {

// With more, only the parent in a pattern keeps it out of what the wildcard lets in.
constexpr size_t kMostGlobalsInAPredicate = 8;

schema::Members of_one_kind(schema::Members members, bool are_elements) {
  std::erase_if(members, [&](const schema::Member& each) { return (each.element != nullptr) != are_elements; });
  return members;
}

// `with` gives the edits that write a value, and `unchanged` are those for any value that does not change.
Edits choice_of_values(const ValueChange& change, const std::function<Edits(Edit value)>& with, Edits unchanged) {
  if (change.computed) return with(*change.computed);
  if (change.is_none()) return unchanged;

  Choose choose{.otherwise = std::move(unchanged)};
  for (const auto& [test, value] : change.replacements) choose.branches.push_back({test, with(Constant{value})});
  for (const std::string& test : change.dropped_if) choose.branches.push_back({test, {}});
  return {choose};
}

// A test for the declared members, and for all that the target takes too. Empty if it takes all that the source does.
std::string test_for_kept(const std::optional<Wildcard>& from, const std::optional<Wildcard>& to,
                          schema::Members declared, XPathNames& names) {
  if (!schema::is_narrowed(from, to)) return "";
  Wildcard kept = *from;
  kept.negated = !kept.negated;
  if (to) kept = kept.united(*to);

  std::erase_if(declared, [&](const schema::Member& each) { return kept.admits(each.name()); });
  if (declared.empty()) return names.wildcard_test(kept);
  const bool keeps_none = !kept.negated && kept.namespaces.empty();
  return (keeps_none ? "" : names.wildcard_test(kept) + " or ") + names.self_test(declared);
}

}  // namespace

std::optional<Wildcard> united_wildcards(const Particle& content) {
  std::optional<Wildcard> all;
  for (const Particle* leaf : content.leaves()) {
    if (!leaf->wildcard) continue;
    const schema::ProcessContents weakest =
        std::min(leaf->wildcard->process_contents, all.value_or(Wildcard{}).process_contents);
    all = all ? all->united(*leaf->wildcard) : *leaf->wildcard;
    all->process_contents = weakest;
  }
  return all;
}

std::string select_of_children(const schema::Members& leaving, XPathNames& names) {
  const schema::Members elements = of_one_kind(leaving, true);
  return elements.empty() ? "node()" : "node()[not(" + names.self_test(elements) + ")]";
}

std::optional<Edit> element_edit(const ChildSource& source, const NodePair& pair, const Typed& to, const Site& site,
                                 bool needs_edit) {
  XPathNames& names = source.names;
  const schema::Members& leaving = source.mapping.leaving;
  const bool keeps_name = names.keeps_name(pair.from.member, to.member);
  if (!keeps_name)
    site.reasons->push_back("it is now " + (pair.from.member.step() == to.member.step()
                                                ? names.target_name(to.member).expanded()
                                                : to.member.step()));
  for (const schema::Member& each : leaving) site.reasons->push_back(each.step() + " moves away");

  const Edits attributes = source.values.further_attributes(*to.type, source.mapping.links, site);
  const ValueChange change = source.values.change_of(pair.from, to, site, pair.may_be_version_mark);
  const ChildOrder order = order_children(source, *to.type, site);
  source.values.note_split_text(*pair.from.type, *to.type, site);

  const std::string children = select_of_children(leaving, names);
  std::string unchanged = children;
  const bool had_text =
      pair.from.type->content == Type::Content::kSimple || pair.from.type->content == Type::Content::kMixed;
  const bool has_no_text = to.type->content == Type::Content::kEmpty || to.type->content == Type::Content::kElements;
  if (had_text && has_no_text && site.new_rules.computes_a_member()) {
    unchanged += "[not(self::text())]";
    site.reasons->emplace_back("its own text goes");
  } else if (pair.from.type->content == Type::Content::kElements && !to.type->holds_elements()) {
    unchanged += "[not(self::text()) or normalize-space()]";
    site.reasons->emplace_back("the blanks between its children go");
  }

  const schema::Members leaving_attributes = of_one_kind(leaving, false);
  const std::string own_attributes =
      leaving_attributes.empty() ? "@*" : "@*[not(" + names.self_test(leaving_attributes) + ")]";
  const bool keeps_content = attributes.empty() && change.is_none() && order.keeps_children && order.edits.empty();
  if (keeps_content && keeps_name && leaving.empty() && unchanged == children && !needs_edit) return std::nullopt;

  Create made{keeps_name ? Create::Kind::kSameElement : Create::Kind::kRenamedElement, names.target_name(to.member)};
  made.content = {Keep{keeps_content ? own_attributes + " | " + unchanged : own_attributes}};
  if (keeps_content) return made;

  const std::string beside_text = pair.from.type->holds_elements() ? children + "[not(self::text())]" : kCommentsAndPis;
  const auto with = [&](Edit value) { return Edits{std::move(value), Keep{beside_text}}; };
  made.content += attributes;
  if (order.keeps_children || change.computed) made.content += choice_of_values(change, with, {Keep{unchanged}});
  if (!order.keeps_children && change.computed) made.content.pop_back();
  made.content += order.edits;
  return made;
}

std::optional<Edits> value_edits(const ChildSource& source, const NodePair& pair, const Site& site) {
  const schema::Member& target = pair.to.member;
  const bool keeps_name = source.names.keeps_name(pair.from.member, target);
  if (!keeps_name) site.reasons->push_back("it is now " + target.step());
  const ValueChange change = source.values.change_of(pair.from, {target, pair.to_type}, site, pair.may_be_version_mark);
  if (keeps_name && change.is_none()) return std::nullopt;

  const auto as_attribute = [&](Edit value) {
    return Edits{Create{Create::Kind::kAttribute, source.names.target_name(target), {std::move(value)}}};
  };
  if (target.attribute)
    return choice_of_values(change, as_attribute, keeps_name ? Edits{Unchanged{}} : as_attribute(Computed{"."}));

  const Edits text = choice_of_values(change, [](Edit value) { return Edits{std::move(value)}; }, {Computed{"."}});
  const bool loses_text = target.type().content == Type::Content::kElements && site.new_rules.computes_a_member();
  return Edits{new_parent(source, *target.element, pair.to.incoming, site, loses_text ? Edits{} : text)};
}

void note_wildcards(const Type& from, const Type& to, const schema::Members& admitted_globals, XPathNames& names,
                    NodeRule& rule) {
  const std::optional<Wildcard> wildcard = united_wildcards(from.particle);
  if (!wildcard && !from.any_attribute) return;
  schema::Members declared = schema::members_of(from);
  declared += schema::members_of(to);

  rule.has_attribute_wildcard = from.any_attribute.has_value();
  const Wildcard instance{.negated = false, .namespaces = {std::string(xml::kXsiNamespace)}};
  const Wildcard always_allowed = to.any_attribute ? to.any_attribute->united(instance) : instance;
  rule.kept_attributes = test_for_kept(from.any_attribute, always_allowed, of_one_kind(declared, false), names);
  if (!wildcard) return;

  schema::Members children = of_one_kind(declared, true);
  rule.wildcard = wildcard->process_contents;
  rule.kept_children = test_for_kept(wildcard, united_wildcards(to.particle), children, names);

  const auto is_admitted = [&](const Element& each) { return wildcard->admits(each.name); };
  if (admitted_globals.size() > kMostGlobalsInAPredicate ||
      std::ranges::none_of(names.source_schema().all_elements, is_admitted))
    return;
  children += admitted_globals;
  rule.open_children = children.empty() ? "" : "[not(" + names.self_test(children) + ")]";
}

}  // namespace xsdlift::derive
