#include "support/store.h"

namespace xsdlift {
namespace {

constexpr const char* kAlice = "store/users/sip:pump6@fire.example.org/user-profile-1.xml";
constexpr const char* kBob = "store/users/sip:pump7@fire.example.org/user-profile-1.xml";

class DocumentIdentity : public Stored {
 protected:
  DocumentIdentity() {
    put(kAlice, hard("recipient-empty"));
    put(kBob, hard("recipient-empty") + "\n");
  }

  void fill_in(const std::string& worksheet) const {
    sh("sed -i '/^User-Info-ID/s/,,/,00A1B2C3D4E5,/; /^uri-entry/s/,,/,sip:chief@x,/' " + worksheet);
  }

  void put_released(const std::string& name) const {
    put("w.csv", source_file("tests/fixtures/released/" + name));
    fill_in("w.csv");
  }

  bool is_filled(const std::string& path) const { return get(path).find("sip:chief@x") != std::string::npos; }
};

TEST_F(DocumentIdentity, EveryWayToADocumentGivesOneIdAndOneKey) {
  sh("ln -s store link");
  const std::string alice = kAlice;
  for (const std::string& way :
       {std::string("store"), std::string("link/users/*"), std::string("./store/users/../users/sip:pump6*/"), alice,
        at(alice), "- <" + alice, "- --stdin-path " + alice + " < <(cat " + alice + ")",
        "--files-from <(echo " + alice + ")", std::string("store --shard 1/1"), "store " + alice}) {
    sh("rm -f r w.csv; xsdlift migrate --dry-run --report r --worksheet w.csv " + way).exits(1);
    const report::Json line = report::Json::parse(split_lines(get("r")).at(0));
    EXPECT_EQ(line["id"], at(alice)) << way;
    EXPECT_EQ(line["missing"][0]["key"], at(alice)) << way;
    EXPECT_THAT(get("w.csv"), HasSubstr("uri-entry," + at(alice) + ",,1,")) << way;
  }
}

TEST_F(DocumentIdentity, AValueForOneUserNeverReachesAnother) {
  sh("cd store/users/sip:pump6*; xsdlift migrate . --dry-run --worksheet ../../../w.csv").exits(1);
  fill_in("w.csv");
  EXPECT_EQ(sh("cd store/users/sip:pump7*; xsdlift migrate . --in-place --values ../../../w.csv").exit, 1);
  EXPECT_EQ(sh("xsdlift migrate store/users/* --in-place --values w.csv").exit, 1);
  EXPECT_TRUE(is_filled(kAlice));
  EXPECT_FALSE(is_filled(kBob));
}

TEST_F(DocumentIdentity, APipedDocumentIsKnownByItsContent) {
  const auto piped = [&](const std::string& path, const std::string& flags) {
    return sh("cat " + path + " | xsdlift migrate - " + flags).exit;
  };
  EXPECT_EQ(piped(kAlice, "--dry-run --worksheet w.csv"), 1);
  fill_in("w.csv");
  EXPECT_EQ(piped(kAlice, "--values w.csv"), 0);
  EXPECT_EQ(piped(kBob, "--values w.csv"), 1);
}

TEST_F(DocumentIdentity, AReleasedWorksheetOfTheWholeStoreStillFillsItsDocument) {
  put_released("whole-store.csv");
  sh("xsdlift migrate store --in-place --values w.csv").exits(1);
  EXPECT_TRUE(is_filled(kAlice));
  EXPECT_FALSE(is_filled(kBob));
}

TEST_F(DocumentIdentity, AReleasedKeyThatCouldMeanTwoDocumentsIsRefused) {
  put_released("one-user.csv");
  for (const char* way : {"store/users/*", "store/users/sip:pump7*", "store/users/sip:pump6*/*"}) {
    const Ran ran = sh(std::string("xsdlift migrate --in-place --values w.csv ") + way);
    EXPECT_EQ(ran.exit, 1) << way;
    EXPECT_THAT(ran.err, HasSubstr("the row at w.csv:3 is refused, because its key 'user-profile-1.xml' could also"));
    EXPECT_FALSE(is_filled(kAlice) || is_filled(kBob));
  }

  EXPECT_EQ(sh("rm -r store/users/sip:pump7*; xsdlift migrate --in-place --values w.csv store/users/*").exit, 0);
  EXPECT_TRUE(is_filled(kAlice));
}

TEST_F(DocumentIdentity, ReportAndChangedListNameNoTwoDocumentsAlike) {
  sh("xsdlift migrate store/users/* --dry-run --report r --changed-list c.xml --set uri-entry=sip:a@x "
     "--set User-Info-ID=000000000000; exits 1 xsdlift migrate store --select c.xml --dry-run --report again");
  EXPECT_EQ(report("r").size(), 2U);
  EXPECT_EQ(report("again").size(), 2U);
}

TEST_F(DocumentIdentity, AShardHoldsTheSameDocumentsHoweverTheyAreReached) {
  for (int user = 0; user < 30; ++user) put("x/org.example.a/users/sip:" + std::to_string(user) + "@x/d", ue());
  const auto ids = [&](const std::string& way) {
    return sh("xsdlift migrate --dry-run --shard 2/3 --report - " + way + " | grep -o '\"id\":.*' | sort").out;
  };
  EXPECT_THAT(split_lines(ids("x")).size(), testing::AllOf(testing::Gt(0U), testing::Lt(30U)));
  EXPECT_EQ(ids("x/*/users/*"), ids("x"));
  EXPECT_EQ(ids("x/*/users/*/d"), ids("x"));
}

TEST_F(DocumentIdentity, EachFormOfXcapUriSelectsItsOneDocument) {
  for (const char* name : {"a.b/users/sip:c/d", "a.b/users/sip:c%2Fd@x/d", "a.b/global/g"})
    put(std::string("x/") + name, ue());
  const auto selected = [&](const std::string& uri) {
    put("l.xml", "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list><entry uri='" + uri +
                     "'/></list></resource-lists>");
    const Ran ran = sh("xsdlift migrate x --dry-run --select l.xml --report r");
    std::string names;
    for (const auto& [path, line] : report("r")) names += path + " ";
    return names + std::to_string(ran.exit);
  };
  EXPECT_EQ(selected("a.b/users/sip:c/"), "a.b/users/sip:c/d 0");
  EXPECT_EQ(selected("/xcap-root/a.b/global/g"), "a.b/global/g 0");
  EXPECT_EQ(selected("https://h/global/root/a.b/global/"), "a.b/global/g 0");
  EXPECT_EQ(selected("https://h/r/a.b/global/g/%7E%7E/x"), "a.b/global/g 0");
  EXPECT_EQ(selected("a.b/global/none"), "2");
}

}  // namespace
}  // namespace xsdlift
