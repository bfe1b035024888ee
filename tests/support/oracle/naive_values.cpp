#include <algorithm>
#include <iterator>
#include <regex>
#include <sstream>

#include "base/text.h"
#include "support/oracle/naive_validator.h"

namespace xsdlift {
namespace {

struct NaiveBuiltin {
  std::string base;
  std::string spelling;
};

const std::map<std::string, NaiveBuiltin>& naive_builtins() {
  static const std::map<std::string, NaiveBuiltin> all{
      {"xs:anySimpleType", {"xs:anyType", ".*"}},
      {"xs:string", {"xs:anySimpleType", ".*"}},
      {"xs:token", {"xs:string", ".*"}},
      {"xs:NCName", {"xs:token", "[a-z]+"}},
      {"xs:ID", {"xs:NCName", "[a-z]+"}},
      {"xs:IDREF", {"xs:NCName", "[a-z]+"}},
      {"xs:decimal", {"xs:anySimpleType", "[-+]?[0-9]+(\\.[0-9]+)?"}},
      {"xs:int", {"xs:decimal", "[-+]?[0-9]+"}},
      {"xs:float", {"xs:anySimpleType", "[-+]?[0-9]+(\\.[0-9]+)?(e0)?"}},
      {"xs:boolean", {"xs:anySimpleType", "true|false|0|1"}},
      {"xs:date", {"xs:anySimpleType", "[0-9]{4}-[0-9]{2}-[0-9]{2}"}},
      {"xs:time", {"xs:anySimpleType", "[0-9]{2}:00:00"}},
      {"xs:anyURI", {"xs:anySimpleType", "[^:]*|[a-z]+:.*"}},
      {"xs:QName", {"xs:anySimpleType", "([tpo]:)?[a-z]+"}}};
  return all;
}

bool fits_pattern(const std::string& text, const std::string& pattern) {
  static std::map<std::pair<std::string, std::string>, bool> known;
  const auto [entry, is_new] = known.try_emplace({text, pattern});
  if (is_new) entry->second = std::regex_match(text, std::regex(pattern));
  return entry->second;
}

std::vector<std::string> blank_separated(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

std::optional<NaiveValue> builtin_value(const std::string& type, const std::string& raw) {
  const bool keeps_blanks = type == "xs:string" || type == "xs:anySimpleType";
  const std::string text = keeps_blanks ? raw : join(blank_separated(raw), " ");
  if (!fits_pattern(text, naive_builtins().at(type).spelling)) return std::nullopt;

  if (type == "xs:decimal" || type == "xs:int") return NaiveValue{"decimal " + std::to_string(std::stod(text))};
  if (type == "xs:float") return NaiveValue{"float " + std::to_string(std::stod(text))};
  if (type == "xs:boolean") return NaiveValue{text == "1" || text == "true" ? "yes" : "no"};
  if (type == "xs:date" || type == "xs:time" || type == "xs:anyURI" || type == "xs:anySimpleType")
    return NaiveValue{type + " " + text};
  if (type == "xs:QName") return NaiveValue{"name " + replace_all(text, "p:", "t:")};

  NaiveValue value{"string " + text};
  if (type == "xs:ID") value.ids = {text};
  if (type == "xs:IDREF") value.references = {text};
  return value;
}

std::optional<NaiveValue> list_value(const SmallSchema& schema, const std::string& item, const std::string& text) {
  NaiveValue list{"list"};
  for (const std::string& word : blank_separated(text)) {
    const std::optional<NaiveValue> value = naive_value(schema, item, word);
    if (!value) return std::nullopt;
    list.key += ";" + value->key;
    list.ids.insert(list.ids.end(), value->ids.begin(), value->ids.end());
    list.references.insert(list.references.end(), value->references.begin(), value->references.end());
  }
  return list;
}

// As a member of another union, a union loses its restrictions.
std::vector<std::string> parts_of(const SmallSchema& schema, const SmallSimpleType& type) {
  std::vector<std::string> parts = type.parts;
  for (std::string& part : parts) {
    auto base = schema.simple_types.find(part);
    while (base != schema.simple_types.end() && base->second.variety == "restriction")
      base = schema.simple_types.find(base->second.parts[0]);
    if (type.variety == "union" && base != schema.simple_types.end() && base->second.variety == "union")
      part = base->first;
  }
  return parts;
}

// The text as the patterns of `type` see it.
std::string naively_normalised(const SmallSchema& schema, const std::string& type, const std::string& text) {
  if (type == "xs:string" || type == "xs:anySimpleType") return text;
  const auto found = schema.simple_types.find(type);
  const bool collapses = found == schema.simple_types.end() || found->second.variety == "list" ||
                         found->second.facets.contains("whiteSpace");
  if (collapses) return join(blank_separated(text), " ");

  for (const std::string& part : parts_of(schema, found->second)) {
    if (found->second.parts.size() == 1 || naive_value(schema, part, text))
      return naively_normalised(schema, part, text);
  }
  return text;
}

bool fits_limit(const std::string& facet, const std::string& limit, const NaiveValue& value, const std::string& text) {
  const size_t length = value.key.starts_with("list") ? blank_separated(text).size() : text.size();
  if (facet == "minLength") return length >= std::stoul(limit);
  if (facet == "maxLength") return length <= std::stoul(limit);
  const bool is_moment = value.key.starts_with("xs:date") || value.key.starts_with("xs:time");
  if (facet == "minInclusive" && is_moment) return text >= limit;
  if (facet == "maxExclusive" && is_moment) return text < limit;
  if (facet == "minInclusive") return std::stod(text) >= std::stod(limit);
  if (facet == "maxExclusive") return std::stod(text) < std::stod(limit);
  return facet != "pattern" || fits_pattern(text, limit);
}

}  // namespace

std::optional<NaiveValue> naive_value(const SmallSchema& schema, const std::string& type, const std::string& text) {
  if (type.starts_with("xs:")) return builtin_value(type, text);

  const SmallSimpleType& own = schema.simple_types.at(type);
  if (own.variety == "list") return list_value(schema, own.parts[0], text);

  const std::string normal = own.variety == "union" ? text : naively_normalised(schema, type, text);
  std::optional<NaiveValue> value;
  for (const std::string& part : parts_of(schema, own)) value = value ? value : naive_value(schema, part, normal);
  if (!value) return std::nullopt;

  bool is_listed = !own.facets.contains("enumeration");
  for (const auto& [facet, limit] : own.facets) {
    if (!fits_limit(facet, limit, *value, normal)) return std::nullopt;
    if (facet != "enumeration") continue;
    is_listed = is_listed || naive_value(schema, own.parts[0], limit).value_or(NaiveValue{}).key == value->key;
  }
  return is_listed ? value : std::nullopt;
}

namespace {

bool derives_from_member(const SmallSchema& schema, const std::string& type, const std::string& member,
                         const std::string& block) {
  const auto inner = schema.simple_types.find(member);
  if (inner == schema.simple_types.end() || inner->second.variety != "union")
    return naively_derives(schema, type, member, block);
  return std::ranges::any_of(parts_of(schema, inner->second),
                             [&](const std::string& each) { return derives_from_member(schema, type, each, block); });
}

}  // namespace

bool naively_derives(const SmallSchema& schema, const std::string& type, const std::string& ancestor,
                     const std::string& block) {
  if (type == ancestor) return true;
  if (type == "xs:anyType") return false;

  const SmallComplexType* complex = schema.complex_type(type);
  const std::string method = complex && !complex->base.empty() ? complex->method : "restriction";
  if (block.find(method) != std::string::npos) return false;
  if (complex) return naively_derives(schema, complex->base.empty() ? "xs:anyType" : complex->base, ancestor, block);

  if (const auto wide = schema.simple_types.find(ancestor); wide != schema.simple_types.end()) {
    for (const std::string& part : parts_of(schema, wide->second)) {
      if (wide->second.variety == "union" && derives_from_member(schema, type, part, block)) return true;
    }
  }
  if (type.starts_with("xs:")) return naively_derives(schema, naive_builtins().at(type).base, ancestor, block);

  const SmallSimpleType& own = schema.simple_types.at(type);
  return naively_derives(schema, own.variety == "restriction" ? own.parts[0] : "xs:anySimpleType", ancestor, block);
}

}  // namespace xsdlift
