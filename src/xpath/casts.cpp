#include "xpath/casts.h"

#include <fmt/format.h>

#include <cmath>

#include "base/text.h"
#include "language/date_time.h"
#include "language/floats.h"
#include "language/primitives.h"
#include "xpath/calendar.h"

namespace xsdlift::xpath {
namespace {

// The shortest digits that give the value back, as "1.5E-7".
std::string scientific_text(const Atom& real) {
  std::string text;
  for (int places = 1; text.empty() || language::parse_float(real.type->primitive, text) != real.number; ++places)
    text = fmt::format("{:.{}E}", real.number, places);
  const size_t mark = text.find('E');
  return fmt::format("{}E{}", text.substr(0, mark), std::stoi(text.substr(mark + 1)));
}

std::string decimal_text(const Atom& number) {
  if (number.family == Atom::Family::kDecimal) return number.text;
  if (number.family == Atom::Family::kBoolean) return number.number != 0 ? "1" : "0";
  if (!std::isfinite(number.number)) throw DynamicError("FOCA0002", string_of(number) + " is no decimal number");
  return language::Decimal::parse(
             language::without_exponent(language::float_text(number.type->primitive, number.number)))
      .text();
}

std::string real_text(const Atom& real) {
  const double size = std::abs(real.number);
  if (!std::isfinite(size)) return language::float_text("double", real.number);
  if (size == 0) return std::signbit(real.number) ? "-0" : "0";
  return size >= 1e-6 && size < 1e6 ? decimal_text(real) : scientific_text(real);
}

// Each digit gives so many bits, and these are read again in groups of the other size.
std::string recoded(std::string_view digits, std::string_view from, std::string_view to) {
  const auto bits_in = [](std::string_view alphabet) { return alphabet.size() == 16 ? 4U : 6U; };
  std::string text;
  unsigned bits = 0;
  unsigned count = 0;
  for (const char digit : digits) {
    if (from.find(digit) == std::string_view::npos) continue;
    bits = (bits << bits_in(from) | static_cast<unsigned>(from.find(digit))) & 0xFFFF;
    for (count += bits_in(from); count >= bits_in(to); count -= bits_in(to))
      text += to[(bits >> (count - bits_in(to))) % to.size()];
  }
  if (to.size() == 16) return text.substr(0, text.size() / 2 * 2);
  if (count > 0) text += to[(bits << (6 - count)) % to.size()];
  return text + std::string((4 - text.size() % 4) % 4, '=');
}

std::string binary_text(const Atom& binary, const std::string& primitive) {
  constexpr std::string_view kBase64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const bool is_hex = binary.type->primitive == "hexBinary";
  const std::string hex = recoded(is_hex ? lower_case(binary.text) : binary.text, is_hex ? "0123456789abcdef" : kBase64,
                                  "0123456789ABCDEF");
  return primitive == "hexBinary" ? hex : recoded(hex, "0123456789ABCDEF", kBase64);
}

bool has_fields_of(const std::string& from, const std::string& to) {
  return language::is_date_time(to) && (from == to || from == "dateTime" || (from == "date" && to != "time"));
}

// A text of the target type with that value. None if no value of the atom's type has a counterpart there.
std::optional<std::string> spelling_as(const Atom& atom, const Type& type) {
  if (atom.is_text() && atom.is_a("anyURI") && type.primitive != "anyURI" && type.primitive != "string")
    return std::nullopt;
  if (atom.is_text() || type.primitive == "string") return string_of(atom);

  if (atom.is_number() || atom.family == Atom::Family::kBoolean) {
    if (type.primitive == "boolean") return effective_boolean_value({atom}) ? "1" : "0";
    if (language::is_floating_point(type.primitive))
      return atom.text.empty() ? language::float_text("double", atom.number) : atom.text;
    if (type.primitive != "decimal") return std::nullopt;
    const std::string text = decimal_text(atom);
    return schema::is_primitive(type) ? text : text.substr(0, text.find('.'));
  }
  if (atom.family == Atom::Family::kDuration && type.primitive == "duration")
    return Duration::of(atom).as_atom(type).text;
  if (atom.family == Atom::Family::kBinary && type.primitive.ends_with("Binary"))
    return binary_text(atom, type.primitive);
  if (atom.family == Atom::Family::kDateTime && has_fields_of(atom.type->primitive, type.primitive))
    return DateTime::of(atom).as_atom(type).text;
  return std::nullopt;
}

// The built-in types have only inclusive bounds on integers, and the zone of xs:dateTimeStamp.
bool meets_builtin_facets(const Type& type, std::string_view value) {
  return std::ranges::all_of(type.facets, [&](const auto& entry) {
    if (entry.first == "explicitTimezone") return !language::zone_in(value).empty();
    const std::partial_ordering order = language::compare_values("decimal", value, entry.second.value);
    return entry.first == "minInclusive" ? std::is_gteq(order) : std::is_lteq(order);
  });
}

}  // namespace

std::string string_of(const Atom& atom) {
  switch (atom.family) {
    case Atom::Family::kBoolean:
      return atom.number != 0 ? "true" : "false";
    case Atom::Family::kFloat:
    case Atom::Family::kDouble:
      return real_text(atom);
    case Atom::Family::kDuration:
      return Duration::of(atom).as_atom(*atom.type).text;
    case Atom::Family::kDateTime:
      return DateTime::of(atom).as_atom(*atom.type).text;
    case Atom::Family::kBinary:
      return binary_text(atom, atom.type->primitive);
    case Atom::Family::kName:
      return atom.prefix() + (atom.prefix().empty() ? "" : ":") + atom.as_name().local;
    default:
      return atom.text;
  }
}

std::optional<Atom> Caster::read(std::string_view text, const Type& type) {
  const auto [entry, is_new] = lexical_spaces_.try_emplace(&type);
  if (is_new) {
    std::vector<Facet> patterns = type.patterns;
    patterns.push_back(language::lexical_space_of(type));
    entry->second = matcher_.compile(patterns);
  }
  std::string value = language::normalise(text, type.whitespace);
  if (type.enumeration || !matcher_.matches(entry->second, value) || !meets_builtin_facets(type, value))
    return std::nullopt;
  return Atom::of(type, std::move(value));
}

Atom Caster::cast(const Atom& atom, const Type* type) {
  if (!type) return Atom::untyped(string_of(atom));
  if (atom.type == type) return atom;
  // Only a literal can become a name, and the parser has done that.
  const std::optional<std::string> text = type->is_name() ? std::nullopt : spelling_as(atom, *type);
  if (!text) throw DynamicError("XPTY0004", fmt::format("an {} cannot become an {}", atom.type_name(), type->label()));
  if (std::optional<Atom> value = read(*text, *type)) return std::move(*value);
  throw DynamicError("FORG0001", fmt::format("'{}' is not a valid {}", shorten(*text, 60), type->label()));
}

}  // namespace xsdlift::xpath
