// What passes an audit, for one document.
#include <fmt/format.h>

#include <random>

#include "audit/auditor.h"
#include "support/store.h"

namespace xsdlift {
namespace {

class Audit : public Stored {
 protected:
  static constexpr const char* kAddsVersion =
      "<xsl:template match='/r'><r v='2'><xsl:apply-templates/></r></xsl:template>";

  // The report's line.
  report::Json audited(const std::string& before, const std::string& after, const std::string& flags) const {
    put("before.xml", before);
    put("after.xml", after);
    const Ran ran = sh("xsdlift audit before.xml after.xml --report - " + flags);
    report::Json line = ran.json();
    EXPECT_EQ(ran.exit, line["status"] == "failed" ? 1 : 0) << ran.err;
    return line;
  }

  std::string error_of(const std::string& before, const std::string& after,
                       const std::string& flags = "--using m") const {
    const report::Json line = audited(before, after, flags);
    return line["error"].is_null() ? line["status"].get<std::string>() : line["error"].get<std::string>();
  }
};

TEST_F(Audit, ALossOfTheMigrationPassesOnlyIfMigrateWouldWriteIt) {
  put_migration("m", std::string(kAddsVersion) + "<xsl:template match='b'/>");
  const std::string before = "<r><a/><b>fax</b></r>";
  EXPECT_EQ(
      error_of(before, "<r v='2'><a/></r>"),
      "before.xml:1: the element /r/b is lost; the migration does that too, but migrate would not write this document");

  put("list", "format-version 2\ndropped /r/b\n");
  EXPECT_EQ(error_of(before, "<r v='2'><a/></r>", "--using m --accept list"), "passed");
  put("m/migration.xml", replaced(get("m/migration.xml"), "<up", "<accept file='../list'/><up"));
  EXPECT_EQ(error_of(before, "<r v='2'><a/></r>"), "passed");
}

TEST_F(Audit, TheListOfAFolderSpeaksOnlyForTheMigration) {
  put_migration("m", kAddsVersion);
  put("m/list", "format-version 2\ndropped /r/b\n");
  put("m/migration.xml", replaced(get("m/migration.xml"), "<up", "<accept file='list'/><up"));
  EXPECT_EQ(error_of("<r><b>1</b></r>", "<r v='2'/>"), "before.xml:1: the element /r/b is lost");
}

TEST_F(Audit, AValueThatTheMigrationConvertsMustBeConverted) {
  put_migration("m", std::string(kAddsVersion) +
                         "<xsl:template match='b/text()'><xsl:value-of select='. * 100'/></xsl:template>");
  put("m/down.xsl", stylesheet("<xsl:template match='@v'/><xsl:template match='b/text()'><xsl:value-of select='. div "
                               "100'/></xsl:template>"));
  put("m/migration.xml", replaced(get("m/migration.xml"), "<up", "<down stylesheet='down.xsl'/><up"));

  EXPECT_EQ(error_of("<r><b>2</b></r>", "<r v='2'><b>200</b></r>"), "passed");
  EXPECT_EQ(error_of("<r><b>2</b></r>", "<r v='2'><b>20</b></r>"),
            "after.xml:1: the value of /r/b changes from '2' to '20'");
  EXPECT_EQ(error_of("<r><b>2</b></r>", "<r v='2'><b>2</b></r>"),
            "after.xml: it keeps an old value, though under the migration the value of /r/b changes from '2' to '200'");
}

TEST_F(Audit, WhatTheMigrationSplitsMustNotJustBeDropped) {
  put_migration("m", std::string(kAddsVersion) +
                         "<xsl:template match='b'><a><xsl:value-of select='substring(., 1, 3)'/></a><a><xsl:value-of "
                         "select='substring(., 5)'/></a></xsl:template>");
  put("list", "format-version 2\ndropped /r/b\n");
  EXPECT_EQ(error_of("<r><b>Ana Lee</b></r>", "<r v='2'><a>Ana</a><a>Lee</a></r>", "--using m --accept list"),
            "passed");
  EXPECT_EQ(error_of("<r><b>Ana Lee</b></r>", "<r v='2'><a>Ana</a></r>", "--using m --accept list"),
            "after.xml: it has lost a value and lacks a new one, though under the migration the element /r/a[2] "
            "('Lee') is added");
}

TEST_F(Audit, AnAdditionCountsOnlyInItsOwnPlace) {
  put_migration("m",
                "<xsl:template match='/r'><r v='2'><xsl:copy-of select='a[1]'/><a>new</a><xsl:copy-of "
                "select='a[2]'/></r></xsl:template>");
  const std::string before = "<r><a>1</a><a>2</a></r>";
  EXPECT_EQ(error_of(before, "<r v='2'><a>1</a><a>new</a><a>2</a></r>"), "passed");
  EXPECT_EQ(error_of(before, "<r v='2'><a>1</a><a>2</a><a>new</a></r>"),
            "after.xml:1: the element /r/a[3] ('new') is added");
  EXPECT_EQ(error_of(before, "<r v='2'><a>1</a><a>new</a><a>new</a><a>2</a></r>"),
            "after.xml:1: the element /r/a[3] ('new') is added");
}

TEST_F(Audit, AValidDocumentThatLacksAnAdditionPassesAndSaysSo) {
  const report::Json line = audited(ue(), replaced(migrated_ue(), "Group index=\"1\"", "Group"), "");
  EXPECT_EQ(line["status"], "passed");
  EXPECT_EQ(line["undone"],
            report::Json::array({"added /mcptt-UE-configuration/on-network/Relayed-MCPTT-Group/@index"}));
  EXPECT_THAT(sh("xsdlift audit before.xml before.xml").out,
              testing::AllOf(testing::StartsWith("1 file: 1 same.\nLeft undone: added "),
                             testing::EndsWith(
                                 "Valid, but without all that the migration does: 1 document, namely before.xml.\n")));
}

TEST_F(Audit, ASignedDocumentMustStayAsItIs) {
  const auto with_signature = [](const std::string& text) {
    return replaced(text, "<anyExt/>", "<anyExt><Signature xmlns='http://www.w3.org/2000/09/xmldsig#'/></anyExt>");
  };
  EXPECT_THAT(error_of(with_signature(ue()), with_signature(migrated_ue()), ""),
              testing::EndsWith("but migrate would not write this document"));
  EXPECT_EQ(audited(with_signature(ue()), replace_all(with_signature(ue()), "\n  <", "\n<"), "")["warnings"][0],
            "after.xml: it was signed, and its text has changed; the signature may no longer hold");
}

TEST_F(Audit, TheSameBytesFailIfADefaultHasChanged) {
  put("old.xsd", root_with("<attribute name='unit' default='ft'/>"));
  put("new.xsd", root_with("<attribute name='unit' default='m'/><attribute name='other' default='x'/>"));
  EXPECT_EQ(error_of("<r unit='ft'/>", "<r unit='ft'/>", "--from old.xsd --to new.xsd"), "same");
  EXPECT_THAT(error_of("<r/>", "<r/>", "--from old.xsd --to new.xsd"),
              HasSubstr("changes from 'ft' to 'm', since the document left it to its default"));
}

TEST_F(Audit, AnOlderVersionThatIsLeftAsItWasIsInvalid) {
  for (const char* version : {"1", "2"})
    put(fmt::format("{}.xsd", version), root_with("", "", fmt::format("targetNamespace='urn:app:{}'", version)));
  EXPECT_EQ(error_of("<r xmlns='urn:app:0'/>", "<r xmlns='urn:app:0'/>", "--from 1.xsd --to 2.xsd"),
            "after.xml:1: invalid: --to does not declare the root {urn:app:0}r");
}

TEST_F(Audit, TakesTheListThatMigrateWrote) {
  put("d.xml", source_file("examples/orders/first.xml"));
  const std::string schemas = " --from examples/order-v1.xsd --to examples/order-v2.xsd ";
  sh("xsdlift migrate d.xml --up examples/order-v1-to-v2.xsl --allow-loss --write-accept list --out out" + schemas);
  EXPECT_EQ(sh("xsdlift audit d.xml out/d.xml" + schemas).exit, 1);
  EXPECT_EQ(sh("xsdlift audit d.xml out/d.xml --accept list" + schemas).exit, 0);
}

TEST_F(Audit, WithoutASchemaABlankMayPartTwoWords) {
  EXPECT_EQ(error_of("<p>\n<b>a</b>\n<i>b</i>\n</p>", "<p><b>a</b>  <i>b</i></p>", ""), "same");
  EXPECT_EQ(audited("<p><b>a</b> <i>b</i></p>", "<p><b>a</b><i>b</i></p>", "")["status"], "failed");
  EXPECT_EQ(audited("<p xml:space='preserve'><b/> <i/></p>", "<p xml:space='preserve'><b/>  <i/></p>", "")["status"],
            "failed");
}

TEST_F(Audit, AWorksheetMayKnowTheDocumentByEitherPlace) {
  put_migration("m",
                "<xsl:template match='/r[not(@v)]' xmlns:lift='urn:xsdlift:functions'><r "
                "v=\"{lift:value('v')}\"/></xsl:template>");
  for (const char* name : {"before.xml", "after.xml"}) {
    put("values.csv", "field,key,value\nv," + store::canonical_path(at(name)) + ",7\n");
    EXPECT_EQ(error_of("<r/>", "<r v='7'/>", "--using m --values values.csv"), "passed");
    EXPECT_EQ(error_of("<r/>", "<r v='7'/>", "--using m --values values.csv --set v=8"), "passed");
    EXPECT_EQ(audited("<r/>", "<r v='8'/>", "--using m --values values.csv")["status"], "failed");
  }
  EXPECT_THAT(error_of("<r/>", "<r v=''/>"), HasSubstr("neither --values nor --set gives it"));
}

// Each edit changes one value, or takes out or doubles one line that holds a whole element.
TEST_F(Audit, AnyEditOfAMigratedDocumentFailsAndAnyIndentationPasses) {
  const migrate::Migrations migrations(session_, {});
  migrate::OperatorValues values(migrations);
  values.set("User-Info-ID=00000000AB01");
  const migrate::Pipeline pipeline{.migrations = migrations, .operator_values = values, .gives_excerpts = true};
  const migrate::DocumentName name{"d.xml", "/d.xml", "d.xml"};
  std::mt19937 random(1);

  for (const std::string& before : {ue(), hard("recipient-uri-only"), hard("leading-extensions")}) {
    const auto status_of = [&](const std::string& after) {
      return audit::name_of(audit::Auditor{pipeline}.compare({{{before, &name}, {after, &name}}}, {}).status);
    };
    const std::string migrated = pipeline.run(before, name).bytes;
    const std::vector<std::string_view> lines = split_lines(migrated);
    size_t edits = 0;
    for (int round = 0; round < 150; ++round) {
      std::vector<std::string> changed;
      changed.reserve(lines.size());
      for (const std::string_view line : lines)
        changed.push_back(
            std::string(changed.empty() || !trim(line).starts_with('<') ? 0 : random() % 4, '\t').append(line));
      ASSERT_EQ(status_of(join(changed, "")), "passed");

      std::string& line = changed[random() % changed.size()];
      const size_t end_tag = line.find("</");
      if (end_tag == std::string::npos || line.find('<') == end_tag) continue;
      line = std::array{std::string(), line + line, std::string(line).insert(end_tag, "1")}.at(random() % 3);
      EXPECT_EQ(status_of(join(changed, "")), "failed") << line;
      ++edits;
    }
    EXPECT_GT(edits, 10U);
  }
}

}  // namespace
}  // namespace xsdlift
