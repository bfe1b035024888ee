#include <fmt/format.h>

#include "diff/history.h"
#include "report/release/changelog.h"
#include "support/oracle/oracle.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

class CountedFiles final : public MemoryFileSystem {
 public:
  CountedFiles(const BytesByPath& files, std::map<std::string, int>& reads) : MemoryFileSystem(files), reads_(reads) {}

  std::string read(const std::string& path) const override {
    ++reads_[path];
    return MemoryFileSystem::read(path);
  }

 private:
  std::map<std::string, int>& reads_;
};

using Histories = Oracle;

TEST_F(Histories, EachVersionIsReadOnceAndEachCellIsTheVerdictOfDiff) {
  size_t breaking = 0;
  size_t entries = 0;
  for (uint64_t seed = first_seed(); seed < first_seed() + rounds(40); ++seed) {
    sample::Random random(seed);
    SmallSchema schema = random_small_schema(random);
    MemoryFileSystem::BytesByPath files;
    std::vector<diff::History::Version> versions;
    for (const char* name : {"a.xsd", "b.xsd", "c.xsd", "d.xsd"}) {
      files[name] = schema.text();
      versions.push_back({name, name});
      edit_small_schema(schema, random);
    }

    std::map<std::string, int> reads;
    Session session(std::make_unique<CountedFiles>(files, reads));
    const diff::History history = diff::compare_history(session, versions, {});
    EXPECT_THAT(reads, testing::AllOf(testing::SizeIs(4), testing::Each(testing::Pair(testing::_, 1)))) << seed;

    for (const auto& [indexes, cell] : history.pairs) {
      const diff::Comparison alone = diff::compare(session, {.paths = cell.names, .detail = diff::Detail::kNotes});
      for (const Direction direction : kDirections)
        EXPECT_EQ(cell.verdict(direction), alone.verdict(direction)) << seed;

      // The notes have a section for what breaks if, and only if, something does.
      const report::Changelog changelog = report::changelog_of(alone);
      const bool has_section = !changelog.sections.empty() && changelog.sections[0].title == "Breaking";
      EXPECT_EQ(has_section, alone.bump() == diff::Bump::kMajor) << seed;
      breaking += has_section ? 1 : 0;
      entries += changelog.sections.size();
    }
  }
  EXPECT_GT(breaking, 20U);
  EXPECT_GT(entries, breaking);
}

TEST_F(Histories, NamespacesOfAFolderThatMakeTheSameEditAreOneChange) {
  for (const std::string version : {"1", "2"}) {
    for (const std::string name : {"a", "b"})
      put(fmt::format("v{}/{}.xsd", version, name),
          xsd("<element name='r'/>", fmt::format("targetNamespace='urn:{}:{}'", name, version)));
  }
  EXPECT_EQ(sh("changes v1 v2").exits(1).out,
            "backward breaking, forward breaking\nnamespace changed / breaking breaking: the namespace changed from "
            "urn:a:1 to urn:a:2, and with it urn:b:1 to urn:b:2\n");
}

}  // namespace
}  // namespace xsdlift
