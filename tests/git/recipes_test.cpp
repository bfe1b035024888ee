#include <fmt/format.h>

#include "support/repository.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

class Recipes : public InRepository {
 protected:
  // The command of a recipe that runs xsdlift diff.
  static std::string command_of(const std::string& recipe) {
    const std::string text = source_file(recipe);
    const size_t start = text.find("xsdlift diff ");
    return text.substr(start, text.find('\n', start) - start);
  }

  void install_hooks() const {
    put("repo/.pre-commit-config.yaml",
        "repos:\n- {repo: ../hooks, rev: v1, hooks: [{id: xsdlift-diff}, {id: xsdlift-lint}]}\n");
    put("hooks/.pre-commit-hooks.yaml", source_file(".pre-commit-hooks.yaml"));
    in_repository(
        "(cd ../hooks; git init -q; git add .; git commit -qm hooks; git tag v1); pre-commit install; git add -A");
  }
};

TEST_F(Recipes, TheHookJudgesWhatIsStaged) {
  install_hooks();
  put_units({"inch"});
  in_repository("git add -A");
  put_units({"inch", "yard"});
  EXPECT_THAT(in_repository("git commit -m narrow").exits(1).out, HasSubstr("the enumeration lost 'yard'"));

  put_units({"inch", "yard", "foot"});
  EXPECT_THAT(in_repository("git commit -am widen").out,
              testing::ContainsRegex("xsdlift diff\\.+Passed\nxsdlift lint\\.+Passed"));
  EXPECT_THAT(in_repository("git rm -q xsd/main.xsd; git commit -m remove").exits(1).out,
              HasSubstr("the file xsd/main.xsd was removed"));
}

TEST_F(Recipes, TheHookLetsTheFirstCommitPass) {
  in_repository("rm -rf .git; git init -q");
  install_hooks();
  EXPECT_THAT(in_repository("git commit -m first").out, testing::ContainsRegex("xsdlift diff\\.+Passed"));
}

TEST_F(Recipes, TheJobsAnnotateTheLine) {
  in_repository("git update-ref refs/remotes/origin/main HEAD");
  put_units({"inch"});
  EXPECT_THAT(in_repository("GITHUB_BASE_REF=main; " + command_of("examples/github-actions.yml")).exits(1).out,
              testing::MatchesRegex("::error file=common/units.xsd,line=1,title=xsdlift facet::/unit: [^\n]* Against "
                                    "origin/main... and v1. [^\n]*\n"));

  in_repository("CI_MERGE_REQUEST_DIFF_BASE_SHA=$(git rev-parse HEAD); " + command_of("examples/gitlab-ci.yml"))
      .exits(1);
  EXPECT_EQ(in_repository("jq -c '.[] | [.severity, .location.path, (.fingerprint | length)]' schemas.json").out,
            "[\"major\",\"common/units.xsd\",16]\n");
}

TEST_F(Recipes, AValueCannotStartACommandOfTheWorkflow) {
  put_units({"inch", "yard", "5%&#10;::error::x"});
  EXPECT_THAT(in_repository("cd xsd; xsdlift diff . --against v1 --format github").out,
              testing::MatchesRegex("::notice file=common/units.xsd,[^\n]*'5%25%0A::error::x'[^\n]*\n"));
}

}  // namespace
}  // namespace xsdlift
