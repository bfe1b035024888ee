// Where we take a quicker way than libxml2 or libxslt, the result is held against theirs.
#include <fmt/format.h>
#include <libxml/xpath.h>

#include "sample/random.h"
#include "support/scratch.h"
#include "transform/xpath.h"

namespace xsdlift {
namespace {

class Shortcuts : public Scratch {};

TEST_F(Shortcuts, TranslateGivesWhatLibxml2Gives) {
  sample::Random random(2);
  const auto word = [&] {
    std::string text;
    for (uint64_t count = random.below(6); count > 0; --count)
      text += random.pick(std::vector<std::string>{"a", "b", "c", "-", "1", "é"});
    return text;
  };
  const Document document = Document::parse("<r>abcé</r>", "d");
  const Owned<xmlXPathContext, xmlXPathFreeContext> plain(xmlXPathNewContext(document.tree()));

  for (int round = 0; round < 500; ++round) {
    const std::string first = random.chance(20) ? "/r" : fmt::format("'{}'", word());
    const std::string expression = fmt::format("translate({}, '{}', '{}')", first, word(), word());
    const Owned<xmlXPathObject, xmlXPathFreeObject> expected(xmlXPathEval(xml::xml_chars(expression), plain.get()));
    EXPECT_EQ(transform::XPath(expression, document, document.root()).text(document.root(), {}),
              xml::view(expected->stringval))
        << expression;
  }
}

TEST_F(Shortcuts, NothingOfOneTransformationReachesTheNext) {
  put("s.xsd", xsd("<element name='r'/>"));
  put("up.xsl", R"(<xsl:stylesheet version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform'>
    <xsl:key name='all' match='/r/*' use='1'/>
    <xsl:variable name='first' select='name(/r/*)'/>
    <xsl:template match='/r'>
      <xsl:for-each select='stop'><xsl:message terminate='yes'>no</xsl:message></xsl:for-each>
      <r first='{$first}' all='{count(key("all", 1))}'>
        <xsl:for-each select='*[last()]'><xsl:attribute name='last'><xsl:number/></xsl:attribute></xsl:for-each>
        <xsl:copy-of select='*'/>
      </r>
    </xsl:template></xsl:stylesheet>)");

  // Enough new names for the shared dictionary to be replaced on the way.
  std::map<std::string, std::string> expected;
  for (int number = 0; number < 60; ++number) {
    std::string children = number % 25 == 3 ? "<stop/>" : "";
    const bool stops = !children.empty();
    for (int child = 0; child < 100 + number; ++child) children += fmt::format("<n{}-{}/>", number, child);

    const std::string name = fmt::format("{:02}.xml", number);
    put("store/" + name, "<r>" + children + "</r>");
    if (!stops)
      expected[name] = fmt::format(R"(<r first="n{}-0" all="{}" last="1">{}</r>)", number, 100 + number, children);
  }

  EXPECT_EQ(sh("xsdlift migrate store --out out --jobs 1 --from s.xsd --to s.xsd --up up.xsl").exit, 1);
  EXPECT_EQ(files("out"), expected);
}

}  // namespace
}  // namespace xsdlift
