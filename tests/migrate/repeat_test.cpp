#include "support/store.h"

namespace xsdlift {
namespace {

constexpr const char* kScale = "<xsl:template match='a/text()'><xsl:value-of select='. * 1000'/></xsl:template>";
constexpr const char* kMark = "<xsl:template match='r'><r v='2'><xsl:apply-templates/></r></xsl:template>";

class SecondRun : public Stored {};

TEST_F(SecondRun, LeavesAConvertedValueAlone) {
  put_migration("m", std::string(kMark) + kScale);
  put("store/d.xml", "<r><a>5</a></r>");
  sh("xsdlift migrate store --using m --dry-run --write-accept accepted").exits(1);

  for (const std::string flag : {"--accept accepted", "--accept accepted", "--allow-loss"}) {
    EXPECT_EQ(sh("xsdlift migrate store --using m --in-place --journal j " + flag).exit, 0);
    EXPECT_EQ(get("store/d.xml"), "<r v=\"2\"><a>5000</a></r>");
  }
}

TEST_F(SecondRun, IsRuledOutWhereNothingTellsTheVersionsApart) {
  put_migration("m", kScale);
  put("m/new.xsd", get("m/old.xsd"));
  put("store/d.xml", "<r><a>5</a></r>");

  const Ran ran = sh("xsdlift migrate store --using m --in-place --allow-loss");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_THAT(ran.err, HasSubstr("a second run would convert it again"));
  EXPECT_EQ(get("store/d.xml"), "<r><a>5</a></r>");
}

class AcceptedLoss : public Stored {};

TEST_F(AcceptedLoss, OnlyTheListedKindsPass) {
  put_migration("m", std::string(kMark) + "<xsl:template match='a|b'/>");
  put("store/a.xml", "<r><a>1</a></r>");
  sh("xsdlift migrate store --using m --dry-run --write-accept accepted").exits(1);
  EXPECT_THAT(get("accepted"), HasSubstr("\ndropped /r/a  # 1 document, such as store/a.xml:1\n"));

  put("store/b.xml", "<r><a>1</a><b>2</b></r>");
  sh("xsdlift migrate store --using m --dry-run --accept accepted --report r").exits(1);
  EXPECT_EQ(statuses("r"), (Statuses{{"a.xml", "migrated accepted"}, {"b.xml", "failed"}}));
  EXPECT_EQ(
      sh("echo format-version 3 >accepted; xsdlift migrate store --using m --dry-run --accept accepted").exits(2).err,
      "xsdlift: accepted:1: format version 3 needs a newer xsdlift; this one reads versions 1 and 2\n");
}

TEST_F(AcceptedLoss, AFolderThatTheFirstReleaseDerivedStillMigrates) {
  const Ran ran = sh("xsdlift migrate examples/orders/first.xml --set currency=EUR --using " XSDLIFT_SOURCE
                     "/tests/fixtures/released/order-migration");
  EXPECT_EQ(ran.exit, 0);
  EXPECT_THAT(ran.out, testing::StartsWith("<order xmlns=\"urn:example:order:2\" version=\"2.0\" currency=\"EUR\">\n"));
}

class Layout : public Stored {
 protected:
  std::string derived(const std::string& before, const std::string& after, const std::string& document,
                      const std::string& flags = "") const {
    put("old.xsd", root_with(before));
    put("new.xsd", root_with(after));
    put("d.xml", document);
    const Ran ran = sh("xsdlift derive old.xsd new.xsd --out m >/dev/null; xsdlift migrate d.xml --using m " + flags);
    return ran.exit == 0 ? ran.out : ran.err;
  }
};

TEST_F(Layout, ACommentAtTheEndOfALineMovesWithItsElement) {
  EXPECT_EQ(derived(particles("a, b"), particles("b, a"),
                    "<r>\n  <a/> <!-- about a -->\n  <!-- above b -->\n  <b/> <!-- about b -->\n</r>\n"),
            "<r>\n  <!-- above b -->\n  <b/> <!-- about b -->\n  <a/> <!-- about a -->\n</r>\n");
}

TEST_F(Layout, TheLineOfADroppedOnlyChildGoesWithIt) {
  EXPECT_EQ(derived(particles("a?, b?"), particles("b?"), "<r>\n    <a/>\n</r>\n", "--allow-loss"), "<r>\n</r>\n");
}

TEST_F(Layout, FieldsThatDifferInCaseTakeTheirOwnValues) {
  const std::string after = particles("ID") + "<attribute name='id' use='required'/>";
  put("w.csv", "field,key,value\nID," + at("d.xml") + ",'t Hooft\n");
  EXPECT_EQ(derived("", after, "<r/>", "--values w.csv --set id=2"), "<r id=\"2\"><ID>'t Hooft</ID></r>");

  put("w.csv", "field,key,value\nID,k,Fire, Station 3\n");
  EXPECT_THAT(derived("", after, "<r/>", "--values w.csv"), testing::StartsWith("xsdlift: w.csv:2: "));
  put("w.csv", "field,key,value\nID,k,1.23456789012346E+017\n");
  EXPECT_THAT(derived("", after, "<r/>", "--values w.csv"), HasSubstr("rounded a long number"));
}

}  // namespace
}  // namespace xsdlift
