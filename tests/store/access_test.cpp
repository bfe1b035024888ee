#include <unistd.h>

#include "support/store.h"

namespace xsdlift {
namespace {

class Rights : public Stored {
 protected:
  void SetUp() override {
    if (geteuid() != 0) GTEST_SKIP() << "acting as other users needs root";
    sh("chmod 755 .; cp \"$(command -v xsdlift)\" program");
    put("store/users/a/d.xml", ue());
  }

  Ran as(int user, const std::string& command, Caller caller = {}) const {
    const std::string id = std::to_string(user);
    return sh("setpriv --reuid " + id + " --regid " + id + " --clear-groups " + command, caller);
  }

  bool reads(int user, const std::string& path) const { return as(user, "cat " + path).exit == 0; }

  std::string access_in(const std::string& folder) const {
    return sh("cd " + folder + "; find . | sort | xargs getfacl -n; find . | sort | xargs getfattr -d").out;
  }
};

TEST_F(Rights, InPlaceAndUndoKeepOwnerModeAclAndAttributes) {
  put("store/users/a/plain.xml", ue());
  sh("chown -R 21:21 store; mkdir -m 777 work; cd store/users/a; setfattr -n user.etag -v 7 d.xml;"
     "setfacl -m u:22:r d.xml; chmod 440 d.xml; chmod 640 plain.xml; setfacl -d -m u:23:r .");
  const std::string before = access_in("store");

  EXPECT_EQ(as(21, "./program migrate store --in-place --journal work/j").exit, 0);
  EXPECT_EQ(get("store/users/a/d.xml"), migrated_ue());
  EXPECT_EQ(access_in("store"), before);
  EXPECT_FALSE(reads(23, "store/users/a/plain.xml"));
  EXPECT_FALSE(reads(22, "work/j"));

  EXPECT_EQ(as(21, "./program undo work/j").exit, 0);
  EXPECT_EQ(get("store/users/a/d.xml"), ue());
  EXPECT_EQ(access_in("store"), before);
}

TEST_F(Rights, ACopyByRootHasTheAccessOfTheStore) {
  sh("chown -R 21:22 store; chmod -R u=rwX,g=rX,o= store; setfacl -m g::-,u:23:r store/users/a/d.xml; chmod 550 "
     "store/users");
  EXPECT_EQ(sh("xsdlift migrate store --out out").exit, 0);
  EXPECT_EQ(access_in("out"), access_in("store"));
}

TEST_F(Rights, AClosedFolderAboveTheStoreClosesTheCopy) {
  sh("mkdir -m 700 closed; mv store closed; mkdir -m 755 there");
  sh("xsdlift migrate closed/store --out out; xsdlift migrate closed/store --out there;"
     "xsdlift migrate closed/store/users/a/d.xml --out single");
  for (const char* copy : {"out/users/a/d.xml", "there/users/a/d.xml", "single/d.xml"}) {
    EXPECT_EQ(get(copy), migrated_ue());
    EXPECT_FALSE(reads(21, copy)) << copy;
  }
}

TEST_F(Rights, ACopyThatCannotKeepItsGroupIsClosedToTheNewOne) {
  sh("chown 21:22 store/users/a/d.xml; chmod 640 store/users/a/d.xml; mkdir -m 777 work");
  EXPECT_EQ(as(21, "./program migrate store --out work/out").exit, 0);
  EXPECT_EQ(sh("stat -c '%a %u %g' work/out/users/a/d.xml").out, "600 21 21\n");
}

TEST_F(Rights, TheDryRunFailsWhatTheRealRunFails) {
  put("store/locked/d.xml", ue());
  put("store/users/a/foreign.xml", ue());
  put("store/users/a/unreadable.xml", ue());
  sh("chown -R 21:21 store; chmod 555 store/locked; cd store/users/a; chown 22 foreign.xml; chmod 666 foreign.xml;"
     "chmod 0 unreadable.xml; mkdir -m 777 ../../../work");

  const std::string command = "./program migrate store --in-place --journal work/j --report work/";
  EXPECT_EQ(as(21, command + "dry --dry-run").exit, 1);
  EXPECT_FALSE(has("work/j"));
  EXPECT_EQ(as(21, command + "real").exit, 1);
  EXPECT_EQ(get("work/dry"), get("work/real"));
  EXPECT_EQ(statuses("work/real"), (Statuses{{"locked/d.xml", "failed"},
                                             {"users/a/d.xml", "migrated exact"},
                                             {"users/a/foreign.xml", "failed"},
                                             {"users/a/unreadable.xml", "failed"}}));
  EXPECT_THAT(as(21, "./program migrate store --dry-run").exits(1).out,
              HasSubstr("Warning: --in-place would fail on 2 documents, such as store/locked/d.xml: cannot write in"));
}

TEST_F(Rights, AnOutputThatCannotBeMadeStopsBothRunsAtOnce) {
  sh("chown -R 21:21 store");
  for (const std::string flags : {"--in-place", "--in-place --dry-run", "--out out", "--out out --dry-run"}) {
    const Ran ran = as(21, "./program migrate store " + flags);
    EXPECT_EQ(ran.exit, 2) << flags;
    EXPECT_THAT(ran.err, testing::EndsWith("Permission denied\n"));
  }
  EXPECT_EQ(get("store/users/a/d.xml"), ue());
}

TEST_F(Rights, TheDryRunOfUndoForetellsARefusal) {
  sh("xsdlift migrate store --in-place --journal j; chown 21 j");
  const Ran dry = as(21, "./program undo j --dry-run");
  const Ran real = as(21, "./program undo j");
  EXPECT_EQ(dry.out, "Dry run: 0 files would be restored, 0 have their old bytes already, 1 would be left.\n");
  EXPECT_EQ(std::tie(dry.exit, dry.err), std::tie(real.exit, real.err));
}

}  // namespace
}  // namespace xsdlift
