#include "support/store.h"
#include "xml/encoding.h"

namespace xsdlift {
namespace {

class Batch : public Stored {
 protected:
  std::string profile_for(const std::string& uri) const {
    return replace_all(replace_all(hard("recipient-uri-only"), "sip:control@fire.example.org", uri), "tel:+15550100",
                       uri);
  }

  Ran migrate_with(const std::string& worksheet, Caller caller = {}) const {
    put("p.xml", profile_for("sip:a@x"));
    put("w.csv", worksheet);
    return sh("xsdlift migrate p.xml --values w.csv", caller);
  }
};

TEST_F(Batch, TheWorksheetHasOneRowForEachValueAndNoFormula) {
  for (int number = 0; number < 9; ++number)
    put("in/" + std::to_string(number), profile_for(number % 3 == 0 ? "=cmd()" : "sip:a@x"));
  EXPECT_EQ(sh("xsdlift migrate in --dry-run --worksheet w.csv").exit, 1);
  EXPECT_EQ(replace_all(get("w.csv"), "\r\n", "\n"),
            "field,key,value,documents,example\nUser-Info-ID,'=cmd(),,3,0\nUser-Info-ID,sip:a@x,,6,1\n");
  put("w.csv", replace_all(get("w.csv"), ",,", ",00A1B2C3D4E5,"));
  EXPECT_EQ(sh("xsdlift migrate in --out out --values w.csv").exit, 0);
  EXPECT_THAT(get("out/0"), HasSubstr("          <ProSeUserID-entry index=\"1\">\n            "
                                      "<User-Info-ID>00A1B2C3D4E5</User-Info-ID>\n          </ProSeUserID-entry>\n"));
}

TEST_F(Batch, AWorksheetComesBackInManyForms) {
  const std::string plain = "field,key,value,documents,example\nUser-Info-ID,sip:a@x,00A1B2C3D4E5,1,p.xml\n";
  const std::string expected = migrate_with(plain).out;
  EXPECT_THAT(expected, HasSubstr("00A1B2C3D4E5"));
  for (const std::string& form :
       {"\xEF\xBB\xBF" + plain, xml::encode(replace_all(plain, ",", "\t"), {"UTF-16LE", "\xFF\xFE"}, ""),
        replace_all(plain, ",", ";"), "Missing values,,\r\n,,\r\n" + replace_all(plain, "\n", "\r\n,,\r\n"),
        std::string("VALUE,Key,Field\n\"00A1B2C3D4E5\",sip:a@x,user-info-id")}) {
    EXPECT_EQ(migrate_with(form).out, expected) << form;
  }
}

TEST_F(Batch, DamagedConflictingAndUnusedRowsAreNamed) {
  const std::string start = "field,key,value\nUser-Info-ID,sip:a@x,";
  const std::string advice = ": format the column as text, and enter it again\n";
  EXPECT_EQ(migrate_with(start + "1234").exits(2).err,
            "xsdlift: w.csv:2: '1234' is not a valid User-Info-ID: expected is 12 hex digits; a spreadsheet may have "
            "dropped leading zeros" +
                advice);
  EXPECT_THAT(migrate_with(start + "1.23457E+11").exits(2).err,
              testing::EndsWith("a spreadsheet turned it into scientific notation" + advice));
  EXPECT_THAT(migrate_with(start + "000000000001\nUser-Info-ID,sip:a@x,000000000002").exits(2).err,
              testing::StartsWith("xsdlift: w.csv:3: conflicting rows"));
  const Ran unused = migrate_with(start + "000000000001\nUser-Info-ID,sip:b@x,000000000002");
  EXPECT_EQ(unused.exit, 0);
  EXPECT_THAT(unused.err, testing::StartsWith(
                              "w.csv:3: warning: unused row: no document asks for the User-Info-ID of 'sip:b@x'\n"));
}

TEST_F(Batch, AResourceListSelectsAndTheChangedListSelectsTheSame) {
  for (const char* name :
       {"auid/users/sip:a@x/one", "auid/users/sip%3Ab%40x/two", "auid/users/sip:c@x/three", "auid/global/four.xml"})
    put(std::string("in/") + name, ue());
  put("list.xml",
      "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list><entry uri='auid/users/sip%3Aa%40x/'/>\n"
      "<list><entry uri='auid/users/sip:b@x/two'/>\n<entry uri='auid/none'/></list></list></resource-lists>");
  const Ran ran = sh("xsdlift migrate in --dry-run --select list.xml --changed-list changed.xml --report r.jsonl");
  const Statuses expected{{"auid/users/sip%3Ab%40x/two", "migrated exact"},
                          {"auid/users/sip:a@x/one", "migrated exact"}};
  EXPECT_EQ(statuses("r.jsonl"), expected);
  EXPECT_THAT(ran.err, testing::MatchesRegex("list.xml:3: warning: .*auid/none.*\n"));
  EXPECT_EQ(sh("xsdlift migrate in --dry-run --select changed.xml --report r.jsonl").err, "");
  EXPECT_EQ(statuses("r.jsonl"), expected);
}

TEST_F(Batch, JobsShardsAndListsGiveTheSameResults) {
  fill("in", 200);
  sh("xsdlift migrate in --dry-run --jobs 1 --report one; xsdlift migrate in --dry-run --jobs 5 --report five;"
     "find in -type f -printf '%p \\r\\n' | xsdlift migrate in --files-from - --dry-run --report listed;"
     "for k in 1 2 3; do xsdlift migrate in --dry-run --shard $k/3 --report shard$k; done");
  EXPECT_EQ(report("one").size(), 200U);
  EXPECT_EQ(get("five"), get("one"));
  EXPECT_EQ(report("listed"), report("one"));
  EXPECT_EQ(sh("sort shard? | cmp - <(sort one)").exit, 0);
  EXPECT_GT(report("shard2").size(), 40U);
}

TEST_F(Batch, OutputsThatWouldCollideAreRefusedUpFront) {
  put("a/d", ue());
  put("b/d", ue());
  EXPECT_THAT(sh("xsdlift migrate a --out a/new").exits(2).err, HasSubstr("--out lies inside the input a"));
  EXPECT_THAT(sh("xsdlift migrate a b --out out").exits(2).err, HasSubstr("another input has the same output path"));
  EXPECT_FALSE(has("a/new") || has("out"));
}

TEST_F(Batch, OneBadFileNeverStopsTheRest) {
  put("in/good", ue());
  put("in/picture.png", "\x89PNG\r\n");
  put("in/cut", ue().substr(0, 300));
  put("in/huge.xml", "<r>");
  sh("truncate -s 65M in/huge.xml; mkfifo in/pipe; xsdlift migrate in --out out --report r.jsonl").exits(1);
  EXPECT_EQ(statuses("r.jsonl"), (Statuses{{"cut", "failed"},
                                           {"good", "migrated exact"},
                                           {"huge.xml", "failed"},
                                           {"picture.png", "skipped"},
                                           {"pipe", "skipped"}}));
  EXPECT_THAT(report("r.jsonl")["huge.xml"]["error"].dump(), HasSubstr("64 MB"));
  EXPECT_EQ(files("out").size(), 2U);
}

TEST_F(Batch, TheDiffOfADryRunAppliesWithPatch) {
  sh("cp -rL corpus/r13 store; xsdlift migrate store --dry-run --diff | patch -s -p1 -d store");
  EXPECT_EQ(files("store"), files("corpus/expected/r13"));
}

}  // namespace
}  // namespace xsdlift
