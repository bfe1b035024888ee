#include "support/store.h"

namespace xsdlift {
namespace {

class Guarded : public Stored {
 protected:
  // The report line of one document under a stylesheet that adds @v, and has these further templates.
  report::Json line_with(const std::string& up, const std::string& down = "<xsl:template match='@v'/>") const {
    put("old.xsd", root_with(particles("a*, b?") + "<attribute name='k'/>"));
    put("new.xsd", root_with(particles("a*, b?") + "<attribute name='k'/><attribute name='v' use='required'/>"));
    put("up.xsl", stylesheet("<xsl:template match='r' priority='-1'><r v='2'><xsl:apply-templates "
                             "select='@*|node()'/></r></xsl:template>" +
                             up));
    put("down.xsl", stylesheet(down));
    put("in/d.xml", "<r k='x'>\n<!-- note -->\n<a>1</a>\n<a>2</a>\n<b>3</b>\n</r>\n");
    const Ran ran =
        sh("rm -rf out; xsdlift migrate in --out out --report r.jsonl --from old.xsd --to new.xsd --up up.xsl" +
           std::string(down.empty() ? "" : " --down down.xsl"));
    report::Json line = report("r.jsonl").at("d.xml");
    EXPECT_EQ(has("out/d.xml"), line["status"] == "migrated");
    EXPECT_EQ(ran.exit, line["status"] == "migrated" ? 0 : 1);
    return line;
  }

  std::string error_with(const std::string& up) const { return line_with(up)["error"]; }
};

TEST_F(Guarded, TheEngineNamesTheRoundTrip) {
  EXPECT_EQ(line_with("")["round_trip"], "exact");
  EXPECT_EQ(line_with("<xsl:template match='b'><a>new</a><xsl:copy-of select='.'/></xsl:template>")["round_trip"],
            "lossless");
  EXPECT_EQ(line_with("", "")["round_trip"], "one-way");
}

TEST_F(Guarded, AStylesheetThatLosesOrAltersAnythingFails) {
  const std::string end = " on the round trip; nothing is written without --accept or --allow-loss";
  EXPECT_EQ(error_with("<xsl:template match='comment()'/>"), "in/d.xml:2: the comment 'note' in /r is lost" + end);
  EXPECT_EQ(error_with("<xsl:template match='b'/>"), "in/d.xml:5: the element /r/b is lost" + end);
  EXPECT_EQ(error_with("<xsl:template match='@k'/>"), "in/d.xml:1: the attribute /r/@k ('x') is lost" + end);
  EXPECT_EQ(error_with("<xsl:template match='b/text()'>4</xsl:template>"),
            "in/d.xml:5: the value of /r/b changes from '3' to '4'" + end);
  EXPECT_THAT(error_with("<xsl:template match='a[1]'/><xsl:template match='a[2]'><xsl:copy-of select='.'/><xsl:copy-of "
                         "select='../a[1]'/></xsl:template>"),
              testing::StartsWith("in/d.xml:3: the element /r/a[1] is out of order in its list"));
  EXPECT_THAT(line_with("<xsl:template match='b'/>", "")["error"].get<std::string>(),
              HasSubstr("the element /r/b is lost;"));
}

TEST_F(Guarded, BothEndsMustBeValid) {
  EXPECT_THAT(error_with("<xsl:template match='b'><c/></xsl:template>"),
              HasSubstr("invalid under the new schema after migration, at /r/c"));
  EXPECT_THAT(line_with("", " ")["error"].get<std::string>(),
              HasSubstr("the way back is invalid under the old schema"));
}

TEST_F(Guarded, AStylesheetCannotWriteFilesOrReachTheNetwork) {
  EXPECT_EQ(line_with("<xsl:template match='b'><exsl:document href='leak.xml'><x/></exsl:document><xsl:copy-of "
                      "select='.'/></xsl:template>")["status"],
            "failed");
  EXPECT_FALSE(has("leak.xml"));
  EXPECT_THAT(error_with("<xsl:template match='b'><xsl:copy-of select=\". | "
                         "document('http://example.invalid/x')/*\"/></xsl:template>"),
              HasSubstr("a stylesheet cannot reach the network"));
}

TEST_F(Guarded, AFolderOfFormatVersionOneOpensAndALaterOneIsRefused) {
  line_with("");
  const std::string plan =
      "<migration xmlns='urn:xsdlift:migration' format-version='1'><from schema='../old.xsd'/><to schema='../new.xsd'/>"
      "<up stylesheet='../up.xsl'/><down stylesheet='../down.xsl'/></migration>";
  put("m/migration.xml", plan);
  EXPECT_THAT(sh("xsdlift migrate in/d.xml --using m").out, testing::StartsWith("<r k='x' v='2'>\n<!-- note -->"));
  put("m/migration.xml", replaced(plan, "'1'", "'2'"));
  EXPECT_EQ(sh("xsdlift migrate in/d.xml --using m").exits(2).err,
            "xsdlift: m/migration.xml:1: format version 2 needs a newer xsdlift; this one reads version 1\n");
}

}  // namespace
}  // namespace xsdlift
