// The page and the report of a migration.
#include "support/store.h"

namespace xsdlift {
namespace {

class SigningOff : public Stored {
 protected:
  std::string sha256(const std::string& name) const { return sh("sha256sum <" + name).out.substr(0, 64); }
};

TEST_F(SigningOff, ThePageTiesTheRunToItsFilesAndSaysHowToUndoIt) {
  put("store/radio.xml", ue());
  put("store/profile.xml", hard("recipient-uri-only"));
  put("store/<img src=x>.xml", "<a");
  put("values.csv", "field,key,value\nUser-Info-ID,tel:+15550100,00000000AB02\n");
  sh("xsdlift migrate store --in-place --journal j --values values.csv --set User-Info-ID=00000000AB01 --report r "
     "--html page")
      .exits(1);

  const std::string page = get("page");
  for (const std::string& part : std::vector<std::string>{
           "Some files need attention.</strong> 3 files: 2 migrated (2 exact), 1 failed.",
           "<li>store/&lt;img src=x&gt;.xml:1: not well-formed XML",
           "&lt;Relayed-MCPTT-Group <ins>index=&quot;1&quot;</ins>&gt;",
           "<td>tel:+15550100</td><td><code>00000000AB02</code></td><td>1</td>",
           "<code>User-Info-ID=00000000AB01</code>", "<pre>xsdlift undo " + store::canonical_path(at("j")) + "</pre>",
           std::string("<dd>xsdlift ") + XSDLIFT_VERSION + "</dd>", sha256("r"), sha256("values.csv"),
           sha256("xslt/mcptt-ue-config/up.xsl"), sha256("schemas/r13/mcptt-user-profile.xsd")})
    EXPECT_THAT(page, HasSubstr(part));
  EXPECT_THAT(page, Not(testing::ContainsRegex("<(script|img|link)")));
}

TEST_F(SigningOff, APageReplacesOnlyAnEarlierPage) {
  put("d.xml", ue());
  put("index.html", "<!DOCTYPE html>\n<p>Mine</p>");
  EXPECT_EQ(
      sh("xsdlift migrate d.xml --dry-run --html index.html").exits(2).err,
      "xsdlift: index.html: the file is not overwritten, since it is not a page about a run; give another name\n");
  sh("xsdlift audit d.xml d.xml --html page && xsdlift migrate d.xml --dry-run --html page");
  EXPECT_THAT(get("page"), HasSubstr("<h1>Dry run of a migration</h1>"));
}

TEST_F(SigningOff, ARunThatExaminedNothingIsNotComplete) {
  put("store/other.xml", "<other/>");
  sh("xsdlift migrate store --dry-run --html page").exits(2);
  EXPECT_THAT(get("page"), HasSubstr("<strong>Not complete.</strong>"));
}

TEST_F(SigningOff, TheHashesAreThoseOfTheStoredBytesAndADryRunPredictsThem) {
  put("store/radio.xml", ue());
  put("store/waits.xml", hard("recipient-uri-only"));
  put("store/large", std::string(9000, 'x'));
  sh("gzip -k store/radio.xml && cp -r store before");
  for (const char* flags : {"--dry-run --report dry", "--report real"})
    sh(std::string("xsdlift migrate store --in-place --journal j --max-size 8K ") + flags).exits(1);

  EXPECT_EQ(get("dry"), get("real"));
  ASSERT_EQ(report("real").size(), 4U);
  for (const auto& [path, line] : report("real")) {
    EXPECT_EQ(line["sha256_before"], sha256("before/" + path)) << path;
    EXPECT_EQ(line["sha256_after"], sha256("store/" + path)) << path;
  }
}

TEST_F(SigningOff, AValueThatAStylesheetTakesAsAParameterIsSuppliedToo) {
  put_migration(
      "m",
      "<xsl:param name='site'/><xsl:param name='unused'/><xsl:template match='/r'><r v='{$site}'/></xsl:template>");
  put("d.xml", "<r/>");
  EXPECT_EQ(sh("xsdlift migrate d.xml --using m --set site=north --set unused=south --dry-run --report -")
                .json()["supplied"]
                .dump(),
            R"([{"field":"site","key":null,"value":"north"}])");
}

}  // namespace
}  // namespace xsdlift
