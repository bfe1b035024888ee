#include "base/sides.h"
#include "support/derived.h"

namespace xsdlift {
namespace {

class DerivedMoves : public Derived {
 protected:
  static std::string attribute(const std::string& name, const std::string& more = "") {
    return "<attribute name='" + name + "' " + more + "/>";
  }
};

TEST_F(DerivedMoves, ADoubtfulParentIsProposedAndTickedOnce) {
  derive(root_with(in_order(holding("barred", particles("unit+"), "minOccurs='0'"))), root_with(particles("unit*")));
  const std::string document = "<r><barred><unit>7</unit></barred></r>";
  EXPECT_THAT(migrated(document), testing::StartsWith("failed: d.xml:1: the element /r/barred is lost"));
  EXPECT_THAT(get("m/proposals.txt"), testing::EndsWith("format-version 1\n[ ] --move /r/barred/unit=/r/unit\n"));

  sh(R"(sed -i 's/^\[ \]/[X]/' m/proposals.txt; xsdlift derive old.xsd new.xsd --out m)");
  expect_both_ways(document, "<r><unit>7</unit></r>");
  EXPECT_THAT(get("m/proposals.txt"), testing::EndsWith("\n[x] --move /r/barred/unit=/r/unit\n"));

  EXPECT_EQ(
      sh("echo '[y] --move a=b' >>m/proposals.txt; xsdlift derive old.xsd new.xsd --out m").exits(2).err,
      "xsdlift: m/proposals.txt:4: '[y] --move a=b' is not a proposal; a line has [ ] or [x], a flag and its value\n");
}

TEST_F(DerivedMoves, AnElementBecomesAnAttributeAndBack) {
  const std::string elements = root_with(in_order(holding("pump", particles("id, rate"), "maxOccurs='9'")));
  const std::string attributes =
      root_with(in_order(holding("pump", particles("rate") + attribute("id", "use='required'"), "maxOccurs='9'")));
  EXPECT_THAT(derive(elements, attributes).out, HasSubstr("  --move /r/pump/id=/r/pump/@id\n"));
  EXPECT_THAT(derive(attributes, elements).out, HasSubstr("  --move /r/pump/@id=/r/pump/id\n"));

  derive(elements, attributes, "--move /r/pump/id=/r/pump/@id");
  expect_both_ways("<r><pump><id>a&amp;</id><rate>1</rate></pump><pump><id>b</id><rate>2</rate></pump></r>",
                   R"(<r><pump id="a&amp;"><rate>1</rate></pump><pump id="b"><rate>2</rate></pump></r>)");
}

TEST_F(DerivedMoves, AnElementMovesToAnotherParentWithItsOwnChanges) {
  const std::string before =
      root_with(in_order(holding("head", in_order(text("id") + holding("contact", particles("tel"), "minOccurs='0'"))) +
                         holding("crew", particles("size?"), "minOccurs='0'")));
  const std::string after = root_with(in_order(
      holding("head", particles("id")) +
      holding("crew", in_order(holding("contact", particles("phone"), "minOccurs='0'") + text("size", "minOccurs='0'")),
              "minOccurs='0'")));
  EXPECT_THAT(derive(before, after).out, HasSubstr("  --move /r/head/contact=/r/crew/contact\n"));

  derive(before, after, "--move /r/head/contact=/r/crew/contact --rename /r/head/contact/tel=phone");
  expect_both_ways("<r><head><id>1</id><contact><tel>112</tel></contact></head><crew><size>4</size></crew></r>",
                   "<r><head><id>1</id></head><crew><contact><phone>112</phone></contact><size>4</size></crew></r>");
  EXPECT_EQ(migrated("<r><head><id>1</id><contact><tel>112</tel></contact></head></r>"),
            "<r><head><id>1</id></head><crew><contact><phone>112</phone></contact></crew></r>");
}

TEST_F(DerivedMoves, SeveralValuesGoIntoOneNewParent) {
  derive(root_with(particles("name") + attribute("lat") + attribute("lon")),
         root_with(in_order(holding("place", in_order(holding("point", particles("lat, lon"))), "minOccurs='0'") +
                            text("name"))),
         "--move /r/@lat=/r/place/point/lat --move /r/@lon=/r/place/point/lon");
  expect_both_ways("<r lat='1' lon='2'><name>n</name></r>",
                   "<r><place><point><lat>1</lat><lon>2</lon></point></place><name>n</name></r>");
}

TEST_F(DerivedMoves, AChildAndAnAttributeShareTheirNewParent) {
  derive(root_with(particles("url?, label?")),
         root_with(in_order(
             holding("link", particles("text?") + attribute("href", "use='required'"), "minOccurs='0' maxOccurs='9'"))),
         "--move /r/url=/r/link/@href --move /r/label=/r/link/text");
  expect_both_ways("<r><url>u</url><label>l</label></r>", R"(<r><link href="u"><text>l</text></link></r>)");
}

TEST_F(DerivedMoves, OneMoveIntoANewParentLeavesTheOthersProposed) {
  const std::string after = root_with(in_order(
      holding("meta", in_order(text("title") + holding("by", particles("name")) + text("year", "minOccurs='0'")),
              "minOccurs='0'")));
  EXPECT_THAT(derive(root_with(particles("title, by")), after, "--move /r/by=/r/meta/by/name").out,
              HasSubstr("  --move /r/title=/r/meta/title\n"));
}

TEST_F(DerivedMoves, WhatLeavesAnEntryOfAListGoesBackIntoOne) {
  derive(root_with("<choice maxOccurs='9'>" + holding("entry", particles("uri, name?")) + text("note") + "</choice>"),
         root_with(particles("uri, name?, note?")), "--move /r/entry/uri=/r/uri --move /r/entry/name=/r/name");
  expect_both_ways("<r><entry><uri>u</uri><name>n</name></entry></r>", "<r><uri>u</uri><name>n</name></r>");
}

TEST_F(DerivedMoves, ATextGetsAnElementOfItsOwn) {
  derive(root_with(particles("date")), root_with(in_order(holding("date", particles("day")))),
         "--move /r/date=/r/date/day");
  EXPECT_EQ(migrated("<r><date>3</date></r>"), "<r><date><day>3</day></date></r>");
}

TEST_F(DerivedMoves, AChildTakesThePlaceAndTheAttributesOfItsParent) {
  const auto kinds = [](const std::string& shared, const std::string& counts) {
    return "<choice " + counts + ">" + holding("van", attribute("seats") + shared) +
           holding("boat", attribute("draft") + shared) + "</choice>";
  };
  derive(root_with(in_order(holding("vehicle", kinds("", "") + attribute("id"), "maxOccurs='9'"))),
         root_with(kinds(attribute("id"), "maxOccurs='9'")));
  migrated("<r><vehicle id='1'><boat draft='2'/></vehicle><vehicle id='3'><van/></vehicle></r>");
  EXPECT_EQ(sh("xmllint --c14n again.xml").out, R"(<r><boat draft="2" id="1"></boat><van id="3"></van></r>)");
}

TEST_F(DerivedMoves, ARenameReachesOnlyItsPlaceWhereBothNamesAreAllowed) {
  const auto schema = [](const std::string& members) {
    return root_with("<sequence><element name='from' type='Stop'/><element name='to' type='Stop'/></sequence>",
                     "<complexType name='Stop'>" + in_order(holding("at", members)) + "</complexType>");
  };
  derive(schema(attribute("code")), schema(attribute("code") + attribute("grid")), "--rename /r/to/at/@code=grid");
  expect_both_ways("<r><from><at code='1'/></from><to><at code='2'/></to></r>",
                   "<r><from><at code='1'/></from><to><at grid='2'/></to></r>");
}

TEST_F(DerivedMoves, OldDefaultsAreWrittenOutOrGivenUpOnRequest) {
  const auto schema = [](const std::string& unit, const std::string& mode) {
    return root_with(in_order(text("mode", "default='" + mode + "'")) + attribute("unit", unit));
  };
  derive(schema("default='bar'", "off"), schema("default='psi'", "on"));
  EXPECT_EQ(migrated("<r><mode/></r>"), "<r unit=\"bar\"><mode>off</mode></r>");

  EXPECT_THAT(derive(schema("default='bar'", "off"), schema("fixed='psi'", "off")).out,
              HasSubstr("  --forget-default /r/@unit\n"));
  EXPECT_THAT(migrated("<r><mode/></r>"),
              HasSubstr("/r/@unit changes from 'bar' to 'psi', since the document left it to its default"));
  derive(schema("default='bar'", "off"), schema("fixed='psi'", "off"), "--forget-default /r/@unit");
  EXPECT_EQ(migrated("<r><mode/></r>"), "<r><mode/></r>");
}

TEST_F(DerivedMoves, ANewDocumentIsNotGivenAnOldDefault) {
  derive(root_with(attribute("version", "fixed='1' use='required'") + attribute("unit", "default='bar'")),
         root_with(particles("note?") + attribute("version", "fixed='2' use='required'") +
                   attribute("unit", "default='psi'")));
  EXPECT_EQ(migrated("<r version='1'/>"), "<r version='2' unit='bar'/>");
  EXPECT_EQ(migrated("<r version='2'/>"), "<r version='2'/>");
}

TEST_F(DerivedMoves, ARefusedValueIsDroppedOnlyOnRequest) {
  const Pair<std::string> schemas{root_with(attribute("depth", "type='xs:int'")),
                                  root_with(attribute("depth", "type='xs:positiveInteger'"))};
  EXPECT_THAT(derive(schemas[0], schemas[1]).out, HasSubstr("  --drop-value /r/@depth=0\n"));
  EXPECT_THAT(migrated("<r depth='0'/>"), testing::StartsWith("failed"));

  derive(schemas[0], schemas[1], "--drop-value /r/@depth=0");
  EXPECT_EQ(migrated("<r depth='00'/>"), "<r/>");
  EXPECT_THAT(migrated("<r depth='-1'/>"), testing::StartsWith("failed"));
}

TEST_F(DerivedMoves, NothingIsMadeUpAndEachQuestionHasItsOwnField) {
  derive(root_with(in_order(holding("signed", "", "minOccurs='0'"))), root_with(in_order(holding("signed", ""))));
  EXPECT_THAT(migrated("<r/>"), testing::StartsWith("failed"));

  derive(root_with(""),
         root_with(in_order(holding("driver", particles("name")) + holding("medic", particles("name")))));
  EXPECT_EQ(migrated("<r/>", "--set driver.name=A --set medic.name=B"),
            "<r><driver><name>A</name></driver><medic><name>B</name></medic></r>");
}

TEST_F(DerivedMoves, DataThatOnlyLooksLikeAVersionMarkIsNotRewritten) {
  const auto listing = [](const std::string& name, const std::string& values) {
    return root_with(attribute(name, "type='V'"), one_of("V", replace_all(values, " ", "|")));
  };
  for (const auto& [name, before, after] : std::vector<std::array<std::string, 3>>{{"format", "mp3 mp4", "mp4"},
                                                                                   {"format", "mp3", "mp4"},
                                                                                   {"revision", "1 2", "2"},
                                                                                   {"version", "a1 b2", "b2"}}) {
    derive(listing(name, before), listing(name, after));
    EXPECT_THAT(migrated("<r " + name + "='" + split_words(before)[0] + "'/>"),
                HasSubstr("invalid under the new schema"));
    EXPECT_FALSE(has("m/accept.txt")) << name;
  }

  derive(listing("version", "1.0 1.1"), listing("version", "1.1"));
  EXPECT_EQ(migrated("<r version='1.0'/>"), "<r version='1.1'/>");
  EXPECT_THAT(get("m/accept.txt"), HasSubstr("\nrewritten /r/@version to '1.1'  # the version mark\n"));
}

TEST_F(DerivedMoves, ATickAcceptsOnlyItsDeclarationAndItsValue) {
  const auto boxes = [&](const std::string& shared, const std::string& other) {
    return root_with(in_order("<element name='box' type='shared'/>" +
                              holding("in", in_order("<element name='box' type='shared'/>")) +
                              holding("out", in_order(holding("box", other)))),
                     "<complexType name='shared'><attribute name='kg' type='xs:" + shared + "'/></complexType>");
  };
  derive(boxes("decimal", attribute("kg")), boxes("positiveInteger", ""), "--drop-value /r/in/box/@kg=0");
  EXPECT_EQ(migrated("<r><box kg='0.0'/><in><box kg='0'/></in><out><box/></out></r>"),
            "<r><box/><in><box/></in><out><box/></out></r>");
  EXPECT_THAT(migrated("<r><box/><in><box/></in><out><box kg='0'/></out></r>"),
              HasSubstr("/r/out/box/@kg ('0') is lost"));

  put("m/up.xsl", replaced(get("m/up.xsl"), "number() = 0", "number() >= 0"));
  EXPECT_THAT(migrated("<r><box/><in><box kg='75'/></in><out><box/></out></r>"), HasSubstr("@kg ('75') is lost"));
}

TEST_F(DerivedMoves, AValueLeavesItsEntryOnlyIfAllEntriesHaveIt) {
  const std::string many = "minOccurs='0' maxOccurs='unbounded'";
  derive(root_with(in_order(holding("line", attribute("currency"), many))),
         root_with(in_order(holding("line", "", many)) + attribute("currency")),
         "--move /r/line/@currency=/r/@currency");
  EXPECT_EQ(migrated("<r><line currency='JPY'/><line currency='JPY'/></r>"), "<r currency=\"JPY\"><line/><line/></r>");
  EXPECT_THAT(migrated("<r><line currency='JPY'/><line/></r>"), HasSubstr("moves across entries"));
}

TEST_F(DerivedMoves, ARenamedAttributeKeepsItsDefault) {
  derive(root_with(attribute("unit", "default='ft'")),
         root_with(attribute("measure", "default='ft'") + attribute("v", "fixed='2' use='required'")),
         "--rename /r/@unit=@measure");
  EXPECT_THAT(migrated("<r/>"), HasSubstr(" measure=\"ft\""));
}

TEST_F(DerivedMoves, OnlyTheDocumentsOwnVersionMarkIsRewritten) {
  const auto rewrites = [&](const std::string& name) {
    derive(root_with(attribute(name, "fixed='1.0'")), root_with(attribute(name, "fixed='2.0'")));
    return migrated("<r " + name + "='1.0'/>") == "<r " + name + "='2.0'/>";
  };
  for (const char* name : {"schemaVersion", "XMLVersion", "format-version"}) EXPECT_TRUE(rewrites(name)) << name;
  for (const char* name : {"conversion", "firmwareVersion", "releaseDate"}) EXPECT_FALSE(rewrites(name)) << name;

  derive(root_with(attribute("version")), root_with(attribute("version", "fixed='3'")));
  EXPECT_EQ(migrated("<r version='2.1'/>"), "<r version='3'/>");
}

TEST_F(DerivedMoves, ImportedNamespacesMoveOrMerge) {
  const auto main = [](const std::string& ns, const std::string& part, const std::string& rest) {
    return root_with("<sequence><element ref='p:hose'/></sequence>", rest,
                     "elementFormDefault='qualified' targetNamespace='" + ns + "' xmlns:p='" + part + "'");
  };
  const auto importing = [&](const std::string& version) {
    put("part" + version + ".xsd", xsd(holding("hose", particles("size")),
                                       "elementFormDefault='qualified' targetNamespace='http://p/" + version + "'"));
    return replaced(
        main("urn:m" + version, "http://p/" + version, ""), "<xs:element",
        "<xs:import namespace='http://p/" + version + "' schemaLocation='part" + version + ".xsd'/><xs:element");
  };
  const std::string document =
      "<r xmlns='urn:m1' xmlns:p='http://p/1' xmlns:i='http://www.w3.org/2001/XMLSchema-instance' "
      "i:schemaLocation='http://p/1 http://p/1/p.xsd'><p:hose><p:size>2</p:size></p:hose></r>";

  derive(importing("1"), importing("2"));
  expect_both_ways(document, replace_all(replace_all(document, "m1", "m2"), "p/1", "p/2"));

  derive(importing("1"), main("urn:m2", "urn:m2", holding("hose", particles("size"))));
  EXPECT_EQ(migrated("<r xmlns='urn:m1'><hose xmlns='http://p/1'><size>2</size></hose></r>"),
            "<r xmlns='urn:m2'><hose xmlns='urn:m2'><size>2</size></hose></r>");
  EXPECT_EQ(sh("xsdlift derive old.xsd new.xsd --out m --namespace urn:x=urn:m2").exits(2).err,
            "xsdlift: --namespace urn:x=urn:m2: the old schema has no such namespace\n");
}

TEST_F(DerivedMoves, EachChangeIsJudgedInFullAndByItsOwnErrors) {
  const Ran ran = derive(root_with(in_order(holding("log", attribute("file")) + text("when") + text("zip"))),
                         root_with(in_order(holding("when", particles("day")) + text("postcode")) +
                                   attribute("id", "type='xs:ID' use='required'")),
                         "--rename /r/zip=postcode");
  for (const char* line :
       {"needs a person: /r/log:", "needs a person: /r/when:", "handled: /r/zip:", "needs values: /r/@id:"})
    EXPECT_THAT(ran.out, HasSubstr(line));
}

}  // namespace
}  // namespace xsdlift
