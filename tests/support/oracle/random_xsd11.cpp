// The edits that need XSD 1.1. Tests are made of the names and the spellings that the documents have, so that they turn
// out true, false and in error.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/oracle/naive_validator.h"

namespace xsdlift {
namespace {

constexpr std::array kListedNamespaces{"##local", "##targetNamespace", "urn:o", "urn:o ##local"};
constexpr std::array kExcludedElements{"", "t:e", "##defined", "##definedSibling", "t:a o:z", "z t:f"};
constexpr std::array kExcludedAttributes{"", "x", "##defined", "y t:g"};
constexpr std::array kTestedAttributes{"@x", "@x", "@y"};
constexpr std::array kTestedChildren{"t:a", "t:b", "t:c", "t:d", "t:e", "t:f"};
constexpr std::array kConstants{"0", "1", "2", "1.5", "\"a\"", "\"1\"", "\"\"", "(\"a\", \"b\")", "true()"};
constexpr std::array kComparisons{"=", "=", "!=", "&lt;", "&gt;=", "eq", "gt"};
constexpr std::array kHardTests{"@x = @y",
                                "t:c = t:d",
                                "count(t:c) = count(t:d)",
                                "count(*) mod 2 = 0",
                                "every $c in t:c satisfies $c/@x",
                                "some $a in t:a satisfies $a/@x = 1",
                                "t:a[@x]",
                                "empty(.//t:c)",
                                "t:a/t:c",
                                "count(distinct-values(t:c)) = count(t:c)",
                                "string-length(string(@x)) lt 2",
                                "matches(string(@x), \"^[0-9]\")",
                                "@x instance of attribute(*, xs:decimal)"};
constexpr std::array kValueTests{"$value = 1",        "$value != 0",      "$value &gt; 1",
                                 "$value &lt; 2",     "$value = \"a\"",   "$value != \"\"",
                                 "count($value) = 1", "$value mod 2 = 0", "string-length(string($value)) lt 2"};

class Xsd11Editor {
 public:
  Xsd11Editor(SmallSchema& schema, sample::Random& random) : schema_(schema), random_(random) {}

  void edit() {
    const uint64_t kind = random_.below(20);
    SmallComplexType& type = schema_.complex_types.at(fmt::format("t:C{}", std::min<uint64_t>(random_.below(5), 3)));
    if (kind < 7) return edit_assertions(type);
    if (kind < 9) return edit_facets(schema_.simple_types.at(fmt::format("t:S{}", random_.below(4))));
    if (kind < 12) return edit_alternatives(schema_.elements.at("aabce"[random_.below(5)]));
    if (kind < 14 && type.model) return edit_open_content(type.open_content);
    if (kind == 14) schema_.wildcards[random_.chance(50) ? 'v' : 'w'] = wildcard(random_.pick(kExcludedElements));
    if (kind == 15 && !schema_.complex_type(type.base))
      type.any_attribute = wildcard(random_.pick(kExcludedAttributes));
    if (kind == 16 && type.model) type.model->kind = type.model->kind == '&' ? ',' : '&';
    if (kind == 17 && !type.attributes.empty()) type.attributes[0].inheritable = !type.attributes[0].inheritable;
    if (kind == 18) edit_defaults();
    if (kind == 19) edit_second_head();
  }

 private:
  SmallWildcard wildcard(const std::string& not_names) {
    SmallWildcard any{.process = random_.pick(std::array{"lax", "skip", "strict"}), .not_names = not_names};
    any.is_negated = random_.chance(40);
    if (any.is_negated) any.namespaces = random_.pick(kListedNamespaces);
    return any;
  }

  std::string comparison(const std::string& subject) {
    const std::string sign = random_.pick(kComparisons);
    return fmt::format("{} {} {}", subject, sign, random_.pick(kConstants));
  }

  std::string condition(const SmallComplexType* type) {
    if (random_.chance(45) || !type) {
      const std::string attribute = random_.pick(kTestedAttributes);
      return random_.chance(40) ? attribute : comparison(attribute);
    }
    if (!type->model) return random_.pick(kValueTests);
    if (random_.chance(25)) return random_.pick(kHardTests);

    const char letter = random_.pick(type->model->parts).kind;
    std::string child =
        schema_.elements.contains(letter) ? schema_.elements.at(letter).name : random_.pick(kTestedChildren);
    if (random_.chance(30)) return child;
    if (random_.chance(30)) return comparison(child);
    const std::string sign = random_.pick(kComparisons);
    return fmt::format("count({}) {} {}", child, sign, random_.below(3));
  }

  // Without a type, it is the test of an alternative.
  std::string test(const SmallComplexType* type) {
    const std::array parts{condition(type), condition(type), condition(type)};
    constexpr std::array kForms{"{0}",
                                "{0}",
                                "not({0})",
                                "{0} or {1}",
                                "not({0} and {1})",
                                "not({0}) or {1}",
                                "if ({0}) then {1} else not({2})"};
    return fmt::format(fmt::runtime(random_.pick(kForms)), parts[0], parts[1], parts[2]);
  }

  void edit_assertions(SmallComplexType& type) {
    if (!type.assertions.empty() && random_.chance(60)) type.assertions.pop_back();
    if (type.assertions.empty() || random_.chance(50)) type.assertions.push_back(test(&type));
  }

  void edit_facets(SmallSimpleType& type) {
    if (type.variety != "restriction") return;
    const bool has_zone = type.parts[0] == "xs:date" || type.parts[0] == "xs:time";
    const std::string facet = has_zone ? "explicitTimezone" : "assertion";
    if (type.facets.erase(facet) > 0 && random_.chance(40)) return;
    type.facets.emplace(facet,
                        has_zone ? random_.pick(std::array{"required", "prohibited"}) : random_.pick(kValueTests));
  }

  void edit_alternatives(SmallElement& element) {
    std::vector<SmallAlternative>& alternatives = element.alternatives;
    const uint64_t kind = alternatives.empty() ? 0 : random_.below(5);
    if (kind == 1) return alternatives.pop_back();
    if (kind == 2) return std::swap(alternatives.front().test, alternatives.back().test);
    if (kind == 3) alternatives.erase(alternatives.begin());

    // Few types derive from each other.
    if (alternatives.empty() && element.preset_kind.empty() && random_.chance(70)) element.type = "xs:anyType";
    std::vector<std::string> types{"xs:error"};
    for (const auto& [name, type] : schema_.complex_types) {
      if (name != "t:C3" && naively_derives(schema_, name, element.type, "")) types.push_back(name);
    }
    const bool is_default = !alternatives.empty() && random_.chance(30);
    const SmallAlternative added{is_default ? "" : test(nullptr), random_.pick(types)};
    alternatives.insert(is_default ? alternatives.end() : alternatives.begin(), added);
  }

  void edit_open_content(std::optional<SmallOpenContent>& open) {
    if (open && random_.chance(30)) return open.reset();
    const SmallWildcard any = open && random_.chance(40) ? open->any : wildcard(random_.pick(kExcludedElements));
    open = {random_.chance(50) ? "interleave" : "suffix", any};
  }

  void edit_defaults() {
    if (random_.chance(50)) return edit_open_content(schema_.default_open_content);
    if (!schema_.default_attributes.empty()) return schema_.default_attributes.clear();
    schema_.default_attributes = {{{"z", "xs:int"}, random_.chance(30)}};
  }

  void edit_second_head() {
    SmallElement& member = schema_.elements.at('g');
    member.second_head = member.second_head == 0 ? 'f' : 0;
    member.type = schema_.elements.at('f').type;
    member.preset_kind.clear();
  }

  SmallSchema& schema_;
  sample::Random& random_;
};

}  // namespace

void edit_with_xsd11(SmallSchema& schema, sample::Random& random) { Xsd11Editor(schema, random).edit(); }

}  // namespace xsdlift
