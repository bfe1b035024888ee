// A schema starts plain and gets a number of edits, so whatever an edit can make also occurs on both sides of a pair.
// Features that matter only together would seldom meet by chance, so half of the schemas also get such a combination.
// A type uses only types of a lower number, so none contains itself, except through a global element.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/oracle/naive_validator.h"

namespace xsdlift {
namespace {

constexpr std::array kSmallBuiltins{"xs:string",  "xs:string", "xs:token",   "xs:int",  "xs:int",
                                    "xs:decimal", "xs:float",  "xs:boolean", "xs:date", "xs:QName",
                                    "xs:NCName",  "xs:ID",     "xs:IDREF",   "xs:time", "xs:anyURI"};
constexpr std::array kSmallPatterns{"[0-9]", "[0-9]+", "[a-z]+",        "a|1",          ".", "[a-z ]*", "t:.*",
                                    "[^0]*", "t:a?",   "(18|24):00:00", "2001-01-0[12]"};
constexpr std::array kSmallNamespaces{"##any", "##other", "##local", "##targetNamespace", "urn:o ##local"};
constexpr std::array kSmallProcesses{"lax", "lax", "skip", "strict"};
constexpr std::array kSmallBlocks{"", "extension", "restriction", "substitution"};
constexpr std::array kSmallSelectors{"t:a", "t:a", "t:b", "*", ".//t:a", "t:a|t:b", "t:a/t:c", "t:e", "."};
constexpr std::array kSmallFields{"@x", "@x", "@y", ".", ".", "t:c"};
constexpr std::array<Occurs, 6> kSmallCounts{
    {{1, 1}, {0, 1}, {0, schema::kUnbounded}, {1, 2}, {1, schema::kUnbounded}, {2, 3}}};
constexpr uint64_t kSimpleTypes = 4;
constexpr uint64_t kComplexTypes = 4;

std::string simple_name(uint64_t number) { return fmt::format("t:S{}", number); }
std::string complex_name(uint64_t number) { return fmt::format("t:C{}", number); }

class SchemaEditor {
 public:
  SchemaEditor(SmallSchema& schema, sample::Random& random) : schema_(schema), random_(random) {}

  void start() {
    schema_.wildcards = {{'v', wildcard()}, {'w', wildcard()}};
    for (uint64_t number = 0; number < kSimpleTypes; ++number) {
      schema_.simple_types[simple_name(number)] = {.parts = {random_.pick(kSmallBuiltins)}};
      edit_simple_type(number);
    }
    for (const char letter : std::string("abcdefg")) {
      schema_.elements[letter] = {{fmt::format("t:{}", letter), type_for(letter)}, letter >= 'e'};
    }
    schema_.elements['r'] = {{"t:r", complex_name(kComplexTypes - 1)}, true};

    for (uint64_t number = 0; number < kComplexTypes; ++number) {
      SmallComplexType& type = schema_.complex_types[complex_name(number)];
      if (number == 0) type.base = simple_type(kSimpleTypes);
      if (number > 0) type.model = model(number);
      if (random_.chance(70)) type.attributes.push_back({{"x", simple_type(kSimpleTypes)}});
    }
  }

  void add_combination() {
    const uint64_t kind = random_.below(6);
    if (kind == 0) fix_mixed_content();
    if (kind == 1) fix_union();
    if (kind == 2) nest_unions();
    if (kind == 3) refer_to_key();
    if (kind == 4) crowd_strict_wildcard();
    if (kind == 5) restrict_to_member();
  }

  void edit() {
    if (schema_.is_11 && random_.chance(65)) return edit_with_xsd11(schema_, random_);
    const uint64_t kind = random_.below(20);
    if (kind < 4) return edit_simple_type(random_.below(kSimpleTypes));
    if (kind < 11) return edit_complex_type(random_.below(kComplexTypes));
    if (kind < 16) return edit_element("abcdefgr"[random_.below(8)]);
    if (kind < 18) return edit_keys(schema_.elements.at("rrrrae"[random_.below(6)]));
    if (kind < 19) return edit_attributes(schema_.global_attributes, true);
    schema_.wildcards[random_.chance(50) ? 'v' : 'w'] = wildcard();
  }

 private:
  SmallComplexType& complex_type(uint64_t number) { return schema_.complex_types.at(complex_name(number)); }

  // The root then holds only these.
  void repeat_in_root(const std::string& letters) {
    SmallModel sequence{',', {}};
    for (const char letter : letters) sequence.parts.push_back({letter, {0, schema::kUnbounded}});
    complex_type(kComplexTypes - 1) = {.model = sequence};
  }

  void fix_mixed_content() {
    complex_type(1) = {.model = SmallModel{',', {}, {{'c', {0, 1}}}}, .mixed = true};
    complex_type(2) = {.base = complex_name(1), .model = SmallModel{',', {}, {{'d', {0, 1}}}}, .mixed = true};
    schema_.elements['a'] = {{"t:a", complex_name(1), random_.chance(70) ? "fixed" : "default", "a"}};
    repeat_in_root("a");
  }

  void fix_union() {
    schema_.simple_types[simple_name(3)] = {"union", {random_.chance(50) ? "xs:token" : simple_type(3), "xs:decimal"}};
    schema_.elements['a'] = {{"t:a", simple_name(3), "fixed", "1.5"}};
    repeat_in_root("a");
  }

  void nest_unions() {
    schema_.simple_types[simple_name(1)] = {"union", {simple_type(1), simple_type(1)}};
    schema_.simple_types[simple_name(2)] = {
        "restriction", {simple_name(1)}, {{"enumeration", spelling_for(simple_name(1))}}};
    schema_.simple_types[simple_name(3)] = {"union", {simple_name(2), simple_type(1)}};
    schema_.elements['a'] = {{"t:a", simple_name(2 + random_.below(2))}};
    repeat_in_root("a");
  }

  void refer_to_key() {
    const std::string type = random_.chance(40) ? "xs:anySimpleType" : simple_type(kSimpleTypes);
    complex_type(1) = {.attributes = {{{"x", type}}}};
    complex_type(2) = complex_type(1);
    if (random_.chance(40))
      complex_type(2) = {.any_attribute = SmallWildcard{"##local", random_.pick(kSmallProcesses)}};
    schema_.elements['a'] = {{"t:a", complex_name(1)}};
    schema_.elements['b'] = {{"t:b", complex_name(2)}};
    schema_.elements.at('r').keys = {{"unique", "t:a", {"@x"}}, {"keyref", "t:b", {"@x"}}};
    repeat_in_root("ab");
  }

  // Only the last of its global elements can have content.
  void crowd_strict_wildcard() {
    complex_type(1) = {.abstract = true};
    for (const char letter : std::string("efg"))
      schema_.elements[letter] = {{fmt::format("t:{}", letter), complex_name(1)}, true};
    schema_.elements['h'] = {{"t:h", simple_type(kSimpleTypes)}, true};
    schema_.wildcards['w'] = {"##targetNamespace", "strict"};
    repeat_in_root("w");
  }

  void restrict_to_member() {
    for (const char letter : std::string("efg")) {
      const char head = letter == 'e' ? '\0' : static_cast<char>(letter - 1);
      schema_.elements[letter] = {
          {fmt::format("t:{}", letter), "xs:string"}, true, false, random_.chance(50), "", head};
    }
    complex_type(1) = {.model = SmallModel{',', {0, 1}, {{'e'}}}};
    complex_type(2) = {.base = complex_name(1), .method = "restriction", .model = SmallModel{',', {0, 1}, {{'f'}}}};
    schema_.elements['a'] = {{"t:a", complex_name(1)}};
    repeat_in_root("a");
  }

  SmallWildcard wildcard() { return {random_.pick(kSmallNamespaces), random_.pick(kSmallProcesses)}; }

  std::string simple_type(uint64_t below) {
    return below > 0 && random_.chance(50) ? simple_name(random_.below(below)) : random_.pick(kSmallBuiltins);
  }

  // The locals c and d stand in any type; a and b only in the root's.
  std::string type_for(char letter) {
    if (random_.chance(6)) return "xs:anyType";
    if (random_.chance(40)) return simple_type(kSimpleTypes);
    return complex_name(letter == 'c' || letter == 'd' ? 0 : random_.below(kComplexTypes - 1));
  }

  SmallModel leaf(uint64_t type) {
    const std::string letters = type == kComplexTypes - 1 ? "aaabbcefw" : "ccddefv";
    return {letters[random_.below(letters.size())], random_.pick(kSmallCounts)};
  }

  SmallModel model(uint64_t type) {
    SmallModel group{random_.chance(70) ? ',' : '|', random_.chance(75) ? Occurs{} : random_.pick(kSmallCounts)};
    for (uint64_t count = 1 + random_.below(3); count > 0; --count) {
      const SmallModel part = leaf(type);
      if (std::ranges::count(group.parts, part.kind, &SmallModel::kind) == 0) group.parts.push_back(part);
    }
    return group;
  }

  void edit_model(SmallModel& group, uint64_t type) {
    SmallModel& part = group.parts[random_.below(group.parts.size())];
    if (!part.parts.empty()) return edit_model(part, type);

    const uint64_t kind = random_.below(9);
    if (kind < 2) part.occurs = random_.pick(kSmallCounts);
    if (kind == 2) part.kind = leaf(type).kind;
    if (kind == 3) part = {random_.chance(50) ? ',' : '|', {}, {part, leaf(type)}};
    if (kind == 4) group.parts.push_back(leaf(type));
    if (kind == 5 && group.parts.size() > 1) group.parts.pop_back();
    if (kind == 6) std::ranges::reverse(group.parts);
    if (kind == 7) group.occurs = random_.pick(kSmallCounts);
    if (kind == 8) group.kind = ",|&"[random_.below(3)];

    if (group.kind != '&' || schema_.is_11) return;
    for (SmallModel& each : group.parts) each.occurs = {std::min<uint64_t>(each.occurs.min, 1), 1};
  }

  std::string spelling_for(const std::string& type) {
    const std::string text_type = schema_.flattened(type).base;
    std::string text = random_.pick(small_spellings());
    for (int tries = 0; tries < 40 && !text_type.empty() && !naive_value(schema_, text_type, text); ++tries) {
      text = random_.pick(small_spellings());
    }
    return text;
  }

  void edit_simple_type(uint64_t number) {
    SmallSimpleType& type = schema_.simple_types.at(simple_name(number));
    const uint64_t kind = random_.below(12);
    if (kind == 0) type = {"list", {random_.pick(kSmallBuiltins)}};
    if (kind == 1) type = {"union", {simple_type(number), simple_type(number)}};
    if (kind == 2) type = {"restriction", {simple_type(number)}};
    if (kind == 3) std::ranges::reverse(type.parts);
    if (kind < 4 || type.variety != "restriction") return;

    const std::string base = type.parts[0];
    const bool is_number = base == "xs:int" || base == "xs:decimal" || base == "xs:float";
    const bool has_length = base == "xs:string" || base == "xs:token" || base == "xs:NCName";
    const auto set = [&](const std::string& facet, const std::string& value) {
      type.facets.erase(facet);
      type.facets.emplace(facet, value);
    };
    if (kind == 4 && !type.facets.empty()) type.facets.erase(type.facets.begin());
    if (kind == 5 || kind == 6) set("pattern", random_.pick(kSmallPatterns));
    if (kind == 7 && is_number)
      set(random_.chance(50) ? "minInclusive" : "maxExclusive", random_.chance(50) ? "1" : "2");
    if (kind == 7 && has_length) set(random_.chance(50) ? "minLength" : "maxLength", random_.chance(50) ? "1" : "2");
    if ((kind == 7 || kind == 8) && (base == "xs:date" || base == "xs:time"))
      set(kind == 7 ? "minInclusive" : "maxExclusive", spelling_for(base));
    if (kind == 8 && base == "xs:string") set("whiteSpace", "collapse");
    if (kind == 9) type.facets.erase("enumeration");
    if (kind >= 9) type.facets.emplace("enumeration", spelling_for(base));
  }

  void edit_preset(SmallDeclaration& declaration) {
    declaration.preset_kind = random_.chance(20) ? "" : random_.chance(50) ? "default" : "fixed";
    declaration.preset = spelling_for(declaration.type);
  }

  void edit_attributes(std::vector<SmallAttribute>& attributes, bool are_global) {
    const std::string name = are_global ? "t:g" : random_.pick(std::array{"x", "x", "y", "t:x"});
    const auto found = std::ranges::find(attributes, name, &SmallAttribute::name);
    if (found == attributes.end()) return attributes.push_back({{name, simple_type(kSimpleTypes)}});

    const uint64_t kind = random_.below(6);
    if (kind < 2)
      *found = {{name, random_.chance(15) ? "xs:anySimpleType" : simple_type(kSimpleTypes)}, found->required};
    if (kind == 2 || kind == 3) edit_preset(*found);
    if (kind == 4) found->required = !found->required;
    if (kind == 5) attributes.erase(found);
  }

  void edit_complex_type(uint64_t number) {
    const std::string name = complex_name(number);
    SmallComplexType& type = schema_.complex_types.at(name);
    const bool is_derived = schema_.complex_type(type.base) != nullptr;
    const uint64_t kind = random_.below(20);
    if (kind < 6 && type.model) edit_model(*type.model, number);
    if (kind >= 6 && kind < 10) edit_attributes(type.attributes, false);
    if (kind == 10 && !is_derived) type.any_attribute = wildcard();
    if (kind == 11) type.any_attribute.reset();
    if (kind == 12 && type.model) type.mixed = !type.mixed;
    if (kind == 13) type.abstract = !type.abstract;
    if (kind == 14) type.block = kSmallBlocks.at(random_.below(3));
    if (kind == 15) type.model_in_group = !type.model_in_group;
    if (kind == 16) replace_content(type, number);
    if (kind == 17 && !schema_.anonymous.insert(name).second) schema_.anonymous.erase(name);
    if (kind >= 18 && number > 0) derive(type, random_.below(number), number);
  }

  void replace_content(SmallComplexType& type, uint64_t number) {
    type = {.attributes = type.attributes};
    const uint64_t kind = random_.below(3);
    if (kind == 0) type.base = simple_type(kSimpleTypes);
    if (kind == 1 && number > 0) type.model = model(number);
  }

  void derive(SmallComplexType& type, uint64_t base_number, uint64_t number) {
    const SmallComplexType base = schema_.flattened(complex_name(base_number));
    type = {.base = complex_name(base_number), .mixed = base.mixed};
    if (base.model && random_.chance(30)) {
      type.method = "restriction";
      type.model = base.model;
      return edit_model(*type.model, number);
    }
    if (base.base.empty() && random_.chance(70)) type.model = SmallModel{',', {}, {leaf(number)}};
    if (random_.chance(50)) type.attributes.push_back({{"y", simple_type(kSimpleTypes)}});
  }

  void edit_element(char letter) {
    SmallElement& element = schema_.elements.at(letter);
    const bool can_be_global = letter >= 'e';
    const uint64_t kind = random_.below(12);
    if (kind < 3 && letter != 'r') element = {{element.name, type_for(letter)}, element.global, element.nillable};
    if (kind == 3 || kind == 4) edit_preset(element);
    if (kind == 5 || kind == 6) element.nillable = !element.nillable;
    if (kind == 7) element.block = random_.pick(kSmallBlocks);
    if (kind == 8 && can_be_global) element.abstract = !element.abstract;
    if (kind == 9 && !can_be_global) element.name = random_.pick(std::array{"t:a", "a", "t:b", "t:c", "t:e"});
    if (kind == 9 && letter == 'g') element.global = !element.global;
    if (kind < 10 || (letter != 'f' && letter != 'g')) return;

    element.head = element.head == 0 ? 'e' : 0;
    if (!naively_derives(schema_, element.type, schema_.elements.at('e').type, "")) {
      element = {{element.name, schema_.elements.at('e').type}, element.global, false, false, "", element.head};
    }
  }

  void edit_keys(SmallElement& element) {
    std::vector<SmallKey>& keys = element.keys;
    const uint64_t kind = keys.empty() ? 0 : random_.below(7);
    if (kind < 2) {
      const bool refers = !keys.empty() && element.name == "t:r";
      return keys.push_back(
          {refers ? "keyref" : "unique", random_.pick(kSmallSelectors), {random_.pick(kSmallFields)}});
    }

    SmallKey& key = keys[random_.below(keys.size())];
    if (kind == 2) key.selector = random_.pick(kSmallSelectors);
    if (kind == 3) key.fields[0] = random_.pick(kSmallFields);
    if (kind == 4 && key.kind != "keyref") key.kind = key.kind == "key" ? "unique" : "key";
    if (kind == 5) key.fields.emplace_back(random_.pick(kSmallFields));
    if (kind == 6) keys.pop_back();
  }

  SmallSchema& schema_;
  sample::Random& random_;
};

}  // namespace

SmallSchema random_small_schema(sample::Random& random, bool is_11) {
  SmallSchema schema{.is_11 = is_11};
  SchemaEditor editor(schema, random);
  editor.start();
  const bool has_combination = random.chance(is_11 ? 15 : 50);
  if (has_combination) editor.add_combination();
  for (uint64_t edits = random.below(has_combination ? 6 : 16); edits > 0; --edits) editor.edit();
  return schema;
}

void edit_small_schema(SmallSchema& schema, sample::Random& random) {
  const std::string before = schema.text();
  while (schema.text() == before) SchemaEditor(schema, random).edit();
}

}  // namespace xsdlift
