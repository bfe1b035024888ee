#include "support/compared.h"

namespace xsdlift {
namespace {

using DiffCommand = Compared;

TEST_F(DiffCommand, FindsTheFourCorrections) {
  const std::string root = "/mcptt-UE-configuration";
  const std::string priority = root + "/common/MCPTT-Group-Call/Prioritized-MCPTT-Group/MCPTT-Group-Priority";
  EXPECT_THAT(
      lines_of(
          diff::compare(session_, {{at("schemas/r13/mcptt-ue-config.xsd"), at("schemas/fixed/mcptt-ue-config.xsd")}})),
      UnorderedElementsAreArray({"element removed " + root + "/anyExt breaking compatible",
                                 "wildcard removed " + root + "/* breaking compatible",
                                 "occurs changed " + root + "/anyExt compatible breaking",
                                 "occurs changed " + root + "/* compatible breaking",
                                 "occurs changed " + root + "/on-network/Relayed-MCPTT-Group compatible breaking",
                                 "attribute added " + priority + "/@index compatible breaking",
                                 "any-attribute added " + priority + "/@* compatible breaking"}));
  report::Json change =
      sh("xsdlift diff schemas/{r13,fixed}/mcptt-user-profile.xsd --format json").exits(1).json()["changes"];
  ASSERT_EQ(change.size(), 1U);
  EXPECT_EQ(change[0]["path"], "/mcptt-user-profile/Common/PrivateCall/EmergencyCall/MCPTTPrivateRecipient");
  EXPECT_EQ(change[0]["message"], "choice became sequence: entry and ProSeUserID-entry are now both required");
  EXPECT_EQ(change[0]["old"]["value"], "choice");
  EXPECT_EQ(change[0]["backward"]["confirmed"], true);
  EXPECT_EQ(change[0]["id"], "f703a80819b5");
}

TEST_F(DiffCommand, TheExitCodeFollowsDirectionAndLevel) {
  put("a.xsd", root_with(particles("a")));
  put("b.xsd", root_with(particles("a?")));
  const std::map<std::string, int> expected{{"a.xsd b.xsd", 0},
                                            {"b.xsd a.xsd", 1},
                                            {"a.xsd b.xsd --direction forward", 1},
                                            {"a.xsd b.xsd --direction both", 1},
                                            {"a.xsd b.xsd --fail-on change", 1},
                                            {"a.xsd a.xsd --fail-on change", 0},
                                            {"b.xsd a.xsd --fail-on never", 0},
                                            {"a.xsd missing.xsd", 2},
                                            {"a.xsd corpus", 2},
                                            {"a.xsd b.xsd --format yaml", 2}};
  for (const auto& [arguments, code] : expected) EXPECT_EQ(sh("xsdlift diff " + arguments).exit, code) << arguments;
}

TEST_F(DiffCommand, IdsSurviveAChangeOfLines) {
  const std::string after = root_with(particles("a?"));
  EXPECT_EQ(compared(root_with(particles("a")), after).changes[0].id,
            compared("\n\n" + root_with(particles("a")), "\n" + after).changes[0].id);
}

TEST_F(DiffCommand, TheUnifiedDiffAppliesWithPatch) {
  const std::string before = root_with(particles("a, b, c, d, e, f, g, h, i, j"));
  const std::string after = replaced(replaced(before, "'b'", "'x'"), "'j'", "'y'");
  for (const auto& [old_text, new_text] :
       std::vector<Pair<std::string>>{{before, after},
                                      {replace_all(before, "\n", "\r\n"), replace_all(after, "\n", "\r\n")},
                                      {std::string(trim(before)), after},
                                      {before, std::string(trim(after))}}) {
    put("old/my é.xsd", old_text);
    put("new/my é.xsd", new_text);
    EXPECT_EQ(
        sh("xsdlift diff old new --format unified --fail-on never >d.diff; patch -s --binary -p1 -d old <d.diff").exit,
        0);
    EXPECT_EQ(get("old/my é.xsd"), new_text);
  }
}

TEST_F(DiffCommand, FoldersArePairedByName) {
  for (const char* side : {"old", "new"}) {
    const std::string folder = side;
    put(folder + "/part.xsd",
        xsd("<complexType name='T'>" + particles(folder == "old" ? "a" : "a?") + "</complexType>"));
    for (const char* name : {"x", "y"})
      put(folder + "/" + name + ".xsd",
          xsd("<include schemaLocation='part.xsd'/><element name='" + std::string(name) + "' type='T'/>"));
    put(folder + "/notes.xml", "<notes/>");
  }
  put("old/gone.xsd", xsd("<element name='gone' type='xs:int'/>"));
  const diff::Comparison comparison = diff::compare(session_, {{at("old"), at("new")}});
  EXPECT_THAT(lines_of(comparison),
              ElementsAre("occurs changed /x/a compatible breaking", "file removed gone.xsd breaking compatible"));
  EXPECT_EQ(comparison.changes[1].judgements[kBackward].witness, "<gone>1</gone>\n");
}

TEST_F(DiffCommand, SaysWhichDocumentsBreakByWhichChange) {
  const auto with = [](const std::string& model, const std::string& type) {
    return root_with(particles(model) + "<attribute name='k' type='xs:" + type + "'/>");
  };
  put("a.xsd", with("a?, b*, c?", "int"));
  put("b.xsd", with("b?, c?", "byte"));
  for (const auto& [name, text] : std::map<std::string, std::string>{{"fine", "<r><c/></r>"},
                                                                     {"sub/a", "<r><a/></r>"},
                                                                     {"both", "<r k='999'><b/><b/></r>"},
                                                                     {"bad", "<r><x/></r>"},
                                                                     {"cut", "<r><a>"},
                                                                     {"other", "<q/>"}}) {
    put("docs/" + name + ".xml", text);
  }
  const report::Json json = sh("xsdlift diff a.xsd b.xsd --documents docs --format json").exits(1).json();
  EXPECT_EQ(
      json["documents"].dump(),
      R"({"valid":1,"broken":{"count":2,"examples":["both.xml","sub/a.xml"]},"invalid_before":{"count":2,"examples":["bad.xml","cut.xml"]},"other":1})");
  std::map<std::string, std::string> broken;
  for (const report::Json& change : json["changes"]) broken[change["path"]] = change["documents"]["examples"].dump();
  EXPECT_EQ(broken, (std::map<std::string, std::string>{
                        {"/r/@k", R"(["both.xml"])"}, {"/r/a", R"(["sub/a.xml"])"}, {"/r/b", R"(["both.xml"])"}}));
}

TEST_F(DiffCommand, AcceptedChangesKeepTheirVerdictButPass) {
  const std::string diff = "xsdlift diff schemas/{r13,fixed}/mcptt-user-profile.xsd ";
  // Format version 1, as users store it.
  put("ok.txt",
      "\xEF\xBB\xBF# reviewed\r\nformat-version 1\r\rF703A80819B5 The store is migrated.\r\n000000000000 Long "
      "ago.\r\n");
  const Ran ran = sh(diff + "--accept ok.txt --format json");
  EXPECT_EQ(ran.exit, 0);
  EXPECT_EQ(ran.json()["backward"], "breaking");
  EXPECT_EQ(ran.json()["changes"][0]["accepted"], "The store is migrated.");
  EXPECT_EQ(ran.err, "ok.txt:5: warning: stale entry: no change has the id 000000000000; remove the line\n");
  sh(diff + "--write-accept ok.txt");
  EXPECT_THAT(get("ok.txt"), testing::EndsWith("\nf703a80819b5 The store is migrated.\n"));
  EXPECT_EQ(sh("exits 1 " + diff + "--write-accept new.txt >/dev/null; " + diff + "--accept new.txt").exit, 0);
  put("bare.txt", "f703a80819b5\n");
  EXPECT_EQ(sh(diff + "--accept bare.txt").exits(2).err,
            "xsdlift: bare.txt:1: the change f703a80819b5 has no reason; write it after the id\n");
  put("later.txt", "format-version 2\n");
  EXPECT_EQ(sh(diff + "--accept later.txt").exit, 2);
}

std::string node(const std::string& name, const std::string& properties, const std::string& children = "") {
  return "<Node><NodeName>" + name + "</NodeName><DFProperties>" + properties + "</DFProperties>" + children +
         "</Node>\n";
}

std::string tree(const std::string& nodes) {
  return "<!DOCTYPE MgmtTree PUBLIC '-//OMA//DTD-DM-DDF 1.2//EN' 'http://example.invalid/ddf.dtd'><MgmtTree "
         "xmlns:v='urn:vendor'>" +
         node("", "<DFFormat><node/></DFFormat>", nodes) + "</MgmtTree>";
}

TEST_F(DiffCommand, DdfNodesAndProperties) {
  const auto leaf = [](const std::string& properties) { return tree(node("L", properties)); };
  const auto changed = [&](const std::string& holder, const std::string& before, const std::string& after,
                           const std::string& expected) {
    expect_changes(leaf("<" + holder + ">" + before + "</" + holder + ">"),
                   leaf("<" + holder + ">" + after + "</" + holder + ">"), {expected});
  };
  expect_changes(tree(""), tree(node("N", "<Occurrence><One/></Occurrence>", node("a", "") + node("b", ""))),
                 {"node added <X>/N breaking breaking"});
  expect_changes(tree(""), leaf("<Occurrence><ZeroOrOne/></Occurrence>"), {"node added <X>/L compatible breaking"});
  changed("Occurrence", "<OneOrN>3</OneOrN>", "<ZeroOrMore/>", "occurs changed <X>/L compatible breaking");
  changed("DFFormat", "<int/>", "<chr/>", "format changed <X>/L breaking breaking");
  changed("AccessType", "<Get/><Replace/>", "<Get/>", "access changed <X>/L breaking compatible");
  changed("DFType", "<MIME>text/plain</MIME>", "<MIME>text/xml</MIME><MIME>text/plain</MIME>",
          "type changed <X>/L compatible breaking");
  changed("DefaultValue", "1", "2", "default changed <X>/L risky risky");
  changed("Scope", "<Dynamic/>", "<Permanent/>", "scope changed <X>/L risky risky");
  expect_changes(leaf("<AccessType><Get/><Add/></AccessType>"),
                 leaf("<AccessType><Add/><Get/></AccessType><Description>x</Description>"), {});
  const std::string placed = "<MgmtTree><Node><NodeName>A</NodeName><Path>./Vendor</Path></Node></MgmtTree>";
  expect_changes(placed, replaced(placed, "./Vendor", "./User/Vendor/"),
                 {"node removed ./Vendor/A breaking breaking", "node added ./User/Vendor/A breaking breaking"});
}

}  // namespace
}  // namespace xsdlift
