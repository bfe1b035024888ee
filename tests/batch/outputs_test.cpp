#include "support/store.h"

namespace xsdlift {
namespace {

class Outputs : public Stored {};

TEST_F(Outputs, NoneOverwritesAnInputAJournalOrAFileOfAnotherKind) {
  fill("store", 2);
  put("keep/notes.txt", "notes\n");
  put("keep/d.xml", ue());
  put("keep/w.csv", "field,key,value\n");
  sh("xsdlift migrate keep/d.xml --in-place --journal keep/j; ln store/0/0 keep/hard; ln -s ../store/1/1 keep/soft");
  const auto store = files("store");
  const auto kept = files("keep");

  for (const char* flag : {"--report", "--changed-list", "--worksheet", "--write-accept", "--in-place --journal"}) {
    for (const char* file : {"store/0/0", "keep/notes.txt", "keep/d.xml", "keep/hard", "keep/soft", "keep/j"}) {
      if (std::string_view(flag).ends_with("journal") && std::string_view(file) == "keep/j") continue;
      for (const char* mode : {"--dry-run", "--in-place"}) {
        EXPECT_EQ(sh(join({"xsdlift migrate store", mode, flag, file}, " ")).exit, 2) << flag << " " << file;
      }
    }
  }
  EXPECT_EQ(sh("xsdlift migrate store --dry-run --values keep/w.csv --report keep/w.csv").exit, 2);
  EXPECT_EQ(sh("xsdlift migrate store --in-place --journal same --report same").exit, 2);
  EXPECT_EQ(files("store"), store);
  EXPECT_EQ(files("keep"), kept);
}

TEST_F(Outputs, EachReplacesAnEarlierOneOfItsKind) {
  fill("store", 2);
  const std::string command =
      "xsdlift migrate store --dry-run --report r --changed-list c --worksheet w --write-accept a";
  EXPECT_EQ(sh(command + " && rm -r store/1 && " + command).exit, 0);
  EXPECT_EQ(report("r").size(), 1U);
}

TEST_F(Outputs, TheOtherCommandsKeepFilesOfAnotherKindToo) {
  put("d.xml", ue());
  put("out/sample-0001.xml", "notes\n");
  for (const char* command : {"diff examples/order-v{1,2}.xsd --write-accept d.xml",
                              "lint examples/order-v1.xsd --fix d.xml", "sample examples/order-v1.xsd --out out"}) {
    EXPECT_EQ(sh(std::string("xsdlift ") + command).exit, 2) << command;
  }
  EXPECT_EQ(get("d.xml"), ue());
  EXPECT_EQ(get("out/sample-0001.xml"), "notes\n");
}

TEST_F(Outputs, OutKeepsAFileOfAnotherKindAndNamesStaleCopies) {
  for (const char* name : {"a", "b", "c"}) put(std::string("store/") + name, ue());
  sh("xsdlift migrate store --out out; echo notes >out/a; truncate -s 300 store/b; rm store/c");

  const Ran ran = sh("xsdlift migrate store --out out --report r").exits(1);
  EXPECT_EQ(get("out/a"), "notes\n");
  EXPECT_EQ(statuses("r"), (Statuses{{"a", "failed"}, {"b", "failed"}}));
  EXPECT_EQ(report("r")["b"]["stale_copy"], "out/b");
  EXPECT_THAT(ran.out, HasSubstr("Not from this run, since the store has no such file: 1 file, namely out/c.\n"));
}

TEST_F(Outputs, TheChangedListCoversTheWholeJournal) {
  const std::string command = "xsdlift migrate store --in-place --journal j --changed-list c.xml";
  for (const char* name : {"first", "second"}) {
    put(std::string("store/") + name, ue());
    sh(command);
  }
  sh(command + "; xsdlift migrate store --dry-run --select c.xml --report r");
  EXPECT_EQ(statuses("r"), (Statuses{{"first", "current"}, {"second", "current"}}));
}

TEST_F(Outputs, ASharedWarningIsPrintedOnceAndHidesNoDocument) {
  for (int number = 0; number < 60; ++number) put("store/" + std::to_string(number), hard("filler"));
  put("store/other-release", replace_all(ue(), "UEConfig:1.0", "UEConfig:2.0"));
  sh("ln -s 0 store/z-link");

  const Ran ran = sh("xsdlift migrate store --dry-run --report r");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_EQ(split_lines(ran.err).size(), report("r")["0"]["warnings"].size() + 2) << ran.err;
  EXPECT_THAT(ran.err, HasSubstr("failed: store/other-release:"));
  EXPECT_THAT(ran.out, HasSubstr("Left behind with a warning: 1 skipped file, namely store/z-link.\n"));
  EXPECT_THAT(report("r")["59"]["warnings"], Not(IsEmpty()));
}

TEST_F(Outputs, WhatMayBeADocumentIsNeverSkippedInSilence) {
  put("s/org.3gpp.mcptt.ue-config/global/empty", "");
  put("s/org.3gpp.mcptt.ue-config/global/zeros", std::string(512, '\0'));
  put("s/org.3gpp.mcptt.ue-config/global/headers", "HTTP/1.1 200 OK\r\n\r\n" + ue());
  put("s/lock", "");
  put("s/page.html", "<html><br></html>");
  sh("xsdlift migrate s --dry-run --report r").exits(1);
  EXPECT_EQ(statuses("r"), (Statuses{{"lock", "skipped"},
                                     {"org.3gpp.mcptt.ue-config/global/empty", "failed"},
                                     {"org.3gpp.mcptt.ue-config/global/headers", "failed"},
                                     {"org.3gpp.mcptt.ue-config/global/zeros", "failed"},
                                     {"page.html", "skipped"}}));
  EXPECT_THAT(sh("xsdlift validate s").exits(1).out, HasSubstr("0 valid, 3 invalid, 2 skipped"));
  EXPECT_EQ(sh("xsdlift migrate - </dev/null").exit, 1);
  EXPECT_EQ(sh("mkdir none; xsdlift migrate none --dry-run").exit, 2);
}

TEST_F(Outputs, TheDiffAppliesToFilesWithOddNames) {
  for (const char* name : {"ends in a blank ", "tab\there", "quote\"d", "ü"}) put(std::string("store/") + name, ue());
  EXPECT_EQ(sh("xsdlift migrate store --dry-run --diff | patch -s -p1 -d store").exit, 0);
  for (const auto& [name, text] : files("store")) EXPECT_EQ(text, migrated_ue()) << name;
}

TEST_F(Outputs, TheDryRunOfUndoWritesNothing) {
  fill("store", 3);
  sh("xsdlift migrate store --in-place --journal j; echo >>store/0/0");
  const auto migrated = files("store");
  const Ran ran = sh("xsdlift undo j --dry-run");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_EQ(ran.out, "Dry run: 2 files would be restored, 0 have their old bytes already, 1 would be left.\n");
  EXPECT_EQ(files("store"), migrated);
}

TEST_F(Outputs, AMisspeltCommandOrFlagGetsASuggestion) {
  EXPECT_THAT(sh("xsdlift migarte x").exits(2).err, HasSubstr("did you mean migrate?"));
  EXPECT_THAT(sh("xsdlift migrate x --dryrun").exits(2).err, HasSubstr("did you mean --dry-run?"));
}

}  // namespace
}  // namespace xsdlift
