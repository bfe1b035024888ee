#include "support/derived.h"

namespace xsdlift {
namespace {

class DerivedFromDocuments : public Derived {
 protected:
  void tick_all() const {
    sh(R"(sed -i 's/^\[ \]/[x]/' m/proposals.txt; xsdlift derive old.xsd new.xsd --out m --documents store)");
  }
};

TEST_F(DerivedFromDocuments, EachCauseGetsTheMildestRuleThatHelps) {
  const std::string optional = "minOccurs='0'";
  const auto schema = [&](const std::string& address, const std::string& state, const std::string& rest) {
    return root_with(in_order(holding(address, "<attribute name='state' type='S'/>", optional) + rest) +
                         "<attribute name='n' type='xs:int'/>",
                     one_of("S", state));
  };
  put("store/1.xml", "<r/>");
  put("store/2.xml", "<r><adress state='on hold'/></r>");
  put("store/3.xml", "<r><adress state='gone'/><fax>1</fax></r>");
  put("store/4.xml", "<r n='x'/>");
  put("store/5.xml", "<r><set>a=1</set></r>");
  put("store/other.xml", "<o/>");
  const Ran ran = derive(
      schema("adress", "on hold|gone", text("fax", optional) + text("set", optional) + holding("pager", "", optional)),
      schema("address", "OnHold|open",
             holding("set", particles("key, value"), optional) + holding("pagers", "", optional)),
      "--documents store");
  EXPECT_EQ(ran.out, R"x(5 documents: 1 passes, 1 was invalid before, 3 fail; 1 file of another kind.

These rules were tried, and help. None is applied unless you give it as a flag, or tick it in m/proposals.txt and derive again.
2 documents, such as 2.xml: the element /r/adress is lost on the round trip
  --rename /r/adress=address
1 document, such as 2.xml: at /r/address/@state: 'on hold' is not in the enumeration; expected is 'OnHold' or 'open'; did you mean 'OnHold'?
  --map '/r/adress/@state=on hold=>OnHold'
1 document, such as 5.xml: at /r/set: the text 'a=1' is not allowed in 'set', which holds only elements
  --compute "/r/set/key=substring-before(concat(., '='), '=')"
  --compute "/r/set/value=substring-after(., '=')"
1 document, such as 3.xml: the element /r/fax is lost on the round trip
  --drop /r/fax
With all of them: 3 pass, 1 was invalid before, 1 fails.

These need you:
1 document, such as 4.xml: at /r/@n: 'x' is not a valid xs:int
  it is invalid under the old schema too; mend it, or migrate with --keep-invalid
1 document, such as 3.xml: at /r/address/@state: 'gone' is not in the enumeration; expected is 'OnHold' or 'open'
  say what it becomes: --map '/r/adress/@state=OLD=>NEW', or --compute '/r/address/@state=XPATH'

The migration is in m. Next: xsdlift migrate STORE --using m --dry-run
)x");

  tick_all();
  sh("xsdlift migrate store --using m --out out").exits(1);
  EXPECT_EQ(get("out/2.xml"), "<r><address state='OnHold'/></r>");
  EXPECT_EQ(get("out/5.xml"), "<r><set><key>a</key><value>1</value></set></r>");
}

TEST_F(DerivedFromDocuments, ARuleThatDoesNotHelpIsNotProposed) {
  put("store/1.xml", "<r><tag>a</tag><tag>b</tag></r>");
  const Ran ran = derive(root_with(particles("tag*")), root_with(particles("tags?")), "--documents store");
  EXPECT_THAT(get("m/proposals.txt"), testing::EndsWith("format-version 1\n[ ] --drop /r/tag\n")) << ran.out;
  EXPECT_EQ(sh("echo '<o/>' >store/1.xml; xsdlift derive old.xsd new.xsd --out m --documents store").exits(2).err,
            "xsdlift: none of the --documents has a root of these schemas\n");
}

TEST_F(DerivedFromDocuments, WhatTheDocumentsLoseIsProposedForWhatIsNewlyRequired) {
  const auto schema = [](const std::string& attributes) {
    return root_with(in_order(holding("file", attributes, "maxOccurs='9'")));
  };
  put("store/1.xml", "<r><file href='a'/><file href='b'/></r>");
  derive(schema("<attribute name='href'/><attribute name='role'/>"),
         schema("<attribute name='place' use='required'/><attribute name='index' type='xs:int' use='required'/>"),
         "--documents store");
  EXPECT_THAT(get("m/proposals.txt"),
              testing::EndsWith("1\n[ ] --number /r/file/@index\n[ ] --rename /r/file/@href=place\n"));
}

TEST_F(DerivedFromDocuments, ATextThatGoesOneLevelDownIsOneMove) {
  const std::string amount =
      "<complexType name='A'><simpleContent><extension base='xs:decimal'><attribute "
      "name='ccy'/></extension></simpleContent></complexType>";
  derive(root_with(in_order("<element name='sum' type='A'/>"), amount),
         root_with(in_order(holding("sum", in_order(text("kind", "minOccurs='0'") + "<element name='amt' type='A'/>"))),
                   amount));
  EXPECT_THAT(get("m/proposals.txt"), testing::EndsWith("format-version 1\n[ ] --move /r/sum=/r/sum/amt\n"));
  put("store/d.xml", "<r><sum ccy='EUR'>2</sum></r>");
  tick_all();
  expect_both_ways(get("store/d.xml"), "<r><sum><amt ccy='EUR'>2</amt></sum></r>");
}

TEST_F(DerivedFromDocuments, TwoFoldersGiveAMigrationForEachRoot) {
  for (const std::string version : {"1", "2"}) {
    const std::string include = "<include schemaLocation='types.xsd'/>";
    put(version + "/types.xsd",
        xsd("<complexType name='T'>" + particles(version == "1" ? "fax?, a" : "a") + "</complexType>"));
    put(version + "/a.xsd", xsd(include + "<element name='order' type='T'/>"));
    put(version + "/b.xsd", xsd(include + "<element name='bill' type='T'/>"));
    put(version + "/same.xsd", xsd("<element name='note'/>"));
  }
  put("store/o.xml", "<order><fax/><a/></order>");
  put("store/b.xml", "<bill><fax/><a/></bill>");

  sh("xsdlift derive 1 2 --out m --drop /order/fax --documents store");
  EXPECT_EQ(sh("ls m; tail -1 m/bill/proposals.txt").out, "bill\norder\n[ ] --drop /bill/fax\n");
  sh("xsdlift migrate store --using m --dry-run --report r").exits(1);
  EXPECT_EQ(statuses("r"), (Statuses{{"b.xml", "failed"}, {"o.xml", "migrated accepted"}}));
  EXPECT_EQ(sh("xsdlift derive 1 2 --out m --drop /note/fax").exits(2).err,
            "xsdlift: --drop /note/fax: none of the schemas has this\n");
}

TEST_F(DerivedFromDocuments, ARequiredSignatureIsMentionedOnceAndHidesNoVerdict) {
  put("ds.xsd",
      xsd("<element name='Signature' type='xs:string'/>", "targetNamespace='http://www.w3.org/2000/09/xmldsig#'"));
  const auto schema = [](const std::string& counts) {
    return xsd("<import namespace='http://www.w3.org/2000/09/xmldsig#' schemaLocation='ds.xsd'/>" +
                   holding("r", in_order(text("remark", counts) + "<element ref='ds:Signature'/>")),
               "xmlns:ds='http://www.w3.org/2000/09/xmldsig#'");
  };
  const Ran ran = derive(schema("minOccurs='0'"), schema(""));
  EXPECT_THAT(ran.out, HasSubstr("\n  the worksheet asks for remark\n"));
  EXPECT_THAT(ran.out, HasSubstr("\nA signature was passed over here."));
}

}  // namespace
}  // namespace xsdlift
