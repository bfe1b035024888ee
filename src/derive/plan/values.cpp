// Beside what a rule asks for, a value is changed only where the schemas leave no doubt:
//
//   a version mark gets its new value     <order version="1.0">   becomes   <order version="2.0">
//   an old default is written out         <size/>                 becomes   <size unit="ft"/>, if the default is now cm
//   a newly required attribute is added   from the schema, if that allows one value, and otherwise from the operator
//
// A value that the target refuses is dropped only on request, and otherwise proposed.
#include "derive/plan/values.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "language/floats.h"
#include "language/primitives.h"
#include "schema/version_marks.h"

namespace xsdlift::derive {
namespace {

using enum Request::Kind;

constexpr const char* kIsNil = "@xsi:nil[normalize-space() = 'true' or normalize-space() = '1']";

const Type& value_type(const Typed& node) { return node.type->text_type(); }

bool is_number(const Type& type) { return type.primitive == "decimal" || language::is_floating_point(type.primitive); }

std::string test_for_value(const Type& type, const std::string& value) {
  const bool is_plain_number = !value.empty() && value.find_first_not_of("-.0123456789") == std::string::npos;
  if (is_number(type) && is_plain_number) return "number() = " + value;
  if (type.whitespace == schema::Whitespace::kPreserve && type.primitive == "string")
    return ". = " + xpath_literal(value);
  return "normalize-space() = " + xpath_literal(collapse(value));
}

// 1 for the text before the separator, 2 for that after it, and else 0.
size_t half_of_split(const PlaceRule& rule, const std::string& separator) {
  const std::string text = replace_all(replace_all(trim(rule.new_value), "\"", "'"), ", '", ",'");
  if (text == fmt::format("substring-after(.,'{}')", separator)) return 2;
  const bool is_before = text == fmt::format("substring-before(.,'{}')", separator) ||
                         text == fmt::format("substring-before(concat(.,'{0}'),'{0}')", separator);
  return is_before ? 1 : 0;
}

std::string first_literal_in(const std::string& xpath) {
  const size_t open = xpath.find_first_of("'\"");
  return open == std::string::npos ? "" : xpath.substr(open + 1, xpath.find(xpath[open], open + 1) - open - 1);
}

}  // namespace

Site Site::new_member(const schema::Member& member) const {
  Site site{.path = path, .new_path = new_path, .new_rules = new_rules.below(member.step()), .reasons = reasons};
  site.new_path.push_back(member.step());
  return site;
}

bool may_be_version_mark(const schema::Member& member, const Element* root) {
  return root && schema::names_version_mark(member.name().local, root->name);
}

ValuePlanner::ValuePlanner(XPathNames& names, Additions& additions, PlaceRules& rules, StylesheetModel& model,
                           Findings& findings)
    : names_(names), additions_(additions), model_(model), findings_(findings) {
  for (PlaceRule& rule : rules) {
    if (!rule.is(kDropValue)) continue;
    std::set<const xmlNode*> declarations;
    for (const schema::Member& each : schema::members_at(names.source_schema(), rule.steps, true))
      declarations.insert(each.declaration());
    for (const xmlNode* each : declarations) dropped_values_.emplace(each, &rule);
  }
}

std::optional<ValuePlanner::VersionRewrite> ValuePlanner::version_rewrite(const Typed& from, const Typed& to,
                                                                          const std::string& path) {
  const std::optional<std::string> before = only_value(value_type(from), from.member.value_constraint());
  const std::optional<std::string> after = only_value(value_type(to), to.member.value_constraint());
  if (!after || !schema::looks_like_version(*after)) return std::nullopt;
  if (before) {
    if (!schema::looks_like_version(*before) || collapse(*before) == collapse(*after)) return std::nullopt;
    return VersionRewrite{"normalize-space() = " + xpath_literal(collapse(*before)), *after};
  }

  // Documents could have other values, and these are overwritten. So the name must leave no doubt.
  if (!names_.is_upgrade() || !schema::says_version(from.member.name().local)) return std::nullopt;
  findings_.version_marks.emplace(path, *after);
  return VersionRewrite{"normalize-space() != " + xpath_literal(collapse(*after)), *after};
}

std::optional<std::string> ValuePlanner::default_to_write(const Typed& from, const Typed& to, const Site& site) {
  const std::optional<ValueConstraint>& before = from.member.value_constraint();
  if (!before) return std::nullopt;
  for (const PlaceRule* rule : site.old_rules.here(kMap)) {
    if (rule->old_value == before->value) return rule->new_value;
  }

  // A required attribute has no default that applies. Under a new name, only a written value shows that it is the same.
  std::optional<ValueConstraint> after = to.member.value_constraint();
  const bool must_be_written =
      to.member.attribute && (to.member.attribute->required || from.member.step() != to.member.step());
  if (must_be_written && after == before) after.reset();

  const Type& type = value_type(to);
  const bool is_accepted = !value_type(from).may_hold_names() && values_.accepts(type, before->value);
  const bool means_the_same =
      after && is_accepted && values_.canonical(type, before->value) == values_.canonical(type, after->value);
  if (means_the_same || (after && after->value == before->value)) return std::nullopt;
  if (is_accepted && !(after && after->fixed)) return before->value;
  findings_.proposals.note_lost_default(site.path);
  return std::nullopt;
}

// A rule that starts anywhere has an inverse that does, with as many steps.
void ValuePlanner::add_inverse(const PlaceRule& rule, const schema::PathSteps& path, PlaceRule inverse) {
  const size_t length = rule.starts_anywhere ? std::min(rule.steps.size(), path.size()) : path.size();
  inverse.steps = {path.end() - static_cast<ptrdiff_t>(length), path.end()};
  inverse.starts_anywhere = rule.starts_anywhere;
  const auto is_same = [&](const PlaceRule& each) {
    return each.steps == inverse.steps && each.old_value == inverse.old_value && each.is(inverse.request.kind);
  };
  if (names_.is_upgrade() && std::ranges::none_of(findings_.inverse_rules, is_same))
    findings_.inverse_rules.push_back(std::move(inverse));
}

void ValuePlanner::add_maps(const Typed& from, const Typed& to, const Site& site, ValueChange& change) {
  const std::vector<PlaceRule*> rules = site.old_rules.here(kMap);
  for (PlaceRule* rule : rules) {
    rule->was_applied = true;
    change.replacements.emplace_back(test_for_value(value_type(from), rule->old_value), rule->new_value);
    site.reasons->push_back(fmt::format("'{}' is now '{}'", rule->old_value, rule->new_value));
    if (!names_.is_upgrade()) continue;

    const auto may_hold = [&](const Typed& node, const std::string& value) {
      return value_type(node).may_hold_names() || values_.accepts(value_type(node), value);
    };
    if (!may_hold(to, rule->new_value))
      throw Error(rule->request.where(),
                  fmt::format("the new schema does not allow '{}' at /{}", rule->new_value, join(site.new_path, "/")));
    if (!may_hold(from, rule->old_value)) {
      findings_.warnings.insert(fmt::format("{}: warning: the old schema does not allow '{}' there",
                                            rule->request.where().text(), rule->old_value));
    }

    // There is a way back if nothing else can have become the new value.
    const bool stays =
        may_hold(from, rule->new_value) && std::ranges::count(rules, rule->new_value, &PlaceRule::old_value) == 0;
    if (!stays && std::ranges::count(rules, rule->new_value, &PlaceRule::new_value) == 1)
      add_inverse(*rule, site.new_path,
                  {.request = {kMap}, .old_value = rule->new_value, .new_value = rule->old_value});
  }
}

void ValuePlanner::add_dropped_values(const Typed& from, const Typed& to, const Site& site, ValueChange& change) {
  for (auto [entry, end] = dropped_values_.equal_range(from.member.declaration()); entry != end; ++entry) {
    const std::string& value = entry->second->old_value;
    if (!values_.accepts(*from.type, value) || values_.accepts(*to.type, value)) continue;
    entry->second->was_applied = true;
    change.dropped_if.push_back(test_for_value(*from.type, value));
    site.reasons->push_back(fmt::format("it can no longer be '{}'", value));
  }
}

// The old default, a zero that may have stood for "not known", and what an enumeration has lost without gaining any.
void ValuePlanner::propose_dropped_values(const Typed& from, const Typed& to, const std::string& path) {
  if (!examined_.insert(from.member.declaration()).second || from.type->may_hold_names()) return;
  std::set<std::string> likely;
  const std::optional<ValueConstraint>& constraint = from.member.value_constraint();
  if (constraint && !constraint->fixed) likely.insert(constraint->value);
  if (is_number(*from.type) && values_.accepts(*to.type, "1")) likely.insert("0");
  const auto was_allowed = [&](const std::string& value) { return values_.accepts(*from.type, value); };
  if (from.type->enumeration && to.type->enumeration && std::ranges::all_of(to.type->enumeration->values, was_allowed))
    likely.insert(from.type->enumeration->values.begin(), from.type->enumeration->values.end());

  for (const std::string& value : likely) {
    if (was_allowed(value) && !values_.accepts(*to.type, value) && !findings_.version_marks.contains(path))
      findings_.proposals.note_lost_value(path, value);
  }
}

ValueChange ValuePlanner::change_of(const Typed& from, const Typed& to, const Site& site, bool may_be_mark) {
  ValueChange change;
  if (PlaceRule* rule = site.new_rules.one_here(kCompute)) {
    site.reasons->emplace_back("its value is computed");
    if (const auto known = only_value(value_type(from), from.member.value_constraint());
        known && from.type->content == Type::Content::kSimple)
      add_inverse(*rule, schema::steps_of_path(site.path), {.request = {kCompute}, .new_value = xpath_literal(*known)});
    const bool can_be_nil =
        from.member.element && from.member.element->nillable && to.member.element && to.member.element->nillable;
    change.computed = can_be_nil ? only_if(fmt::format("not({})", kIsNil), {computed_by(*rule)}) : computed_by(*rule);
    return change;
  }

  add_maps(from, to, site, change);
  if (from.type->content != Type::Content::kSimple || to.type->content != Type::Content::kSimple) return change;
  if (const auto mark = may_be_mark ? version_rewrite(from, to, site.path) : std::nullopt) {
    change.replacements.emplace_back(mark->test, mark->value);
    site.reasons->push_back(fmt::format("the version is now '{}'", mark->value));
  } else if (from.member.element && to.member.element) {
    if (const auto value = default_to_write(from, to, site); value && !value->empty()) {
      change.replacements.emplace_back(fmt::format("not(string()) and not({})", kIsNil), *value);
      site.reasons->push_back(fmt::format("empty, it meant '{}'", *value));
    }
  }

  if (from.member.attribute && to.member.attribute && !to.member.attribute->required) {
    add_dropped_values(from, to, site, change);
    propose_dropped_values(from, to, site.path);
  }
  return change;
}

void ValuePlanner::note_split_text(const Type& from, const Type& to, const Site& site) {
  if (from.content != Type::Content::kSimple || !site.new_rules.computes_a_member()) return;
  std::map<std::string, std::array<std::string, 3>> halves;  // Their steps, by the separator.
  for (const schema::Member& each : schema::members_of(to)) {
    const PlaceRule* rule = site.new_rules.below(each.step()).one_here(kCompute);
    if (!rule) continue;
    const std::string separator = first_literal_in(rule->new_value);
    std::array<std::string, 3>& steps = halves[separator];
    steps.at(half_of_split(*rule, separator)) = each.step();
    if (steps[1].empty() || steps[2].empty()) continue;

    PlaceRule of_parent = *rule;
    if (of_parent.steps.size() > 1) of_parent.steps.pop_back();
    const std::string joined = fmt::format("concat({}, {}, {})", steps[1], xpath_literal(separator), steps[2]);
    return add_inverse(of_parent, schema::steps_of_path(site.path), {.request = {kCompute}, .new_value = joined});
  }
}

// The attribute for a document that has no node for it; none if it stays away.
std::optional<Edit> ValuePlanner::absent_attribute(const Attribute& attribute, const Links& links, const Site& site,
                                                   const std::string& new_parent) {
  const schema::Member member{.attribute = &attribute};
  const PendingRules rules = site.new_rules.below(member.step());
  const auto with = [&](Edit value, const std::string& reason) {
    site.reasons->push_back(reason);
    return Create{Create::Kind::kAttribute, names_.target_name(member), {std::move(value)}};
  };

  if (PlaceRule* rule = rules.one_here(kCompute); rule && makes_absent_node(*rule, links))
    return with(computed_by(*rule), member.step() + " is computed");
  if (PlaceRule* rule = rules.one_here(kNumber)) {
    rule->was_applied = true;
    if (site.list.members.empty()) return with(Constant{"1"}, member.step() + " is 1");
    const std::string number = links.empty() ? names_.step_test(member) : links[0].select(names_);
    const Numbering numbering{site.list.parent, site.list.members, number, attribute.name.local};
    if (std::ranges::count(model_.numberings, numbering) == 0) model_.numberings.push_back(numbering);
    return with(Number{attribute.name.local}, "without " + member.step() + ", it gets the lowest number that is free");
  }

  for (const Link& link : links) {
    const schema::Member& source = link.source.back();
    if (!link.has_own_source() || !source.attribute || !new_parent.empty()) continue;
    const Typed from{source, &source.type()};
    const Typed to{member, attribute.type};
    const Site own{.path = site.path + "/" + source.step(), .old_rules = site.old_rules.below(source.step())};
    if (may_be_version_mark(source, site.root) && version_rewrite(from, to, own.path)) continue;
    if (const auto value = default_to_write(from, to, own))
      return with(Constant{*value}, fmt::format("left out, {} meant '{}'", source.step(), *value));
  }

  if (!attribute.required) return std::nullopt;
  if (new_parent.empty()) site.reasons->push_back(member.step() + " is now required");
  return additions_.attribute(attribute, new_parent);
}

Edits ValuePlanner::further_attributes(const Type& to, const Links& links, const Site& site,
                                       const std::string& new_parent) {
  Edits edits;
  for (const Attribute& attribute : to.attributes) {
    const schema::Member member{.attribute = &attribute};
    const Links own = links_to(links, member);
    Links arriving = own;
    if (new_parent.empty())
      std::erase_if(arriving, [](const Link& each) { return each.has_own_source() && each.source[0].attribute; });
    if (!arriving.empty()) {
      const bool is_one = arriving.size() == 1 && arriving[0].has_own_source() && !arriving[0].repeats;
      const std::string select = selects_of(arriving, names_, " | ");
      edits.emplace_back(Keep{is_one ? select : "(" + select + ")[1]"});
      site.reasons->push_back(fmt::format("{} comes from {}", member.step(), select));
    }

    const std::optional<Edit> added =
        std::ranges::any_of(own, &Link::is_sure) ? std::nullopt : absent_attribute(attribute, own, site, new_parent);
    if (!added) continue;
    // A document that is migrated already has the new name.
    Links present = own;
    if (new_parent.empty()) present.push_back({.source = {member}});
    const bool overwrites = own.empty() && site.new_rules.below(member.step()).one_here(kCompute);
    edits.push_back(
        present.empty() || overwrites ? *added : only_if("not(" + selects_of(present, names_, " or ") + ")", {*added}));
  }
  return edits;
}

}  // namespace xsdlift::derive
