#include "ddf/allowed_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "base/text.h"

namespace xsdlift::ddf {
namespace {

// An int has 32 bits, and Windows reads them as signed or as unsigned.
constexpr std::pair<int64_t, int64_t> kEveryInt{INT32_MIN, UINT32_MAX};
constexpr size_t kLongestRange = 200;

struct AllowedSet {
  enum class Kind { kAnything, kListed, kFlags, kNotUnderstood };

  Kind kind = Kind::kListed;
  std::vector<std::pair<int64_t, int64_t>> ranges;
  std::set<std::string> words;
  std::string delimiter;  // If a value may be a list of them.
};

std::optional<int64_t> as_integer(const std::string& text) {
  char* end = nullptr;
  const int64_t number = std::strtoll(text.c_str(), &end, lower_case(text).starts_with("0x") ? 16 : 10);
  return !text.empty() && *end == '\0' && number < INT64_MAX && number > INT64_MIN ? std::optional(number)
                                                                                   : std::nullopt;
}

void add_range(const std::string& first, const std::string& last, AllowedSet& set) {
  const auto low = as_integer(first);
  const auto high = as_integer(last);
  if (low && high) {
    set.ranges.emplace_back(*low, *high);
  } else {
    set.kind = AllowedSet::Kind::kNotUnderstood;
  }
}

// "[0-100]", "[(-1)-5]", "[1], [8-9]"
void add_ranges(const std::string& text, AllowedSet& set) {
  static const std::regex range(R"(\(?(-?\w+)\)?(?:-\(?(-?\w+)\)?)?)");
  std::string plain = replace_all(text, " ", "");
  std::ranges::replace_if(
      plain, [](char c) { return c == '[' || c == ']' || c == ','; }, ' ');

  for (const std::string& word : split_words(plain)) {
    std::smatch parts;
    if (word.size() > kLongestRange || !std::regex_match(word, parts, range)) return add_range("", "", set);
    add_range(parts[1], parts[parts[2].matched ? 2 : 1], set);
  }
}

void add_part(const xmlNode* part, const std::string& type, const DdfNode& node, AllowedSet& set) {
  const std::string_view name = xml::local_name(part);
  const std::string text = collapse(xml::own_text(part));
  if (name == "List") {
    set.delimiter = xml::attribute(part, "Delimiter").value_or(" ");
  } else if (name == "Value" && type == "range") {
    add_ranges(text, set);
  } else if (name == "Value" && node.format.text() == "int") {
    add_range(text, text, set);
  } else if (name == "Value") {
    set.words.insert(node.format.text() == "bool" ? lower_case(text) : text);
  } else if (name == "Enum") {
    for (const xmlNode* each : xml::child_elements(part)) add_part(each, type, node, set);
  } else if (!name.ends_with("Description")) {
    set.kind = AllowedSet::Kind::kNotUnderstood;
  }
}

AllowedSet allowed_by(const DdfNode& node) {
  if (node.allowed_values.values.empty()) return {AllowedSet::Kind::kAnything};
  if (node.allowed_values.values.size() > 1) return {AllowedSet::Kind::kNotUnderstood};

  AllowedSet set;
  const xmlNode* element = node.allowed_values.source.node;
  if (const auto low = xml::attribute(element, "low")) {
    add_range(*low, xml::attribute(element, "high").value_or(""), set);
    return set;
  }

  const std::string type = lower_case(xml::attribute(element, "ValueType").value_or(""));
  if (type == "none") return {AllowedSet::Kind::kAnything};
  if (type != "range" && type != "enum" && type != "flag") return {AllowedSet::Kind::kNotUnderstood};

  if (type == "flag") set.kind = AllowedSet::Kind::kFlags;
  for (const xmlNode* part : xml::child_elements(element)) add_part(part, type, node, set);
  return set;
}

// Every value of the format, or enough to show that a list lacks one.
AllowedSet values_of_format(const DdfNode& node, const AllowedSet& other) {
  if (node.format.text() == "bool") return {.words = {"true", "false"}};
  if (node.format.text() == "int") {
    const auto is_signed = [](const auto& range) { return range.first < 0; };
    return {.ranges = {std::ranges::any_of(other.ranges, is_signed)
                           ? std::pair<int64_t, int64_t>{kEveryInt.first, INT32_MAX}
                           : std::pair<int64_t, int64_t>{0, kEveryInt.second}}};
  }

  std::string word = "other";
  while (other.words.contains(word)) word += "2";
  return {.words = {word}};
}

std::optional<std::string> value_outside(const AllowedSet& own, AllowedSet other) {
  for (const std::string& word : own.words) {
    if (!other.words.contains(word)) return "'" + shorten(word, 60) + "'";
  }

  std::ranges::sort(other.ranges);
  for (auto [next, last] : own.ranges) {
    for (const auto& [low, high] : other.ranges) {
      if (low <= next && next <= high) next = high + 1;
    }
    if (next <= last) return std::to_string(next);
  }
  return std::nullopt;
}

std::optional<std::string> flag_outside(const AllowedSet& own, const AllowedSet& other) {
  uint64_t bits = 0;
  for (const auto& range : other.ranges) bits |= static_cast<uint64_t>(range.first);
  for (const auto& range : own.ranges) {
    if ((static_cast<uint64_t>(range.first) & ~bits) != 0) return std::to_string(range.first);
  }
  return value_outside({.words = own.words}, other);
}

}  // namespace

prove::Judgement judge_allowed_values(const DdfNode& own, const DdfNode& other) {
  using enum AllowedSet::Kind;
  const AllowedSet demanded = allowed_by(other);
  if (demanded.kind == kAnything) return {};

  AllowedSet given = allowed_by(own);
  if (given.kind == kAnything && demanded.kind == kListed) given = values_of_format(own, demanded);

  const bool is_listed_alike = given.delimiter.empty() || given.delimiter == demanded.delimiter;
  if (given.kind != demanded.kind || given.kind == kNotUnderstood || !is_listed_alike) {
    return {prove::Verdict::kUnknown, "only ranges, enumerations and flags are understood, each against its like"};
  }

  const auto lost = given.kind == kFlags ? flag_outside(given, demanded) : value_outside(given, demanded);
  if (!lost) return {};
  return {prove::Verdict::kBreaking,
          fmt::format("a tree may have the value {}, which the other version does not allow", *lost)};
}

}  // namespace xsdlift::ddf
