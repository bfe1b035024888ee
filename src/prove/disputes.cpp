// Where a validator takes fewer spellings of a primitive type, both types get a pattern for those, and are compared
// again. So "mailto:[a-z]*" fits xs:anyURI for us, but for the JDK "mailto:" does not. A type that was an xs:anyURI
// already loses that text too, and so draws no dispute.
#include "prove/disputes.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "language/value_inclusion.h"

namespace xsdlift {
namespace {

struct Dispute {
  const char* validator;
  const char* primitive;
  std::vector<std::string> patterns;  // A text must match each.
};

std::vector<Dispute> make_disputes() {
  const std::string scheme = R"([A-Za-z][A-Za-z0-9+.\-]*:)";
  const std::string group = "[0-9A-Fa-f]{1,4}";
  const std::string address = fmt::format("({0}:){{7}}{0}|({0}(:{0}){{0,2}})?::({0}(:{0}){{0,3}})?", group);
  const std::string rest = "([/?#].*)?";

  // RFC 2396 wants something after a scheme and after "//", and in brackets an IPv6 address.
  const std::string not_bare = "[^:]*|[^:]*[/?#][^:]*:.*|[^:]*:([^#]|[^/#].*|/[^/].*|/..+)";
  const std::string not_two_slashes = ".?|[^/].*|.[^/].*|...+";
  const std::string ipv6 =
      fmt::format(R"([^\[]*([?#].*)?|{}[^/].*|[^\[]*\[({})\](:[0-9]{{0,4}})?{})", scheme, address, rest);

  // RFC 3986 allows brackets only around a host, one '@' before it, and only digits as a port.
  const std::string brackets = R"(([^/?#]*//[^/?#\[]*\[[^\]]*\])?[^\[\]#]*(#.*)?)";
  const std::string no_authority = fmt::format("/?|/[^/].*|[^/:]+{}|{}(/?|[^/].*|/[^/].*)", rest, scheme);
  const std::string authority =
      fmt::format(R"(({})?//([^@/?#]*@)?([^:@/?#]*|\[[^\]]*\])(:[0-9]{{1,9}})?{})", scheme, rest);

  return {{"the JDK", "anyURI", {not_bare, not_two_slashes, ipv6}},
          {"libxml2", "anyURI", {brackets, no_authority + "|" + authority}},
          {"libxml2", "gMonth", {R"(--[0-9]{2}(Z|[+\-][0-9:]+)?)"}}};
}

const std::vector<Dispute>& disputes() {
  static const std::vector<Dispute> all = make_disputes();
  return all;
}

// The type itself, its items or its members.
bool has_part(const Type& type, const std::function<bool(const Type&)>& test) {
  const auto has_it = [&](const Type* part) { return has_part(*part, test); };
  return test(type) || (type.item && has_it(type.item)) || std::ranges::any_of(type.members, has_it);
}

// A zone can move such a value into another month or year, which the JDK then drops.
bool has_bound_that_wraps(const Type& type) {
  return has_part(type, [](const Type& part) {
    return (part.primitive == "gDay" || part.primitive.starts_with("gMonth")) && !part.limits.empty();
  });
}

bool has_zoned_facet(const Type& type) {
  const auto is_zoned = [](const std::string& value) { return value.find_first_of("Z:") != std::string::npos; };
  return has_part(type, [&](const Type& part) {
    return (part.enumeration && std::ranges::any_of(part.enumeration->values, is_zoned)) ||
           std::ranges::any_of(part.limits, [&](const auto& each) { return is_zoned(each.second.value); });
  });
}

bool has_primitive(const Type& type, std::string_view primitive) {
  return has_part(type, [&](const Type& part) { return part.primitive == primitive; });
}

const Type& as_read_in(const Dispute& dispute, const Type& type, Values& values) {
  if (!has_primitive(type, dispute.primitive)) return type;

  Type read = restriction_of(type);
  if (read.item) read.item = &as_read_in(dispute, *read.item, values);
  for (const Type*& member : read.members) member = &as_read_in(dispute, *member, values);
  if (type.primitive == dispute.primitive) {
    for (const std::string& pattern : dispute.patterns) read.patterns.push_back({pattern});
  }
  return values.keep(std::move(read));
}

// The values that a text may have to equal.
std::vector<std::string> exact_values_of(const Type& type) {
  std::vector<std::string> values = type.enumeration ? type.enumeration->values : std::vector<std::string>{};
  for (const char* facet : {"minInclusive", "maxInclusive"}) {
    if (type.limit(facet)) values.push_back(type.limit(facet)->value);
  }
  return values;
}

// For libxml2, 2020-01-01T24:00:00 comes just before 2020-01-02T00:00:00.
std::string find_other_midnight(Values& values, const Type& own, const Type& other) {
  if (other.primitive != "dateTime") return "";

  const Term at_24 = values.pattern(R"([^T]*T24[\s\S]*)");
  const std::vector<std::string> shared = exact_values_of(own);
  for (const std::string& value : exact_values_of(other)) {
    const bool is_at_24 = value.find("T24") != std::string::npos;
    const bool is_maximum = other.limit("maxInclusive") && other.limit("maxInclusive")->value == value;
    if ((is_maximum && !is_at_24) || std::ranges::count(shared, value) > 0) continue;

    Terms& terms = values.terms();
    const Term equal =
        terms.both({values.languages().spellings(other, other, value).lower, values.language(own).upper});
    const Finding found =
        is_at_24 ? values.search().word_in(equal, at_24) : values.search().word_in(terms.both({equal, at_24}));
    if (found.found())
      return fmt::format("validators differ: for libxml2, '{}' is not '{}'", to_utf8(found.word), value);
  }
  return "";
}

}  // namespace

const Type& undisputed_part_of(Values& values, const Type& type) {
  const Type* part = &type;
  for (const Dispute& each : disputes()) part = &as_read_in(each, *part, values);
  return *part;
}

std::string find_dispute(Values& values, const Type& own, const Type& other) {
  if (has_bound_that_wraps(other) && (has_zoned_facet(own) || has_zoned_facet(other)))
    return "validators differ: the JDK orders days and months that have a time zone otherwise";

  for (const Dispute& each : disputes()) {
    if (!has_primitive(other, each.primitive)) continue;

    const ValueGap gap = find_value_gap(values, as_read_in(each, own, values), as_read_in(each, other, values));
    if (gap.none()) continue;
    const std::string texts = gap.texts.empty() ? "some texts" : "'" + shorten(gap.texts[0], 60) + "'";
    return fmt::format("validators differ: {} does not take {} for an xs:{}", each.validator, texts, each.primitive);
  }
  return find_other_midnight(values, own, other);
}

}  // namespace xsdlift
