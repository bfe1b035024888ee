#include "sample/random.h"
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
  sh(std::string("xsdlift migrate corpus/hard --out all") + kBothHalves).exits(1);
  EXPECT_EQ(files("all"), files("corpus/expected/hard"));
  EXPECT_EQ(
      sh("xmllint --noout --nonet --schema schemas/fixed/mcptt-user-profile.xsd all/recipient* && rm all/recipient* && "
         "xmllint --noout --nonet --schema schemas/fixed/mcptt-ue-config.xsd all/*")
          .exit,
      0);
}

TEST_F(Mcptt, TheAccountNamesTheExtensionThatMoves) {
  const std::string account = sh("xsdlift migrate corpus/r13 --dry-run | grep moved | cut -d: -f1-3").out;
  EXPECT_EQ(account, "  moved /mcptt-UE-configuration/{urn:example:fleet}vehicle among its siblings\n");
}

TEST_F(Mcptt, EachMemberGetsTheLowestFreeIndex) {
  const std::string text = ue();
  const size_t start = text.find("<MCPTT-Group-Priority>");
  const std::string members = text.substr(start, text.find("</Prioritized-MCPTT-Group>") - start);
  const auto member = [](const std::string& index) {
    return "<MCPTT-Group-Priority" + (index.empty() ? "" : " index=\"" + index + "\"") +
           "><MCPTT-Group-ID>sip:a@b</MCPTT-Group-ID><group-priority-hierarchy>1</group-priority-hierarchy>"
           "</MCPTT-Group-Priority>";
  };

  std::map<std::string, std::string> expected;
  for (uint64_t seed = 1; seed <= 100; ++seed) {
    sample::Random random(seed);
    std::vector<std::string> indexes(1 + random.below(20));
    for (std::string& each : indexes) {
      if (random.chance(seed % 3 * 30)) each = random.chance(80) ? std::to_string(random.below(15)) : "token";
    }

    std::string before;
    std::string after;
    int next = 0;
    for (const std::string& each : indexes) {
      while (each.empty() && std::ranges::count(indexes, std::to_string(++next)) > 0) continue;
      const std::string comment = random.chance(15) ? "<!--c-->" : "";
      before += comment + member(each);
      after += comment + member(each.empty() ? std::to_string(next) : each);
    }
    put("in/" + std::to_string(seed), replaced(text, members, before));
    expected[std::to_string(seed)] =
        replaced(replaced(text, members, after), "<Relayed-MCPTT-Group>", "<Relayed-MCPTT-Group index=\"1\">");
  }
  EXPECT_EQ(sh("xsdlift migrate in --out out").exit, 0);
  EXPECT_EQ(files("out"), expected);
}

TEST_F(Mcptt, StandardInputGoesToStandardOutput) {
  put("in", ue());
  EXPECT_EQ(sh("xsdlift migrate - <in").out, migrated_ue());
  const Ran waiting = sh("xsdlift migrate corpus/hard/recipient-prose-only.xml").exits(1);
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
  sh("xsdlift migrate in --reverse --out out --report r.jsonl").exits(1);
  EXPECT_EQ(statuses("r.jsonl"), (Statuses{{"none.xml", "migrated lossless"}, {"two.xml", "failed"}}));
  EXPECT_THAT(report("r.jsonl")["two.xml"]["error"].get<std::string>(),
              HasSubstr("/on-network/Relayed-MCPTT-Group[2] is lost"));
  EXPECT_THAT(report("r.jsonl")["none.xml"]["warnings"].dump(), HasSubstr("filler"));
  EXPECT_EQ(sh("xsdlift migrate in --reverse --allow-loss --out out --report r.jsonl").exit, 0);
  EXPECT_EQ(statuses("r.jsonl")["two.xml"], "migrated lossy");
  EXPECT_EQ(sh("xmllint --noout --nonet --schema schemas/r13/mcptt-ue-config.xsd out/*").exit, 0);
}

TEST_F(Mcptt, ReverseMovesExtensionsPastAComment) {
  const std::string asset = "<fleet:asset tag=\"R-0412\"/>";
  put("in.xml", replaced(migrated_ue(), asset, "<!-- assets --><fleet:asset/>" + asset));
  sh("xsdlift migrate in.xml --reverse --dry-run --report r.jsonl");
  EXPECT_EQ(statuses("r.jsonl"), (Statuses{{"in.xml", "migrated lossless"}}));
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
  sh("xsdlift migrate in --dry-run --report r.jsonl").exits(1);
  EXPECT_EQ(statuses("r.jsonl"), (Statuses{{"sealed", "failed"}, {"signed", "failed"}, {"signed-current", "current"}}));
  EXPECT_THAT(report("r.jsonl")["sealed"]["error"].dump(), HasSubstr("the content is encrypted"));
  EXPECT_THAT(report("r.jsonl")["signed"]["error"].dump(), HasSubstr("the document is signed"));
}

TEST_F(Mcptt, ValidateShowsTheLineAndWhatWasExpected) {
  const Ran ran = sh("xsdlift validate corpus/hard/recipient-uri-only.xml --format json");
  const report::Json document = ran.json()["documents"][0];
  EXPECT_EQ(ran.exit, 1);
  const std::string path = "/mcptt-user-profile/Common/PrivateCall/EmergencyCall/MCPTTPrivateRecipient";
  EXPECT_EQ(document["errors"][0],
            (report::Json{{"file", "corpus/hard/recipient-uri-only.xml"},
                          {"line", 18},
                          {"message", path + ": a child is missing: expected is 'ProSeUserID-entry'"},
                          {"source", "<MCPTTPrivateRecipient>"},
                          {"column", 9},
                          {"path", path},
                          {"clause", "cvc-complex-type.2.4"},
                          {"schema", {{"file", "builtin:/schemas/fixed/mcptt-user-profile.xsd"}, {"line", 150}}}}));
  EXPECT_EQ(document["note"], "the document is still Release 13; xsdlift migrate brings it up to date");
  const Ran warned = sh("xsdlift validate corpus/hard/relay-warnings.xml");
  EXPECT_EQ(warned.exit, 0);
  EXPECT_THAT(warned.out, testing::EndsWith("1 file: 1 valid, 0 invalid, 0 skipped; 4 warnings.\n"));
}

class ServerDemands : public Stored {
 protected:
  // The warnings about a valid document at this path, without their places.
  std::vector<std::string> warnings(const std::string& text, const std::string& path = "d.xml") const {
    put(path, text);
    const Ran ran = sh("xsdlift validate --format json " + path);
    EXPECT_EQ(ran.exit, 0) << ran.out;

    std::vector<std::string> found;
    const report::Json json = ran.json();
    for (const report::Json& each : json["documents"][0]["warnings"]) found.push_back(each["message"]);
    return found;
  }

  static std::string profile() { return source_file("corpus/expected/hard/recipient-uri-only.xml"); }
  static auto refused(const std::string& what, const std::string& clause) {
    return ElementsAre(testing::AllOf(testing::StartsWith(what), HasSubstr("TS 24.484 clause"), HasSubstr(clause)));
  }
};

TEST_F(ServerDemands, OfAUeConfiguration) {
  const auto with = [&](const std::string& from, const std::string& to) {
    return warnings(replaced(migrated_ue(), from, to));
  };
  const auto range = [&](const std::string& tac, const std::string& snr) {
    return with("</mcptt-UE-id>",
                "<IMEI-range><TAC>" + tac + "</TAC><SNR>" + snr + "</SNR></IMEI-range></mcptt-UE-id>");
  };
  EXPECT_THAT(range("35875810", "000001"), IsEmpty());
  EXPECT_THAT(with("gsma:imei:35875810-000000-0", "uuid:f81d4fae-7dec-11d0-a765-00a0c91e6bf6"), IsEmpty());

  EXPECT_THAT(range("3587581", "000001"), refused("the TAC '3587581'", "8.2.2.6"));
  EXPECT_THAT(range("35875810", "1"), refused("the SNR '1'", "8.2.2.6"));
  EXPECT_THAT(with("\"fire.example.org", "\"fire..org"), refused("the domain 'fire..org'", "8.2.2.6"));
  EXPECT_THAT(with("-000000-0", ""), refused("'urn:gsma:imei:35875810' is not an instance ID", "8.2.2.6"));
  EXPECT_THAT(with("N10>2", "N10>+5"), refused("Max-Simul-Call-N10 is +5", "8.2.2.6"));
  EXPECT_THAT(with(">7<", ">8<"), refused("group-priority-hierarchy is 8", "8.2.2.7"));
  EXPECT_THAT(with("sip:mayday", "mayday"), refused("the MCPTT-Group-ID 'mayday@", "8.2.2.6"));
  EXPECT_THAT(with(">true<", ">1<"), refused("IPv6Preferred is written 1", "8.2.2.6"));
}

TEST_F(ServerDemands, OfAUserProfile) {
  const auto with = [&](const std::string& from, const std::string& to) {
    return warnings(replaced(profile(), from, to));
  };
  EXPECT_THAT(warnings(profile()), IsEmpty());
  EXPECT_THAT(with(">000000000000<", "><"), refused("the User-Info-ID ''", "8.3.2.6"));
  EXPECT_THAT(with("<User-Info-ID>", "<DiscoveryGroupID>AB</DiscoveryGroupID><User-Info-ID>"),
              refused("the DiscoveryGroupID 'AB'", "8.3.2.6"));
  EXPECT_THAT(with("</MCPTT-group-call>", "<Priority>256</Priority></MCPTT-group-call>"),
              refused("Priority is 256", "8.3.2.6"));

  const std::string user = "org.3gpp.mcptt.user-profile/users/sip%3Apump4%40fire.example.org/";
  EXPECT_THAT(warnings(profile(), user + "mcptt-user-profile-1.xml"), IsEmpty());
  EXPECT_THAT(warnings(profile(), user + "mcptt-user-profile-2.xml"), refused("user-profile-index is 1", "8.3.2.8"));
  EXPECT_THAT(warnings(profile(), "users/sip:b@x/d.xml"), refused("XUI-URI is sip:pump4@", "8.3.2.6"));
}

TEST_F(ServerDemands, OnlyOneProfileOfAUserIsPreselected) {
  const std::string chosen = replaced(profile(), "<Common ", "<Pre-selected-indication/><Common ");
  put("s/users/sip:pump4@fire.example.org/a.xml", chosen);
  put("s/users/sip:b@x/a.xml", replace_all(chosen, "pump4@fire.example.org", "b@x"));
  EXPECT_EQ(sh("xsdlift migrate s --dry-run").err, "");

  put("s/users/sip:pump4@fire.example.org/b.xml", chosen);
  EXPECT_THAT(sh("xsdlift migrate s --dry-run").err, testing::ContainsRegex("b.xml:6: two profiles of sip:pump4@"));
}

TEST_F(ServerDemands, AnEmptyRecipientIsRightWhereTheUserChooses) {
  const std::string empty = replaced(profile(), "tel:+15550100", "");
  EXPECT_THAT(warnings(empty), ElementsAre(HasSubstr("reaches nobody")));
  EXPECT_THAT(warnings(replace_all(empty, "UsePreConfigured", "LocallyDetermined")), IsEmpty());
}

}  // namespace
}  // namespace xsdlift
