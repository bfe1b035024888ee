// A text is normalised, and then passes five tests: its spelling, which is one automaton for the primitive type and all
// patterns; its names; the limits; the enumeration; and the assertions. A list tests its items first, and a union looks
// for its member.
#include "datatypes/value_checker.h"

#include <algorithm>

#include "base/text.h"
#include "datatypes/name_values.h"
#include "language/date_time.h"
#include "language/primitives.h"

namespace xsdlift::datatypes {
namespace {

using Cause = Mismatch::Cause;

// `text` itself, or if it has to change, `storage`.
std::string_view normal_view(std::string_view text, schema::Whitespace whitespace, std::string& storage) {
  if (whitespace == schema::Whitespace::kPreserve) return text;
  if (whitespace == schema::Whitespace::kCollapse) text = trim(text);
  if (std::ranges::none_of(text, [](char c) { return c <= ' ' && is_blank(c); })) return text;
  return storage = normalise(text, whitespace);
}

template <class Visit>
void for_each_word(std::string_view text, Visit visit) {
  for (text = trim(text); !text.empty();) {
    const auto size =
        static_cast<size_t>(std::ranges::find_if(text, [](char c) { return is_blank(c); }) - text.begin());
    if (!visit(text.substr(0, size))) return;
    text = trim(text.substr(size));
  }
}

bool is_expanded(std::string_view value, const xml::NameScope& scope) {
  return value.starts_with('{') && scope.takes_expanded_names();
}

std::string_view without_namespace(std::string_view expanded) {
  const std::string_view rest = expanded.substr(expanded.rfind('}') + 1);
  return rest.substr(rest.starts_with(':') ? 1 : 0);
}

std::optional<QName> name_in(std::string_view value, const xml::NameScope& scope) {
  if (is_expanded(value, scope)) return NameValue::from(value).name;

  const size_t colon = value.find(':');
  const auto ns = scope.namespace_of_prefix(colon == std::string_view::npos ? "" : value.substr(0, colon));
  return ns ? std::optional(QName{std::string(*ns), std::string(value.substr(colon + 1))}) : std::nullopt;
}

}  // namespace

Occurs lengths_allowed(std::string_view name, const std::string& value) {
  const uint64_t count = std::strtoull(value.c_str(), nullptr, 10);
  return {name == "maxLength" ? 0 : count, name == "minLength" ? schema::kUnbounded : count};
}

bool bound_allows(std::string_view name, std::partial_ordering order) {
  if (std::is_eq(order)) return name.ends_with("Inclusive");
  return name.starts_with("min") ? std::is_gt(order) : std::is_lt(order);
}

bool facet_applies(std::string_view facet, const Type& type) {
  if (facet == "pattern" || facet == "assertion") return true;
  if (is_timezone(facet)) return is_date_time(type.primitive);
  if (facet == "enumeration") return type.primitive != "boolean";
  if (type.variety == Type::Variety::kUnion) return false;
  if (facet == "whiteSpace") return true;
  if (facet.ends_with("Digits")) return type.primitive == "decimal";

  const std::string& primitive = type.primitive;
  const bool is_ordered =
      primitive == "decimal" || is_floating_point(primitive) || primitive == "duration" || is_date_time(primitive);
  return is_bound(facet) ? is_ordered : !is_ordered && primitive != "boolean";
}

std::optional<std::string_view> ModelScope::namespace_of_prefix(std::string_view prefix) const {
  if (!prefixes_ || !prefixes_->contains(prefix)) return xml::bound_namespace(nullptr, prefix);
  return prefixes_->find(prefix)->second;
}

const ValueChecker::Rules& ValueChecker::prepare_rules(const Type& type) {
  Rules rules{.is_name = type.is_name(), .may_hold_ids = schema::may_hold_ids(type)};
  rules.is_entity = type.variety == Type::Variety::kAtomic && type.builtin_ancestor().name.local == "ENTITY";

  std::vector<Facet> patterns = type.patterns;
  if (!type.primitive.empty() && type.primitive != "string") patterns.push_back(lexical_space_of(type));
  if (!patterns.empty()) rules.lexical_space = matcher_.compile(patterns);

  for (const auto& [name, facet] : type.facets) add_facet(type, name, facet, rules);
  if (type.enumeration) rules.listed = &values_listed_in(type.enumeration);
  rules.accepts_any_text = type.primitive == "string" && patterns.empty() && type.facets.empty() && !type.enumeration &&
                           type.assertions.empty();
  return rules_.add(type, std::move(rules));
}

void ValueChecker::add_facet(const Type& type, std::string_view name, const Facet& facet, Rules& rules) {
  FacetCheck limit{type.primitive == "decimal" ? FacetCheck::Kind::kDecimalBound : FacetCheck::Kind::kOtherBound, name,
                   &facet};
  if (is_timezone(name)) {
    limit.kind = FacetCheck::Kind::kTimezone;
  } else if (!is_bound(name)) {
    limit.kind = is_length(name) ? FacetCheck::Kind::kLength : FacetCheck::Kind::kDigits;
    limit.counts = lengths_allowed(is_length(name) ? name : "maxLength", facet.value);
  }

  if (!facet_applies(name, type) || (is_bound(name) && !is_in_lexical_space(type, facet.value))) {
    rules.unusable = limit;
  } else if (!type.is_name()) {
    rules.facets.push_back(limit);  // A name has no length.
  }
}

const std::unordered_set<std::string>& ValueChecker::values_listed_in(
    const std::shared_ptr<const schema::Enumeration>& enumeration) {
  if (const auto known = listed_.find(enumeration); known != listed_.end()) return known->second;

  // The values belong to the base type, which says how to read them.
  const Type& reader = *enumeration->owner->base;
  std::unordered_set<std::string> values;
  for (size_t at = 0; at < enumeration->values.size(); ++at) {
    const std::string& text = enumeration->values[at];
    const bool is_readable =
        reader.primitive.empty() || reader.is_name() || is_in_lexical_space(reader, collapse(text));
    if (is_readable) values.insert(canonical(reader, text, ModelScope(*enumeration, at)));
  }
  return listed_[enumeration] = std::move(values);
}

bool ValueChecker::is_in_lexical_space(const Type& atomic, std::string_view value) {
  return atomic.primitive == "string" || matcher_.matches(matcher_.compile({lexical_space_of(atomic)}), value);
}

std::optional<Mismatch> ValueChecker::check(const Type& type, std::string_view text, const xml::NameScope& scope) {
  const Rules& rules = rules_of(type);
  if (rules.accepts_any_text) return std::nullopt;
  if (rules.unusable)
    return Mismatch{Cause::kUnusableFacet, &type, std::string(text), rules.unusable->facet, rules.unusable->name};

  const Type* actual = type.variety == Type::Variety::kUnion ? member_for(type, text, scope) : &type;
  if (!actual) return Mismatch{Cause::kNoMember, &type, std::string(text)};
  std::string storage;
  const std::string_view value = normal_view(text, actual->whitespace, storage);

  uint64_t length = 0;
  if (type.item_type) {
    if (auto mismatch = check_items(type, value, scope, length)) return mismatch;
  } else if (!rules.facets.empty() && rules.facets[0].kind == FacetCheck::Kind::kLength) {
    length = length_of_value(type.primitive, value);
  }

  const std::string_view spelled = rules.is_name && is_expanded(value, scope) ? without_namespace(value) : value;
  if (rules.lexical_space && !matcher_.matches(*rules.lexical_space, spelled)) return lexical_mismatch(type, spelled);
  if (rules.is_name && !name_in(value, scope)) return Mismatch{Cause::kPrefix, &type, std::string(value)};
  if (auto mismatch = check_facets(type, rules, value, length)) return mismatch;

  if (rules.listed && !rules.listed->contains(canonical(type, text, scope))) {
    return Mismatch{Cause::kEnumeration, &type, std::string(value)};
  }
  if (rules.is_entity && !scope.has_unparsed_entity(value)) return Mismatch{Cause::kEntity, &type, std::string(value)};
  return type.assertions.empty() ? std::nullopt : check_assertions(type, text, scope);
}

std::optional<Mismatch> ValueChecker::check_assertions(const Type& type, std::string_view text,
                                                       const xml::NameScope& scope) {
  const xpath::Context context{.value = typed_value(type, text, scope)};
  for (const schema::XPath* each : type.assertions) {
    if (evaluator_.holds(*each, context)) continue;
    return Mismatch{.cause = Cause::kAssertion,
                    .type = &type,
                    .value = normalised(type, text, scope),
                    .assertion = each,
                    .explanation = evaluator_.error_in(*each, context)};
  }
  return std::nullopt;
}

xpath::Sequence ValueChecker::typed_value(const Type& type, std::string_view text, const xml::NameScope& scope) {
  if (const Type* member = member_for(type, text, scope)) return typed_value(*member, text, scope);
  if (type.item_type) {
    xpath::Sequence items;
    for (const std::string& item : split_words(text)) items.push_back(typed_value(*type.item_type, item, scope).at(0));
    return items;
  }
  std::string value = normalise(text, type.whitespace);
  const std::optional<QName> name = type.is_name() ? name_in(value, scope) : std::nullopt;
  if (!name) return {xpath::Atom::of(type, std::move(value))};
  const std::string_view written = is_expanded(value, scope) ? without_namespace(value) : value;
  return {xpath::Atom::name(*name, written.substr(0, written.find(':') == written.npos ? 0 : written.find(':')))};
}

std::optional<Mismatch> ValueChecker::check_items(const Type& list, std::string_view text, const xml::NameScope& scope,
                                                  uint64_t& count) {
  std::optional<Mismatch> mismatch;
  for_each_word(text, [&](std::string_view item) {
    ++count;
    mismatch = check(*list.item_type, item, scope);
    return !mismatch;
  });
  return mismatch;
}

Mismatch ValueChecker::lexical_mismatch(const Type& type, std::string_view value) {
  Mismatch mismatch{Cause::kLexicalSpace, &type, std::string(value)};
  if (!type.primitive.empty() && !is_in_lexical_space(type, value)) return mismatch;

  const auto fails = [&](const Facet& pattern) { return !matcher_.matches(matcher_.compile({pattern}), value); };
  const auto failed = std::ranges::find_if(type.patterns, fails);
  if (failed == type.patterns.end() || (failed->owner && failed->owner->is_builtin())) return mismatch;
  mismatch.cause = Cause::kPattern;
  mismatch.facet = &*failed;
  return mismatch;
}

std::optional<Mismatch> ValueChecker::check_facets(const Type& type, const Rules& rules, std::string_view value,
                                                   uint64_t length) {
  for (const FacetCheck& limit : rules.facets) {
    uint64_t measure = length;
    if (limit.kind == FacetCheck::Kind::kDigits) {
      const DecimalView number(value);
      measure = number.fraction.size() + (limit.name == "totalDigits" ? number.whole.size() : 0);
    }

    bool fits = limit.counts.includes({measure, measure});
    if (limit.kind == FacetCheck::Kind::kDecimalBound) {
      fits = bound_allows(limit.name, DecimalView(value).compare(DecimalView(limit.facet->value)));
    } else if (limit.kind == FacetCheck::Kind::kOtherBound) {
      fits = bound_allows(limit.name, compare_values(type.primitive, value, limit.facet->value, type.version));
    } else if (limit.kind == FacetCheck::Kind::kTimezone) {
      fits = limit.facet->value != (zone_in(value).empty() ? "required" : "prohibited");
    }
    if (!fits) return Mismatch{Cause::kFacet, &type, std::string(value), limit.facet, limit.name, measure};
  }
  return std::nullopt;
}

const Type* ValueChecker::member_for(const Type& type, std::string_view text, const xml::NameScope& scope) {
  for (const Type* member : type.member_types) {
    if (!accepts(*member, text, scope)) continue;
    return member->variety == Type::Variety::kUnion ? member_for(*member, text, scope) : member;
  }
  return nullptr;
}

std::string ValueChecker::normalised(const Type& type, std::string_view text, const xml::NameScope& scope) {
  const Type* member = member_for(type, text, scope);
  return normalise(text, (member ? *member : type).whitespace);
}

std::string ValueChecker::canonical(const Type& type, std::string_view text, const xml::NameScope& scope) {
  if (type.variety == Type::Variety::kUnion) {
    const Type* member = member_for(type, text, scope);
    return member ? canonical(*member, text, scope) : std::string(text);
  }

  if (type.item_type) {
    std::string items;
    for (const std::string& item : split_words(text)) items += canonical(*type.item_type, item, scope) + "\n";
    return items;
  }

  std::string storage;
  const std::string_view value = normal_view(text, type.whitespace, storage);
  const auto name = type.is_name() ? name_in(value, scope) : std::nullopt;
  return type.primitive + " " + (name ? name->expanded() : canonical_value(type.primitive, value, type.version));
}

std::string ValueChecker::with_names_expanded(const Type& type, std::string_view text, const xml::NameScope& scope) {
  if (!type.may_hold_names()) return std::string(text);
  if (const Type* member = member_for(type, text, scope)) return with_names_expanded(*member, text, scope);

  if (type.item_type) {
    std::vector<std::string> items = split_words(text);
    for (std::string& item : items) item = with_names_expanded(*type.item_type, item, scope);
    return join(items, " ");
  }

  const auto name = type.is_name() ? name_in(trim(text), scope) : std::nullopt;
  return name ? name->expanded() : std::string(text);
}

void ValueChecker::visit_ids(const Type& type, std::string_view text, const xml::NameScope& scope,
                             const std::function<void(schema::IdRole, std::string_view)>& visit) {
  if (type.variety == Type::Variety::kUnion) {
    if (const Type* member = member_for(type, text, scope)) visit_ids(*member, text, scope, visit);
  } else if (type.item_type) {
    for_each_word(text, [&](std::string_view item) {
      visit_ids(*type.item_type, item, scope, visit);
      return true;
    });
  } else if (const schema::IdRole identity = schema::id_role_of(type); identity != schema::IdRole::kNone) {
    visit(identity, trim(text));
  }
}

}  // namespace xsdlift::datatypes
