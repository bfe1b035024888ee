#include "store/locks.h"
#include "store/replace.h"
#include "support/store.h"

namespace xsdlift {
namespace {

class InPlace : public Stored {
 protected:
  // Sends the signal once the journal has grown past `bytes`, so that it lands in the middle of the run.
  Ran stop(const std::string& signal, int bytes) const {
    return sh(
        "set -m; xsdlift migrate store --in-place --journal j --jobs 2 & run=$!\n"
        "while kill -0 $run 2>/dev/null && (( $(stat -c %s j 2>/dev/null || echo 0) < " +
        std::to_string(bytes) +
        " )); do :; done\n"
        "kill -" +
        signal + " $run; wait $run");
  }

  // Every file must be one of the two versions.
  size_t count_migrated() const {
    const std::array<std::string, 2> versions{ue(), migrated_ue()};
    size_t count = 0;
    for (const auto& [name, text] : files("store")) {
      if (name.find(".xsdlift") != std::string::npos) continue;
      EXPECT_TRUE(text == versions[0] || text == versions[1]) << name;
      count += text == versions[1] ? 1 : 0;
    }
    return count;
  }
};

TEST_F(InPlace, KeepsModeAndOwnerAndUndoRestoresEveryByte) {
  sh("cp -rL corpus/r13 store; chmod -R u=rwX,g=rX,o= store; ((EUID)) || chown -R 12:34 store");
  const std::string listing = "find store -type f -printf '%p %m %U %G\\n' | sort";
  const std::string before = sh(listing).out;
  EXPECT_EQ(sh("xsdlift migrate store --in-place --journal j").exit, 0);
  EXPECT_EQ(files("store"), files("corpus/expected/r13"));
  EXPECT_EQ(sh(listing).out, before);
  EXPECT_EQ(sh("xsdlift undo j").out, "3 files restored, 0 had their old bytes already, 0 left as they are.\n");
  EXPECT_EQ(files("store"), files("corpus/r13"));
  EXPECT_EQ(sh(listing).out, before);
}

TEST_F(InPlace, AfterKillsEachFileIsWholeAndARerunFinishes) {
  fill("store", 3000);
  const auto original = files("store");
  for (const int bytes : {20'000, 300'000, 700'000}) {
    ASSERT_EQ(stop("KILL", bytes).exit, 137);
    ASSERT_LT(count_migrated(), 3000U);
  }
  EXPECT_EQ(sh("xsdlift migrate store --in-place --journal j").exit, 0);
  EXPECT_EQ(count_migrated(), 3000U);
  EXPECT_EQ(files("store").size(), 3000U);
  EXPECT_EQ(sh("xsdlift undo j").exit, 0);
  EXPECT_EQ(files("store"), original);
}

TEST_F(InPlace, AnInterruptStopsWithASummary) {
  fill("store", 3000);
  const Ran ran = stop("INT", 20'000);
  EXPECT_EQ(ran.exit, 130);
  EXPECT_THAT(ran.out, HasSubstr(std::to_string(count_migrated()) + " migrated"));
  EXPECT_THAT(ran.out, HasSubstr("Interrupted. Every file is whole; run the same command again to finish.\n"));
  EXPECT_EQ(files("store").size(), 3000U);
}

TEST_F(InPlace, AWriteFailureLeavesFilesWholeAndUndoable) {
  fill("store", 40);
  const auto original = files("store");
  const Ran ran =
      sh("(ulimit -f 16; xsdlift migrate store --in-place --journal j --jobs 1) 2>&1 | cat; exit ${PIPESTATUS[0]}");
  EXPECT_EQ(ran.exit, 2);
  EXPECT_THAT(ran.out, HasSubstr("j: cannot write: File too large; without a journal, nothing more is replaced"));
  EXPECT_THAT(count_migrated(), testing::AllOf(testing::Gt(0U), testing::Lt(40U)));
  EXPECT_EQ(sh("xsdlift undo j").exit, 0);
  EXPECT_EQ(files("store"), original);
}

TEST_F(InPlace, UndoGoesFileByFileWhereAGroupDoesNotFit) {
  fill("store", 80);
  const auto original = files("store");
  EXPECT_EQ(sh("xsdlift migrate store --in-place --journal j && ulimit -n 40 && xsdlift undo j").exit, 0);
  EXPECT_EQ(files("store"), original);
}

TEST_F(InPlace, TakesFewerThreadsWhereDescriptorsAreScarce) {
  fill("store", 200);
  const Ran ran = sh("ulimit -n 32 && xsdlift migrate store --in-place --journal j --jobs 64");
  EXPECT_EQ(ran.exit, 0) << ran.err;
  for (const auto& [path, bytes] : files("store")) EXPECT_EQ(bytes, migrated_ue()) << path;
}

TEST_F(InPlace, UndoTakesTheWholeRecordsOfACutOffJournal) {
  fill("store", 3);
  sh("xsdlift migrate store --in-place --journal j --jobs 1; truncate -s -100 j");
  const Ran ran = sh("xsdlift undo j");
  EXPECT_EQ(ran.err, "j: warning: the journal is cut off; its whole records are undone\n");
  EXPECT_EQ(count_migrated(), 1U);
}

TEST_F(InPlace, AJournalOfFormatVersionOneIsUndone) {
  put("store/d", "after");
  const std::string body = at("store") + "\nd\nbefore\n";
  const std::string head = "file " + std::to_string(at("store").size()) + " 1 6 5 " +
                           std::to_string(stable_hash("after")) + " " + std::to_string(stable_hash(body));
  EXPECT_EQ(stable_hash("a"), 0xAF63DC4C8601EC8CU);
  put("j", "xsdlift journal 1\n" + head + " " + std::to_string(stable_hash(head)) + "\n" + body);
  EXPECT_EQ(sh("xsdlift undo j").exit, 0);
  EXPECT_EQ(get("store/d"), "before");
}

TEST_F(InPlace, AFileThatChangedMeanwhileIsNotOverwritten) {
  put("store/d", "edited by someone else");
  store::Replacement job{{at("store"), "d"}, "d", "as it was read", "migrated"};
  store::replace_files(std::array{&job});
  EXPECT_THAT(job.error, HasSubstr("the file changed since it was read, and is not overwritten"));
  EXPECT_EQ(files("store"), (std::map<std::string, std::string>{{"d", "edited by someone else"}}));
  put("store/d", ue());
  EXPECT_EQ(sh("xsdlift migrate store --in-place --journal j && echo >>store/d && xsdlift undo j").exit, 1);
  EXPECT_EQ(get("store/d"), migrated_ue() + "\n");
}

TEST_F(InPlace, TwoRunsOnOneStoreCannotCollide) {
  fill("store", 2);
  store::FolderLocks lock;
  lock.take(at("store"), false);
  for (const char* folder : {"store", "store/0"}) {
    EXPECT_THAT(sh(std::string("xsdlift migrate --in-place --journal j ") + folder).exits(2).err,
                HasSubstr("the store is locked by another in-place run or undo"));
  }
  EXPECT_EQ(count_migrated(), 0U);
}

TEST_F(InPlace, LinksNeverLeadAWriteOutside) {
  put("outside/d", ue());
  fill("store", 1);
  sh("ln -s ../outside/d store/file; ln -s ../outside store/folder; xsdlift migrate store --in-place --journal j");
  EXPECT_EQ(sh("mkdir out; ln -s ../outside out/0; xsdlift migrate store --out out").exit, 1);
  EXPECT_EQ(files("outside"), (std::map<std::string, std::string>{{"d", ue()}}));
}

}  // namespace
}  // namespace xsdlift
