#include "datatypes/disputed_spellings.h"

#include <fmt/format.h>

namespace xsdlift::datatypes {
namespace {

std::vector<DisputedSpellings> make_table() {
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
  const std::string no_authority = fmt::format("/?|/[^/].*|[?#].*|[^/:]+{}|{}(/?|[^/].*|/[^/].*)", rest, scheme);
  const std::string authority =
      fmt::format(R"(({})?//([^@/?#]*@)?([^:@/?#]*|\[[^\]]*\])(:[0-9]{{1,9}})?{})", scheme, rest);

  return {{"the JDK", "anyURI", {not_bare, not_two_slashes, ipv6}},
          {"libxml2", "anyURI", {brackets, no_authority + "|" + authority}},
          {"libxml2", "gMonth", {R"(--[0-9]{2}(Z|[+\-][0-9:]+)?)"}}};
}

}  // namespace

const std::vector<DisputedSpellings>& disputed_spellings() {
  static const std::vector<DisputedSpellings> all = make_table();
  return all;
}

const Type& as_read_in(const DisputedSpellings& dispute, const Type& type, SimpleTypes& values) {
  if (!type.has_part([&](const Type& part) { return part.primitive == dispute.primitive; })) return type;

  Type read = schema::restriction_of(type);
  if (read.item_type) read.item_type = &as_read_in(dispute, *read.item_type, values);
  for (const Type*& member : read.member_types) member = &as_read_in(dispute, *member, values);
  if (type.primitive == dispute.primitive) {
    for (const std::string& pattern : dispute.patterns) read.patterns.push_back({pattern});
  }
  return values.keep(std::move(read));
}

const Type& undisputed_part_of(SimpleTypes& values, const Type& type) {
  const Type* part = &type;
  for (const DisputedSpellings& each : disputed_spellings()) part = &as_read_in(each, *part, values);
  return *part;
}

}  // namespace xsdlift::datatypes
