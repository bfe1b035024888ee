// A run is traced once, to count its file-system calls. It is then repeated with each of those calls failing in turn.
#include <fmt/format.h>

#include <linux/magic.h>
#include <sys/vfs.h>

#include <regex>

#include "support/store.h"

namespace xsdlift {
namespace {

using Files = std::map<std::string, std::string>;

// LeakSanitizer cannot work under a tracer.
constexpr const char* kTrace = "ASAN_OPTIONS=detect_leaks=0 strace -qq -y -o trace";
constexpr const char* kMigrate = "xsdlift migrate store --in-place --journal new/j --jobs 1 --report r --using m";

struct SystemCall {
  std::string name;
  int number = 0;  // Among the calls of that name.
  std::string line;

  std::string failing(const std::string& how) const {
    return fmt::format("{} -e trace={} -e inject={}:{}:when={} ", kTrace, name, name, how, number);
  }
};

class Faults : public Stored {
 protected:
  Faults() {
    put_migration("m", "<xsl:template match='r'><r v='2'><xsl:apply-templates/></r></xsl:template>");
    for (const auto& [name, text] : old_) put("original/" + name, text);
    sh("chmod 640 original/one.xml; chmod 604 original/sub/two.xml; setfattr -n user.etag -v 7 original/one.xml;"
       "setfacl -m u:12:r original/one.xml; setfacl -d -m u:13:r original/sub");
    reset();
    access_ = access();
  }

  void reset() const { sh("rm -rf store new r out; cp -a original store"); }

  std::string access() const {
    return sh("cd store; getfacl -n one.xml sub/two.xml; getfattr -d one.xml sub/two.xml").out;
  }

  // Those from the first that touches the test's own files. The earlier ones load the program.
  std::vector<SystemCall> calls_of(const std::string& command) const {
    const Ran ran = sh(fmt::format("{} -e trace=%file,%desc {}", kTrace, command));
    EXPECT_EQ(ran.exit, 0) << ran.err;

    std::vector<SystemCall> calls;
    std::map<std::string, int> counts;
    const std::regex own_file("[\"/](store|new|out)[\"/>]");
    const std::string trace = get("trace");
    for (const std::string_view text : split_lines(trace)) {
      const std::string line(text);
      const std::string name = line.substr(0, line.find('('));
      const int number = ++counts[name];
      const bool is_ours = name != "execve" && (!calls.empty() || std::regex_search(line, own_file));
      const bool is_about_files =
          name != "mmap" && !name.starts_with("pipe") && line.find("<pipe:") == std::string::npos;
      if (is_ours && is_about_files) calls.push_back({name, number, line});
    }
    return calls;
  }

  Files documents(const std::string& folder = "store") const {
    Files found = files(folder);
    std::erase_if(found, [](const auto& file) { return file.first.find(".xsdlift-") != std::string::npos; });
    return found;
  }

  void expect_whole_documents() const {
    const Files found = documents();
    ASSERT_EQ(found.size(), old_.size());
    for (const auto& [name, text] : found) EXPECT_THAT(text, testing::AnyOf(old_.at(name), new_.at(name)));
    EXPECT_EQ(access(), access_);
  }

  void expect_undo_restores() const {
    if (has("new/j")) {
      EXPECT_EQ(sh("xsdlift undo new/j").exit, 0);
    }
    EXPECT_EQ(documents(), old_);
  }

  const Files old_{{"one.xml", "<r><a>1</a></r>\n"}, {"sub/two.xml", "<r><b>2</b></r>\n"}};
  const Files new_{{"one.xml", "<r v=\"2\"><a>1</a></r>\n"}, {"sub/two.xml", "<r v=\"2\"><b>2</b></r>\n"}};
  std::string access_;
};

TEST_F(Faults, EachCallOfAnInPlaceRunMayFail) {
  const std::vector<SystemCall> calls = calls_of(kMigrate);
  ASSERT_GT(calls.size(), 80U);

  for (const SystemCall& call : calls) {
    SCOPED_TRACE(call.line);
    reset();
    const Ran ran = sh(call.failing("error=EIO") + kMigrate);
    ASSERT_LE(ran.exit, 2) << ran.err;
    expect_whole_documents();
    if (ran.exit == 0) {
      EXPECT_EQ(documents(), new_);
    }
    if (ran.exit == 0) {
      EXPECT_EQ(report("r").size(), 2U);
    }

    const bool is_essential = call.name.ends_with("sync") || call.name == "write" || call.name == "getdents64";
    const bool is_tried_again = call.name == "write" && call.line.find(".xsdlift-") != std::string::npos;
    if (is_essential && !is_tried_again) {
      EXPECT_NE(ran.exit, 0);
    }
    expect_undo_restores();
  }
}

TEST_F(Faults, AGroupIsFlushedAsOneAndFileByFileIfThatFails) {
  struct statfs system {};
  ASSERT_EQ(statfs(folder().c_str(), &system), 0);
  if (system.f_type != EXT4_SUPER_MAGIC && system.f_type != TMPFS_MAGIC) GTEST_SKIP() << "needs ext4 or tmpfs";

  // Groups grow by one, so the last 8 of 36 files are the first group that is large enough.
  const std::string add_files = "for n in {10..43}; do cp store/one.xml store/sub/$n.xml; done;";
  const auto steps = [&](const std::string& faults) {
    reset();
    const Ran ran = sh(
        fmt::format("{} {} -e trace=fsync,syncfs,sync_file_range,/rename {} {}", add_files, kTrace, faults, kMigrate));
    const Ran calls = sh("grep /store trace | grep -oE '^(fsync|syncfs|rename)' | sed -n '/syncfs/,$p' | uniq -c");
    return fmt::format("exit {}: {}", ran.exit, collapse(calls.out));
  };

  EXPECT_EQ(steps(""), "exit 0: 1 syncfs 8 rename 1 syncfs");
  EXPECT_EQ(steps("-e inject=syncfs:error=EIO"), "exit 0: 1 syncfs 8 fsync 8 rename 1 syncfs 8 fsync");
  EXPECT_EQ(steps("-e inject=sync_file_range:error=EIO:when=29"), "exit 1: 1 syncfs 7 rename 7 fsync");
  EXPECT_EQ(sh("grep -rL 'v=' store | wc -l").out, "1\n");
}

TEST_F(Faults, EachCallOfAnUndoMayFail) {
  sh(std::string(kMigrate) + "; cp -a store migrated");
  const std::vector<SystemCall> calls = calls_of("xsdlift undo new/j");
  ASSERT_GT(calls.size(), 50U);

  for (const SystemCall& call : calls) {
    SCOPED_TRACE(call.line);
    const Ran ran = sh("rm -r store; cp -a migrated store;" + call.failing("error=EIO") + "xsdlift undo new/j");
    ASSERT_LE(ran.exit, 2) << ran.err;
    expect_whole_documents();
    if (ran.exit == 0) {
      EXPECT_EQ(documents(), old_);
    }
    if (call.name == "fsync") {
      EXPECT_NE(ran.exit, 0);
    }
    expect_undo_restores();
  }
}

TEST_F(Faults, ARunMayBeKilledBeforeEachChange) {
  const std::regex changes("write|fsync|fdatasync|ftruncate|rename.*|fchmod|fchown|fsetxattr|mkdir");
  for (const SystemCall& call : calls_of(kMigrate)) {
    if (!std::regex_match(call.name, changes)) continue;
    SCOPED_TRACE(call.line);
    reset();
    ASSERT_EQ(sh(call.failing("signal=KILL") + kMigrate).exit, 137);
    expect_whole_documents();

    EXPECT_EQ(sh(kMigrate).exit, 0);
    EXPECT_EQ(files("store"), new_);
    expect_undo_restores();
  }
}

TEST_F(Faults, EachCallOfACopyMayFail) {
  const std::string command = "xsdlift migrate store --out out --jobs 1 --using m";
  for (const SystemCall& call : calls_of(command)) {
    SCOPED_TRACE(call.line);
    const Ran ran = sh("rm -rf out;" + call.failing("error=EIO") + command);
    ASSERT_LE(ran.exit, 2) << ran.err;

    const Files copies = has("out") ? files("out") : Files();
    for (const auto& [name, text] : copies) EXPECT_EQ(text, new_.at(name));
    if (ran.exit == 0) {
      EXPECT_EQ(copies, new_);
    }
  }
  EXPECT_EQ(files("store"), old_);
}

TEST_F(Faults, TheJournalAndItsNewFoldersAreOnDiskBeforeADocumentIsReplaced) {
  std::set<std::string> flushed;
  for (const SystemCall& call : calls_of(kMigrate)) {
    if (call.name.starts_with("rename")) break;
    const size_t start = call.line.find('<') + 1;
    if (call.name.ends_with("sync")) flushed.insert(call.line.substr(start, call.line.find('>') - start));
  }
  EXPECT_THAT(flushed, testing::IsSupersetOf({at("new/j"), at("new"), folder()}));
}

TEST_F(Faults, ALockThatCannotBeTakenDrawsAWarning) {
  const Ran ran = sh(fmt::format("{} -e inject=flock:error=ENOLCK {}", kTrace, kMigrate));
  EXPECT_THAT(ran.err,
              HasSubstr("store: warning: cannot be locked (No locks available), so nothing keeps another run"));
  EXPECT_EQ(documents(), new_);
}

}  // namespace
}  // namespace xsdlift
