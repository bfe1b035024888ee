#include <fmt/format.h>

#include "sample/random.h"
#include "support/derived.h"

namespace xsdlift {
namespace {

class DerivedStylesheet : public Derived {
 protected:
  void add_to_up(const std::string& parts) const {
    put("m/up.xsl", replaced(get("m/up.xsl"), "</xsl:stylesheet>", parts + "</xsl:stylesheet>"));
  }
};

TEST_F(DerivedStylesheet, ATemplateOfTheUserWinsAnywhereAndSurvives) {
  sh("xsdlift derive examples/order-v{1,2}.xsd --out m");
  put("m/up.xsl", replaced(get("m/up.xsl"), " xmlns:lift", " xmlns:o='urn:example:order:1' xmlns:lift"));
  add_to_up(
      "<!-- Ours. --><xsl:template match='o:item/text()'>[<xsl:value-of select='.'/>]</xsl:template>"
      "<xsl:template match='old:fax'><!-- gone --></xsl:template>");

  const std::string again = "xsdlift derive examples/order-v{1,2}.xsd --out m --rename /order/zip=postcode";
  EXPECT_THAT(sh(again).err, HasSubstr("warning: your xsl:template old:fax takes the place of a derived one"));
  const std::string once = get("m/up.xsl");
  sh(again);
  EXPECT_EQ(get("m/up.xsl"), once);
  EXPECT_THAT(once, HasSubstr("<!-- Ours. -->"));
  EXPECT_FALSE(has("m/up.xsl.kept"));
  EXPECT_THAT(sh("xsltproc --stringparam currency EUR m/up.xsl examples/orders/first.xml").out,
              HasSubstr("<postcode>0412</postcode><items><item>[hose]</item>"));

  add_to_up("<open>");
  EXPECT_THAT(sh(again).exits(2).err, testing::ContainsRegex("^xsdlift: m/up.xsl:[0-9]+: not well-formed XML"));
}

TEST_F(DerivedStylesheet, AnEditThatCannotBeTakenOverIsKeptInACopy) {
  derive(root_with(particles("a, b")), root_with(particles("b, a")));
  put("m/up.xsl", stylesheet(""));
  sh("xsdlift derive old.xsd new.xsd --out m; rm old.xsd new.xsd");
  EXPECT_EQ(get("m/up.xsl.kept"), stylesheet(""));
  EXPECT_EQ(migrated("<r><a/><b/></r>"), "<r><b/><a/></r>");
}

TEST_F(DerivedStylesheet, ItRunsInSaxonToo) {
  sh("xsdlift derive examples/order-v{1,2}.xsd --out m --rename /order/zip=postcode");
  const std::string migrate = "xsdlift migrate examples/orders/first.xml --using m --set currency=EUR";
  const std::string first = sh(migrate).out;
  sh("sed -i 's/stylesheet version=\"1.0\"/stylesheet version=\"2.0\"/' m/up.xsl");
  EXPECT_EQ(sh(migrate).out, first);
}

TEST_F(DerivedStylesheet, WhatAWildcardLetsInKeepsItsNames) {
  const auto schema = [](const std::string& name, const std::string& wildcard) {
    return root_with(
        in_order("<element name='n' type='N'/>" + holding("ext", in_order("<any maxOccurs='9' " + wildcard + "/>") +
                                                                     "<anyAttribute processContents='lax'/>")),
        "<complexType name='N'>" + in_order(text(name) + "<element name='n' type='N' minOccurs='0'/>") +
            "<attribute name='" + name + "'/></complexType>");
  };
  for (const std::string wildcard : {"processContents='skip'", "processContents='lax'"}) {
    derive(schema("zip", wildcard), schema("code", wildcard), "--rename /r/n/zip=code --rename /r/n/@zip=code");
    const std::string extension =
        "<ext zip='3'><n zip='4'><zip/></n><o:x xmlns:o='urn:o'><n><n><zip/></n></n></o:x></ext></r>";
    EXPECT_EQ(migrated("<r><n zip='1'><zip/><n><zip/><n zip='2'><zip/></n></n></n>" + extension),
              "<r><n code='1'><code/><n><code/><n code='2'><code/></n></n></n>" + extension);
  }
}

TEST_F(DerivedStylesheet, TheTypeThatAnElementNamesChoosesItsTemplate) {
  const auto schema = [](const std::string& more) {
    return root_with(in_order("<element name='s' type='B' maxOccurs='9'/>"),
                     "<complexType name='B'/><complexType name='D'><complexContent><extension base='B'>" + more +
                         "</extension></complexContent></complexType>");
  };
  derive(schema(""), schema("<attribute name='v' fixed='2' use='required'/>"));
  const std::string start = "<r xmlns:i='http://www.w3.org/2001/XMLSchema-instance'><s/><s i:type='B'/>";
  EXPECT_EQ(migrated(start + "<s i:type='D'/></r>"), start + "<s i:type='D' v='2'/></r>");
}

// Few names and recursive types, so that only its ancestors tell the type of an element. Each new type demands a mark
// of its own and perhaps another order, and so a result is valid only if each element has met the right template.
TEST_F(DerivedStylesheet, PatternsTellAllTypesApartInRandomSchemas) {
  constexpr uint64_t kTypes = 4;

  for (uint64_t seed = 1; seed <= 25; ++seed) {
    sample::Random random(seed);
    Pair<std::string> types;
    for (uint64_t type = 0; type < kTypes; ++type) {
      std::vector<std::string> children;
      for (const char* name : {"a", "b", "c"}) {
        if (random.below(5) < 2)
          children.push_back(
              fmt::format("<element name='{}' type='T{}' minOccurs='0' maxOccurs='2'/>", name, random.below(kTypes)));
      }
      const std::string start = fmt::format("<complexType name='T{}'>", type);
      types[kOld] += start + in_order(join(children, "")) + "</complexType>";
      if (random.below(2) == 0) std::ranges::reverse(children);
      types[kNew] += start + in_order(join(children, "")) +
                     fmt::format("<attribute name='m{}' fixed='x' use='required'/></complexType>", type);
    }

    const std::string root = "<element name='r' type='T0'/>";
    const Ran derived = derive(xsd(root + types[kOld]), xsd(root + types[kNew]));
    EXPECT_LE(std::stoi(sh("cat m/*.xsl | wc -L").out), 120);

    EXPECT_THAT(derived.out, HasSubstr(" 100 pass, 0 would lose content, and 0 fail.")) << seed;
  }
}

}  // namespace
}  // namespace xsdlift
