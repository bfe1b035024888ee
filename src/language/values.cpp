#include "language/values.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "language/pattern.h"
#include "language/primitives.h"
#include "schema/builtins.h"

namespace xsdlift {
namespace {

using Variety = Type::Variety;

constexpr uint64_t kMaxDigitsAsPattern = 100;

uint64_t to_count(const std::string& value) { return std::strtoull(value.c_str(), nullptr, 10); }

}  // namespace

Term Values::pattern(const std::string& text, const Source& source) {
  if (const auto known = patterns_.find(text); known != patterns_.end()) return known->second;
  const Term term = parse_pattern_at(terms_, text, source);
  return patterns_[text] = term;
}

std::vector<std::string> Values::listed_values(const Type& type) {
  std::vector<std::string> texts = type.enumeration->values;
  for (size_t at = 0; at < type.enumeration->prefixes.size(); ++at) {
    texts[at] =
        checker_.with_names_expanded(*type.enumeration->owner->base, texts[at], ModelScope(*type.enumeration, at));
  }
  return texts;
}

std::string Values::text_of(const Type& type, const Preset& preset) {
  return checker_.with_names_expanded(type, preset.value, ModelScope(&preset.prefixes));
}

const Type& Values::with_preset(const Type& type, const std::optional<Preset>& preset) {
  if (!preset || !preset->fixed) return type;
  const Type*& known = fixed_[{&type, text_of(type, *preset)}];
  if (known) return *known;
  Type& narrowed = made_.emplace_back(restriction_of(type));
  narrowed.source = type.source;
  narrowed.enumeration = std::make_shared<Enumeration>(Enumeration{{text_of(type, *preset)}, &narrowed});
  return *(known = &narrowed);
}

const Values::Language& Values::language(const Type& type) {
  if (const auto known = languages_.find(&type); known != languages_.end()) return known->second;
  Language whole;
  if (type.variety == Variety::kUnion) {
    // Facets of a union apply to whichever member takes the text first, which a term cannot say.
    whole.exact = type.patterns.empty() && !type.enumeration;
    std::vector<Term> members;
    for (const Type* member : type.members) {
      Type narrowed = restriction_of(*member);
      narrowed.patterns.insert(narrowed.patterns.end(), type.patterns.begin(), type.patterns.end());
      if (type.enumeration) narrowed.enumeration = listed_for(type, *member);
      const Language part = language(type.patterns.empty() && !type.enumeration ? *member : keep(std::move(narrowed)));
      members.push_back(part.term);
      whole.exact = whole.exact && part.exact;
    }
    whole.term = terms_.choice(members);
  } else {
    whole = normalised_language(type);
    whole.term = terms_.before_normalising(whole.term, type.whitespace);
  }
  return languages_[&type] = whole;
}

// The values that a union lists, as far as `member` can stand for them.
std::shared_ptr<const Enumeration> Values::listed_for(const Type& type, const Type& member) {
  auto listed = std::make_shared<Enumeration>(Enumeration{{}, &keep(restriction_of(member))});
  for (const std::string& value : listed_values(type)) {
    const Type* first = member_for(type, value);
    if (!first || (first->primitive != member.primitive && member.variety == Variety::kAtomic)) continue;
    const std::string normal = normalise(value, first->whitespace);
    if (accepts(member, normal) || !member.patterns.empty()) listed->values.push_back(normal);
  }
  return listed;
}

Term Values::list_of(Term item, Occurs count) {
  if (count.max == 0) return kEmptyWord;
  const Occurs further{std::max<uint64_t>(count.min, 1) - 1, count.max == kUnbounded ? kUnbounded : count.max - 1};
  const Term some = terms_.sequence(item, terms_.repeat(terms_.sequence(terms_.literal(U" "), item), further));
  return terms_.repeat(some, {count.min == 0 ? 0U : 1U, 1});
}

Values::Language Values::normalised_language(const Type& type) {
  std::vector<Language> conditions;
  if (type.item) {
    const Language item = language(*type.item);
    conditions.push_back({list_of(terms_.both({item.term, pattern(R"(\S+)")}), {0, kUnbounded}), item.exact});
  } else {
    // A name also needs its prefix declared, and an entity its declaration.
    const bool in_context = type.is_name() || type.builtin_ancestor().name.local == "ENTITY";
    conditions.push_back({pattern(primitive_named(type.primitive).lexical), !in_context});
  }
  for (const Facet& each : type.patterns) conditions.push_back({pattern(each.value, each.source)});
  for (const auto& [name, facet] : type.limits) conditions.push_back(limit_language(type, name, facet.value));
  if (type.enumeration) conditions.push_back(enumeration_language(type));
  std::vector<Term> parts;
  bool exact = true;
  for (const Language& condition : conditions) {
    parts.push_back(condition.term);
    exact = exact && condition.exact;
  }
  if (parts.size() > 1 && type.primitive == "string") parts.erase(parts.begin());
  return {terms_.both(parts), exact};
}

Values::Language Values::limit_language(const Type& type, const std::string& name, const std::string& value) {
  const Term character = terms_.symbols(xml_characters());
  const Language unknown{terms_.repeat(character, {0, kUnbounded}), false};
  if (is_length(name)) {
    const Occurs lengths = lengths_allowed(name, value);
    if (type.item) return {list_of(pattern(R"(\S+)"), lengths)};
    if (type.primitive == "hexBinary") return {terms_.repeat(terms_.repeat(character, {2, 2}), lengths)};
    if (type.primitive != "base64Binary") return type.is_name() ? unknown : Language{terms_.repeat(character, lengths)};
    const auto letters = [](uint64_t octets) { return octets > kUnbounded / 8 ? kUnbounded : (octets * 4 + 2) / 3; };
    return {terms_.repeat(pattern("[^ =][ =]*"), {letters(lengths.min), letters(lengths.max)})};
  }
  if (type.primitive != "decimal") return unknown;
  if (name == "fractionDigits") return {pattern(fmt::format(R"([^.]*(\.[0-9]{{0,{}}}0*)?)", to_count(value)))};
  if (name == "totalDigits") {
    return to_count(value) > kMaxDigitsAsPattern ? unknown : Language{pattern(decimals_with_digits(to_count(value)))};
  }
  if (!accepts(*builtin_type("decimal"), value)) return unknown;
  const Decimal bound = Decimal::parse(value);
  const std::string beyond = decimals_beyond(bound, name.starts_with("min"));
  return {pattern(name.ends_with("Inclusive") ? beyond + "|" + decimals_equal_to(bound) : beyond)};
}

Values::Language Values::enumeration_language(const Type& type) {
  const Type& reader = *type.enumeration->owner->base;
  std::vector<Term> spellings;
  for (const std::string& listed : type.enumeration->values) {
    const std::string value = normalise(listed, reader.whitespace);
    if (type.primitive == "string" || type.primitive == "anyURI") {
      spellings.push_back(terms_.literal(to_characters(value)));
    } else if (type.primitive == "decimal") {
      if (accepts(reader, value)) spellings.push_back(pattern(decimals_equal_to(Decimal::parse(value))));
    } else if (type.primitive == "boolean") {
      spellings.push_back(pattern(canonical_value("boolean", value) == "true" ? "true|1" : "false|0"));
    } else {
      return {pattern(primitive_named("string").lexical), false};
    }
  }
  return {terms_.choice(spellings)};
}

std::vector<std::string> Values::candidates(const Type& type) {
  std::vector<std::string> texts;
  const auto add = [&](const std::vector<std::string>& more) { texts.insert(texts.end(), more.begin(), more.end()); };
  if (type.enumeration) {
    add(listed_values(type));
    for (const std::string& value :
         type.primitive == "string" ? std::vector<std::string>{} : type.enumeration->values) {
      if (type.is_name() || (type.primitive.empty() && value.find(':') != std::string::npos)) continue;
      add({value + ".0", "0" + value, "+" + value, lower_case(value), replace_all(value, "Z", "+00:00"), " " + value});
    }
    return texts;
  }
  for (const Type* member : type.members) {
    if (example(*member)) texts.push_back(*example(*member));
    add(candidates(*member));
  }
  if (type.variety == Variety::kAtomic) add(primitive_named(type.primitive).examples);
  const std::string item = type.item ? example(*type.item).value_or("") : "";
  if (type.item) {
    add({item, item + " " + item, ""});
    add(candidates(*type.item));
  }
  for (const auto& [name, facet] : type.limits) {
    const uint64_t count = to_count(facet.value);
    if (is_bound(name)) {
      texts.push_back(facet.value);
      add(values_around(type.primitive, facet.value));
    } else if (count < kMaxWordLength) {
      for (const uint64_t size : {count, count + 1, std::max<uint64_t>(count, 1) - 1}) {
        if (type.item) texts.push_back(join(std::vector<std::string>(size, item), " "));
        if (name == "fractionDigits") texts.push_back("0." + std::string(size, '1'));
        texts.emplace_back(type.primitive == "hexBinary" ? 2 * size : size, is_length(name) ? 'a' : '1');
      }
    }
  }
  return texts;
}

const std::optional<std::string>& Values::example(const Type& type) {
  if (const auto known = examples_.find(&type); known != examples_.end()) return known->second;
  // No document that is made here declares an entity.
  if (type.builtin_ancestor().name.local == "ENTITY") return examples_[&type];
  for (const std::string& text : type.enumeration ? listed_values(type) : candidates(type)) {
    if (accepts(type, text) && (!text.empty() || type.patterns.empty() || type.enumeration))
      return examples_[&type] = text;
  }
  for (const Term unwanted : {pattern(R"(\s*)"), kNothing}) {
    const Finding finding = search_.word_in(language(type).term, unwanted);
    if (finding.found() && accepts(type, to_utf8(finding.word))) return examples_[&type] = to_utf8(finding.word);
  }
  return examples_[&type];
}

bool Values::is_empty(const Type& type) { return !example(type) && search_.word_in(language(type).term).none(); }

}  // namespace xsdlift
