// A value is changed only where the schemas leave no doubt:
//
//   a version mark gets its new value     <order version="1.0">   becomes   <order version="2.0">
//   an old default is written out         <size/>                 becomes   <size unit="ft"/>, if the default is now cm
//   a newly required attribute is added   from the schema, if that allows one value, and otherwise from the operator
//
// A value that the target refuses is dropped only on request, and otherwise proposed.
#include "derive/value_rules.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/deltas.h"
#include "language/floats.h"
#include "language/primitives.h"
#include "schema/roots.h"
#include "schema/version_marks.h"

namespace xsdlift::derive {

ValuePlanner::ValuePlanner(XsltNames& xslt_names, Additions& additions, const DroppedValues& dropped,
                           StylesheetPlan& plan)
    : xslt_names_(xslt_names), additions_(additions), dropped_(dropped), plan_(plan) {
  for (const Element* root : schema::document_elements(xslt_names.source_schema())) {
    roots_.insert(root);
    for (const Element* child : schema::declared_children(root->type->particle)) {
      if (schema::names_version_mark(child->name.local, root->name)) marks_.insert(child);
    }
  }
}

std::optional<ValuePlanner::VersionRewrite> ValuePlanner::version_rewrite(const Declared& from, const Declared& to,
                                                                          const std::string& path) {
  const std::optional<std::string> before = only_value(from.type, from.value_constraint);
  const std::optional<std::string> after = only_value(to.type, to.value_constraint);
  if (!after || !schema::looks_like_version(*after)) return std::nullopt;

  if (before) {
    const bool differs = schema::looks_like_version(*before) && collapse(*before) != collapse(*after);
    return differs ? std::optional(VersionRewrite{"= " + xpath_literal(collapse(*before)), *after}) : std::nullopt;
  }
  // Documents could have other values, and these are overwritten. So the name must leave no doubt.
  if (!xslt_names_.is_upgrade() || !schema::says_version(replace_all(schema::steps_of_path(path).back(), "@", "")))
    return std::nullopt;
  plan_.version_marks.emplace(path, *after);
  return VersionRewrite{"!= " + xpath_literal(collapse(*after)), *after};
}

std::optional<std::string> ValuePlanner::default_to_write(const Declared& from, const Declared& to,
                                                          const std::string& path) {
  if (!from.value_constraint) return std::nullopt;
  const std::string& value = from.value_constraint->value;
  const bool is_accepted = !from.type.may_hold_names() && values_.accepts(to.type, value);

  const bool is_same =
      to.value_constraint &&
      (to.value_constraint->value == value ||
       (is_accepted && values_.canonical(to.type, value) == values_.canonical(to.type, to.value_constraint->value)));
  if (is_same) return std::nullopt;
  if (is_accepted && !(to.value_constraint && to.value_constraint->fixed)) return value;

  plan_.proposals.note_lost_default(path);
  return std::nullopt;
}

void ValuePlanner::plan_text(const Pair<const Element*>& elements, const Pair<const Type*>& types, ElementRule& rule) {
  const Declared from{types[0]->text_type(), elements[0]->value_constraint};
  const Declared to{types[1]->text_type(), elements[1]->value_constraint};

  if (const auto mark = marks_.contains(elements[0]) ? version_rewrite(from, to, rule.path) : std::nullopt) {
    const std::string is_old = "normalize-space(current()) " + mark->test;
    rule.content = xsl("if", attr("test", is_old), literal_text(mark->value));
    *rule.content += apply_templates(fmt::format("node()[not(self::text() and {})]", is_old));
    rule.reasons.push_back(fmt::format("the version is now '{}'", mark->value));
  } else if (const auto value = default_to_write(from, to, rule.path); value && !value->empty()) {
    rule.content = xsl(
        "if", attr("test", "not(string()) and not(@xsi:nil[normalize-space() = 'true' or normalize-space() = '1'])"),
        literal_text(*value));
    *rule.content += apply_templates("node()");
    rule.reasons.push_back(fmt::format("empty, it meant '{}'", *value));
  }
}

void ValuePlanner::plan_attribute(const Element& element, const Attribute& from, const Attribute& to,
                                  ElementRule& rule) {
  const std::string path = rule.path + "/@" + from.name.local;
  const std::string test = xslt_names_.step_test({.attribute = &from});
  const Declared before{*from.type, from.value_constraint};
  const Declared after{*to.type, to.value_constraint};
  const bool is_mark = roots_.contains(&element) && schema::names_version_mark(from.name.local, element.name);
  const auto mark = is_mark ? version_rewrite(before, after, path) : std::nullopt;

  if (mark) {
    rule.replace(fmt::format("{}[normalize-space() {}]", test, mark->test), Priority::kTypeOrVersion,
                 xsl("attribute", xslt_names_.constructor_attributes(to), literal_text(mark->value)),
                 fmt::format("{} is now '{}'", path, mark->value));
  }
  if (!xslt_names_.keeps_name(from, to)) {
    rule.replace(test, Priority::kName,
                 xsl("attribute", xslt_names_.constructor_attributes(to), xsl("value-of", attr("select", "."))),
                 fmt::format("{} is now {}", path, to.name.expanded()));
  }

  // A required attribute has no default that applies. Under a new name, only a written value shows that it is the same.
  const bool must_be_written = to.required || from.name.local != to.name.local;
  const std::optional<ValueConstraint> applied =
      must_be_written && to.value_constraint == from.value_constraint ? std::nullopt : to.value_constraint;
  const auto value = from.required || mark ? std::nullopt : default_to_write(before, {*to.type, applied}, path);
  if (!value) return;

  const std::string renamed = from.name == to.name ? "" : " | " + xslt_names_.step_test({.attribute = &to});
  rule.added_attributes += xsl("if", attr("test", fmt::format("not({}{})", test, renamed)),
                               xsl("attribute", xslt_names_.constructor_attributes(to), literal_text(*value)));
  rule.reasons.push_back(fmt::format("left out, @{} meant '{}'", from.name.local, *value));
}

void ValuePlanner::plan_refused_values(const Attribute& from, const Attribute& to, ElementRule& rule) {
  const std::string path = rule.path + "/@" + from.name.local;
  const auto is_refused = [&](const std::string& value) {
    return values_.accepts(*from.type, value) && !values_.accepts(*to.type, value);
  };
  const bool is_number = from.type->primitive == "decimal" || language::is_floating_point(from.type->primitive);

  const std::set<std::string>* dropped = changes::find_in(dropped_, from.source.node);
  for (const std::string& value : dropped ? *dropped : std::set<std::string>{}) {
    if (!is_refused(value)) continue;
    const bool is_plain_number = is_number && value.find_first_not_of("-.0123456789") == std::string::npos;
    const std::string test =
        is_plain_number ? "number() = " + value : "normalize-space() = " + xpath_literal(collapse(value));
    rule.drop(fmt::format("{}[{}]", xslt_names_.step_test({.attribute = &from}), test), Priority::kDroppedValue,
              fmt::format("{} can no longer be '{}'", path, value));
  }
  if (!examined_.insert(from.source.node).second || from.type->may_hold_names()) return;

  // The old default, a zero that may have stood for "not known", and what an enumeration has lost without gaining any.
  std::set<std::string> likely;
  if (from.value_constraint && !from.value_constraint->fixed) likely.insert(from.value_constraint->value);
  if (is_number && values_.accepts(*to.type, "1")) likely.insert("0");
  const auto was_allowed = [&](const std::string& value) { return values_.accepts(*from.type, value); };
  if (from.type->enumeration && to.type->enumeration && std::ranges::all_of(to.type->enumeration->values, was_allowed))
    likely.insert(from.type->enumeration->values.begin(), from.type->enumeration->values.end());

  for (const std::string& value : likely) {
    if (is_refused(value) && !plan_.version_marks.contains(path)) plan_.proposals.note_lost_value(path, value);
  }
}

void ValuePlanner::plan_required(const Attribute& attribute, const MemberMapping& mapping,
                                 const IncomingMoves& incoming, ElementRule& rule) {
  Lines present{xslt_names_.step_test({.attribute = &attribute})};
  for (const auto& [from, to] : mapping.attributes) {
    if (to != &attribute) continue;
    const bool has_old_default = from->value_constraint && !attribute.value_constraint &&
                                 values_.accepts(*attribute.type, from->value_constraint->value);
    if (from->required || has_old_default) return;
    if (from->name != attribute.name) present.push_back(xslt_names_.step_test({.attribute = from}));
  }

  const IncomingMoves own = incoming_at(incoming, {.attribute = &attribute});
  if (!own.empty()) present.push_back(select_of(own));
  rule.added_attributes +=
      xsl("if", attr("test", "not(" + join(present, " | ") + ")"), additions_.attribute(attribute));
  rule.reasons.push_back("@" + attribute.name.local + " is now required");
}

void ValuePlanner::plan_attributes(const Element& element, const Pair<const Type*>& types, const MemberMapping& mapping,
                                   const IncomingMoves& incoming, ElementRule& rule) {
  const std::optional<Wildcard>& wildcard = types[1]->any_attribute;
  Lines known;
  for (const auto& [from, to] : mapping.attributes) {
    const std::string path = rule.path + "/@" + from->name.local;
    const bool moves_away = mapping.moved_away.contains({.attribute = from});
    known.push_back(xslt_names_.step_test({.attribute = from}));

    if (to) plan_attribute(element, *from, *to, rule);
    if (to && !to->required) plan_refused_values(*from, *to, rule);
    if (!to && !moves_away && from->value_constraint && !from->value_constraint->fixed)
      plan_.proposals.note_lost_default(path);
    if (!to && (moves_away || !wildcard || !wildcard->admits(from->name.ns)))
      rule.drop(known.back(), Priority::kName, path + (moves_away ? " has moved" : " was removed"));
  }

  for (const Attribute& each : types[1]->attributes) {
    known.push_back(xslt_names_.step_test({.attribute = &each}));
    if (each.required) plan_required(each, mapping, incoming, rule);
  }
  if (!schema::is_narrowed(types[0]->any_attribute, wildcard)) return;

  const std::string unless_admitted = wildcard ? "[not(" + xslt_names_.wildcard_test(*wildcard) + ")]" : "";
  const std::string unless_declared =
      known.empty() ? "" : fmt::format("[count(. | {0}) != count({0})]", "../" + join(known, " | ../"));
  rule.drop(fmt::format("@*[namespace-uri() != '{}']{}{}", xml::kXsiNamespace, unless_admitted, unless_declared),
            Priority::kWildcard, rule.path + " takes fewer undeclared attributes");
}

}  // namespace xsdlift::derive
