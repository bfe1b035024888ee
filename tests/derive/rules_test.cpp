#include "support/derived.h"

namespace xsdlift {
namespace {

using testing::StartsWith;

class DerivedRules : public Derived {
 protected:
  std::string refusal(const std::string& flags) const {
    const std::string error = sh("xsdlift derive old.xsd new.xsd --out m " + flags).exits(2).err;
    return error.substr(error.rfind(": ") + 2);
  }
};

TEST_F(DerivedRules, MapReplacesOneValueAtOnePlaceAndHasAWayBack) {
  const auto schema = [](const std::string& states, const std::string& level) {
    return root_with(
        "<sequence><element name='now' type='S'/><element name='then' type='xs:string'/></sequence>"
        "<attribute name='level' type='L' default='" +
            level + "'/>",
        one_of("S", states) + one_of("L", level + "|lo"));
  };
  derive(schema("On Hold|Open", "hi"), schema("it's late|Open", "high"),
         "--map \"/r/now=On Hold=>it's late\" --map '/r/@level=hi=>high'");
  expect_both_ways("<r level='hi'><now>On Hold<!--c--></now><then>On Hold</then></r>",
                   "<r level='high'><now>it's late<!--c--></now><then>On Hold</then></r>");
  EXPECT_EQ(migrated("<r level='lo'><now>Open</now><then/></r>"), "<r level='lo'><now>Open</now><then/></r>");

  EXPECT_EQ(refusal("--map '/r/now=On Hold=>Late'"), "the new schema does not allow 'Late' at /r/now\n");
  EXPECT_EQ(refusal("--map '/r/now=a=>Open' --map \"/r/now=a=>it's late\""),
            "--map /r/now=a=>Open says something else of the same place\n");
  EXPECT_THAT(refusal("--map /r/now=Open"), StartsWith("write OLDPATH=OLD=>NEW"));
  EXPECT_EQ(refusal("--map '/r=a=>b'"), "in old.xsd, the element at this path holds no text\n");
  EXPECT_THAT(sh("xsdlift derive old.xsd new.xsd --out m --map '/r/now=on hold=>Open'").err,
              HasSubstr("warning: the old schema does not allow 'on hold' there"));
}

TEST_F(DerivedRules, AMapThatMergesValuesNeedsApproval) {
  const auto schema = [](const std::string& grades) {
    return root_with("<attribute name='g' type='G'/>", one_of("G", grades));
  };
  derive(schema("fair|good"), schema("good"), "--map '/r/@g=fair=>good'");
  EXPECT_THAT(migrated("<r g='fair'/>"), HasSubstr("changes from 'fair' to 'good'"));
  EXPECT_EQ(migrated("<r g='fair'/>", "--allow-loss"), "<r g='good'/>");
}

TEST_F(DerivedRules, AMapGoesAlongWithAMove) {
  derive(root_with(particles("on")), root_with("<attribute name='on' type='xs:boolean'/>"),
         "--move /r/on=/r/@on --map '/r/on=yes=>true'");
  EXPECT_EQ(migrated("<r><on>yes</on></r>", "--allow-loss"), "<r on=\"true\"></r>");
}

TEST_F(DerivedRules, ComputeSplitsATextAndTheWayBackJoinsIt) {
  const std::string many = "minOccurs='0' maxOccurs='9'";
  const std::string ns = "targetNamespace='urn:t' elementFormDefault='qualified'";
  derive(root_with(in_order(text("set", many)), "", ns),
         root_with(in_order(holding("set", particles("value") + "<attribute name='name'/>", many)), "", ns),
         "--compute \"/r/set/@name=substring-before(., '=')\" --compute \"/r/set/value=substring-after(., '=')\"");
  expect_both_ways("<r xmlns='urn:t'><set>a=b=c</set></r>",
                   "<r xmlns='urn:t'><set name='a'><value>b=c</value></set></r>");
  EXPECT_THAT(migrated("<r xmlns='urn:t'><set>alone</set></r>"), HasSubstr("is lost"));
}

TEST_F(DerivedRules, ComputeHasTheOldNodeAsItsContextOrElseThatOfTheParent) {
  const std::string ns = "targetNamespace='urn:t' elementFormDefault='qualified'";
  derive(
      root_with(in_order(text("div") + text("at", "minOccurs='0'") + holding("box", "", "minOccurs='0'")), "", ns),
      root_with(in_order(text("div") + text("day", "minOccurs='0'") +
                         holding("box", particles("half?"), "minOccurs='0'") + holding("sum", particles("all, note?"))),
                "", ns),
      "--rename /r/at=day --compute '/r/day=substring(., 1, 2)' --compute '/r/box/half=../div div 2' --compute "
      "'/r/sum/all=count(*[not(self::div)])'");
  EXPECT_EQ(migrated("<r xmlns='urn:t'><div>8</div><at>Monday</at><box/></r>", "--allow-loss"),
            "<r xmlns='urn:t'><div>8</div><day>Mo</day><box><half>4</half></box><sum><all>2</all></sum></r>");
  EXPECT_EQ(migrated("<r xmlns='urn:t'><div>8</div></r>"), "<r xmlns='urn:t'><div>8</div><sum><all>0</all></sum></r>");

  EXPECT_EQ(refusal("--compute '/r/div=1 +'"), "'1 +' is not valid XPath 1.0\n");
  EXPECT_EQ(refusal("--compute '/r/div=upper-case(.)'"), "XPath 1.0 has no function upper-case()\n");
  EXPECT_EQ(refusal("--compute '/r/div=p:a'"), "old.xsd does not declare the prefix p\n");
  EXPECT_THAT(refusal("--compute '/r/div=position()'"), StartsWith("position() has a meaning only in a predicate"));
  EXPECT_THAT(sh("xsdlift derive old.xsd new.xsd --out m --compute /r/div=../dvi").err,
              HasSubstr("warning: the old schema declares no element dvi"));
}

TEST_F(DerivedRules, NumberGivesTheLowestFreeNumbersInEachList) {
  const auto schema = [](const std::string& name, const std::string& attribute) {
    return root_with(in_order(holding(
        "route",
        in_order(holding(name, attribute, "maxOccurs='9'") + holding("end", "<attribute name='n'/>", "minOccurs='0'")),
        "maxOccurs='9'")));
  };
  derive(schema("halt", "<attribute name='no'/>"), schema("stop", "<attribute name='n' use='required'/>"),
         "--rename /r/route/halt=stop --rename /r/route/halt/@no=n --number /r/route/stop/@n");
  migrated(
      "<r><route><halt/><halt no='03'/><halt/><halt no='1'/><halt no='x'/><halt/><end "
      "n='2'/></route><route><halt/></route></r>");
  EXPECT_EQ(sh("xmllint --xpath '//stop/@n' again.xml | tr -d 'n=\"\\n'").out, " 2 03 4 1 x 5 1");
  EXPECT_THAT(refusal("--number /r/route/stop"), StartsWith("write the new path of an attribute"));
}

TEST_F(DerivedRules, NumberExpressesTheBuiltInCorrection) {
  sh("xsdlift derive schemas/{r13,fixed}/mcptt-ue-config.xsd --out m --number MCPTT-Group-Priority/@index --number "
     "Relayed-MCPTT-Group/@index;"
     "xsdlift sample schemas/r13/mcptt-ue-config.xsd --count 40 --out in;"
     "xsdlift migrate in --out by-hand; xsdlift migrate in --using m --out derived");
  EXPECT_THAT(sh("xsdlift audit by-hand derived --from schemas/fixed/mcptt-ue-config.xsd --to "
                 "schemas/fixed/mcptt-ue-config.xsd")
                  .out,
              StartsWith("40 files: 40 same"));
}

TEST_F(DerivedRules, DropAcceptsTheLossAtItsPlaceOnly) {
  const auto schema = [](const std::string& members) {
    return root_with("<sequence><element name='home' type='P'/><element name='work' type='P'/></sequence>",
                     "<complexType name='P'>" + members + "</complexType>");
  };
  derive(schema(in_order(text("fax", "minOccurs='0'") + "<element name='in' type='P' minOccurs='0'/>") +
                "<attribute name='k' default='1'/>"),
         schema(in_order("<element name='in' type='P' minOccurs='0'/>")), "--drop /r/home/fax --drop @k");
  EXPECT_EQ(migrated("<r><home k='2'>\n <fax>1</fax>\n</home><work><in><in k='3'/></in></work></r>"),
            "<r><home>\n</home><work><in><in/></in></work></r>");
  EXPECT_THAT(migrated("<r><home/><work><fax>1</fax></work></r>"), HasSubstr("/r/work/fax is lost"));
  EXPECT_EQ(refusal("--drop '/r/home/fax[1]'"), "a path names a place, and has no predicate\n");

  derive(root_with(in_order(holding("head", particles("a?")))), root_with(in_order(holding("head", ""))),
         "--drop /r/head/a");
  EXPECT_EQ(migrated("<r><head>\n <a/>\n</head></r>"), "<r><head></head></r>");
}

TEST_F(DerivedRules, SchemaLocationSetsAnAddressOnlyWhereThereIsAHint) {
  const std::string xsi = " xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:";
  derive(root_with("", "", "targetNamespace='http://t/1'"), root_with("", "", "targetNamespace='http://t/2'"),
         "--schema-location 'http://t/2=r.xsd?v={2}'");
  EXPECT_EQ(migrated("<r xmlns='http://t/1'" + xsi + "schemaLocation='urn:o o.xsd  http://t/1 r.xsd'/>"),
            "<r xmlns='http://t/2'" + xsi + "schemaLocation='urn:o o.xsd  http://t/2 r.xsd?v={2}'/>");
  EXPECT_EQ(migrated("<r xmlns='http://t/1'/>"), "<r xmlns='http://t/2'/>");
  EXPECT_THAT(refusal("--schema-location http://t/1=r.xsd"), StartsWith("write NAMESPACE=ADDRESS"));

  put("d.xml", "<r xmlns='http://t/1'" + xsi + "schemaLocation='http://t/1 http://t/1/old.xsd'/>");
  EXPECT_THAT(sh("xsdlift derive old.xsd new.xsd --out m; xsdlift migrate d.xml --using m").err,
              HasSubstr("still has 'http://t/2/old.xsd', the address of the old schema"));

  derive(root_with(""), root_with("", "", "targetNamespace='urn:t'"), "--schema-location urn:t=new.xsd");
  EXPECT_THAT(migrated("<r" + xsi + "noNamespaceSchemaLocation='old.xsd'/>"),
              HasSubstr(" i:schemaLocation='urn:t new.xsd'"));
}

TEST_F(DerivedRules, ATickedLineKeepsTheBlanksInItsValue) {
  derive(root_with(particles("a")), root_with(particles("a, b")));
  put("m/proposals.txt", "format-version 1\n[x] --compute /r/b=concat(a, '  # ', a) \n[ ] --drop /r/a\n");
  sh("xsdlift derive old.xsd new.xsd --out m; xsdlift derive old.xsd new.xsd --out m");
  EXPECT_EQ(migrated("<r><a>1</a></r>"), "<r><a>1</a><b>1  # 1</b></r>");
}

TEST_F(DerivedRules, ASuppliedValueMayBeOneThatTheOldSchemaLacks) {
  derive(root_with("<attribute name='kind' type='K'/>", one_of("K", "text|data")),
         root_with("<attribute name='kind' type='K' use='required'/>", one_of("K", "text|data|film")));
  EXPECT_EQ(migrated("<r/>", "--set kind=film"), "<r kind=\"film\"/>");
}

}  // namespace
}  // namespace xsdlift
