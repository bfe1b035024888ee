#include "support/compared.h"

namespace xsdlift {
namespace {

using DiffGate = Compared;

const char* const kCount = "<element name='count' type='xs:int'/>";
const char* const kIllegalFacet =
    "<simpleType name='T'><restriction base='xs:int'><maxLength value='3'/></restriction></simpleType>";

TEST_F(DiffGate, ADocumentThatBreaksFailsEvenIfItsChangeIsOnlyRisky) {
  put("old.xsd", root_with("<sequence><any processContents='lax'/></sequence>"));
  put("new.xsd", root_with("<sequence><any processContents='lax'/></sequence>", kCount));
  put("stored/a.xml", "<r><count>many</count></r>");

  EXPECT_EQ(sh("xsdlift diff old.xsd new.xsd").exit, 0);
  EXPECT_EQ(sh("xsdlift diff old.xsd new.xsd --documents stored").exit, 1);
  EXPECT_EQ(sh("xsdlift diff old.xsd new.xsd --documents stored --direction forward --fail-on breaking").exit, 1);
  EXPECT_EQ(sh("xsdlift diff old.xsd new.xsd --documents stored --fail-on never").exit, 0);

  sh("xsdlift diff old.xsd new.xsd --documents stored --write-accept list").exits(1);
  EXPECT_EQ(sh("xsdlift diff old.xsd new.xsd --documents stored --accept list").exit, 0);
}

TEST_F(DiffGate, AnIllegalNewSchemaIsAFindingAndAnIllegalOldOneAWarning) {
  put("legal.xsd", xsd(kCount));
  put("illegal.xsd", xsd(std::string(kCount) + kIllegalFacet));

  const Ran worse = sh("xsdlift diff legal.xsd illegal.xsd --format json");
  EXPECT_EQ(worse.exit, 1);
  ASSERT_EQ(worse.json()["errors"].size(), 1U);
  EXPECT_EQ(worse.json()["errors"][0]["file"], "illegal.xsd");

  const Ran better = sh("xsdlift diff illegal.xsd legal.xsd");
  EXPECT_EQ(better.exit, 0);
  EXPECT_THAT(better.err, HasSubstr("warning: the old schema is not legal"));

  sh("xsdlift diff legal.xsd illegal.xsd --write-accept list").exits(1);
  EXPECT_EQ(sh("xsdlift diff legal.xsd illegal.xsd --accept list").exit, 0);
}

TEST_F(DiffGate, OneUnreadableFileFailsOnlyIfItDiffers) {
  put("old/a.xsd", xsd(kCount));
  put("new/a.xsd", xsd("<element name='count' type='xs:long'/>"));
  put("old/b.xsd", "<xs:schema");
  put("new/b.xsd", "<xs:schema");
  EXPECT_EQ(sh("xsdlift diff old new").exit, 0);

  put("new/b.xsd", "<xs:schema ");
  EXPECT_THAT(lines_of(diff::compare(session_, {{at("old"), at("new")}})),
              ElementsAre("type changed /count compatible breaking", "file changed b.xsd unknown unknown"));
  EXPECT_EQ(sh("xsdlift diff old new --fail-on breaking").exit, 1);
  EXPECT_EQ(sh("xsdlift diff old new --exclude 'b.*'").exit, 0);
}

TEST_F(DiffGate, OnlyShortensTheListAndNothingElse) {
  put("old.xsd", root_with(particles("a, b")));
  put("new.xsd", root_with(particles("a?, b, c")));
  const Ran ran = sh("xsdlift diff old.xsd new.xsd --only breaking --format json");
  EXPECT_EQ(ran.exit, 1);
  ASSERT_EQ(ran.json()["changes"].size(), 1U);
  EXPECT_EQ(ran.json()["changes"][0]["path"], "/r/c");

  put("new.xsd", root_with(particles("a?, b")));
  const Ran hidden = sh("xsdlift diff old.xsd new.xsd --only breaking --fail-on change");
  EXPECT_EQ(hidden.exit, 1);
  EXPECT_THAT(hidden.out, Not(HasSubstr("No changes")));
}

TEST_F(DiffGate, AMissingImportMakesUnknownOnlyWhatItTouches) {
  const auto schema = [](const std::string& count, const std::string& foreign) {
    return xsd("<import namespace='urn:o' schemaLocation='gone.xsd'/><element name='count' type='xs:" + count +
                   "'/><element name='place' type='o:" + foreign + "'/>",
               "xmlns:o='urn:o'");
  };
  put("old.xsd", schema("int", "Point"));
  put("wider.xsd", schema("long", "Point"));
  put("other.xsd", schema("int", "Area"));

  EXPECT_THAT(lines_of(diff::compare(session_, {{at("old.xsd"), at("wider.xsd")}})),
              ElementsAre("type changed /count compatible breaking"));
  EXPECT_EQ(sh("xsdlift diff old.xsd wider.xsd").exit, 0);
  EXPECT_EQ(diff::compare(session_, {{at("old.xsd"), at("other.xsd")}}).verdict(kBackward), prove::Verdict::kUnknown);
}

TEST_F(DiffGate, EachSideFindsItsOwnImport) {
  const auto imported = [](const std::string& type) {
    return xsd("<element name='count' type='xs:" + type + "'/>", "targetNamespace='urn:o'");
  };
  const std::string main =
      xsd("<import namespace='urn:o'/><element name='r'><complexType><sequence>"
          "<element ref='o:count'/></sequence></complexType></element>",
          "xmlns:o='urn:o'");
  for (const std::string side : {"old", "new"}) {
    put(side + "/main.xsd", main);
    put(side + "/parts/o.xsd", imported(side == "old" ? "int" : "byte"));
    put(side + ".xml", "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'><uri name='urn:o' uri='" + side +
                           "/parts/o.xsd'/></catalog>");
  }
  const auto verdict = [&](const std::string& flags) {
    return sh("xsdlift diff {old,new}/main.xsd --format json " + flags).exits(1).json()["backward"];
  };
  EXPECT_EQ(verdict("--old-catalog old.xml --new-catalog new.xml"), "breaking");
  EXPECT_EQ(verdict("--catalog new.xml"), "unknown");

  sh("mv old/parts/o.xsd old; mv new/parts/o.xsd new");
  EXPECT_EQ(verdict(""), "breaking");
}

TEST_F(DiffGate, DdfPropertiesThatAreNotUnderstoodAreUnknown) {
  const auto changes = [&](const std::string& before, const std::string& after) {
    const auto tree = [](const std::string& property) {
      return "<MgmtTree><Node><NodeName>A</NodeName><DFProperties><DFFormat><int/></DFFormat>" + property +
             "</DFProperties></Node></MgmtTree>";
    };
    return lines_of(diff::compare(session_, {{put("old.ddf", tree(before)), put("new.ddf", tree(after))}}));
  };
  EXPECT_THAT(changes("<Reboot>no</Reboot>", "<Reboot>yes</Reboot>"),
              ElementsAre("property changed A unknown unknown"));
  EXPECT_THAT(changes("<Description>a</Description>", "<Description>b</Description>"), IsEmpty());
  EXPECT_THAT(changes("", "<Scope><Dynamic/></Scope>"), IsEmpty());
  EXPECT_THAT(changes("<CaseSense><CIS/></CaseSense>", "<CaseSense><CS/></CaseSense>"),
              ElementsAre("case changed A risky compatible"));
}

TEST_F(DiffGate, AReleasedAcceptFileStillPasses) {
  put("list", source_file("tests/fixtures/released/mcptt-accept.txt"));
  const Ran ran = sh("xsdlift diff schemas/{r13,fixed} --direction both --fail-on change --accept list");
  EXPECT_EQ(ran.exit, 0);
  EXPECT_THAT(ran.err, Not(HasSubstr("stale")));
}

}  // namespace
}  // namespace xsdlift
