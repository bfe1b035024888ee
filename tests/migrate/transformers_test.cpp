#include "support/store.h"

namespace xsdlift {
namespace {

using testing::EndsWith;
using testing::StartsWith;

// The migration `m` adds the attribute `v` to the root `r`.
class Transformers : public Stored {
 protected:
  Transformers() { put_migration("m", ""); }

  void put_later(const std::string& name, const std::string& templates) const {
    put(name,
        "<xsl:stylesheet version='3.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform' "
        "xmlns:lift='urn:xsdlift:functions' exclude-result-prefixes='#all'><xsl:mode on-no-match='shallow-copy'/>\n" +
            templates + "</xsl:stylesheet>");
  }

  static std::string root_gets(const std::string& value) {
    return "<xsl:template match='r'><r v=\"{" + value + "}\"><xsl:apply-templates/></r></xsl:template>";
  }

  // Without the path of the document.
  std::string error_of(const std::string& name) const {
    const std::string error = report("r")[name]["error"];
    return error.substr(error.find(": ") + 2);
  }
};

TEST_F(Transformers, LaterXsltKeepsTheBytesAndGoesBackInPlace) {
  const std::string document =
      "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<r>\r\n <a  >\xE5&#65;</a><![CDATA[ ]]></r>";
  put("store/d.xml", document);
  put_later("m/up.xsl", "<xsl:include href='part.xsl'/>" + root_gets("upper-case(a), $more"));
  put("m/part.xsl",
      "<xsl:transform version='2.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform'><xsl:param "
      "name='more'/></xsl:transform>");
  put_later("down.xsl", "<xsl:template match='@v'/>");

  sh("xsdlift migrate store --using m --down down.xsl --set more=x --in-place --journal j --report r --html page");
  EXPECT_EQ(get("store/d.xml"), replaced(document, "<r>",
                                         "<r v=\"\xC5"
                                         "A x\">"));
  EXPECT_EQ(statuses("r"), (Statuses{{"d.xml", "migrated exact"}}));
  EXPECT_THAT(get("page"), HasSubstr("m/part.xsl"));
  sh("xsdlift undo j");
  EXPECT_EQ(get("store/d.xml"), document);
}

TEST_F(Transformers, LaterXsltAsksWithTheSameKeysAsLibxslt) {
  const std::string asking =
      "<xsl:template match='r' xmlns:lift='urn:xsdlift:functions'><xsl:copy><xsl:attribute name='v'><xsl:value-of "
      "select=\"lift:value('v')\"/></xsl:attribute><xsl:apply-templates/></xsl:copy></xsl:template>"
      "<xsl:template match='a|b' xmlns:lift='urn:xsdlift:functions'><xsl:copy><xsl:value-of "
      "select=\"concat(lift:value('one'), lift:value('two', .))\"/></xsl:copy></xsl:template>";
  put("d.xml", "<r><a>k</a><a>k</a><b/></r>");
  put("m/up.xsl", stylesheet(asking));
  sh("xsdlift migrate d.xml --using m --worksheet first.csv").exits(1);
  put_later("m/up.xsl", asking);
  sh("xsdlift migrate d.xml --using m --worksheet second.csv").exits(1);

  EXPECT_THAT(get("second.csv"), HasSubstr("d.xml#/r/a[2],"));
  EXPECT_EQ(get("second.csv"), get("first.csv"));
}

TEST_F(Transformers, TheClockIsThatOfTheDryRunThatWroteTheList) {
  put("store/1.xml", "<r/>");
  put("store/2.xml", "<r><a/></r>");
  put_later("later.xsl", root_gets("current-dateTime(), generate-id(/*)"));
  put("first.xsl",
      stylesheet("<xsl:template match='r' xmlns:date='http://exslt.org/dates-and-times'><xsl:copy><xsl:attribute "
                 "name='v'><xsl:value-of "
                 "select='date:date-time()'/></xsl:attribute><xsl:apply-templates/></xsl:copy></xsl:template>"));
  sh("xsdlift migrate store --using m --up later.xsl --dry-run --diff --write-accept list >predicted; sleep 1");
  EXPECT_THAT(get("list"),
              testing::ContainsRegex("\nclock 2[-0-9]+T[0-9:]+Z  #.*\nadded /r/@v '2[^',]*'  # 2 documents"));
  EXPECT_EQ(sh("xsdlift migrate store --using m --up later.xsl --dry-run --diff --accept list").out, get("predicted"));

  put("list", "format-version 2\nclock 2001-02-03T04:05:06Z\nadded /r/@v\n");
  EXPECT_EQ(sh("xsdlift migrate store/1.xml --using m --up first.xsl --accept list").out,
            "<r v=\"2001-02-03T04:05:06Z\"/>");
  put("list", "format-version 2\nclock yesterday\n");
  EXPECT_EQ(sh("xsdlift migrate store/1.xml --using m --accept list").exits(2).err,
            "xsdlift: list:2: write the clock in UTC, such as 2030-01-31T08:00:00Z\n");
}

TEST_F(Transformers, WhatSaxonMayNotDoOrCannotFinishFailsOneDocument) {
  const std::map<std::string, std::string> deeds{
      {"fine", "<xsl:message>noted</xsl:message>"},
      {"hang",
       "<xsl:value-of select='some $m in string-length() to 2000000000, $n in $m to 2000000000 satisfies $m + $n lt "
       "0'/>"},
      {"read", "<xsl:value-of select=\"doc('http://127.0.0.1:9/d.xml')\"/>"},
      {"stop", "<xsl:message terminate='yes'>no</xsl:message>"},
      {"text", "<xsl:value-of select=\"unparsed-text-available('http://127.0.0.1:9/t')\"/>"},
      {"write", "<xsl:try><xsl:result-document href='file://" + at("side.xml") +
                    "'><x/></xsl:result-document><xsl:catch/></xsl:try>"},
      {"zero", "<xsl:value-of select='1 idiv count(*)'/>"}};
  std::string templates = root_gets("1");
  for (const auto& [name, deed] : deeds) {
    put("store/" + name + ".xml", "<r><a>" + name + "</a></r>");
    templates += "\n<xsl:template match=\"a[. = '" + name + "']\"><xsl:copy-of select='.'/>" + deed + "</xsl:template>";
  }
  put_later("m/up.xsl", templates);

  EXPECT_THAT(sh("xsdlift migrate store --using m --out out --report r --transform-timeout 3").exits(1).out,
              StartsWith("7 files: 1 migrated (1 one-way), 6 failed"))
      << get("r");
  EXPECT_THAT(report("r")["fine.xml"]["warnings"], ElementsAre("store/fine.xml: noted"));
  EXPECT_EQ(error_of("hang.xml"), "m/up.xsl failed: Saxon did not answer in time; --transform-timeout gives it more");
  EXPECT_EQ(error_of("read.xml"), "m/up.xsl failed: http://127.0.0.1:9/d.xml: a stylesheet cannot reach the network");
  EXPECT_EQ(error_of("stop.xml"), "m/up.xsl:6 stopped: no");
  EXPECT_THAT(error_of("text.xml"), EndsWith("a stylesheet cannot reach the network"));
  EXPECT_THAT(error_of("write.xml"), EndsWith("side.xml: a stylesheet cannot write a file"));
  EXPECT_EQ(error_of("zero.xml"), "m/up.xsl:9 failed: Integer division by zero");
  EXPECT_FALSE(has("side.xml"));
}

TEST_F(Transformers, WithoutJavaTheMessageNamesThePackages) {
  put("d.xml", "<r/>");
  put_later("m/up.xsl", "<xsl:template match='r'><xsl:value-of select='nothing()'/></xsl:template>");
  const std::string advice = "; install the Debian packages libsaxonhe-java and default-jre-headless\n";
  EXPECT_EQ(
      sh("x=$(command -v xsdlift); PATH=/nowhere $x migrate d.xml --using m").exits(2).err,
      "xsdlift: m/up.xsl: XSLT 2.0 and 3.0 need Saxon: java: cannot start it: No such file or directory" + advice);
  EXPECT_EQ(sh("XSDLIFT_SAXON_JAR=no.jar xsdlift migrate d.xml --using m").exits(2).err,
            "xsdlift: m/up.xsl: XSLT 2.0 and 3.0 need Saxon: no.jar is missing" + advice);
  EXPECT_THAT(sh("xsdlift migrate d.xml --using m").exits(2).err,
              StartsWith("xsdlift: m/up.xsl:2: the stylesheet does not compile: "));
}

TEST_F(Transformers, ACommandIsCheckedLikeAStylesheet) {
  put("d.xml", "<r>\n  <a  >1</a><b>2</b></r>");
  const std::string up = "xsdlift migrate d.xml --using m --up-command 'sed \"s/<r>/<r v=\\\"1\\\">/; s/  >/>/";
  EXPECT_EQ(sh(up + "\"' --down-command 'sed \"s/ v=.1.//\"' --report r").out, "<r v=\"1\">\n  <a  >1</a><b>2</b></r>");
  EXPECT_EQ(statuses("r"), (Statuses{{"d.xml", "migrated exact"}}));
  EXPECT_THAT(sh(up + "; s/<b>2<.b>//\"'").exits(1).err, StartsWith("failed: d.xml:2: the element /r/b is lost;"));
  EXPECT_EQ(sh(up + "\"' --up m/up.xsl").exits(2).err, "xsdlift: --up and --up-command exclude each other\n");
}

TEST_F(Transformers, ACommandThatFailsOrHangsFailsOneDocument) {
  put("up.sh", R"(case $(cat) in
    *exit*) echo '<r v="1"/>'; echo first >&2; echo 'no luck' >&2; exit 3 ;;
    *flood*) yes ;;
    *hang*) sleep 600 & echo $! >sleeper; wait ;;
    *kill*) kill -9 $$ ;;
    *none*) ;;
    *text*) echo done ;;
    *) echo '<r v="1"><a>fine</a></r>'; echo careful >&2 ;;
  esac)");
  for (const std::string name : {"exit", "fine", "flood", "hang", "kill", "none", "text"})
    put("store/" + name + ".xml", "<r><a>" + name + "</a></r>");

  sh("xsdlift migrate store --using m --up-command '. ./up.sh' --transform-timeout 2 --max-size 1M --out out --report "
     "r")
      .exits(1);
  EXPECT_EQ(files("out"), (std::map<std::string, std::string>{{"fine.xml", "<r v=\"1\"><a>fine</a></r>"}}));
  EXPECT_THAT(report("r")["fine.xml"]["warnings"], ElementsAre("store/fine.xml: careful"));
  const std::string command = "the command '. ./up.sh' ";
  EXPECT_EQ(error_of("exit.xml"), command + "exited with 3: no luck");
  EXPECT_EQ(error_of("flood.xml"), command + "wrote more than 2097152 bytes");
  EXPECT_EQ(error_of("hang.xml"), command + "did not end in 2 s");
  EXPECT_EQ(error_of("kill.xml"), command + "was killed by signal 9");
  EXPECT_EQ(error_of("none.xml"), command + "gave no result");
  EXPECT_THAT(error_of("text.xml"), StartsWith("the result of " + command + "is not well-formed XML"));
  EXPECT_NE(sh("grep -qs 'State:.[RS]' /proc/$(<sleeper)/status").exit, 0);
}

TEST_F(Transformers, ADocumentThatHasOnlyTheNewNamespaceIsConvertedIfThatMakesItValid) {
  put("old.xsd", root_with(particles("a"), "", "targetNamespace='urn:1'"));
  put("new.xsd", root_with(particles("b"), "", "targetNamespace='urn:2'"));
  const std::string migrate = " | xsdlift migrate - --from old.xsd --to new.xsd --up-command 'sed s/a/b/' --allow-loss";
  EXPECT_EQ(sh("echo \"<n:r xmlns:n='urn:2'><a/></n:r>\"" + migrate).out, "<n:r xmlns:n='urn:2'><b/></n:r>\n");
  EXPECT_THAT(sh("echo \"<n:r xmlns:n='urn:2'><b>a</b></n:r>\"" + migrate).err, HasSubstr("1 current"));
}

}  // namespace
}  // namespace xsdlift
