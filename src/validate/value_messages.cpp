#include "validate/value_messages.h"

#include <fmt/format.h>

#include "base/near_miss.h"
#include "base/text.h"
#include "language/primitives.h"

namespace xsdlift::validate {
namespace {

using Cause = datatypes::Mismatch::Cause;

constexpr size_t kMostValuesShown = 10;

std::string example_for(const Type& builtin) {
  if (builtin.primitive == "boolean") return ": write true, false, 1 or 0";

  const bool has_plain_form = builtin.primitive == "string" || builtin.primitive == "decimal" || builtin.is_name();
  return has_plain_form ? "" : ", such as " + language::primitive_named(builtin.primitive).examples.at(0);
}

std::string misspelling(const Type& type) {
  const Type& builtin = type.builtin_ancestor();
  if (!type.is_builtin() && type.primitive == "string" && builtin.patterns.empty()) {
    return "does not match the patterns of " + type.label();
  }
  return "is not a valid " + builtin.label() + example_for(builtin);
}

std::string unlisted(const datatypes::Mismatch& mismatch) {
  const std::vector<std::string>& values = mismatch.type->enumeration->values;
  if (values.empty()) return "is not valid, since xs:error has no values";
  std::vector<std::string> shown;
  shown.reserve(values.size());
  for (const std::string& each : values) shown.push_back(quoted_value(each));

  const bool is_text = mismatch.type->primitive == "string" || mismatch.type->primitive == "anyURI";
  const auto near = is_text ? near_miss(mismatch.value, values) : std::nullopt;
  return fmt::format("is not in the enumeration; expected is {}{}", join_choices(shown, kMostValuesShown),
                     near ? fmt::format("; did you mean {}?", quoted_value(*near)) : "");
}

std::string past_limit(const datatypes::Mismatch& mismatch) {
  const Type& type = *mismatch.type;
  const std::string_view name = mismatch.facet_name;
  if (datatypes::is_timezone(name))
    return mismatch.facet->value == "required" ? "needs a time zone, such as Z" : "must not have a time zone";
  const Type* owner = mismatch.facet->owner;
  const std::string facet = fmt::format("{}{}", name, owner && owner->is_builtin() ? " of " + owner->label() : "");

  if (datatypes::is_bound(name)) {
    const bool is_lower = name.starts_with("min");
    const char* relation =
        name.ends_with("Inclusive") ? (is_lower ? "at least" : "at most") : (is_lower ? "above" : "below");
    const bool has_order = language::compare_values(type.primitive, mismatch.value, mismatch.facet->value,
                                                    type.version) != std::partial_ordering::unordered;
    return fmt::format("must be {} {} ({}){}", relation, mismatch.facet->value, facet,
                       has_order ? "" : ", and cannot be compared with that");
  }

  const char* unit = type.item_type ? "item" : type.primitive.ends_with("Binary") ? "octet" : "character";
  if (!datatypes::is_length(name)) unit = name == "totalDigits" ? "digit" : "decimal place";
  return fmt::format("has {}, but {} is {}", counted(mismatch.measure, unit), facet, mismatch.facet->value);
}

std::string no_member(const Type& type) {
  std::vector<std::string> members;
  std::vector<std::string> listed;
  for (const Type* member : type.member_types) {
    if (!member->enumeration) members.push_back(member->label());
    if (member->enumeration)
      std::ranges::transform(member->enumeration->values, std::back_inserter(listed), quoted_value);
  }
  members.insert(members.end(), listed.begin(), listed.end());
  return "fits no member of the union; expected is " + join_choices(members, kMostValuesShown);
}

// The clause, and what is wrong with the value.
std::pair<std::string, std::string> describe(const datatypes::Mismatch& mismatch) {
  switch (mismatch.cause) {
    case Cause::kPattern:
      return {"cvc-pattern-valid", fmt::format("does not match the pattern '{}'", shorten(mismatch.facet->value, 200))};
    case Cause::kFacet:
      return {fmt::format("cvc-{}-valid", mismatch.facet_name), past_limit(mismatch)};
    case Cause::kAssertion:
      return {"cvc-assertions-valid", fmt::format("does not meet the assertion '{}'{}{}",
                                                  shorten(xpath::shown_text(mismatch.assertion->text), 300),
                                                  mismatch.explanation.empty() ? "" : ": ", mismatch.explanation)};
    case Cause::kEnumeration:
      return {"cvc-enumeration-valid", unlisted(mismatch)};
    case Cause::kNoMember:
      return {"cvc-datatype-valid.1.2.3", no_member(*mismatch.type)};
    case Cause::kPrefix:
      return {"cvc-datatype-valid.1.2.1", "has a prefix that is not declared"};
    case Cause::kEntity:
      return {"cvc-simple-type.2", "is not an unparsed entity that the DOCTYPE declares"};
    case Cause::kUnusableFacet:
      return {"cos-applicable-facets",
              fmt::format("cannot be checked: {}=\"{}\" has no meaning for {}", mismatch.facet_name,
                          mismatch.facet->value, mismatch.type->builtin_ancestor().label())};
    default:
      return {"cvc-datatype-valid.1.2.1", misspelling(*mismatch.type)};
  }
}

}  // namespace

std::string quoted_value(std::string_view text) { return "'" + shorten(text, 60) + "'"; }

Fault value_fault(Fault::Kind kind, const datatypes::Mismatch& mismatch, const schema::Source& declaration) {
  const Type& type = *mismatch.type;
  schema::Source source = mismatch.facet ? mismatch.facet->source : type.source;
  if (mismatch.cause == Cause::kEnumeration) source = type.enumeration->source;

  if (mismatch.assertion) source = mismatch.assertion->source;
  auto [clause, text] = describe(mismatch);
  return {mismatch.cause == Cause::kUnusableFacet ? Fault::Kind::kSchema : kind, std::move(clause),
          quoted_value(mismatch.value) + " " + text, source.node ? source : declaration};
}

}  // namespace xsdlift::validate
