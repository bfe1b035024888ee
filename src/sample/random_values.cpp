#include "sample/random_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/text.h"
#include "schema/builtins.h"

namespace xsdlift::sample {
namespace {

constexpr int kAttempts = 12;
constexpr uint64_t kMaxSpelled = 4096;
constexpr std::array<const char*, 12> kWords{"amber", "birch", "cedar", "delta", "ember", "fjord",
                                             "grove", "heron", "inlet", "jetty", "kelp",  "lark"};

language::Symbol random_character(const language::SymbolSet& set, Random& random) {
  language::Word plain;
  for (const bool alphanumeric : {true, false}) {
    for (language::Symbol c = ' '; c <= '~'; ++c) {
      if (set.contains(c) && (std::isalnum(static_cast<int>(c)) != 0) == alphanumeric) plain += c;
    }
    if (!plain.empty() && random.chance(90)) break;
  }
  return plain.empty() ? set.ranges().front().first : random.pick(plain);
}

void spell(const language::Terms& terms, language::Term term, Random& random, language::Word& word) {
  const language::Terms::Node& node = terms[term];
  if (node.kind == language::Terms::Kind::kSymbols) {
    word += random_character(terms.set_of(term), random);
  } else if (node.kind == language::Terms::Kind::kChoice) {
    spell(terms, random.pick(node.parts), random, word);
  } else if (node.kind == language::Terms::Kind::kRepeat) {
    const uint64_t rounds =
        node.occurs.min + random.below(std::min<uint64_t>(node.occurs.max - node.occurs.min, 5) + 1);
    for (uint64_t round = 0; round < std::min(rounds, kMaxSpelled) && word.size() < kMaxSpelled; ++round) {
      spell(terms, node.head, random, word);
    }
  } else {
    for (const language::Term part : terms.operands(term)) spell(terms, part, random, word);
  }
}

std::string random_number(const Type& type, Random& random) {
  const auto magnitude = static_cast<int64_t>(random.below(random.pick(std::array<uint64_t, 3>{10, 100, 10'000})));
  int64_t number = random.chance(15) ? -magnitude : magnitude;
  for (const auto& [name, facet] : type.facets) {
    const double bound = datatypes::is_bound(name) ? std::strtod(facet.value.c_str(), nullptr) : 0;
    if (facet.owner->is_builtin() || !(std::abs(bound) < 1e15) || !random.chance(50)) continue;
    number = static_cast<int64_t>(bound) + (name.starts_with("min") ? magnitude : -magnitude);
  }
  return std::to_string(number) + (random.chance(30) ? fmt::format(".{}", random.below(100)) : "");
}

std::string random_moment(const std::string& primitive, Random& random) {
  const std::string year = std::to_string(1990 + random.below(50));
  const std::string month = fmt::format("{:02}", 1 + random.below(12));
  const std::string day = fmt::format("{:02}", 1 + random.below(28));
  const uint64_t minutes = random.below(1440);
  std::string time = fmt::format("{:02}:{:02}:00", minutes / 60, minutes % 60);
  if (primitive == "time") return time;
  if (primitive == "duration") return fmt::format("PT{}M", minutes);
  if (primitive.starts_with("gYear")) return primitive == "gYear" ? year : year + "-" + month;
  if (primitive.starts_with("gMonth")) return "--" + month + (primitive == "gMonth" ? "" : "-" + day);
  if (primitive == "gDay") return "---" + day;
  return fmt::format("{}-{}-{}{}", year, month, day, primitive == "date" ? "" : "T" + time + "Z");
}

uint64_t random_length(const Type& type, Random& random) {
  const Facet* least = type.facet("length") ? type.facet("length") : type.facet("minLength");
  if (!least) return 1 + random.below(4);
  return std::min(datatypes::lengths_allowed("length", least->value).min, kMaxSpelled) +
         (type.facet("length") ? 0 : random.below(3));
}

// Likely, but not sure, to be accepted.
std::string guess(datatypes::SimpleTypes& values, const Type& type, Random& random) {
  if (type.enumeration) return type.enumeration->values.empty() ? "" : random.pick(type.enumeration->values);
  const auto spelled = [&](const std::string& pattern) {
    language::Word word;
    spell(values.terms(), values.pattern(pattern), random, word);
    return to_utf8(word);
  };
  if (!type.patterns.empty() && !type.patterns.back().owner->is_builtin()) return spelled(type.patterns.back().value);
  if (!type.assertions.empty() && random.chance(50)) {
    const std::vector<std::string> texts = values.candidates(type);
    if (!texts.empty()) return random.pick(texts);
  }
  if (!type.member_types.empty()) {
    const Type& member = *random.pick(type.member_types);
    // Inside a union, nothing would declare the prefix or supply the ID.
    const bool needs_context = member.primitive == "QName" || schema::id_role_of(member) != schema::IdRole::kNone;
    return needs_context ? values.example(type).value_or("") : guess(values, member, random);
  }
  if (type.item_type) {
    std::vector<std::string> items(random_length(type, random));
    for (std::string& item : items) item = guess(values, *type.item_type, random);
    return join(items, " ");
  }
  const std::string& primitive = type.primitive;
  if (primitive == "boolean") return random.chance(50) ? "true" : "false";
  if (primitive == "decimal" || primitive == "float" || primitive == "double") return random_number(type, random);
  if (primitive == "hexBinary") return spelled(fmt::format("[0-9A-F]{{{}}}", 2 * random_length(type, random)));
  if (primitive == "base64Binary") return spelled("([A-Za-z0-9]{4}){1,3}");
  if (primitive == "anyURI") return fmt::format("urn:example:{}", random.pick(kWords));
  if (primitive != "string" && primitive != "QName" && primitive != "NOTATION") return random_moment(primitive, random);
  if (type.builtin_ancestor().name.local == "language") return spelled("en|de|ko|fr-CA");
  if (!type.facets.empty() && random.chance(50))
    return spelled(fmt::format("[a-z]{{{}}}", random_length(type, random)));
  const std::string word = random.pick(kWords);
  return random.chance(50) ? word : word + std::to_string(random.below(1000));
}

}  // namespace

std::string random_value(datatypes::SimpleTypes& values, const Type& type, Random& random) {
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    std::string text = guess(values, type, random);
    if (values.accepts(type, text) && text == trim(text)) return text;
  }
  return values.example(type).value_or("");
}

std::optional<std::string> free_value(datatypes::SimpleTypes& values, const Type& type, Random& random,
                                      const std::function<bool(const std::string&)>& is_free) {
  for (int attempt = 0; attempt < 8 * kAttempts; ++attempt) {
    std::string text = guess(values, type, random);
    if (attempt > kAttempts && attempt % 2 == 0) text += std::to_string(random.below(1'000'000));
    if (values.accepts(type, text) && is_free(text)) return text;
  }
  for (const std::string& text : values.candidates(type)) {
    if (values.accepts(type, text) && is_free(text)) return text;
  }
  return std::nullopt;
}

}  // namespace xsdlift::sample
