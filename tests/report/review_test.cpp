#include <unistd.h>

#include "report/review/source_rows.h"
#include "sample/random.h"
#include "support/scratch.h"
#include "xml/document.h"

namespace xsdlift {
namespace {

constexpr const char* kHostile = "</title><script>alert(1)</script> & \"[x](y)\" | `z` \x1b[31m";

class Pack : public Scratch {
 protected:
  // The source paragraphs of changes.docx, after accepting or rejecting every tracked change.
  std::string resolved(const char* dropped) const {
    const Document document = Document::parse(sh("unzip -p pack/changes.docx word/document.xml").out, "document.xml");
    std::string text;
    for (const xmlNode* paragraph : xml::child_elements(xml::first_child(document.root(), "body"))) {
      const xmlNode* properties = xml::first_child(paragraph, "pPr");
      if (!properties || xml::value_of(xml::first_child(properties, "pStyle")->properties) != "PL") continue;
      for (const xmlNode* part : xml::child_elements(paragraph)) {
        if (part == properties || xml::local_name(part) == dropped) continue;
        for (const xmlNode* piece :
             xml::child_elements(xml::local_name(part) == "r" ? part : xml::first_child(part, "r")))
          text += xml::local_name(piece) == "tab" ? "\t" : xml::own_text(piece);
      }
      const xmlNode* mark = xml::first_child(properties, "rPr");
      if (!mark || !xml::first_child(mark, dropped)) text += "\n";
    }
    return text;
  }

  void write_hostile_pair() const {
    const auto listing = [](const std::string& values) {
      return xsd("<element name='r'><simpleType><restriction base='xs:string'>\n" + values +
                 "</restriction></simpleType></element>");
    };
    put("a<b>.xsd", listing("<enumeration value='x'/><enumeration value='&lt;img src=x&gt;|*@y*&#10;```&#x9b;'/>\n"));
    put("c&d.xsd", listing("<enumeration value='x'/>\n"));
    put("title", kHostile);
  }
};

TEST_F(Pack, AcceptingGivesTheNewTextAndRejectingTheOld) {
  const std::string before =
      replaced(source_file("schemas/r13/mcptt-ue-config.xsd"), "  <xs:import", "\t<!-- 소방 -->\n\n\t<xs:import");
  const std::string after = source_file("schemas/fixed/mcptt-ue-config.xsd");
  put("old/s.xsd", before);
  put("new/s.xsd", after);
  ASSERT_EQ(sh("SOURCE_DATE_EPOCH=1700000000 xsdlift review old new --out pack --author 'A. & B'").exit, 0);
  EXPECT_EQ(resolved("del"), after);
  EXPECT_EQ(resolved("ins"), before);
  const std::string body = sh("unzip -p pack/changes.docx word/document.xml").out;
  EXPECT_THAT(body, HasSubstr(R"(w:author="A. &amp; B" w:date="2023-11-14T22:13:20Z")"));
  EXPECT_THAT(body, testing::ContainsRegex("First change(.|\n)*End of changes"));
  sh("unzip -q pack/attachments.zip -d unpacked");
  EXPECT_EQ(
      sh("xmllint --nonet --noout --schema unpacked/s.xsd corpus/expected/r13/*ue-config/global/default.xml").exit, 0);
  EXPECT_EQ(sh("xsdlift diff new/s.xsd unpacked/s.xsd").out, "No changes.\n");
  EXPECT_EQ(sh("patch -s -p1 -d old <pack/changes.diff").exit, 0);
  EXPECT_EQ(get("old/s.xsd"), after);
}

TEST_F(Pack, RowsAlwaysSpellBothTexts) {
  sample::Random random(5);
  const std::vector<std::string> lines{"", "<a k='1'/>", "<a k='2'/>", "  <a k='1'/>", "</b>", "x y z", "x z"};
  for (int round = 0; round < 300; ++round) {
    std::array<std::string, 2> texts;
    for (std::string& text : texts) {
      for (uint64_t left = random.below(9); left > 0; --left) text += random.pick(lines) + "\n";
    }
    std::array<std::string, 2> spelled;
    for (const report::SourceRow& row : report::source_rows(texts[0], texts[1])) {
      for (const size_t side : {0U, 1U}) spelled.at(side) += row.numbers.at(side) > 0 ? row.line(side) + "\n" : "";
    }
    ASSERT_EQ(spelled, texts);
  }
}

TEST_F(Pack, IsReproducibleAndComplete) {
  const std::string review =
      " SOURCE_DATE_EPOCH=1700000000 xsdlift review schemas/r13 schemas/fixed --documents corpus/r13 --out ";
  put("two/witnesses/0123456789ab-forward.xml", "stale");
  ASSERT_EQ(sh("TZ=UTC" + review + "one && TZ=KST-9" + review + "two").exit, 0);
  EXPECT_EQ(files("one"), files("two"));
  EXPECT_EQ(sh("ls one").out,
            "attachments.zip\nchanges.diff\nchanges.docx\nerratum.txt\nindex.html\nsummary.md\nwitnesses\n");
  EXPECT_EQ(files("one/witnesses").size(), 9U);
  EXPECT_THAT(get("one/erratum.txt"),
              testing::ContainsRegex("Section mcptt-ue-config.xsd says:(.|\n)*It should say:(.|\n)*Notes:"));
  EXPECT_THAT(get("one/summary.md"), HasSubstr("Of 6 documents, 1 breaks"));
  EXPECT_THAT(sh("unzip -p one/changes.docx word/document.xml").out, HasSubstr("Next change"));
}

TEST_F(Pack, UsersTextStaysText) {
  write_hostile_pair();
  ASSERT_EQ(sh("xsdlift review a?b*.xsd c?d.xsd --out pack --title \"$(cat title)\" --author \"$(cat title)\"").exit,
            0);
  for (const char* name : {"pack/index.html", "pack/summary.md"}) {
    EXPECT_THAT(get(name), Not(testing::ContainsRegex("<script>alert|\x1b"))) << name;
  }
  EXPECT_THAT(get("pack/index.html"), Not(HasSubstr("<img")));
  EXPECT_THAT(get("pack/summary.md"),
              HasSubstr(R"(| `/r` | the enumeration lost '&lt;img src=x&gt;\|\*@&#8203;y\* \`\`\`)"));
  EXPECT_THAT(get("pack/erratum.txt") + sh("xsdlift diff a?b*.xsd c?d.xsd").exits(1).out,
              Not(testing::AnyOf(HasSubstr("\x1b"), HasSubstr("\u009b"))));
  EXPECT_EQ(sh("unzip -q pack/changes.docx -d word && find word -type f -exec xmllint --noout {} +").exit, 0);
}

TEST_F(Pack, SarifHasLinesLevelsAndSuppressions) {
  put("ok.txt", "19dbfbe08502 Migrated.\n");
  const report::Json log =
      sh("xsdlift diff schemas/{r13,fixed}/mcptt-ue-config.xsd --format sarif --accept ok.txt").exits(1).json();
  const report::Json& results = log["runs"][0]["results"];
  EXPECT_EQ(log["version"], "2.1.0");
  ASSERT_EQ(results.size(), 7U);
  EXPECT_EQ(results[0]["level"], "error");
  EXPECT_EQ(results[0]["locations"][0]["physicalLocation"].dump(),
            R"({"artifactLocation":{"uri":"schemas/fixed/mcptt-ue-config.xsd"},"region":{"startLine":10}})");
  EXPECT_EQ(results[0]["suppressions"][0]["justification"], "Migrated.");
  EXPECT_EQ(results[6]["level"], "note");
}

TEST_F(Pack, ThePageFiltersSearchesAndLinksInChromium) {
  sh("xsdlift review schemas/r13 schemas/fixed --out pack");
  put("page.html", replaced(get("pack/index.html"), "</body>", R"(<script>
    const counts = [];
    const set = (control, value) => {
      control.value = value;
      control.dispatchEvent(new Event("input", {bubbles: true}));
      counts.push([...document.querySelectorAll(".change")].filter((each) => each.offsetHeight > 0).length);
    };
    set(verdict, ""); set(verdict, "breaking"); set(direction, "forward"); set(search, "priority INDEX"); set(search, "none such");
    const links = [...document.querySelectorAll("a[href^='#']")];
    document.body.dispatchEvent(new KeyboardEvent("keydown", {key: "/", bubbles: true}));
    document.title = [counts, links.length, links.every((link) => document.querySelector(link.hash)), document.activeElement.id,
                      performance.getEntriesByType("resource").length].join(" ");
  </script></body>)"));
  const Ran ran =
      sh(std::string("chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
                     "--disable-component-update --disable-sync ") +
         (geteuid() == 0 ? "--no-sandbox " : "") +
         "--user-data-dir=profile --dump-dom file://$PWD/page.html 2>/dev/null | grep -o '<title>.*</title>'");
  EXPECT_EQ(ran.out, "<title>8,3,6,1,0 12 true search 0</title>\n");
}

}  // namespace
}  // namespace xsdlift
