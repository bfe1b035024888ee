#include <fmt/format.h>

#include "sample/random.h"
#include "support/scratch.h"
#include "validate/schema_validator.h"

namespace xsdlift {
namespace {

// "true", "false", the code of the error that the test raises, or why it is refused.
std::string outcome_of(const std::string& test) try {
  const std::string schema = root_with(
      "<sequence><element name='n' type='xs:decimal' maxOccurs='9'/><element name='t' type='xs:dateTime'/>"
      "<element name='s' type='Code' default='dflt'/><element name='z' type='xs:int' nillable='true'/>"
      "<any processContents='skip'/></sequence>"
      "<attribute name='i' type='xs:int'/><attribute name='f' type='xs:double' default='NaN'/>"
      "<attribute name='l' type='xs:NMTOKENS'/><attribute name='q' type='xs:QName'/>"
      "<attribute name='b' type='xs:boolean'/><attribute name='absent'/><assert test='@'/>",
      "<simpleType name='Code'><restriction base='xs:token'/></simpleType>");
  const std::string text = replaced(schema, "test='@'", "test=\"" + escape_attribute(test) + "\"");
  const Document document = Document::parse(
      "<r xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' i=' 010 ' l='a b' q='xml:a' b='1'>"
      "<n>1.5</n><n>-2</n><n>1.50</n><t>2030-01-31T08:00:00+01:00</t><s/><z xsi:nil='true'/><u v='9'>2<w/></u></r>",
      "d.xml");
  const Session session(std::make_unique<MemoryFileSystem>(MemoryFileSystem::BytesByPath{{"s.xsd", text}}));
  const std::vector<validate::Fault> faults = validate::SchemaValidator(session, "s.xsd").faults(document.tree());
  if (faults.empty()) return "true";
  for (const char* start : {"XPTY", "XPDY", "FO"}) {
    if (const size_t at = faults[0].message.find(start); at != std::string::npos)
      return faults[0].message.substr(at, 8);
  }
  return "false";
} catch (const Error& error) {
  return error.cause();
}

void expect_true(std::initializer_list<std::string> tests) {
  for (const std::string& test : tests) {
    EXPECT_EQ(outcome_of(test), "true") << test;
    EXPECT_EQ(outcome_of("not(" + test + ")"), "false") << test;
  }
}

TEST(XPath, ValuesHaveTheTypesOfTheSchema) {
  expect_true({"@i = 10",
               "@i gt 9",
               "string(@i) = '010'",
               "data(@i) instance of xs:int",
               "@b eq true()",
               "count(data(@l)) = 2",
               "@l = 'b'",
               "@f != @f",
               "s = 'dflt'",
               "nilled(z)",
               "empty(data(z))",
               "local-name-from-QName(@q) = 'a'",
               "count(distinct-values(n)) = 2",
               "u/@v gt '10'",
               "u/@v > 8.5",
               "data(u) instance of xs:untypedAtomic",
               "empty($value)",
               "count(element(*, Code)) = 1",
               "count(element(*, xs:decimal)) = 3",
               "count(element(*, xs:decimal?)) = 4"});
}

TEST(XPath, PathsStayInsideTheElement) {
  expect_true({"empty(..)", "count(.//*) = 8", "n[2] = -2", "n[last()] is (t/preceding-sibling::*)[3]",
               "t/preceding-sibling::*[2] = -2", "name(u/w/ancestor::*[1]) = 'u'", "count(n | n[1] | t) = 4",
               "count(* except n) = 4", "count(*[position() > 1] intersect n) = 2", "n[1] << t", "u/text() = '2'",
               "count(t/following::*) = 4", "count(@*) = 5", "*:u/@*:v", "(n/string())[2] = '-2'"});
}

TEST(XPath, ArithmeticIsExact) {
  expect_true({"0.1 + 0.2 eq 0.3", "0.1e0 + 0.2e0 ne 0.3e0", "sum(n) = 1", "avg((1, 2)) = 1.5", "-7 idiv 2 = -3",
               "-7 mod 2 = -1", "9223372036854775807 + 1 = 9223372036854775808", "1e0 div 0 = xs:double('INF')",
               "round(-2.5) = -2", "round-half-to-even(2.345, 2) = 2.34", "max(n) = 1.5", "empty(@absent + 1)",
               "string(1.50) = '1.5'", "string(1e6) = '1.0E6'", "(1 + 2) instance of xs:integer", "1 + 2 * 3 = 7"});
}

TEST(XPath, ControlAndSequences) {
  expect_true({"every $a in n, $b in n satisfies $a + $b le 3", "some $a in n satisfies $a lt 0",
               "deep-equal(for $a in 1 to 3 return $a * $a, (1, 4, 9))", "if (@absent) then false() else true()",
               "(1, 2) = (2, 3) (: and (: so :) :) and (1, 2) != (1, 2)", "deep-equal(index-of(n, 1.5), (1, 3))",
               "deep-equal(subsequence(reverse(1 to 5), 2, 2), (4, 3))", "'1x' castable as xs:int = false()",
               "@i cast as xs:string = '10'", "deep-equal(insert-before(remove((1, 2), 1), 1, 0), (0, 2))"});
}

TEST(XPath, StringsAndRegularExpressions) {
  expect_true({"substring('12345', 1.5, 2.6) = '234'", "string-length('\U0001F692é') = 2", "upper-case('é') = 'É'",
               "translate('--aaa--', 'a-', 'A') = 'AAA'", "normalize-space(' a  b ') = 'a b'", "matches('xaby', 'ab')",
               "not(matches('xab', '^ab'))", "matches('A', 'a', 'i')", "matches('abab', '^(ab)\\1$')",
               "replace('aaa', 'a+?', 'b') = 'bbb'", "replace('ab', '(a)(b)', '$2$1') = 'ba'",
               "deep-equal(tokenize(',a,', ','), ('', 'a', ''))", "string-join(@l, '-') = 'a-b'",
               "substring-after('a=b', '=') = 'b'", "'it''s' = \"it's\"", "encode-for-uri('a b') = 'a%20b'"});
}

TEST(XPath, DatesAndDurations) {
  expect_true({"t eq xs:dateTime('2030-01-31T07:00:00Z')", "hours-from-dateTime(t) = 8",
               "xs:date(t + xs:yearMonthDuration('P1M')) eq xs:date('2030-02-28+01:00')",
               "t - xs:dateTime('2030-01-30T07:00:00Z') eq xs:dayTimeDuration('PT24H')",
               "string(xs:dayTimeDuration('PT90M') * 2) = 'PT3H'", "current-date() gt xs:date('2020-01-01')",
               "string(adjust-dateTime-to-timezone(t, xs:dayTimeDuration('-PT8H'))) = '2030-01-30T23:00:00-08:00'"});
}

TEST(XPath, AnErrorFailsTheAssertionAndIsNamed) {
  const std::vector<std::pair<std::string, std::string>> rows{
      {"s = true()", "XPTY0004"}, {"n eq 1", "XPTY0004"},          {"not(@i = '10')", "XPTY0004"},
      {"1 div 0", "FOAR0001"},    {"(1, 2)", "FORG0006"},          {"xs:int('x')", "FORG0001"},
      {"/r", "XPDY0050"},         {"one-or-more(())", "FORG0004"}, {"matches('a', '(')", "FORX0002"}};
  for (const auto& [test, code] : rows) EXPECT_EQ(outcome_of(test), code) << test;
}

TEST(XPath, WhatCannotBeDecidedIsNeitherTrueNorFalse) {
  EXPECT_THAT(outcome_of("normalize-unicode(s) = s"), HasSubstr("does not have the function normalize-unicode()"));
  EXPECT_THAT(outcome_of("not(xml:own(1))"), HasSubstr("does not have the function"));
  EXPECT_THAT(outcome_of("base-uri() = ''"), HasSubstr("only where it validates a file"));
  EXPECT_THAT(outcome_of("every $a in 1 to 9999, $b in 1 to 9999 satisfies $a + $b > 0"), HasSubstr("budget"));
  EXPECT_THAT(outcome_of("n[1"), HasSubstr("is not valid"));
  EXPECT_THAT(outcome_of(std::string(5000, '(') + "1" + std::string(5000, ')')), HasSubstr("is not valid"));
}

TEST(XPath, IntegerArithmeticAgreesWithTheMachine) {
  sample::Random random(1);
  for (int round = 0; round < 100; ++round) {
    const int64_t a = static_cast<int64_t>(random.below(4'000'000'000)) - 2'000'000'000;
    const int64_t b = static_cast<int64_t>(random.below(2'000)) * 2 - 1'999;
    expect_true({fmt::format("deep-equal(({0} + {1}, {0} * {1}, {0} idiv {1}, {0} mod {1}), ({2}, {3}, {4}, {5}))", a,
                             b, a + b, a * b, a / b, a % b)});
  }
}

}  // namespace
}  // namespace xsdlift
