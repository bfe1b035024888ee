// Several schemas at once, and what is not passed over in silence.
#include <fmt/format.h>

#include "schema/vocabularies.h"
#include "support/store.h"

namespace xsdlift {
namespace {

class Surveying : public Stored {
 protected:
  static std::string in(const std::string& ns) {
    return fmt::format("targetNamespace='{0}' xmlns:t='{0}' elementFormDefault='qualified'", ns);
  }
  static std::string host() {
    return root_with("<sequence><any namespace='##other' processContents='lax'/></sequence>", "", in("urn:host"));
  }
  static std::string extended(const std::string& value) {
    return "<r xmlns='urn:host'><p xmlns='urn:ext'>" + value + "</p></r>";
  }

  Statuses statuses_of(const std::string& flags, int exit) const {
    Statuses found;
    const report::Json json = sh("xsdlift validate store --format json " + flags).exits(exit).json();
    for (const report::Json& each : json["documents"])
      found[each["path"].get<std::string>().substr(6)] = each["status"];
    return found;
  }
};

TEST_F(Surveying, AnExtensionPassesIfOneOfItsVersionsAcceptsIt) {
  put("s/host.xsd", host());
  put("s/ext-1.xsd", xsd("<element name='p' type='xs:int'/>", in("urn:ext")));
  put("s/ext-2.xsd", xsd("<element name='p' type='xs:date'/>", in("urn:ext")));
  for (const char* value : {"1", "2030-01-01", "HIGH"}) put(std::string("store/") + value, extended(value));
  EXPECT_EQ(statuses_of("--schema s", 1), (Statuses{{"1", "valid"}, {"2030-01-01", "valid"}, {"HIGH", "invalid"}}));
}

TEST_F(Surveying, AnImportFindsASchemaThatIsGivenWithIt) {
  put("a/host.xsd",
      xsd("<import namespace='urn:ext'/><element name='r' type='e:T' xmlns:e='urn:ext'/>", in("urn:host")));
  put("b/types.xsd", xsd("<simpleType name='T'><restriction base='xs:int'/></simpleType>", in("urn:ext")));
  put("store/1", "<r xmlns='urn:host'>1</r>");
  put("store/x", "<r xmlns='urn:host'>x</r>");
  EXPECT_EQ(statuses_of("--schema a --schema b", 1), (Statuses{{"1", "valid"}, {"x", "invalid"}}));
}

TEST_F(Surveying, AFaultCostsOnlyTheDocumentsThatNeedIt) {
  put("s/host.xsd", host());
  put("s/ext.xsd", "<xs:schema targetNamespace='urn:ext'");
  put("s/faulty.xsd",
      root_with("<choice><element name='sound'/><element name='typed' type='t:Nope'/>"
                "<element name='grouped'><complexType><group ref='t:nope'/></complexType></element></choice>"
                "<attribute name='a' type='t:Nope'/>",
                "", in("urn:faulty")));
  put("store/plain", "<r xmlns='urn:host'><p xmlns='urn:other'/></r>");
  put("store/extended", extended("1"));
  put("store/attribute", "<r xmlns='urn:faulty' a='1'><sound/></r>");
  for (const char* child : {"sound", "typed", "grouped"})
    put(std::string("store/") + child, fmt::format("<r xmlns='urn:faulty'><{}/></r>", child));

  EXPECT_EQ(statuses_of("--schema s", 2), (Statuses{{"plain", "valid"},
                                                    {"sound", "valid"},
                                                    {"extended", "unchecked"},
                                                    {"attribute", "unchecked"},
                                                    {"typed", "unchecked"},
                                                    {"grouped", "unchecked"}}));
  EXPECT_EQ(sh("xsdlift validate store/sound --schema s/faulty.xsd").exit, 2);
}

TEST_F(Surveying, AnIncludedPartIsNoSchemaOfItsOwn) {
  put("s/main.xsd",
      xsd("<include schemaLocation='a-part.xsd'/><simpleType name='T'><restriction base='xs:int'/></simpleType>"));
  put("s/a-part.xsd", xsd("<element name='r' type='T'/>"));
  put("store/d.xml", "<r>1</r>");
  const Ran ran = sh("xsdlift validate store --schema s --format json");
  EXPECT_EQ(ran.json()["documents"][0]["valid_under"].dump(), R"(["s/main.xsd"])");
  EXPECT_EQ(ran.err, "");
}

TEST_F(Surveying, AnotherVersionIsInvalidAndASiblingIsSkipped) {
  put("s/voice.xsd", root_with("", "", in("urn:example:voice:2")));
  for (const char* ns : {"voice:2", "voice:1", "video:2"})
    put(std::string("store/") + ns, fmt::format("<r xmlns='urn:example:{}'/>", ns));
  EXPECT_EQ(statuses_of("--schema s", 1),
            (Statuses{{"voice:2", "valid"}, {"voice:1", "invalid"}, {"video:2", "skipped"}}));
}

TEST(Vocabularies, AVersionOrASpellingMakesNoSibling) {
  const std::string voice = "urn:3gpp:ns:mcpttServiceConfig:1.0";
  for (const char* other :
       {"urn:3gpp:ns:mcvideoServiceConfig:1.0", "urn:3gpp:ns:mcdataServiceConfig:2.0", "http://example.org/billing"})
    EXPECT_TRUE(schema::are_sibling_vocabularies(voice, other)) << other;
  for (const char* other : {"", "urn:3gpp:ns:mcpttServiceConfig:2.0b", "urn:3gpp:mcptt:service-config:v2-draft",
                            "urn:3gpp:ns:MCPTTServiceCofnig:1.0"})
    EXPECT_FALSE(schema::are_sibling_vocabularies(voice, other)) << other;
}

TEST_F(Surveying, TheKindsCountWhatADryRunCounts) {
  const report::Json kinds = sh("xsdlift validate corpus/r13 corpus/hard --format json").exits(1).json()["kinds"];
  std::map<std::string, size_t> surveyed;
  for (const report::Json& kind : kinds) {
    for (const auto& each : kind["migrate"].items()) surveyed[each.key()] += each.value().get<size_t>();
  }

  sh("xsdlift migrate corpus/r13 corpus/hard --dry-run --report r").exits(1);
  std::map<std::string, size_t> tried;
  for (const auto& [path, line] : report("r")) ++tried[line["status"]];
  tried.erase("skipped");
  EXPECT_EQ(surveyed, tried);
}

TEST_F(Surveying, ADocumentInsideAnotherDrawsAWarning) {
  put("store/radio.xml", ue());
  put("store/feed.xml", "<feed>\n<content>" + escape_text(ue()) + "</content></feed>");
  put("store/master.xml",
      "<all xmlns:xi='http://www.w3.org/2001/XInclude'><xi:include href='radio.xml'/>\n<xi:include "
      "href='../outside.xml'/><xi:include href='absent.xml'/></all>");
  put("outside.xml", ue());
  EXPECT_EQ(sh("xsdlift migrate store --dry-run").err,
            "warning: store/feed.xml:2: skipped for its root, though it holds "
            "{urn:3gpp:mcptt:mcpttUEConfig:1.0}mcptt-UE-configuration, which is of a known kind\n"
            "warning: store/master.xml:2: it includes '../outside.xml', which this run does not migrate\n");
}

TEST_F(Surveying, DiffJudgesDocumentsByTheWholeFolder) {
  for (const char* side : {"old", "new"}) put(side + std::string("/host.xsd"), host());
  put("old/ext.xsd", xsd("<element name='p' type='xs:int'/>", in("urn:ext")));
  put("new/ext.xsd", xsd("<element name='p' type='xs:byte'/>", in("urn:ext")));
  put("old/gone.xsd", xsd("<element name='gone'/>", in("urn:gone")));
  for (const char* value : {"1", "1000", "x"}) put(std::string("store/") + value, extended(value));
  put("store/gone", "<gone xmlns='urn:gone'/>");
  EXPECT_EQ(
      sh("xsdlift diff old new --documents store --format json").exits(1).json()["documents"].dump(),
      R"({"valid":1,"broken":{"count":2,"examples":["1000","gone"]},"invalid_before":{"count":1,"examples":["x"]},"other":0})");
  EXPECT_EQ(sh("xsdlift diff old/host.xsd new/host.xsd --documents corpus/r13").err,
            "warning: no file under --documents has a root that the old version declares\n");
}

}  // namespace
}  // namespace xsdlift
