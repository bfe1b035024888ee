#include "support/store.h"

namespace xsdlift {
namespace {

using Mcptt = Stored;

constexpr const char* kBothHalves = " --set User-Info-ID=000000000000 --set uri-entry=sip:control@fire.example.org";

TEST_F(Mcptt, TheCorpusGivesItsExpectedOutputAndASecondRunChangesNothing) {
  const Ran ran = sh("xsdlift migrate corpus/r13 --out once");
  EXPECT_EQ(ran.exit, 0);
  EXPECT_EQ(ran.out, "8 files: 3 migrated (2 exact, 1 lossless), 3 current, 2 skipped.\nThe result is in once.\n");
  EXPECT_EQ(files("once"), files("corpus/expected/r13"));
  EXPECT_EQ(sh("xsdlift migrate once --out twice").out,
            "8 files: 0 migrated, 6 current, 2 skipped.\nThe result is in twice.\n");
  EXPECT_EQ(files("twice"), files("once"));
}

TEST_F(Mcptt, EachHardCaseGetsItsStatus) {
  EXPECT_EQ(sh("xsdlift migrate corpus/hard --out out --report r.jsonl").exit, 1);
  EXPECT_EQ(statuses("r.jsonl"), (Statuses{{"damaged.xml", "failed"},
                                           {"filler.xml", "migrated exact"},
                                           {"incurable.xml", "failed"},
                                           {"leading-extensions.xml", "migrated lossless"},
                                           {"neither-version.xml", "migrated one-way"},
                                           {"recipient-empty.xml", "needs-input"},
                                           {"recipient-extension-only.xml", "needs-input"},
                                           {"recipient-prose-only.xml", "needs-input"},
                                           {"recipient-reversed.xml", "migrated one-way"},
                                           {"recipient-uri-only.xml", "needs-input"},
                                           {"relay-warnings.xml", "current"},
                                           {"some-indexes.xml", "migrated one-way"}}));
  EXPECT_EQ(files("out").size(), 6U);
  sh(std::string("xsdlift migrate corpus/hard --out all") + kBothHalves);
  EXPECT_EQ(files("all"), files("corpus/expected/hard"));
  EXPECT_EQ(
      sh("xmllint --noout --nonet --schema schemas/fixed/mcptt-user-profile.xsd all/recipient* && rm all/recipient* && "
         "xmllint --noout --nonet --schema schemas/fixed/mcptt-ue-config.xsd all/*")
          .exit,
      0);
}

TEST_F(Mcptt, StandardInputGoesToStandardOutput) {
  put("in", ue());
  EXPECT_EQ(sh("xsdlift migrate - <in").out, migrated_ue());
  const Ran waiting = sh("xsdlift migrate corpus/hard/recipient-prose-only.xml");
  EXPECT_EQ(waiting.out, "");
  EXPECT_THAT(waiting.err,
              testing::StartsWith(
                  "needs-input: corpus/hard/recipient-prose-only.xml:18: needs the uri-entry for '00A1B2C3D4E5'; "
                  "supply it with --set uri-entry=VALUE, or with --worksheet and --values\n"));
}

TEST_F(Mcptt, TheStylesheetsRunInXsltproc) {
  put("in.xml", ue());
  put("expected.xml", migrated_ue());
  EXPECT_EQ(sh("diff <(xsltproc xslt/mcptt-ue-config/up.xsl in.xml | xmllint --noblanks --c14n -) <(xmllint --noblanks "
               "--c14n expected.xml)")
                .exit,
            0);
  const std::string run = " xslt/mcptt-user-profile/up.xsl corpus/hard/recipient-uri-only.xml";
  EXPECT_NE(sh("xsltproc" + run).exit, 0);
  EXPECT_EQ(sh("xsltproc --stringparam User-Info-ID 000000000000" + run +
               " | xmllint --noout --nonet --schema schemas/fixed/mcptt-user-profile.xsd -")
                .exit,
            0);
}

TEST_F(Mcptt, ReverseRefusesLossAndReportsFiller) {
  const std::string text = migrated_ue();
  const std::string group =
      text.substr(text.find("<Relayed-MCPTT-Group"), text.find("</on-network>") - text.find("<Relayed-MCPTT-Group"));
  put("in/two.xml", replaced(text, group, group + replaced(group, "\"1\"", "\"2\"")));
  put("in/none.xml", replaced(replaced(text, group, ""), "<anyExt/>", ""));
  sh("xsdlift migrate in --reverse --out out --report r.jsonl");
  EXPECT_EQ(statuses("r.jsonl"), (Statuses{{"none.xml", "migrated lossless"}, {"two.xml", "failed"}}));
  EXPECT_THAT(report("r.jsonl")["two.xml"]["error"].get<std::string>(),
              HasSubstr("/on-network/Relayed-MCPTT-Group[2] is lost"));
  EXPECT_THAT(report("r.jsonl")["none.xml"]["warnings"].dump(), HasSubstr("filler"));
  EXPECT_EQ(sh("xsdlift migrate in --reverse --allow-loss --out out --report r.jsonl").exit, 0);
  EXPECT_EQ(statuses("r.jsonl")["two.xml"], "migrated lossy");
  EXPECT_EQ(sh("xmllint --noout --nonet --schema schemas/r13/mcptt-ue-config.xsd out/*").exit, 0);
}

TEST_F(Mcptt, ValuesThatLibxml2RefusesByMistakePassUnchanged) {
  const auto edited = [](const std::string& text) {
    return replaced(replaced(text, "sip:mayday@fire.example.org", "sip:u@[2001:db8::1]:5060"), ">7<",
                    "> 123456789012345678901234567890 <");
  };
  put("in.xml", edited(ue()));
  EXPECT_EQ(sh("xsdlift migrate in.xml").out, edited(migrated_ue()));
  EXPECT_EQ(sh("xsdlift validate in.xml").exit, 0);
}

TEST_F(Mcptt, EncryptedAndSignedDocumentsFail) {
  const std::string signature = "<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'/>";
  put("in/signed", replaced(ue(), "<fleet:asset tag=\"R-0412\"/>", signature));
  put("in/signed-current", replaced(migrated_ue(), "<fleet:asset tag=\"R-0412\"/>", signature));
  put("in/sealed", "<EncryptedData xmlns='http://www.w3.org/2001/04/xmlenc#'/>");
  sh("xsdlift migrate in --dry-run --report r.jsonl");
  EXPECT_EQ(statuses("r.jsonl"), (Statuses{{"sealed", "failed"}, {"signed", "failed"}, {"signed-current", "current"}}));
  EXPECT_THAT(report("r.jsonl")["sealed"]["error"].dump(), HasSubstr("the content is encrypted"));
  EXPECT_THAT(report("r.jsonl")["signed"]["error"].dump(), HasSubstr("the document is signed"));
}

TEST_F(Mcptt, ValidateShowsTheLineAndWhatWasExpected) {
  const Ran ran = sh("xsdlift validate corpus/hard/recipient-uri-only.xml --format json");
  const Json document = ran.json()["documents"][0];
  EXPECT_EQ(ran.exit, 1);
  EXPECT_EQ(document["errors"][0].dump(),
            R"({"file":"corpus/hard/recipient-uri-only.xml","line":18,"message":"Element 'MCPTTPrivateRecipient': )"
            R"(Missing child element(s). Expected is ProSeUserID-entry.","source":"<MCPTTPrivateRecipient>"})");
  EXPECT_EQ(document["note"], "the document is still Release 13; xsdlift migrate brings it up to date");
  const Ran warned = sh("xsdlift validate corpus/hard/relay-warnings.xml");
  EXPECT_EQ(warned.exit, 0);
  EXPECT_THAT(warned.out, testing::EndsWith("1 file: 1 valid, 0 invalid, 0 skipped; 4 warnings.\n"));
}

}  // namespace
}  // namespace xsdlift
