// A type's language is the intersection of one language for its primitive and one for each facet, taken back to the
// texts before white space is normalised. A facet on values becomes the set of all spellings of those values. That set
// is regular for strings, booleans, decimals and binary data. For the other types it is enclosed: `upper` may hold too
// much and `lower` too little. Intersection and union keep each side's promise, and a difference swaps the two sides of
// what it takes away. So A is within B if A's upper is within B's lower, and a word of A's lower outside B's upper
// refutes it.
#include "datatypes/value_languages.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "language/date_time.h"
#include "language/floats.h"
#include "language/pattern.h"
#include "language/primitives.h"

namespace xsdlift::datatypes {
namespace {

constexpr uint64_t kMaxDigitsAsPattern = 100;
constexpr int kExactExponents = 9;  // Those of one digit.
constexpr const char* kLocalName = R"([\i-[:]][\c-[:]]*)";

bool is_union(const Type& type) { return type.variety == Type::Variety::kUnion; }

// Times ten to that power.
std::string shifted(const Decimal& number, int power) {
  const std::string zeros(static_cast<size_t>(std::abs(power)), '0');
  std::string digits = zeros + number.whole + number.fraction + zeros;
  digits.insert(static_cast<size_t>(std::ssize(zeros) + std::ssize(number.whole) + power), ".");
  return (number.negative ? "-0" : "0") + digits;
}

}  // namespace

Term ValueLanguages::pattern(const Facet& facet) {
  std::unordered_map<std::string, Term>& known = patterns_.at(static_cast<size_t>(facet.version()));
  if (const auto found = known.find(facet.value); found != known.end()) return found->second;
  const Term term = parse_pattern(terms_, facet);
  return known[facet.value] = term;
}

Term ValueLanguages::patterns_of(const Type& type, schema::Whitespace whitespace) {
  std::vector<Term> parts{undecided().upper};
  for (const Facet& each : type.patterns) parts.push_back(pattern(each));
  if (parts.size() > 1) parts.erase(parts.begin());
  return terms_.before_normalising(terms_.intersection(parts), whitespace);
}

std::vector<std::string> ValueLanguages::listed_values(const Type& type) {
  const schema::Enumeration& listed = *type.enumeration;
  std::vector<std::string> texts = listed.values;
  for (size_t at = 0; at < listed.prefixes.size(); ++at) {
    texts[at] = checker_.with_names_expanded(*listed.owner->base, texts[at], ModelScope(listed, at));
  }
  return texts;
}

const Language& ValueLanguages::of(const Type& type) {
  if (const auto known = languages_.find(&type); known != languages_.end()) return known->second;
  if (!is_union(type)) return languages_[&type] = before_normalising(of_atom_or_list(type), type.whitespace);

  std::vector<Language> parts;
  if (type.patterns.empty() && !type.enumeration && type.assertions.empty()) {
    for (const Type* member : type.member_types) parts.push_back(of(*member));
  } else {
    for (const Branch& each : branches(type)) parts.push_back(each.texts);
  }
  return languages_[&type] = any_of(parts);
}

// The facets of a union apply to the value that the first member gives which accepts the text.
std::vector<ValueLanguages::Branch> ValueLanguages::branches(const Type& type) {
  if (!is_union(type)) return {{&type, of(type)}};

  std::vector<Branch> found;
  Language earlier;
  for (const Type* direct : type.member_types) {
    for (const auto& [member, texts] : branches(*direct)) {
      std::vector<Language> conditions{
          {terms_.difference(texts.upper, earlier.lower), terms_.difference(texts.lower, earlier.upper)}};
      if (!type.patterns.empty()) conditions.push_back(Language::exactly(patterns_of(type, member->whitespace)));
      if (type.enumeration) conditions.push_back(before_normalising(of_enumeration(type, *member), member->whitespace));
      if (!type.assertions.empty()) conditions.push_back(undecided());
      found.push_back({member, all_of(conditions)});
    }
    earlier = any_of({earlier, of(*direct)});
  }
  return found;
}

Language ValueLanguages::of_atom_or_list(const Type& type) {
  std::vector<Language> conditions{of_primitive(type)};
  for (const Facet& each : type.patterns) conditions.push_back(Language::exactly(pattern(each)));
  for (const auto& [name, facet] : type.facets) conditions.push_back(of_facet(type, name, facet.value));
  if (type.enumeration) conditions.push_back(of_enumeration(type, type));

  if (!type.assertions.empty()) conditions.push_back(undecided());
  const bool says_nothing = type.primitive == "string" && !type.may_hold_entities();
  if (conditions.size() > 1 && says_nothing) conditions.erase(conditions.begin());
  return all_of(conditions);
}

Language ValueLanguages::of_primitive(const Type& type) {
  if (type.item_type) {
    const Language item = all_of({of(*type.item_type), Language::exactly(pattern(R"(\S+)"))});
    return {list_of(item.upper, {0, schema::kUnbounded}), list_of(item.lower, {0, schema::kUnbounded})};
  }

  // A document need not declare a prefix or an entity.
  const Term lexical = pattern(lexical_space_of(type));
  if (type.is_name()) return {lexical, pattern(std::string("(xml:)?").append(kLocalName))};
  return {lexical, type.may_hold_entities() ? kNothing : lexical};
}

Language ValueLanguages::of_facet(const Type& type, const std::string& name, const std::string& value) {
  if (!facet_applies(name, type)) return undecided();
  if (is_length(name)) return of_length(type, lengths_allowed(name, value));

  if (is_timezone(name)) {
    const Term zoned = pattern(R"(.*(Z|[+\-][0-9]{2}:[0-9]{2}))");
    if (value == "optional") return Language::exactly(undecided().upper);
    return Language::exactly(value == "required" ? zoned : terms_.difference(undecided().upper, zoned));
  }
  if (!is_bound(name)) {
    const uint64_t digits = std::strtoull(value.c_str(), nullptr, 10);
    if (name == "fractionDigits")
      return Language::exactly(pattern(fmt::format(R"([^.]*(\.[0-9]{{0,{}}}0*)?)", digits)));
    const Term short_enough = pattern(decimals_with_digits(std::min(digits, kMaxDigitsAsPattern)));
    return {digits > kMaxDigitsAsPattern ? undecided().upper : short_enough, short_enough};
  }

  if (!checker_.accepts(schema::primitive_of(type), value, ModelScope())) return undecided();
  if (is_floating_point(type.primitive)) return of_float_bound(type.primitive, name, value);
  if (is_date_time(type.primitive)) return of_date_time(type, name, value);
  if (type.primitive == "duration") return of_duration_bound(name, value);
  return Language::exactly(decimals_within(value, name.starts_with("min"), name.ends_with("Inclusive")));
}

Language ValueLanguages::of_length(const Type& type, Occurs lengths) {
  const Term character = terms_.symbols(xml_characters());
  if (type.item_type) return Language::exactly(list_of(pattern(R"(\S+)"), lengths));
  if (type.is_name()) return Language::exactly(undecided().upper);  // A name has no length.
  if (type.primitive == "hexBinary") return Language::exactly(terms_.repeat(terms_.repeat(character, {2, 2}), lengths));
  if (type.primitive != "base64Binary") return Language::exactly(terms_.repeat(character, lengths));

  const auto letters = [](uint64_t octets) {
    return octets > schema::kUnbounded / 8 ? schema::kUnbounded : (octets * 4 + 2) / 3;
  };
  return Language::exactly(terms_.repeat(pattern("[^ =][ =]*"), {letters(lengths.min), letters(lengths.max)}));
}

// Rounding keeps the order of numbers. So a number up to the last value within the bound is within it, and a number
// from the next value on is not.
Language ValueLanguages::of_float_bound(const std::string& primitive, const std::string& name,
                                        const std::string& bound) {
  std::vector<Term> words;
  for (const char* word : {"INF", "-INF", "NaN"}) {
    if (bound_allows(name, compare_values(primitive, word, bound)))
      words.push_back(pattern(*word == 'I' ? R"(\+?INF)" : word));
  }
  const Language special = Language::exactly(terms_.choice(words));

  const bool is_least = name.starts_with("min");
  const double last = last_float_within(primitive, name, bound);
  if (std::isinf(last) && is_least == (last < 0)) return any_of({special, Language::exactly(pattern("[^IN]*"))});

  const auto inner = float_as_decimal(primitive, last, is_least);
  const auto outer = float_as_decimal(primitive, next_float(primitive, last, !is_least), !is_least);

  const Term upper = outer ? floats_within(*outer, is_least).upper : pattern("[^IN]*");
  return any_of({special, {upper, inner ? floats_within(*inner, is_least).lower : kNothing}});
}

// The numbers up to a bound, before they are rounded. For each small exponent, the part in front of it is held against
// the bound with its point moved. With any other exponent, a number lies between the nearest of those and its limit.
Language ValueLanguages::floats_within(const std::string& bound, bool above) {
  const Decimal number = Decimal::parse(bound);
  const auto within = [&](int exponent) {
    return terms_.intersection({decimals_within(shifted(number, -exponent), above, true), pattern("[^eE]*")});
  };
  const auto with = [&](Term digits, const std::string& exponent) {
    return terms_.sequence(digits, pattern(exponent));
  };

  std::vector<Term> exact{with(within(0), R"(([eE][+\-]?0+)?)")};
  for (int size = 1; size <= kExactExponents; ++size) {
    exact.push_back(with(within(size), fmt::format(R"([eE]\+?0*{})", size)));
    exact.push_back(with(within(-size), fmt::format("[eE]-0*{}", size)));
  }

  const bool is_zero = number.text() == "0";
  const bool takes_zero = is_zero || number.negative == above;
  const Term when_huge = terms_.intersection({decimals_within("0", above, takes_zero), pattern("[^eE]*")});
  const Term when_tiny = is_zero ? when_huge : takes_zero ? pattern("[^eEIN]*") : kNothing;
  const auto between = [&](Term nearest, Term limit, const std::string& sign) {
    const std::string exponent = "[eE]" + sign + "0*[1-9][0-9]+";
    return Language{with(terms_.choice({nearest, limit}), exponent),
                    with(terms_.intersection({nearest, limit}), exponent)};
  };
  return any_of({Language::exactly(terms_.choice(exact)), between(within(kExactExponents + 1), when_huge, R"(\+?)"),
                 between(within(-kExactExponents - 1), when_tiny, "-")});
}

// The languages of some bounds are not exact, but a listed value can be compared with them.
bool ValueLanguages::is_out_of_bounds(const Type& type, const std::string& value) {
  const auto is_readable = [&](const std::string& text) {
    return checker_.accepts(schema::primitive_of(type), text, ModelScope());
  };
  return std::ranges::any_of(type.facets, [&](const auto& limit) {
    const auto& [name, facet] = limit;
    return is_bound(name) && facet_applies(name, type) && is_readable(value) && is_readable(facet.value) &&
           !bound_allows(name, compare_values(type.primitive, value, facet.value, type.version));
  });
}

// `member` is the type itself, or the member of its union that reads the text.
Language ValueLanguages::of_enumeration(const Type& type, const Type& member) {
  std::vector<Language> values;
  for (const std::string& text : listed_values(type)) {
    if (!is_out_of_bounds(member, collapse(text)))
      values.push_back(of_value(member, *type.enumeration->owner->base, text));
  }
  return any_of(values);
}

Language ValueLanguages::spellings(const Type& type, const Type& reader, const std::string& text) {
  if (!is_union(type)) return before_normalising(of_value(type, reader, text), type.whitespace);

  std::vector<Language> parts;
  for (const Branch& each : branches(type))
    parts.push_back(all_of({each.texts, spellings(*each.member, reader, text)}));
  return any_of(parts);
}

Language ValueLanguages::of_value(const Type& type, const Type& reader, const std::string& text) {
  if (is_union(reader)) {
    const Type* member = checker_.member_for(reader, text, ModelScope(nullptr, true));
    return member ? of_value(type, *member, text) : Language{};
  }
  if (type.primitive != reader.primitive) return {};
  if (!type.item_type) return of_atomic_value(type, normalise(text, reader.whitespace));

  Language list = Language::exactly(kEmptyWord);
  for (const std::string& word : split_words(text)) {
    const Language item =
        all_of({spellings(*type.item_type, *reader.item_type, word), Language::exactly(pattern(R"(\S+)"))});
    const Term space = list.upper == kEmptyWord ? kEmptyWord : pattern(" ");
    list = {terms_.sequence({list.upper, space, item.upper}), terms_.sequence({list.lower, space, item.lower})};
  }
  return list;
}

Language ValueLanguages::of_atomic_value(const Type& type, const std::string& value) {
  const std::string& primitive = type.primitive;
  const Term literal = terms_.literal(to_characters(value));
  if (primitive == "string" || primitive == "anyURI") return Language::exactly(literal);
  if (primitive == "QName" || primitive == "NOTATION") {
    const std::string local = value.substr(value.find_last_of("}:") + 1);
    return {terms_.sequence(pattern({fmt::format("({}:)?", kLocalName), &type}), terms_.literal(to_characters(local))),
            kNothing};
  }

  if (!checker_.accepts(schema::primitive_of(type), value, ModelScope())) return {};
  const std::string canonical = canonical_value(primitive, value);
  if (primitive == "decimal") return Language::exactly(pattern(decimals_equal_to(Decimal::parse(value))));
  if (primitive == "boolean") return Language::exactly(pattern(canonical == "true" ? "true|1" : "false|0"));

  if (primitive.ends_with("Binary")) {
    std::string spelled;
    for (const char c : canonical) {
      spelled += primitive == "hexBinary" ? fmt::format("[{}{}]", c, static_cast<char>(std::toupper(c)))
                                          : fmt::format("[{}] ?", c);
    }
    return Language::exactly(pattern(spelled));
  }

  if (is_floating_point(primitive)) {
    const Language near =
        all_of({of_float_bound(primitive, "minInclusive", value), of_float_bound(primitive, "maxInclusive", value)});
    return any_of({near, Language::exactly(literal)});
  }

  // A day or year without a zone has one spelling.
  const bool is_plain_day = (primitive == "date" || primitive.starts_with("gYear")) && !canonical.ends_with('Z') &&
                            !value.starts_with("-0000") && !value.starts_with("0000");
  if (is_plain_day) return Language::exactly(literal);
  const Language equal =
      is_date_time(primitive)
          ? of_date_time(type, "enumeration", value)
          : all_of({of_duration_bound("minInclusive", value), of_duration_bound("maxInclusive", value)});
  return any_of({equal, Language::exactly(literal)});
}

Language ValueLanguages::all_of(const std::vector<Language>& parts) {
  std::vector<Term> uppers;
  std::vector<Term> lowers;
  for (const Language& each : parts) {
    uppers.push_back(each.upper);
    lowers.push_back(each.lower);
  }
  return {terms_.intersection(uppers), terms_.intersection(lowers)};
}

Language ValueLanguages::any_of(const std::vector<Language>& parts) {
  std::vector<Term> uppers;
  std::vector<Term> lowers;
  for (const Language& each : parts) {
    uppers.push_back(each.upper);
    lowers.push_back(each.lower);
  }
  return {terms_.choice(uppers), terms_.choice(lowers)};
}

Language ValueLanguages::before_normalising(const Language& language, schema::Whitespace whitespace) {
  return {terms_.before_normalising(language.upper, whitespace), terms_.before_normalising(language.lower, whitespace)};
}

Term ValueLanguages::decimals_within(const std::string& bound, bool above, bool inclusive) {
  const Decimal number = Decimal::parse(bound);
  const std::string beyond = decimals_beyond(number, above);
  return pattern(inclusive ? beyond + "|" + decimals_equal_to(number) : beyond);
}

Term ValueLanguages::list_of(Term item, Occurs count) {
  if (count.max == 0) return kEmptyWord;
  const Occurs further{std::max<uint64_t>(count.min, 1) - 1,
                       count.max == schema::kUnbounded ? schema::kUnbounded : count.max - 1};
  const Term some = terms_.sequence(item, terms_.repeat(terms_.sequence(terms_.literal(U" "), item), further));
  return terms_.repeat(some, {count.min == 0 ? 0U : 1U, 1});
}

}  // namespace xsdlift::datatypes
