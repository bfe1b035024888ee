#include "schema/xsd_reader.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

class Reading : public Scratch {
 protected:
  std::string content_of(const std::string& file, const QName& root) const {
    return schema::load_schema(session_, at(file)).element(root)->type->particle.text();
  }
};

constexpr const char* kInT = "targetNamespace='urn:t' xmlns='urn:t'";

TEST_F(Reading, AChameleonTakesTheNamespaceOfItsIncluder) {
  put("part.xsd",
      xsd("<complexType name='T'><sequence><element ref='a'/></sequence></complexType><element name='a'/>"));
  put("main.xsd", xsd("<include schemaLocation='part.xsd'/><element name='r' type='T'/>", kInT));
  EXPECT_EQ(
      schema::load_schema(session_, at("main.xsd")).element({"urn:t", "r"})->type->particle.children[0].element->name,
      (QName{"urn:t", "a"}));
}

TEST_F(Reading, ARedefinitionBuildsOnTheOriginal) {
  put("base.xsd", xsd("<complexType name='T'>" + particles("a") + "</complexType><element name='r' type='T'/>"));
  put("main.xsd", xsd("<redefine schemaLocation='base.xsd'><complexType name='T'><complexContent><extension base='T'>" +
                      particles("b?") + "</extension></complexContent></complexType></redefine>"));
  EXPECT_EQ(content_of("main.xsd", {"", "r"}), "a, b?");
}

TEST_F(Reading, FilesMayIncludeEachOtherAndUseEntities) {
  put("a.xsd", "<!DOCTYPE schema SYSTEM 'XMLSchema.dtd' [<!ENTITY n 'x'>]>" +
                   xsd("<include schemaLocation='b.xsd'/><element name='&n;'/>"));
  put("b.xsd",
      root_with("<sequence><element ref='x' maxOccurs='2147483647'/></sequence>", "<include schemaLocation='a.xsd'/>"));
  EXPECT_EQ(content_of("a.xsd", {"", "r"}), "x{1,2147483647}");
}

TEST_F(Reading, AMissingImportIsAnErrorOnlyIfItIsUsed) {
  const std::string import = "<import namespace='urn:t' schemaLocation='https://example.org/t.xsd'/>\n";
  put("unused.xsd", xsd(import + "<element name='r'/>"));
  put("used.xsd", xsd(import + "<element name='r' type='t:T'/>", "xmlns:t='urn:t'"));
  const std::string advice =
      "cannot find 'https://example.org/t.xsd', and nothing is downloaded; save a copy, and write "
      "<uri name=\"https://example.org/t.xsd\" uri=\"t.xsd\"/> in a catalog (--catalog FILE, or catalog.xml beside the "
      "schema)";
  const Ran unused = sh("xsdlift diff unused.xsd unused.xsd");
  EXPECT_EQ(unused.exit, 0);
  EXPECT_EQ(unused.err, "unused.xsd:1: warning: " + advice + " (nothing refers to it)\n");
  const Ran used = sh("xsdlift validate --schema used.xsd unused.xsd");
  EXPECT_EQ(used.exit, 2);
  EXPECT_EQ(used.err,
            "xsdlift: used.xsd:2: the type '{urn:t}T' is not declared; " + advice + " (named at used.xsd:1)\n");
}

TEST_F(Reading, CatalogsComeFromTheFlagTheEnvironmentOrBesideTheSchema) {
  put("s/main.xsd",
      xsd("<import namespace='urn:t' schemaLocation='https://example.org/v1/t.xsd'/><element name='r' type='t:T'/>",
          "xmlns:t='urn:t'"));
  put("lib é/t.xsd", xsd("<complexType name='T'/>", kInT));
  const auto catalog = [](const std::string& entry) {
    return "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>" + entry + "</catalog>";
  };
  put("rewrite.xml", catalog("<rewriteURI uriStartString='https://example.org/v1/' rewritePrefix='lib%20é/'/>"));
  put("by-namespace.xml", catalog("<group xml:base='lib é/'><uri name='urn:t' uri='t.xsd'/></group>"));
  EXPECT_EQ(sh("xsdlift sample s/main.xsd --out o").exit, 2);
  EXPECT_EQ(sh("xsdlift sample s/main.xsd --out o --catalog rewrite.xml").exit, 0);
  EXPECT_EQ(sh("XML_CATALOG_FILES=file://$PWD/by-namespace.xml xsdlift sample s/main.xsd --out o").exit, 0);
  put("s/catalog.xml", catalog("<nextCatalog catalog='catalog.xml'/><nextCatalog catalog='../rewrite.xml'/>"));
  EXPECT_EQ(sh("xsdlift sample s/main.xsd --out o").exit, 0);
}

TEST_F(Reading, GroupsThatMultiplyAreRefused) {
  std::string groups = "<group name='g0'>" + particles("a") + "</group>";
  for (int level = 1; level <= 40; ++level) {
    const std::string inner = "<group ref='g" + std::to_string(level - 1) + "'/>";
    groups += "<group name='g" + std::to_string(level) + "'><sequence>" + inner + inner + "</sequence></group>";
  }
  put("bomb.xsd", root_with("<group ref='g40'/>", groups));
  EXPECT_EQ(sh("xsdlift lint bomb.xsd").exits(2).err,
            "xsdlift: bomb.xsd:2: with its groups expanded, the schema is past the limit of 2000000 particles\n");
}

TEST_F(Reading, CopyDamageIsNamedWithItsLine) {
  const std::string clean = "<?xml version='1.0'?>\n" + xsd("\n<element name='r' type='xs:int'/>\n");
  const auto message = [&](const std::string& text) {
    put("s.xsd", text);
    const Ran ran = sh("xsdlift sample s.xsd --out o");
    return ran.exits(ran.err.starts_with("xsdlift: ") ? 2 : 0).err;
  };
  EXPECT_THAT(
      message(replaced(clean, "'r'", "“r”")),
      testing::MatchesRegex("xsdlift: s.xsd:3: .*the line holds a curly quote \\(U\\+201C\\): replace it with \"\n"));
  EXPECT_THAT(message(replaced(clean, " type", "\u00A0type")),
              testing::MatchesRegex("xsdlift: s.xsd:3: .*a no-break space \\(U\\+00A0\\).*"));
  EXPECT_THAT(message(replaced(clean, "xs:int", "xs:int\u00A0")),
              testing::MatchesRegex("xsdlift: s.xsd:3: .*a no-break space \\(U\\+00A0\\).*"));
  EXPECT_THAT(message("\n\n" + clean), HasSubstr("blank lines or spaces stand before the XML declaration"));
  EXPECT_EQ(message(replaced(clean, "\n<xs:element", "\n\u00A0<xs:element")),
            "s.xsd:2: warning: the schema is not legal: no-break spaces (U+00A0) stand between the children of "
            "<xs:schema> (s4s-elt-character)\n");
}

}  // namespace
}  // namespace xsdlift
