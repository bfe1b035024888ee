#include <fmt/format.h>

#include "support/repository.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

using Revisions = InRepository;

TEST_F(Revisions, EachSideTakesItsLinksFromItsOwnRevision) {
  put_units({"inch"});
  release("release/2");
  put_units({"foot"});
  for (const char* each : {"changes git:v1:xsd/main.xsd git:release/2:xsd/main.xsd", "changes git:v1:xsd git:HEAD:xsd/",
                           "cd xsd; changes git:v1:main.xsd git:HEAD:../xsd/main.xsd", "changes git:v1: git::",
                           "changes git::xsd --against v1", R"(changes "git:HEAD:$PWD/xsd" --against HEAD~1)",
                           "git clone -q --bare . ../bare; cd ../bare; changes git:v1:xsd git:HEAD:xsd"}) {
    EXPECT_EQ(in_repository(each).exits(1).out, loss_of("yard")) << each;
  }
  EXPECT_EQ(in_repository("git status --porcelain").out, " M common/units.xsd\n");
}

TEST_F(Revisions, TheIndexIsNotTheWorkTree) {
  put_units({"inch"});
  in_repository("git add -A");
  put_units({"yard"});
  EXPECT_EQ(in_repository("changes git::xsd --against HEAD").exits(1).out, loss_of("yard"));
  EXPECT_EQ(in_repository("changes xsd --against HEAD").exits(1).out, loss_of("inch"));
}

TEST_F(Revisions, ThreeDotsNameTheCommitAtWhichTheBranchLeft) {
  put_units({"inch", "yard", "foot"});
  release("v2");
  in_repository("git switch -qc topic v1");
  EXPECT_EQ(in_repository("changes xsd --against main").exits(1).out, loss_of("foot"));
  EXPECT_EQ(in_repository("changes xsd --against main...").out, kNoChange);
}

TEST_F(Revisions, SymbolicLinksAreFollowedWithinTheRevision) {
  in_repository("ln -s xsd latest; ln -s loop.xsd loop.xsd");
  release("v2");
  put_units({"inch"});
  EXPECT_EQ(in_repository("changes latest/main.xsd --against v2").exits(1).out, loss_of("yard"));
  EXPECT_EQ(in_repository("xsdlift lint git:v2:loop.xsd").exits(2).out,
            "xsdlift: git:v2:loop.xsd: cannot read: its symbolic links form a loop\n");
}

TEST_F(Revisions, ASubmoduleIsReadAtItsCommitOrElseIsUnknown) {
  in_repository(
      "cp -r common ../units; git rm -qr common; (cd ../units; git init -q; git add .; git commit -qm units)\n"
      "git -c protocol.file.allow=always submodule add -q ../units common");
  release("v2");
  put_units({"inch"});
  in_repository("git -C common commit -qam narrow");
  release("v3");
  EXPECT_EQ(in_repository("changes git:v2:xsd git:v3:xsd").exits(1).out, loss_of("yard"));
  EXPECT_THAT(in_repository("git clone -q . ../clone; cd ../clone; changes git:v2:xsd git:v3:xsd").exits(1).out,
              testing::AllOf(HasSubstr("it is in a submodule that is not checked out"), HasSubstr("backward unknown")));
}

TEST_F(Revisions, ACatalogInARevisionLeadsIntoThatRevision) {
  put("repo/xsd/main.xsd", replaced(get("repo/xsd/main.xsd"), "../common/units.xsd", "urn:units"));
  put("repo/xsd/catalog.xml",
      "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'><rewriteURI uriStartString='urn:' "
      "rewritePrefix='../common/'/><uri name='urn:units' uri='../common/units.xsd'/></catalog>");
  release("v2");
  put_units({"inch"});
  EXPECT_EQ(in_repository("changes xsd/main.xsd --against v2").exits(1).out, loss_of("yard"));
}

TEST_F(Revisions, SoDoesACatalogOfTheWorkTree) {
  put("repo/xsd/main.xsd", replaced(get("repo/xsd/main.xsd"), "../common/units.xsd", "urn:units"));
  release("v2");
  put("repo/all.xml",
      "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'><uri name='urn:units' "
      "uri='common/units.xsd'/></catalog>");
  put_units({"inch"});
  EXPECT_EQ(in_repository("changes xsd/main.xsd --against v2 --catalog all.xml").exits(1).out, loss_of("yard"));
}

TEST_F(Revisions, WhatIsNoRevisionIsRefusedByName) {
  const std::map<std::string, std::string> refusals{
      {"xsd --against v7", "git:v7:xsd: cannot read: there is no revision 'v7'"},
      {"xsd --against v1 --against 'w*'", "no tag matches 'w*'"},
      {"xsd --against ''", "'' cannot be the name of a revision"},
      {"xsd --against v1:xsd", "'v1:xsd' cannot be the name of a revision"},
      {"xsd --against='--output=*'", "'--output=*' is no revision: it starts with a dash"},
      {"xsd --against=v1...--output=x",
       "git:v1...--output=x:xsd: cannot read: the revisions of 'v1...--output=x' have no commit in common"},
      {"git:--output=x:xsd xsd", "git:--output=x:xsd: cannot read: '--output=x' is no revision: it starts with a dash"},
      {"git:v1:no.xsd xsd/main.xsd", "git:v1:no.xsd: cannot read: that revision has no such file"},
      {"../examples --against v1", "git:v1:../examples: cannot read: it lies outside the repository"},
      {"no --against 'v*'", "no: it is not in v1"},
      {"xsd xsd --against v1", "--against takes one PATH, which it compares with itself in each revision"}};
  for (const auto& [arguments, refusal] : refusals)
    EXPECT_EQ(in_repository("xsdlift diff " + arguments).exits(2).out, "xsdlift: " + refusal + "\n");
  EXPECT_EQ(in_repository("git status --porcelain").out, "");
}

TEST_F(Revisions, AShallowCloneIsNamed) {
  put_units({"inch"});
  release("v2");
  in_repository(R"(git clone -q --depth 1 "file://$PWD" ../shallow)");
  EXPECT_THAT(in_repository("cd ../shallow; xsdlift diff xsd --against v1").exits(2).out,
              HasSubstr("this clone is shallow"));
  EXPECT_EQ(in_repository("cd ../shallow; changes xsd --against 'v*'").out,
            std::string("warning: this clone is shallow, and may lack tags that match 'v*'\n") + kNoChange);
}

TEST_F(Revisions, AFileCannotPoseAsARevision) {
  put_units({"inch"});
  in_repository("mkdir git:v1:xsd; cp xsd/main.xsd git:v1:xsd");
  EXPECT_EQ(in_repository("changes xsd --against v1").exits(1).out, loss_of("yard"));
}

TEST_F(Revisions, AFolderMayBeNewOrGone) {
  put("repo/more/a.xsd", xsd("<element name='a'/>"));
  EXPECT_THAT(in_repository("changes more --against v1").out, HasSubstr("the file a.xsd was added"));
  EXPECT_THAT(in_repository("rm -r xsd; changes xsd --against v1").exits(1).out,
              HasSubstr("the file main.xsd was removed"));
}

TEST_F(Revisions, CandidatesComeBeforeTheirRelease) {
  in_repository("for tag in v10 v2 v2-rc1 v2-beta; do git tag $tag; done");
  EXPECT_EQ(in_repository("xsdlift history xsd --tags 'v*' --format json | jq -c .versions").out,
            R"(["v1","v2-beta","v2-rc1","v2","v10"])" + std::string("\n"));
}

TEST_F(Revisions, EveryCommandTakesOne) {
  put_units({"inch", "yard", "foot"});
  release("v2");
  in_repository(R"(rm -r xsd common; old=git:v1:xsd/main.xsd new=git:v2:xsd/main.xsd
    xsdlift lint $old; xsdlift sample $old --out store; xsdlift validate store --schema $new
    xsdlift review $old $new --out pack; xsdlift derive $old $new --out folder
    xsdlift migrate store --from $old --to $new --up folder/up.xsl --dry-run --html page.html)");
  EXPECT_THAT(get("repo/pack/changes.diff"), testing::StartsWith("--- a/common/units.xsd\n"));
  EXPECT_THAT(get("repo/folder/new/common/units.xsd"), HasSubstr("foot"));
  EXPECT_THAT(get("repo/page.html"), HasSubstr("git:v1:common/units.xsd"));
}

}  // namespace
}  // namespace xsdlift
