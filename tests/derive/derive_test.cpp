#include "support/derived.h"

namespace xsdlift {
namespace {

TEST_F(Derived, ANamespaceMoveChangesOnlyTheNamespace) {
  const auto in = [](const std::string& ns) {
    return root_with(
        "<sequence><element name='s' type='t:B' maxOccurs='9'/><any namespace='##other' processContents='lax' "
        "minOccurs='0'/></sequence><attribute ref='t:g'/>",
        "<attribute name='g'/><complexType name='B'/><complexType name='D'><complexContent><extension "
        "base='t:B'/></complexContent></complexType>",
        "elementFormDefault='qualified' targetNamespace='" + ns + "' xmlns:t='" + ns + "'");
  };
  derive(in("urn:v1"), in("urn:v2"));
  const std::string document =
      "<?xml version='1.0'?>\r\n<p:r xmlns:p='urn:v1' p:g='urn:v1x' "
      "xmlns:i='http://www.w3.org/2001/XMLSchema-instance'\r\n i:schemaLocation='urn:o o.xsd\r\n   urn:v1 r.xsd'>\r\n"
      "\t<p:s i:type='p:D'/><!-- c --><s xmlns='urn:v1' i:type='D'></s><p:s xmlns:q='urn:v1' i:type='q:D'/>\r\n\t<o:x "
      "xmlns:o='urn:o'><![CDATA[&]]></o:x>\r\n</p:r>";
  const std::string expected = replace_all(replace_all(document, "urn:v1'", "urn:v2'"), "urn:v1 ", "urn:v2 ");
  EXPECT_EQ(migrated(document), expected);
  EXPECT_EQ(sh("xsltproc m/up.xsl d.xml | xmllint --noout --schema new.xsd -").exit, 0);
  EXPECT_EQ(sh("xsdlift migrate again.xml --using m --reverse").out, document);
}

TEST_F(Derived, DocumentsGainANamespace) {
  derive(root_with(particles("a")),
         root_with(particles("a"), "", "targetNamespace='urn:t' elementFormDefault='qualified'"));
  EXPECT_EQ(migrated("<r><a>1</a></r>"), "<r xmlns=\"urn:t\"><a>1</a></r>");
  derive(root_with(particles("a")), root_with(particles("a"), "", "targetNamespace='urn:t'"));
  EXPECT_EQ(migrated("<r><a>1</a></r>"), "<r xmlns=\"urn:t\"><a xmlns=\"\">1</a></r>");
}

TEST_F(Derived, AVersionIsRewrittenButNoOtherFixedValue) {
  const auto fixed = [](const std::string& name, const std::string& value) {
    return root_with("<attribute name='" + name + "' fixed='" + value + "'/>");
  };
  derive(fixed("version", "1.0"), fixed("version", "2 &amp; {x}"));
  EXPECT_EQ(migrated("<r version='1.0'/>"), "<r version='2 &amp; {x}'/>");
  EXPECT_THAT(derive(fixed("currency", "USD"), fixed("currency", "EUR")).out,
              testing::StartsWith("needs a person: /r/@currency"));
  EXPECT_THAT(migrated("<r currency='USD'/>"), testing::StartsWith("failed: d.xml:1: invalid under the new schema"));
}

TEST_F(Derived, RenamesAreProposedAndAppliedOnlyOnRequest) {
  const auto named = [](const std::string& element, const std::string& attribute) {
    return root_with(in_order(holding("x", in_order(text(element)) + "<attribute name='" + attribute + "'/>") +
                              holding("y", in_order(text("zip")) + "<attribute name='k'/>")));
  };
  const std::string document = "<r><x k='1'><zip>2</zip></x><y k='3'><zip>4</zip></y></r>";
  EXPECT_THAT(derive(named("zip", "k"), named("postcode", "key")).out,
              HasSubstr("  --rename /r/x/zip=postcode\n  --rename /r/x/@k=key\n"));
  EXPECT_THAT(migrated(document), testing::StartsWith("needs-input"));
  derive(named("zip", "k"), named("postcode", "key"), "--rename /r/x/zip=postcode --rename /r/x/@k=key");
  EXPECT_EQ(migrated(document), "<r><x key='1'><postcode>2</postcode></x><y k='3'><zip>4</zip></y></r>");
  EXPECT_EQ(sh("xsdlift derive old.xsd new.xsd --out m --rename /r/zap=x").exits(2).err,
            "xsdlift: --rename /r/zap=x: old.xsd has nothing at this path\n");
  EXPECT_EQ(sh("xsdlift derive old.xsd new.xsd --out m --rename /r/y/zip=postcode").exits(2).err,
            "xsdlift: --rename /r/y/zip=postcode: the new schema has no such name in that place\n");
  derive(root_with(""), replaced(root_with(""), "'r'", "'q'"), "--rename /r=q");
  EXPECT_EQ(migrated("<r/>"), "<q/>");
}

TEST_F(Derived, OneNameWithTwoRecursiveTypesIsChangedOnlyInOne) {
  const auto with = [](const std::string& name) {
    const auto type = [](const std::string& own, const std::string& attribute) {
      return "<complexType name='" + own + "'><sequence><element name='n' type='" + own +
             "' minOccurs='0'/></sequence><attribute name='" + attribute + "'/></complexType>";
    };
    return root_with("<sequence><element name='a' type='A'/><element name='b' type='B'/></sequence>",
                     type("A", name) + type("B", "k"));
  };
  derive(with("k"), with("key"), "--rename /r/a/@k=key");
  EXPECT_EQ(migrated("<r><a k='1'><n k='2'><n k='3'/></n></a><b k='4'><n k='5'><n k='6'/></n></b></r>"),
            "<r><a key='1'><n key='2'><n key='3'/></n></a><b k='4'><n k='5'><n k='6'/></n></b></r>");
}

TEST_F(Derived, ChildrenAreReorderedWithTheirComments) {
  derive(root_with(particles("a, b*, c?")), root_with(particles("c?, b*, a")));
  EXPECT_EQ(migrated("<r>\n  <!-- A -->\n  <a/>\n  <b>1</b>\n  <b>2</b>\n  <!-- C -->\n  <c/>\n</r>"),
            "<r>\n  <!-- C -->\n  <c/>\n  <b>1</b>\n  <b>2</b>\n  <!-- A -->\n  <a/>\n</r>");
  derive(root_with(particles("a, b")), root_with(particles("b, n, a")));
  EXPECT_EQ(migrated("<r><!--A--><a/><!--B--><b/></r>", "--set n=1"), "<r><!--B--><b/><n>1</n><!--A--><a/></r>");
}

TEST_F(Derived, NothingInARepeatedGroupIsSorted) {
  const std::string rules = root_with(particles("(allow | deny)*"));
  const std::string stop =
      "failed: d.xml: m/up.xsl stopped: the new schema wants allow before deny, but their order in a repeated group is "
      "data, and a person must decide";
  EXPECT_THAT(derive(rules, root_with(particles("allow*, deny*"))).out, testing::StartsWith("needs a person: /r: "));
  derive(rules, root_with(particles("allow*, deny*, n")));
  EXPECT_EQ(migrated("<r><deny/><allow/></r>", "--set n=1"), stop);
  EXPECT_EQ(migrated("<r><allow/><deny/></r>", "--set n=1"), "<r><allow/><deny/><n>1</n></r>");

  derive(root_with(particles("(allow, deny)*")), root_with(particles("allow*, deny*")));
  EXPECT_EQ(migrated("<r><allow/><deny/><allow/><deny/></r>"), stop);
}

TEST_F(Derived, ChildrenAreWrappedAndUnwrapped) {
  const std::string flat = root_with(particles("id, street, note?, city"));
  const std::string nested =
      root_with(in_order(text("id") + holding("address", particles("street, city")) + text("note", "minOccurs='0'")));
  const std::string flat_document =
      "<r>\n  <id/>\n  <!-- where -->\n  <street>s</street>\n  <note/>\n  <!-- town -->\n  <city>c</city>\n</r>\n";
  const std::string nested_document =
      "<r>\n  <id/>\n  <!-- where -->\n  <address>\n    <street>s</street>\n    <!-- town -->\n    <city>c</city>\n  "
      "</address>\n  <note/>\n</r>\n";
  derive(flat, nested);
  EXPECT_EQ(migrated(flat_document), nested_document);
  derive(nested, flat);
  EXPECT_EQ(migrated(nested_document), flat_document);
  derive(root_with(particles("a*")), root_with(in_order(holding("list", particles("a+"), "minOccurs='0'"))));
  EXPECT_EQ(migrated("<r><a>1</a><a>2</a></r>"), "<r><list><a>1</a><a>2</a></list></r>");
  EXPECT_EQ(migrated("<r/>"), "<r/>");
  derive(root_with(particles("a*")),
         root_with(in_order(holding("item", particles("a"), "minOccurs='0' maxOccurs='unbounded'"))),
         "--move /r/a=/r/item/a");
  EXPECT_EQ(migrated("<r><a>1</a><a>2</a></r>"), "<r><item><a>1</a></item><item><a>2</a></item></r>");
}

TEST_F(Derived, RequiredValuesComeFromTheSchemaOrTheOperator) {
  const Ran ran =
      derive(root_with(in_order(holding("line", "", "maxOccurs='9'"))),
             root_with(in_order(text("kind", "default='plain'") + holding("mark", "") +
                                holding("line", "<attribute name='unit' use='required'/>", "maxOccurs='9'")) +
                       "<attribute name='edition' fixed='2' use='required'/>"));
  EXPECT_THAT(ran.out, HasSubstr("the worksheet asks for kind (the schema suggests 'plain')"));
  EXPECT_THAT(
      ran.out,
      HasSubstr("needs values: /r/line/@unit: the required attribute unit was added\n  the worksheet asks for unit\n"));
  EXPECT_THAT(migrated("<r><line/><line/></r>", "--worksheet w.csv --set kind=plain"),
              testing::StartsWith("needs-input"));
  EXPECT_EQ(replace_all(replace_all(get("w.csv"), at(""), ""), "\r\n", "\n"),
            "field,key,value,documents,example\nunit,d.xml#/r/line[1],,1,d.xml\nunit,d.xml#/r/line[2],,1,d.xml\n");
  put("w.csv", replaced(get("w.csv"), ",,", ",kg,"));
  EXPECT_EQ(migrated("<r><line/><line/></r>", "--values w.csv --set unit=m --set kind=plain"),
            "<r edition=\"2\"><kind>plain</kind><mark/><line unit=\"kg\"/><line unit=\"m\"/></r>");
  EXPECT_NE(sh("xsltproc m/up.xsl d.xml").exit, 0);
  EXPECT_EQ(
      sh("xsltproc --stringparam unit m --stringparam kind k m/up.xsl d.xml | xmllint --noout --schema new.xsd -").exit,
      0);
}

TEST_F(Derived, OnlyDocumentsThatUseWhatWentFail) {
  derive(root_with(particles("a*, b?") + "<attribute name='k' type='xs:int'/>"),
         root_with(particles("a{0,2}") + "<attribute name='k' type='xs:byte'/>"));
  EXPECT_EQ(migrated("<r k='1'><a/></r>"), "<r k='1'><a/></r>");
  EXPECT_THAT(migrated("<r>\n<b/></r>"), testing::StartsWith("failed: d.xml:2: the element /r/b is lost"));
  EXPECT_EQ(migrated("<r><a/><b/></r>", "--allow-loss"), "<r><a/></r>");
  EXPECT_THAT(migrated("<r><a/><a/>\n<a/></r>", "--allow-loss"),
              testing::StartsWith("failed: d.xml:2: invalid under the new schema after migration, at /r/a[3]"));
  EXPECT_THAT(migrated("<r k='999'/>"), HasSubstr("at /r/@k: '999' must be at most 127"));
}

TEST_F(Derived, TheMcpttMigrationsAreDerivedWithTheSameQuestions) {
  sh("for kind in ue-config user-profile; do xsdlift derive schemas/{r13,fixed}/mcptt-$kind.xsd --out $kind; done;"
     "exits 1 xsdlift migrate corpus/hard --dry-run --worksheet by-hand.csv;"
     "exits 1 xsdlift migrate corpus/hard --using user-profile "
     "--dry-run --worksheet derived.csv");
  EXPECT_EQ(get("derived.csv"), get("by-hand.csv"));
  EXPECT_THAT(sh("cp -rL corpus/r13 in; cp corpus/hard/* in; rm in/damaged.xml in/incurable.xml; xsdlift migrate in "
                 "--using ue-config --out half &&"
                 "xsdlift migrate half --using user-profile --out out --set User-Info-ID=000000000000 --set "
                 "uri-entry=sip:control@fire.example.org &&"
                 "xsdlift validate out")
                  .out,
              HasSubstr("18 files: 16 valid, 0 invalid, 2 skipped"));
  EXPECT_EQ(get("out/recipient-uri-only.xml"),
            replace_all(get("corpus/expected/hard/recipient-uri-only.xml"), "-entry index=\"1\"", "-entry"));
}

}  // namespace
}  // namespace xsdlift
