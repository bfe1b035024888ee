#include "base/sizes.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

class Validating : public Scratch {
 protected:
  Ran validate(const std::string& schema, const std::string& document, const std::string& flags = "") const {
    put("s.xsd", schema);
    put("d.xml", document);
    const Ran ran = sh("xsdlift validate --schema s.xsd d.xml " + flags);
    const bool is_invalid = ran.out.find(flags.empty() ? " 1 invalid" : "\"invalid\"") != std::string::npos;
    return ran.exits(ran.out.empty() ? 2 : static_cast<int>(is_invalid));
  }

  // "line:column" of each error.
  std::vector<std::string> places(const std::string& schema, const std::string& document) const {
    std::vector<std::string> found;
    const report::Json json = validate(schema, document, "--format json").json();
    for (const report::Json& each : json["documents"][0]["errors"]) {
      found.push_back(each["line"].dump() + ":" + each["column"].dump());
    }
    return found;
  }

  static std::string repeated(const std::string& part, size_t count) {
    std::string text;
    for (size_t at = 0; at < count; ++at) text += part;
    return text;
  }

  const std::string numbers_ =
      root_with("<sequence><element name='n' type='xs:int' minOccurs='0' maxOccurs='unbounded'/></sequence>");
};

TEST_F(Validating, AMessageHasThePlaceTheDemandAndTheNearMiss) {
  const std::string schema = root_with(
      "<sequence>\n<element name='Relay-Service'/>\n<element name='n'><simpleType><restriction base='xs:int'>\n"
      "<maxInclusive value='9'/></restriction></simpleType></element></sequence>");
  const std::string document = "<r>\n  <Relay-Servce/>\n  <n>10</n>\n</r>\n";

  const Ran ran = validate(schema, document);
  EXPECT_EQ(ran.exit, 1);
  EXPECT_EQ(
      ran.out,
      R"(d.xml:2:3: error: /r/Relay-Servce: 'Relay-Servce' is not allowed in 'r'; expected is 'Relay-Service'; did you mean 'Relay-Service'?
     2 | <Relay-Servce/>
         demanded by s.xsd:2 (cvc-complex-type.2.4)
d.xml:3:3: error: /r/n: '10' must be at most 9 (maxInclusive)
     3 | <n>10</n>
         demanded by s.xsd:4 (cvc-maxInclusive-valid)
1 file: 0 valid, 1 invalid, 0 skipped; 0 warnings.
)");

  const report::Json error = validate(schema, document, "--format json").json()["documents"][0]["errors"][1];
  EXPECT_EQ(error["path"], "/r/n");
  EXPECT_EQ(error["clause"], "cvc-maxInclusive-valid");
  EXPECT_EQ(error["schema"], (report::Json{{"file", "s.xsd"}, {"line", 4}}));
}

TEST_F(Validating, AColumnCountsCharactersInEveryEncodingAndAcrossBlocks) {
  EXPECT_THAT(places(numbers_, "<r><!--éé--><n>x</n>\r\n\t<n\n>y</n></r>"), ElementsAre("1:13", "2:2"));
  EXPECT_THAT(places(numbers_, "<?xml version='1.0' encoding='ISO-8859-1'?>\n<r><!--\xe9\xe9--><n>x</n></r>"),
              ElementsAre("2:13"));
  EXPECT_THAT(places(numbers_, "<r>" + repeated("<n>1</n>", 40'000) + "<n>x</n></r>"), ElementsAre("1:320004"));
  EXPECT_THAT(places(numbers_, "<r>" + repeated("<n>1</n>\n", 70'000) + "<n>x</n></r>"), ElementsAre("70001:1"));

  put("d.xml", "<r>\n <n>x</n></r>");
  EXPECT_THAT(sh("iconv -t UTF-16 d.xml > wide.xml; xsdlift validate --schema s.xsd wide.xml").exits(1).out,
              HasSubstr("wide.xml:2:2: error: "));
}

TEST_F(Validating, AnEntityTakesTheNamespacesOfThePlaceWhereItIsUsed) {
  const std::string schema = root_with("<sequence><element name='n' type='xs:int' maxOccurs='2'/></sequence>", "",
                                       "targetNamespace='urn:t' elementFormDefault='qualified'");
  EXPECT_EQ(validate(schema, "<!DOCTYPE r [<!ENTITY e '<n>1</n>'>]><r xmlns='urn:t'>&e;&e;</r>").exit, 0);
  EXPECT_EQ(validate(schema, "<!DOCTYPE r [<!ENTITY e '<n>1</n>'>]><t:r xmlns:t='urn:t'>&e;</t:r>").exit, 1);
  EXPECT_EQ(validate(schema, "<!DOCTYPE r [<!ATTLIST r xmlns CDATA 'urn:t'>]><r><n>1</n></r>").exit, 0);
}

TEST_F(Validating, ALongValueIsCheckedToItsEnd) {
  const std::string blob = xsd("<element name='r' type='xs:base64Binary'/>");
  EXPECT_EQ(validate(blob, "<r>" + repeated("YWJj\n", 400'000) + "</r>").exit, 0);
  EXPECT_EQ(validate(blob, "<r>" + repeated("YWJj\n", 400'000) + "Y</r>").exit, 1);

  const std::string list = xsd("<element name='r'><simpleType><list itemType='xs:byte'/></simpleType></element>");
  EXPECT_EQ(validate(list, "<r>" + repeated("127 ", 400'000) + "</r>").exit, 0);
  EXPECT_THAT(validate(list, "<r>" + repeated("127 ", 400'000) + "128</r>").out,
              HasSubstr("'128' must be at most 127"));
}

TEST_F(Validating, ALargeCountIsExact) {
  const std::string schema = root_with("<sequence><element name='n' maxOccurs='150000'/></sequence>");
  EXPECT_EQ(validate(schema, "<r>" + repeated("<n/>", 150'000) + "</r>").exit, 0);
  EXPECT_THAT(validate(schema, "<r>" + repeated("<n/>", 150'001) + "</r>").out, HasSubstr("(maxOccurs is 150000)"));
}

TEST_F(Validating, AnIllegalSchemaWithAPlainMeaningIsUsedWithAWarning) {
  const std::string schema =
      xsd("<element name='r'><simpleType><restriction base='xs:string'><pattern value='\\$[0-9]'/></restriction>"
          "</simpleType></element>");
  const Ran ran = validate(schema, "<r>$1</r>");
  EXPECT_EQ(ran.exit, 0);
  EXPECT_THAT(ran.err, HasSubstr("s.xsd:1: warning: "));
  EXPECT_EQ(validate(schema, "<r>1</r>").exit, 1);
  EXPECT_EQ(validate(xsd("<element name='r' type='absent'/>"), "<r/>").exit, 2);
}

TEST_F(Validating, MaxSizeSetsWhatMigrateTakes) {
  put("in/ue.xml", source_file("corpus/r13/org.3gpp.mcptt.ue-config/global/default.xml"));
  const Ran refused = sh("xsdlift migrate in --dry-run --max-size 100");
  EXPECT_EQ(refused.exit, 1);
  EXPECT_THAT(refused.out + refused.err, HasSubstr("--max-size"));
  EXPECT_EQ(sh("xsdlift migrate in --dry-run --max-size 1M").exit, 0);
  EXPECT_EQ(sh("xsdlift migrate in --dry-run --max-size lots").exit, 2);
}

TEST(Sizes, AreReadAsPeopleWriteThem) {
  EXPECT_EQ(parse_size("500"), 500U);
  EXPECT_EQ(parse_size("64k"), 65'536U);
  EXPECT_EQ(parse_size("1.5 GiB"), 1'610'612'736U);
  for (const char* text : {"", "0", "-1M", "M", "1X", "1e99G"}) EXPECT_EQ(parse_size(text), std::nullopt) << text;
  EXPECT_EQ(size_text(64U << 20U), "64 MB");
}

TEST_F(Validating, DiffSaysOnceWhyAWitnessIsNotConfirmed) {
  const std::string before = root_with(
      "<attribute name='a'/><attribute name='n' use='required'><simpleType><restriction base='xs:integer'>"
      "<pattern value='1{30}'/></restriction></simpleType></attribute>");
  put("old.xsd", before);
  put("new.xsd", replaced(before, "name='a'", "name='a' use='required'"));

  const Ran ran = sh("xsdlift diff old.xsd new.xsd --format json").exits(1);
  EXPECT_EQ(ran.json()["changes"][0]["backward"]["verdict"], "breaking");
  EXPECT_EQ(ran.json()["changes"][0]["backward"]["confirmed"], false);
  EXPECT_THAT(ran.err, HasSubstr("libxml2 disputes the witness for /r/@a: it refuses it under old.xsd"));
}

}  // namespace
}  // namespace xsdlift
