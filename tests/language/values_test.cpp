#include "datatypes/simple_types.h"

#include <fmt/format.h>

#include "language/ambiguity.h"
#include "language/pattern.h"
#include "sample/random.h"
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
  datatypes::SimpleTypes values;
  for (const auto& [name, good, bad] : rows) {
    for (const std::string& text : good)
      EXPECT_TRUE(values.accepts(*schema::builtin_type(name), text)) << name << " " << text;
    for (const std::string& text : bad)
      EXPECT_FALSE(values.accepts(*schema::builtin_type(name), text)) << name << " " << text;
  }
}

TEST_F(Languages, TheLanguageOfANumberTypeIsWhatItAccepts) {
  const Schema schema = schema::load_schema(
      session_, put("n.xsd", xsd(R"(<simpleType name='n'><restriction base='xs:decimal'><minExclusive value='-1.5'/>
    <maxInclusive value='15'/><totalDigits value='3'/><fractionDigits value='1'/></restriction></simpleType>)")));
  datatypes::SimpleTypes values;
  const Type& type = *schema.type({"", "n"});
  std::vector<std::string> texts{""};
  for (size_t next = 0; texts[next].size() < 5; ++next) {
    for (const char c : std::string("-.0156")) texts.push_back(texts[next] + c);
  }
  for (const std::string& text : texts)
    ASSERT_EQ(values.terms().matches(values.language(type).upper, to_characters(text)), values.accepts(type, text))
        << text;
}

// One of the spellings for each part, in a row.
std::string random_text(const std::vector<std::vector<std::string>>& parts, sample::Random& random) {
  std::string text;
  for (const std::vector<std::string>& each : parts) text += random.pick(each);
  return text;
}

TEST_F(Languages, TheLanguagesOfABoundEncloseWhatItAccepts) {
  const std::vector<std::string> year{"1999", "2000", "2001", "-0001", "12000"};
  const std::vector<std::string> day{"-01-01", "-01-02", "-02-28", "-12-31"};
  const std::vector<std::string> clock{"00:00:00", "00:00:00.5", "09:59:59", "10:00:00", "10:00:00.0", "24:00:00"};
  const std::vector<std::string> zone{"", "", "Z", "+14:00", "-14:00", "+01:00", "-00:30"};
  const std::map<std::string, std::vector<std::vector<std::string>>> spellings{
      {"date", {year, day, zone}},
      {"dateTime", {year, day, {"T"}, clock, zone}},
      {"time", {clock, zone}},
      {"gYear", {year, zone}},
      {"gYearMonth", {year, {"-01", "-12"}, zone}},
      {"float",
       {{"", "-", "+"}, {"0", "1", "09", "10", "1.5", ".1", "999"}, {"", "", "E0", "e1", "E-1", "E+02", "E50"}}},
      {"duration", {{"", "-"}, {"P"}, {"0Y", "1Y", "1M", "12M", "30D", "365D", "1D"}, {"", "T24H", "T1S"}}}};
  const std::array facets{"minInclusive", "minExclusive", "maxInclusive", "maxExclusive"};

  sample::Random random(1);
  for (const auto& [builtin, parts] : spellings) {
    int decided = 0;
    for (int bounds = 0; bounds < 20; ++bounds) {
      const std::string facet = fmt::format("<{} value='{}'/>", random.pick(facets), random_text(parts, random));
      const Schema schema = schema::load_schema(
          session_,
          put("b.xsd", xsd(fmt::format("<simpleType name='b'><restriction base='xs:{}'>{}</restriction></simpleType>",
                                       builtin, facet))));
      const Type& type = *schema.type({"", "b"});
      datatypes::SimpleTypes values;
      for (int texts = 0; texts < 50; ++texts) {
        const std::string text = random_text(parts, random);
        const bool surely = values.terms().matches(values.language(type).lower, to_characters(text));
        const bool possibly = values.terms().matches(values.language(type).upper, to_characters(text));
        ASSERT_TRUE(values.accepts(type, text) ? possibly : !surely) << facet << text;
        decided += surely == possibly;
      }
    }
    EXPECT_GT(decided, 500) << builtin;
  }
}

TEST_F(Languages, AnExampleOfAUriIsOneForEveryValidator) {
  const Schema schema =
      schema::load_schema(session_, put("u.xsd", xsd("<simpleType name='u'><restriction base='xs:anyURI'><pattern "
                                                     "value='t:x?'/></restriction></simpleType>")));
  EXPECT_EQ(datatypes::SimpleTypes().example(*schema.type({"", "u"})), "t:x");
}

TEST_F(Languages, PatternsFollowXsdAndNotPerl) {
  language::Terms terms;
  const auto matches = [&](const char* pattern, const char* text) {
    return terms.matches(language::parse_pattern(terms, pattern), to_characters(text));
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
    const Schema schema = schema::load_schema(session_, put("m.xsd", root_with(particles(model))));
    const language::Ambiguities result = language::find_ambiguities(schema.element({"", "r"})->type->particle);
    std::vector<std::string> names;
    for (const QName& name : result.found.empty() ? std::vector<QName>{} : result.found[0].children)
      names.push_back(name.local);
    EXPECT_EQ(join(names, " "), children) << model;
    EXPECT_TRUE(result.complete) << model;
  }
}

}  // namespace
}  // namespace xsdlift
