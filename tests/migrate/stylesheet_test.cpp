// What a migration writes is held against xsltproc, which runs the same stylesheet in plain libxslt.
#include <fmt/format.h>

#include "sample/random.h"
#include "support/store.h"
#include "xml/document.h"

#include <libxml/c14n.h>

namespace xsdlift {
namespace {

std::string canonical_xml(const std::string& text) {
  xmlChar* bytes = nullptr;
  xmlC14NDocDumpMemory(Document::parse(text, "result").tree(), nullptr, XML_C14N_EXCLUSIVE_1_0, nullptr, 1, &bytes);
  return std::string(xml::view(xml::XmlString(bytes).get()));
}

std::string random_content(sample::Random& random, int depth) {
  const std::vector<std::string> texts{" ", "\n  ",       "now",     " here ",       "&amp;",
                                       "é", "<!-- c -->", "<?p q?>", "<![CDATA[<]]>"};
  const std::vector<std::string> names{"a", "b", "i", "s:e"};
  std::string content;
  for (uint64_t count = random.below(5); count > 0; --count) {
    content += texts[random.below(texts.size())];
    if (depth == 0 || random.below(3) == 0) continue;
    content += fmt::format("<{0} k='{1}'>{2}</{0}>", names[random.below(names.size())], random.below(4),
                           random_content(random, depth - 1));
  }
  return content;
}

// Each uses another part of libxslt, and each matches other nodes, so any of them can be combined.
const std::vector<std::string>& stylesheet_parts() {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): long parts take two lines.
  static const std::vector<std::string> parts{
      "<xsl:include href='lib/included.xsl'/>",
      "<xsl:template match='i'><span><xsl:apply-imports/></span></xsl:template>",
      "<xsl:template match='o:e' xmlns:o='urn:s'><s:e xmlns:s='urn:t'><xsl:apply-templates/></s:e></xsl:template>",
      "<xsl:template match='a[@k=0]'><a t='{document(\"lib/table.xml\")/*/@name}' p='{document(/r/@ref)}'/>"
      "</xsl:template>",
      "<xsl:template match='a[@k=1]'><a><xsl:for-each select='*'><xsl:sort select='@k' order='{\"descending\"}'/>"
      "<xsl:copy-of select='.'/></xsl:for-each></a></xsl:template>",
      "<xsl:key name='by' match='*' use='@k'/><xsl:template match='a[@k=2]'><a n='{count(key(\"by\", 2))}'>"
      "<xsl:number level='any'/><xsl:apply-templates/></a></xsl:template>",
      "<xsl:template match='a[@k=3]'><xsl:variable name='made'><q:x xmlns:q='urn:q'>made</q:x></xsl:variable>"
      "<xsl:copy-of select='exsl:node-set($made)/*'/></xsl:template>",
      "<xsl:template match='comment()'><xsl:text disable-output-escaping='yes'>&lt;br/></xsl:text></xsl:template>",
      "<xsl:template match='processing-instruction()'><xsl:value-of "
      "select='count(document(\"\")/*/*)'/></xsl:template>",
      "<xsl:strip-space elements='b'/>"};
  // NOLINTEND(bugprone-suspicious-missing-comma)
  return parts;
}

class Stylesheets : public Stored {
 protected:
  Stylesheets() {
    put_migration("m", "");
    const std::string open =
        "<complexType mixed='true'><sequence><any processContents='skip' minOccurs='0' "
        "maxOccurs='unbounded'/></sequence><attribute name='ref'/>";
    put("m/old.xsd", xsd("<element name='r'>" + open + "</complexType></element>"));
    put("m/new.xsd", xsd("<element name='r'>" + open + "<attribute name='v' use='required'/></complexType></element>"));
    put("m/lib/base.xsl", stylesheet("<xsl:template match='r'><r v='2'><xsl:apply-templates select='@*|node()'/>"
                                     "<added kind='literal value'>literal text</added></r></xsl:template>"));
  }

  void put_up(const std::string& parts) const {
    put("m/up.xsl",
        "<xsl:stylesheet version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform' "
        "xmlns:exsl='http://exslt.org/common' exclude-result-prefixes='exsl'>"
        "<xsl:import href='lib/base.xsl'/>" +
            parts + "</xsl:stylesheet>");
  }
};

TEST_F(Stylesheets, EveryDocumentOfARunComesOutAsXsltprocMakesIt) {
  put("m/lib/included.xsl",
      "<xsl:stylesheet version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform'>"
      "<xsl:template match='b'><bold title='from the include'><xsl:apply-templates/></bold>"
      "</xsl:template></xsl:stylesheet>");
  put("m/lib/table.xml", "<table name='beside the stylesheet'/>");
  sample::Random random(7);
  for (int number = 0; number < 40; ++number) {
    put(fmt::format("in/{}/d.xml", number), "<r xmlns:s='urn:s' ref='peer.txt'>" + random_content(random, 3) + "</r>");
    put(fmt::format("in/{}/peer.txt", number), fmt::format("<peer>{}</peer>", number));
  }

  for (int round = 0; round < 8; ++round) {
    std::string parts;
    for (const std::string& part : stylesheet_parts()) parts += round == 0 || random.below(2) == 0 ? part : "";
    SCOPED_TRACE(parts);
    put_up(parts);

    const Ran ran =
        sh("rm -rf out; rm -f in/*.expected; for d in in/*; do xsltproc -o $d.expected m/up.xsl $d/d.xml; done;"
           "xsdlift migrate --files-from <(ls in/*/d.xml) --using m --out out --allow-loss --jobs 4");
    ASSERT_EQ(ran.exit, 0) << ran.err;
    for (int number = 0; number < 40; ++number) {
      EXPECT_EQ(canonical_xml(get(fmt::format("out/in/{}/d.xml", number))),
                canonical_xml(get(fmt::format("in/{}.expected", number))));
    }
  }
}

TEST_F(Stylesheets, WhatCannotBeRunAsWrittenIsRefusedByName) {
  put("d.xml", "<r/>");
  const auto refusal = [&](const std::string& parts) {
    put_up(parts);
    const Ran ran = sh("xsdlift migrate d.xml --using m");
    EXPECT_EQ(std::tie(ran.exit, ran.out), std::tuple(2, ""));
    return ran.err;
  };

  EXPECT_THAT(refusal("<xsl:template match='a'><xsl:value-of select='*' separator=','/></xsl:template>"),
              HasSubstr("separator"));
  EXPECT_THAT(refusal("<xsl:output method='html'/>"), HasSubstr("html"));
}

TEST_F(Stylesheets, TheDoctypeIsWrittenAndAnotherEncodingDrawsAWarning) {
  put("d.xml", "<!DOCTYPE r PUBLIC 'one' 'one.dtd'>\n<r/>");
  put_up("<xsl:output doctype-public='two' doctype-system='two.dtd' encoding='ISO-8859-1'/>");
  const Ran ran = sh("xsdlift migrate d.xml --using m");
  EXPECT_THAT(ran.out, testing::ContainsRegex("^<!DOCTYPE r PUBLIC .two. .two.dtd.>\n<r v="));
  EXPECT_THAT(ran.err, HasSubstr("xsl:output asks for the encoding ISO-8859-1, but the document keeps its own"));
}

}  // namespace
}  // namespace xsdlift
