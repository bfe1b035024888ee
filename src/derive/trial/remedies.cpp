#include "derive/trial/remedies.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/near_miss.h"
#include "base/text.h"
#include "schema/version_marks.h"

namespace xsdlift::derive {
namespace {

using enum Request::Kind;
using ReasonKind = migrate::FailureReason::Kind;

// From a path of an account. Inside a recursion, it starts anywhere.
std::string rule_path(const std::string& path) {
  std::string steps = "/" + join(steps_of_reason({.path = path}), "/");
  const size_t recursion = path.rfind("//");
  const bool is_in_namespace = path.find('}', recursion) < path.find('{', recursion);
  if (recursion == std::string::npos || is_in_namespace) return steps;
  return "//" + join(steps_of_reason({.path = path.substr(recursion)}), "/");
}

// "On-Hold" gives "on" and "hold".
std::vector<std::string> plain_words(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c == '-' || c == '_'; }, ' ');
  return split_words(lower_case(text));
}

template <class Test>
std::optional<std::string> only_one(std::vector<std::string> values, const Test& test) {
  std::erase_if(values, std::not_fn(test));
  return values.size() == 1 ? std::optional(values[0]) : std::nullopt;
}

// The same word in another spelling, a part of the old phrase, or a new value that is spelt much like the old.
std::optional<std::string> respelt(const std::string& value, const Type* before, const Type& after,
                                   datatypes::SimpleTypes& types) {
  static const std::map<std::string, std::string> truths{{"true", "true"}, {"yes", "true"},    {"y", "true"},
                                                         {"on", "true"},   {"false", "false"}, {"no", "false"},
                                                         {"n", "false"},   {"off", "false"}};
  const std::vector<std::string> words = plain_words(value);
  const std::string plain = join(words, "");
  if (after.primitive == "boolean" && truths.contains(plain)) return truths.at(plain);
  if (!after.enumeration || plain.empty()) return std::nullopt;

  const std::vector<std::string>& listed = after.enumeration->values;
  if (auto same = only_one(listed, [&](const std::string& each) { return join(plain_words(each), "") == plain; }))
    return same;
  if (listed.size() == 1 && schema::looks_like_version(value) && schema::looks_like_version(listed[0]))
    return listed[0];

  const auto has_word = [&](const std::string& word) { return std::ranges::count(words, word) > 0; };
  if (std::ranges::any_of(std::array{"no", "non", "not", "never", "without"}, has_word)) return std::nullopt;
  const auto is_part = [&](const std::string& each) {
    return !is_blank(each) && std::ranges::all_of(plain_words(each), has_word);
  };
  if (auto part = only_one(listed, is_part)) return part;

  // A digit that differs is another meaning, and so may be a prefix such as "un".
  std::vector<std::string> gained = listed;
  std::erase_if(gained, [&](const std::string& each) {
    const std::string other = join(plain_words(each), "");
    const bool has_digit = (plain + other).find_first_of("0123456789") != std::string::npos;
    return !before || types.accepts(*before, each) || has_digit || other.empty() || other[0] != plain[0];
  });
  const auto spells_it_out = [&](const std::string& each) {
    const std::string other = join(plain_words(each), "");
    return other.starts_with(plain) || plain.starts_with(other);
  };
  const std::optional<std::string> longer = only_one(gained, spells_it_out);
  return longer ? longer : near_miss(value, gained);
}

// Expressions that leave a right value as it is.
std::vector<std::string> conversions_to(const Type& type, const std::string& value) {
  std::vector<std::string> expressions;
  if (value != collapse(value) && type.whitespace != schema::Whitespace::kCollapse)
    expressions.emplace_back("normalize-space(.)");
  if ((type.primitive == "dateTime" || type.primitive == "time") && trim(value).ends_with('Z'))
    expressions.emplace_back(
        "concat(substring-before(concat(., 'Z'), 'Z'), substring('+00:00', 1, 6 * contains(., 'Z')))");
  if (type.primitive == "date" && value.find('T') != std::string::npos)
    expressions.emplace_back("substring-before(concat(., 'T'), 'T')");
  return expressions;
}

// "name=value", for a type that now has two required members for that.
std::vector<Requests> splits_of_text(const Cause& cause, const Type& type) {
  schema::Members members = schema::members_of(type);
  std::erase_if(members, [&](const schema::Member& each) { return schema::occurrences(type, each).min == 0; });
  const auto holds_text = [](const schema::Member& each) { return each.type().content == Type::Content::kSimple; };
  if (members.size() != 2 || !std::ranges::all_of(members, holds_text)) return {};

  for (const char separator : {'=', ':', ','}) {
    const auto has_it = [&](const auto& each) { return each.first.find(separator) != std::string::npos; };
    if (2 * static_cast<size_t>(std::ranges::count_if(cause.values, has_it)) <= cause.values.size()) continue;
    const auto half = [&](const schema::Member& member, const std::string& expression) {
      return Request{kCompute, fmt::format("{}/{}={}", rule_path(cause.first.new_path), member.step(), expression)};
    };
    // A text without the separator goes whole into the first.
    return {{half(members[0], fmt::format("substring-before(concat(., '{0}'), '{0}')", separator)),
             half(members[1], fmt::format("substring-after(., '{}')", separator))}};
  }
  return {};
}

}  // namespace

std::vector<Requests> remedies_for_values(const Cause& cause) {
  const migrate::FailureReason& reason = cause.first;
  if (reason.kind != ReasonKind::kValue || !reason.types[kNew]) return {};
  if (reason.types[kNew]->content != Type::Content::kSimple) return splits_of_text(cause, *reason.types[kNew]);

  const Type* before = reason.types[kOld] ? &reason.types[kOld]->text_type() : nullptr;
  const Type& after = reason.types[kNew]->text_type();
  datatypes::SimpleTypes types;
  std::vector<Requests> remedies;
  for (const auto& [value, documents] : cause.values) {
    // A line of proposals.txt could not hold any other.
    const std::optional<std::string> other =
        value == collapse(value) ? respelt(value, before, after, types) : std::nullopt;
    if (other) remedies.push_back({{kMap, fmt::format("{}={}=>{}", rule_path(reason.path), value, *other)}});
    for (const std::string& each : conversions_to(after, value))
      remedies.push_back({{kCompute, rule_path(reason.new_path) + "=" + each}});
  }
  return remedies;
}

std::vector<Requests> remedies_for_losses(const std::vector<Cause>& causes) {
  std::vector<Requests> remedies;
  std::vector<Requests> at_one_path;
  std::map<std::string, size_t> counts;
  for (const Cause& cause : causes) {
    const schema::PathSteps steps = steps_of_reason(cause.first);
    if (cause.first.kind != ReasonKind::kLoss || steps.size() < 2) continue;
    const std::string ending = fmt::format("//{}/{}", steps[steps.size() - 2], steps.back());
    if (++counts[ending] == 2) remedies.push_back({{kDrop, ending}});
    at_one_path.push_back({{kDrop, rule_path(cause.first.path)}});
  }
  return remedies += at_one_path;
}

std::string advice_for(const Cause& cause) {
  const migrate::FailureReason& reason = cause.first;
  if (reason.kind <= ReasonKind::kOtherDifference)
    return "if that is meant, migrate with --write-accept and then --accept";
  if (reason.kind == ReasonKind::kInvalidBefore)
    return "it is invalid under the old schema too; mend it, or migrate with --keep-invalid";
  if (reason.kind == ReasonKind::kQuestion)
    return "give it to migrate with --set or --values, or derive it with --compute";
  if (reason.kind != ReasonKind::kValue) return "";
  if (reason.types[kNew] && reason.types[kNew]->content != Type::Content::kSimple)
    return "--move or --compute can give the text a place";
  return fmt::format("say what it becomes: --map '{}=OLD=>NEW', or --compute '{}=XPATH'", rule_path(reason.path),
                     rule_path(reason.new_path));
}

}  // namespace xsdlift::derive
