#include "account/name_and_value_comparer.h"

#include <algorithm>

#include "account/child_rules.h"
#include "base/near_miss.h"
#include "base/text.h"
#include "language/date_time.h"

namespace xsdlift::account {
namespace {

bool may_hold_names(const IndexNode& value) {
  return value.is_xsi("type") || (value.type() && value.type()->may_hold_names());
}

bool declares(const Schema& schema, const QName& name) {
  return schema.element(name) || schema.attribute(name) || schema.types.contains(name);
}

const std::string& main_namespace(const validate::SchemaValidator& checker) {
  return checker.schema().files->main().target_namespace;
}

// XSD 1.0 calls 10:00:00+02:00 and 08:00:00Z equal, but only the first tells the local time.
std::string time_zones_in(std::string_view text) {
  std::string zones;
  for (const std::string& word : split_words(text)) {
    if (const int offset = language::zone_offset(word); offset != 0) zones += " " + std::to_string(offset);
  }
  return zones;
}

bool is_only_declaration(const IndexNode& node) { return declared_namespaces(node) == std::set{node.name().ns}; }

}  // namespace

const validate::SchemaValidator* NameAndValueComparer::checker_of(const IndexNode& node) const {
  return source_.top().contains(node) ? source_.checker() : target_.checker();
}

// The namespace of the target schema that takes the place of one that only the source schema has. None if it is a tie.
std::optional<std::string> NameAndValueComparer::successor(const QName& name) const {
  const validate::SchemaValidator* source = source_.checker();
  const validate::SchemaValidator* target = target_.checker();
  if (!source || !target || !source->has_namespace(name.ns) || target->has_namespace(name.ns)) return std::nullopt;

  std::multimap<std::tuple<bool, bool, bool, double>, std::string, std::greater<>> ranking;
  for (const std::string& ns : target->namespaces()) {
    const bool is_declared = declares(target->schema(), {ns, name.local});
    const bool are_main = name.ns == main_namespace(*source) && ns == main_namespace(*target);
    const bool is_new = !source->has_namespace(ns);
    if (is_declared || are_main || is_new)
      ranking.insert({{are_main, is_declared, is_new, name_likeness(name.ns, ns)}, ns});
  }
  if (ranking.empty() || ranking.count(ranking.begin()->first) > 1) return std::nullopt;
  return ranking.begin()->second;
}

bool NameAndValueComparer::is_moved_by_schemas(const QName& source, const QName& target) {
  if (source.local != target.local) return false;
  if (!successors_.contains(source)) successors_[source] = successor(source);
  return successors_[source] == target.ns;
}

Equivalence NameAndValueComparer::compare_names(const IndexNode& source, const IndexNode& target) {
  if (source.name() == target.name()) return Equivalence::kSame;
  if (source.name().local != target.name().local) return Equivalence::kDifferent;

  const auto [known, is_new] = names_.try_emplace({&source.path(), &target.path()}, Equivalence::kDifferent);
  if (!is_new) return known->second;

  // Each schema has one declaration of that local name here, so the document had no choice.
  const bool is_forced = is_only_declaration(source) && is_only_declaration(target);
  const bool is_unqualified_attribute = source.is_attribute() && source.name().ns.empty();
  if (is_forced || (!is_unqualified_attribute && is_moved_by_schemas(source.name().owned(), target.name().owned())))
    known->second = Equivalence::kNewNamespace;
  return known->second;
}

// The value of `node`, with the names that the type of `typed` finds in it.
std::string NameAndValueComparer::expanded(const IndexNode& node, const IndexNode& typed) const {
  if (node.is_element()) return node.text() ? value_of(*node.text()) : "";
  if (node.is_schema_hint()) return collapse(node.value());
  if (!may_hold_names(typed)) return std::string(node.value());
  if (typed.type())
    return checker_of(typed)->values().with_names_expanded(*typed.type(), node.value(), index::IndexScope(node));
  return index::name_in_value(node).value_or(QName{"", std::string(node.value())}).expanded();
}

std::optional<std::string> NameAndValueComparer::canonical(const IndexNode& typed, std::string_view text) const {
  if (!typed.type()) return std::nullopt;
  datatypes::ValueChecker& values = checker_of(typed)->values();
  const index::IndexScope scope(typed);
  if (!values.accepts(*typed.type(), text, scope)) return std::nullopt;
  return values.canonical(*typed.type(), text, scope) + time_zones_in(text);
}

bool NameAndValueComparer::is_value_of(const IndexNode& node, const std::string& text) const {
  if (value_of(node) == text) return true;
  const IndexNode* value = node.is_element() ? node.text() : &node;
  const std::optional<std::string> meant = value ? canonical(*value, text) : std::nullopt;
  return meant && !may_hold_names(*value) && meant == canonical(*value, value->value());
}

Equivalence NameAndValueComparer::compare_expanded(const std::string& source, const std::string& target) {
  const auto is_same_name = [&](const std::string& before, const std::string& after) {
    return before == after || is_moved_by_schemas(QName::from_expanded(before), QName::from_expanded(after));
  };
  if (source == target) return Equivalence::kOtherPrefix;
  // Only blanks differ, and so no namespace has moved.
  if (collapse(source) == collapse(target)) return Equivalence::kDifferent;
  return std::ranges::equal(split_words(source), split_words(target), is_same_name) ? Equivalence::kNewNamespace
                                                                                    : Equivalence::kDifferent;
}

Equivalence NameAndValueComparer::compare_values(const IndexNode& source, const IndexNode& target) {
  const bool is_spelled_alike = source.value() == target.value();
  if (may_hold_names(source) || may_hold_names(target)) {
    const IndexNode& typed = may_hold_names(source) ? source : target;
    const Equivalence names = compare_expanded(expanded(source, typed), expanded(target, typed));
    if (names == Equivalence::kOtherPrefix && is_spelled_alike) return Equivalence::kSame;
    if (names == Equivalence::kOtherPrefix || names == Equivalence::kNewNamespace || is_spelled_alike) return names;
  }
  if (is_spelled_alike || (source.is_schema_hint() && value_of(source) == value_of(target))) return Equivalence::kSame;

  const std::optional<std::string> before = canonical(source, source.value());
  return before && before == canonical(target, target.value()) ? Equivalence::kOtherSpelling : Equivalence::kDifferent;
}

Differences NameAndValueComparer::compare_declarations(const IndexNode& source, const IndexNode& target) {
  const IndexNodes used = index::declarations_used_by(source);
  if (used.empty() || may_hold_names(source) || may_hold_names(target)) return {};
  const std::vector<std::string_view> prefixes = xml::prefixes_in(target.value());
  const std::set<std::string_view> still_used(prefixes.begin(), prefixes.end());

  Differences differences;
  for (const IndexNode* before : used) {
    const IndexNode* after = target.declaration_of_prefix(before->prefix());
    if (!still_used.contains(before->prefix()) || (after && after->value() == before->value())) continue;
    if (after && is_moved_by_schemas({std::string(before->value()), ""}, {std::string(after->value()), ""})) continue;
    differences.push_back({after ? DifferenceKind::kRewritten : DifferenceKind::kDropped, before, after});
  }
  return differences;
}

}  // namespace xsdlift::account
