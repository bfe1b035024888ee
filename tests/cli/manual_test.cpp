#include "support/scratch.h"
#include "support/transcript.h"

namespace xsdlift {
namespace {

class Manual : public Scratch {
 protected:
  // Runs the page's console blocks in order, in one folder.
  void run_page(const std::string& name) const {
    const std::string page = source_file(name);
    size_t commands = 0;
    for (size_t start = page.find("```console\n"); start != std::string::npos;
         start = page.find("```console\n", start + 1)) {
      for (const Exchange& each : read_transcript(page.substr(start, page.find("\n```", start) + 1 - start))) {
        const Ran ran = sh("set +e +o pipefail\n" + each.command);
        EXPECT_TRUE(each.shows(ran.out)) << name << ": " << each.command << ran.out;
        EXPECT_LT(ran.exit, 2) << each.command;
        ++commands;
      }
    }
    EXPECT_GT(commands, 0U);
  }
};

TEST_F(Manual, Readme) { run_page("README.md"); }
TEST_F(Manual, Migrating) { run_page("docs/migrating.md"); }
TEST_F(Manual, Stores) { run_page("docs/stores.md"); }
TEST_F(Manual, Reviewing) { run_page("docs/reviewing.md"); }
TEST_F(Manual, Releasing) { run_page("docs/releasing.md"); }
TEST_F(Manual, TheProof) { run_page("docs/proof.md"); }
TEST_F(Manual, WritingAMigration) { run_page("docs/writing-migrations.md"); }

TEST_F(Manual, EveryFlagIsInTheManPageTheCompletionAndTheReference) {
  const std::string reference = source_file("docs/reference.md");
  const std::string man_page = sh("cat " XSDLIFT_BUILD "/xsdlift.1").out;
  const auto completed = [&](const std::string& words) {
    return sh("source " XSDLIFT_BUILD "/completions/xsdlift; COMP_WORDS=(xsdlift " + words +
              "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _xsdlift; printf '%s\\n' \"${COMPREPLY[@]}\" | sort")
        .out;
  };
  for (const std::string& command :
       split_words("diff review history git-diff lint validate sample migrate audit undo derive extract")) {
    EXPECT_THAT(sh("xsdlift " + command + " --help").out,
                testing::ContainsRegex("Examples: *\n *xsdlift " + command + " "));
    const std::string flags =
        sh("xsdlift " + command + " --help | grep -oP '^ {2,10}(-h, *)?\\K--[a-z0-9-]+' | sort").out;
    EXPECT_EQ(completed(command + " --"), flags);
    for (const std::string& flag : split_words(replace_all(flags, "--help", ""))) {
      EXPECT_THAT(man_page, HasSubstr(replace_all(flag, "-", "\\-")));
      EXPECT_TRUE(reference.find(flag) != std::string::npos) << flag;
    }
  }
  EXPECT_EQ(completed("diff --format s"), "sarif\n");
  EXPECT_EQ(completed("d"), "derive\ndiff\n");
}

TEST_F(Manual, TheInstalledProgramWorksAlone) {
  ASSERT_EQ(
      sh("cmake --install " XSDLIFT_BUILD " --prefix \"$PWD/usr\" && mkdir alone && cp usr/bin/xsdlift alone").exit, 0);
  for (const char* name : {"man/man1/xsdlift.1", "bash-completion/completions/xsdlift",
                           "xsdlift/xslt/mcptt-ue-config/up.xsl", "xsdlift/schemas/r13/mcptt-ue-config.xsd"}) {
    EXPECT_TRUE(has(std::string("usr/share/") + name)) << name;
  }
  EXPECT_EQ(sh("rm -r usr; cd alone; ./xsdlift migrate ../corpus/r13 --out out").exit, 0);
  EXPECT_EQ(files("alone/out"), files("corpus/expected/r13"));
  EXPECT_THAT(sh("xsdlift --version").out,
              testing::MatchesRegex("xsdlift [0-9.]+\nlibxml2 2\\.[0-9.]+, libxslt 1\\..*\n"));
}

}  // namespace
}  // namespace xsdlift
