#include "language/values.h"

#include "language/ambiguity.h"
#include "language/pattern.h"
#include "schema/builtins.h"
#include "schema/xsd_reader.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

using Languages = Scratch;

TEST_F(Languages, BuiltInTypesAcceptExactlyTheirSpellings) {
  const std::vector<std::tuple<const char*, std::vector<std::string>, std::vector<std::string>>> rows{
      {"unsignedShort", {" 7 ", "+0", "65535", "007"}, {"65536", "-1", "1.0", ""}},
      {"integer", {"123456789012345678901234567890"}, {"1e3", "1 2"}},
      {"decimal", {"1.", ".5", "-0.0"}, {".", "1,5"}},
      {"double", {"INF", "-INF", "NaN", "1e-3"}, {"+INF", "nan", "e3"}},
      {"boolean", {"1", "false"}, {"TRUE", "yes"}},
      {"date", {"2024-02-29", "2000-02-29Z", "-0044-03-15"}, {"2023-02-29", "1900-02-29", "2024-1-1", "0000-01-01"}},
      {"dateTime", {"2024-01-01T24:00:00", "2024-01-01T10:00:00.5+14:00"}, {"2024-01-01", "2024-01-01T10:00:00+14:01"}},
      {"duration", {"P1Y", "-PT0.5S"}, {"P", "PT", "P1S"}},
      {"hexBinary", {"", "0aFF"}, {"0", "0g"}},
      {"base64Binary", {"", "YQ==", "Y W J j"}, {"Y", "YR=="}},
      {"anyURI", {"sip:u@[2001:db8::1]:5060", "", "tel:+1"}, {}},
      {"language", {"ko", "en-GB"}, {"", "en_GB"}},
      {"NCName", {"é", "_a.b"}, {"a:b", "1a"}},
      {"NMTOKENS", {"a  b"}, {"", "a ?"}}};
  Values values;
  for (const auto& [name, good, bad] : rows) {
    for (const std::string& text : good) EXPECT_TRUE(values.accepts(*builtin_type(name), text)) << name << " " << text;
    for (const std::string& text : bad) EXPECT_FALSE(values.accepts(*builtin_type(name), text)) << name << " " << text;
  }
}

TEST_F(Languages, TheLanguageOfANumberTypeIsWhatItAccepts) {
  const Schema schema =
      load_schema(put("n.xsd", xsd(R"(<simpleType name='n'><restriction base='xs:decimal'><minExclusive value='-1.5'/>
    <maxInclusive value='15'/><totalDigits value='3'/><fractionDigits value='1'/></restriction></simpleType>)")));
  Values values;
  const Type& type = *schema.type({"", "n"});
  std::vector<std::string> texts{""};
  for (size_t next = 0; texts[next].size() < 5; ++next) {
    for (const char c : std::string("-.0156")) texts.push_back(texts[next] + c);
  }
  for (const std::string& text : texts)
    ASSERT_EQ(values.terms().matches(values.language(type).upper, to_characters(text)), values.accepts(type, text))
        << text;
}

TEST_F(Languages, PatternsFollowXsdAndNotPerl) {
  Terms terms;
  const auto matches = [&](const char* pattern, const char* text) {
    return terms.matches(parse_pattern(terms, pattern), to_characters(text));
  };
  EXPECT_TRUE(matches("^a$", "^a$"));
  EXPECT_TRUE(matches("[a-z-[aeiou]]+", "xyz"));
  EXPECT_FALSE(matches("[a-z-[aeiou]]+", "xez"));
  EXPECT_TRUE(matches(R"(\p{IsHangulSyllables}\d\P{Lu})", "소٣x"));
  EXPECT_FALSE(matches(".", "\n"));
  for (const char* bad : {"(", "a**", "[z-a]", R"(\b)", "(?=a)", "a{3,1}", R"(\p{Nope})"})
    EXPECT_THROW(parse_pattern(terms, bad), Error) << bad;
}

TEST_F(Languages, AmbiguityComesWithItsShortestChildren) {
  const std::map<std::string, std::string> expected{
      {"a?, a", "a"},           {"a, a?", ""},
      {"a{2}, a", ""},          {"a{2,3}, a", "a a a"},
      {"(a, b) | (a, c)", "a"}, {"(a, b?){2}, b", "a a b"},
      {"(a{1,2}){2}", ""},      {"a?, any", "a"},
      {"a, any*", ""},          {"any?, any", "extra"},
      {"a & b? & a", "a"},      {"(a? | (b{2,3}, c)+)*", ""},
      {"a{99999}, b?, a", ""},  {"x, (a{1,99999}, b?){1,99999}, c?, c", "x a c"}};
  for (const auto& [model, children] : expected) {
    const Schema schema = load_schema(put("m.xsd", root_with(particles(model))));
    const Ambiguities result = find_ambiguities(schema.element({"", "r"})->type->particle);
    std::vector<std::string> names;
    for (const QName& name : result.found.empty() ? std::vector<QName>{} : result.found[0].children)
      names.push_back(name.local);
    EXPECT_EQ(join(names, " "), children) << model;
    EXPECT_TRUE(result.complete) << model;
  }
}

}  // namespace
}  // namespace xsdlift
