#include <fmt/format.h>

#include "base/zip.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

class Containers : public Scratch {
 protected:
  using Lines = std::vector<std::string>;

  static std::string opening(const std::string& ns) {
    return R"(<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace=")" + ns + "\">";
  }
  static std::string declared(const std::string& name, const std::string& type) {
    return fmt::format(R"(<xs:element name="{}" type="xs:{}"/>)", name, type);
  }
  static std::string word_run(const std::string& text, const std::string& tag = "t") {
    return fmt::format(R"(<w:r><w:{0} xml:space="preserve">{1}</w:{0}></w:r>)", tag, replace_all(text, "<", "&lt;"));
  }
  static std::string paragraph(const std::string& runs, const std::string& style = "PL") {
    return fmt::format(R"(<w:p><w:pPr><w:pStyle w:val="{}"/></w:pPr>{}</w:p>)", style, runs);
  }
  static std::string clause(const std::string& number, const Lines& lines) {
    std::string body = paragraph(word_run(number) + "<w:r><w:tab/></w:r>" + word_run("XML Schema"), "Heading3");
    for (const std::string& line : lines) body += paragraph(line.starts_with("<w:") ? line : word_run(line));
    return body;
  }
  static std::string retyped(const std::string& from, const std::string& to) {
    return word_run(R"(<xs:element name="r" type="xs:)") + "<w:del>" + word_run(from, "delText") + "</w:del><w:ins>" +
           word_run(to) + "</w:ins>" + word_run("\"/>");
  }
  static std::string word_file(const std::string& body, const std::string& styles = "") {
    const std::string binding = R"(xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main")";
    std::vector<NamedBytes> members{
        {"word/document.xml", fmt::format("<w:document {}><w:body>{}</w:body></w:document>", binding, body)}};
    if (!styles.empty())
      members.push_back({"word/styles.xml", fmt::format("<w:styles {}>{}</w:styles>", binding, styles)});
    return zip_archive(members, 0);
  }

  void put_specification() const {
    put("spec.docx", word_file(clause("4.1", {opening("urn:x:one"), declared("r", "int"), "</xs:schema>"}) +
                               clause("4.2", {opening("urn:x:two"), declared("s", "int"), "</xs:schema>"})));
    put("new.xsd", opening("urn:x:one") + "\n" + declared("r", "byte") + "\n</xs:schema>\n");
  }

  Lines changes(const std::string& arguments) const {
    const Ran ran = sh("xsdlift diff --format json " + arguments);
    const report::Json result = ran.json();
    const bool passes =
        (result["backward"] == "compatible" || result["backward"] == "risky") && result["errors"].empty();
    EXPECT_EQ(ran.exit, passes ? 0 : 1) << arguments;
    Lines found;
    for (const report::Json& each : result["changes"])
      found.push_back(each["path"].get<std::string>() + " " + each["backward"]["verdict"].get<std::string>());
    return found;
  }
};

TEST_F(Containers, ExtractNamesEachSchemaByItsClause) {
  put_specification();
  EXPECT_EQ(sh("xsdlift extract spec.docx --out x").exit, 0);
  EXPECT_EQ(files("x").size(), 2U);
  EXPECT_EQ(trim(get("x/4.2-two.xsd")), opening("urn:x:two") + "\n" + declared("s", "int") + "\n</xs:schema>");
}

TEST_F(Containers, AgainstOneFileOnlyItsNamespaceCounts) {
  put_specification();
  EXPECT_THAT(changes("spec.docx new.xsd"), ElementsAre("/r breaking"));
  put("packed.zip", zip_archive({{"spec.docx", get("spec.docx")}}, 0));
  EXPECT_THAT(changes("packed.zip new.xsd"), ElementsAre("/r breaking"));
}

TEST_F(Containers, ASchemaWithANewNamespaceIsPairedByItsClause) {
  put_specification();
  put("later.docx", word_file(clause("4.1", {opening("urn:x:other"), declared("r", "int"), "</xs:schema>"}) +
                              clause("4.2", {opening("urn:x:two"), declared("s", "int"), "</xs:schema>"})));
  const report::Json found = sh("xsdlift diff spec.docx later.docx --format json").exits(1).json()["changes"];
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0]["kind"], "namespace");
}

TEST_F(Containers, AnUneditedSchemaBreaksThroughTheOneThatItImports) {
  const std::string user =
      clause("4.2", {opening("urn:x:user"), R"(<xs:import namespace="urn:x:types"/>)",
                     R"(<xs:element name="r" type="t:T" xmlns:t="urn:x:types"/>)",
                     R"(<xs:element name="faulty" type="xs:int" minOccurs="0"/>)", "</xs:schema>"});
  const auto types = [](const std::string& name, const std::string& base) {
    const std::string type =
        fmt::format(R"(<xs:simpleType name="{}"><xs:restriction base="xs:{}"/></xs:simpleType>)", name, base);
    return clause("4.1", {opening("urn:x:types"), type, "</xs:schema>"});
  };
  put("old.docx", word_file(types("T", "int") + user));
  put("narrower.docx", word_file(types("T", "byte") + user));
  put("wider.docx", word_file(types("T", "long") + user));
  put("renamed.docx", word_file(types("U", "int") + user));

  EXPECT_EQ(changes("old.docx narrower.docx"), Lines{"/r breaking"});
  EXPECT_EQ(changes("'old.docx!4.2-user.xsd' 'narrower.docx!4.2-user.xsd'"), Lines{"/r breaking"});
  EXPECT_EQ(sh("xsdlift diff old.docx wider.docx").exit, 0);

  const report::Json errors = sh("xsdlift diff old.docx renamed.docx --format json").exits(1).json()["errors"];
  ASSERT_EQ(errors.size(), 1U);
  EXPECT_EQ(errors[0]["rule"], "unresolved-reference");
}

TEST_F(Containers, AnEditedSchemaFindsItsImportsInTheSpecification) {
  const Lines user{opening("urn:x:user"), R"(<xs:import namespace="urn:x:types"/>)",
                   R"(<xs:element name="r" type="t:T" xmlns:t="urn:x:types"/>)", declared("s", "int"), "</xs:schema>"};
  const Lines types{opening("urn:x:types"), R"(<xs:import namespace="urn:x:user"/>)",
                    R"(<xs:simpleType name="T"><xs:restriction base="xs:int"/></xs:simpleType>)", "</xs:schema>"};
  put("spec.docx", word_file(clause("4.1", user) + clause("4.2", types)));
  put("new.xsd", replaced(join(user, "\n"), "xs:int", "xs:byte") + "\n");

  EXPECT_EQ(changes("spec.docx new.xsd"), Lines{"/s breaking"});
  EXPECT_EQ(changes("new.xsd spec.docx"), Lines{"/s compatible"});

  put("d.xml", "<r xmlns='urn:x:user'>1</r>");
  ASSERT_EQ(sh("xsdlift review spec.docx new.xsd --out pack && unzip -q pack/attachments.zip -d attached").exit, 0);
  EXPECT_EQ(sh("xmllint --noout --schema attached/new.xsd d.xml").exit, 0);
}

TEST_F(Containers, FixingOneSchemaByNameTellsWhatThatChanges) {
  const std::string text = replace_all(source_file("schemas/r13/mcptt-ue-config.xsd"), "&", "&amp;");
  Lines lines;
  for (const std::string_view line : split_lines(text)) lines.emplace_back(trim(line));
  put("spec.docx", word_file(clause("4.1", lines)));
  const std::string last_lines = " --fix fixed.xsd | tail -n 3";
  const std::string expected = sh("xsdlift lint schemas/r13/mcptt-ue-config.xsd" + last_lines).out;

  EXPECT_THAT(expected, HasSubstr("Forward: breaking"));
  EXPECT_EQ(sh("xsdlift lint 'spec.docx!4.1-mcpttUEConfig.xsd'" + last_lines).out, expected);
}

TEST_F(Containers, ValidateTakesOneSchemaByName) {
  put_specification();
  put("good.xml", "<s xmlns='urn:x:two'>1</s>");
  put("bad.xml", "<s xmlns='urn:x:two'>one</s>");
  EXPECT_EQ(sh("xsdlift validate good.xml --schema 'spec.docx!4.2-two.xsd'").exit, 0);
  EXPECT_EQ(sh("xsdlift validate bad.xml --schema 'spec.docx!4.2-two.xsd'").exit, 1);
}

TEST_F(Containers, EachDocumentTakesTheSchemaOfItsNamespace) {
  put_specification();
  put("store/1.xml", "<r xmlns='urn:x:one'>1</r>");
  put("store/2.xml", "<s xmlns='urn:x:two'>2</s>");
  EXPECT_EQ(sh("xsdlift validate store --schema spec.docx | tail -1").out,
            "2 files: 2 valid, 0 invalid, 0 skipped; 0 warnings.\n");
  EXPECT_EQ(sh("echo \"<s xmlns='urn:x:two'>two</s>\" | xsdlift validate - --schema spec.docx").exit, 1);

  put("store/3.xml", "<t xmlns='urn:x:three'/>");
  EXPECT_THAT(sh("xsdlift validate store --schema spec.docx").out, HasSubstr("no schema: store/3.xml\n"));
  EXPECT_THAT(sh("xsdlift validate store/{2,3}.xml --schema spec.docx").exits(1).out,
              testing::StartsWith("store/3.xml:1: error: no schema declares the root '{urn:x:three}t'\n"));
}

TEST_F(Containers, MigrateTakesItsNewSchemaFromOneAndNeverOverwritesIt) {
  const std::string archive = zip_archive({{"ue.xsd", source_file("schemas/fixed/mcptt-ue-config.xsd")}}, 0);
  put("official.zip", archive);

  EXPECT_EQ(sh("xsdlift migrate corpus/r13 --to official.zip --out out").exit, 0);
  EXPECT_EQ(files("out"), files("corpus/expected/r13"));
  EXPECT_EQ(sh("xsdlift migrate corpus/r13 --to official.zip --out official.zip").exit, 2);
  EXPECT_EQ(get("official.zip"), archive);
}

TEST_F(Containers, HeadingsOfALocalisedWordAreKnownByTheirName) {
  const std::string body = clause("4.1", {opening("urn:x:one"), declared("r", "int"), "</xs:schema>"});
  put("spec.docx",
      word_file(replaced(body, "Heading3", "berschrift3"),
                R"(<w:style w:type="paragraph" w:styleId="berschrift3"><w:name w:val="heading 3"/></w:style>)"));
  EXPECT_EQ(sh("xsdlift extract spec.docx --out x >/dev/null; ls x").out, "4.1-one.xsd\n");
}

TEST_F(Containers, DamageIsNamedAndTheOthersAreStillRead) {
  put("spec.docx", word_file(clause("4.1", {opening("urn:x:one"), "<xs:element name=“r”/>", "</xs:schema>"}) +
                             clause("4.2", {opening("urn:x:two"), "<xs:element name=\"s\">", "</xs:schema>"}) +
                             clause("4.3", {opening("urn:x:three"), declared("t", "int"), "</xs:schema>"})));
  const Ran ran = sh("xsdlift extract spec.docx --out x");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_THAT(ran.err, HasSubstr("spec.docx!4.1-one.xsd:2: warning: the schema of urn:x:one is damaged, and is read"));
  EXPECT_THAT(ran.err, HasSubstr("the schema of urn:x:two is damaged: not well-formed"));
  EXPECT_THAT(get("x/4.1-one.xsd"), HasSubstr("name=\"r\""));
  EXPECT_TRUE(has("x/4.2-two.xsd.damaged"));
  EXPECT_TRUE(has("x/4.3-three.xsd"));
  EXPECT_EQ(sh("xsdlift lint spec.docx | grep -c 'not-well-formed]'").exits(1).out, "2\n");
}

TEST_F(Containers, ARequestIsComparedWithItself) {
  put("cr.docx", word_file(clause("4.1", {opening("urn:x:one"), retyped("int", "byte"), "</xs:schema>"})));
  EXPECT_THAT(changes("cr.docx"), ElementsAre("/r breaking"));
  put("cr.docx", word_file(clause("4.1", {opening("urn:x:one"), retyped("byte", "int"), "</xs:schema>"})));
  EXPECT_THAT(changes("cr.docx"), ElementsAre("/r compatible"));
}

TEST_F(Containers, AFragmentAndAnEmptyFileAreRefused) {
  put("cr.docx", word_file(clause("4.1", {retyped("int", "byte")})));
  const Ran fragment = sh("xsdlift diff cr.docx");
  EXPECT_EQ(fragment.exit, 2);
  EXPECT_THAT(fragment.err, HasSubstr("clause 4.1: a change is in a fragment"));

  put("prose.docx", word_file(clause("1", {"Scope"})));
  const Ran prose = sh("xsdlift diff prose.docx prose.docx");
  EXPECT_EQ(prose.exit, 2);
  EXPECT_THAT(prose.err, HasSubstr("no schema"));
}

TEST_F(Containers, OurOwnRequestReadsBackAndHasACoverSheet) {
  put_specification();
  ASSERT_EQ(sh("xsdlift review $PWD/spec.docx $PWD/new.xsd --out pack --cover cr=0123").exit, 0);
  EXPECT_THAT(changes("pack/changes.docx"), ElementsAre("/r breaking"));
  EXPECT_THAT(get("pack/erratum.txt"), HasSubstr("Section 4.1 says:"));

  const std::string body = sh("unzip -p pack/changes.docx word/document.xml").out;
  EXPECT_THAT(body, HasSubstr(">0123<"));
  EXPECT_THAT(body, HasSubstr("[missing]"));
  EXPECT_THAT(body, Not(HasSubstr(folder())));
  for (const auto& [name, bytes] : files("pack")) EXPECT_THAT(bytes, Not(HasSubstr(folder()))) << name;
  EXPECT_EQ(sh("xsdlift review spec.docx new.xsd --out other --cover colour=red").exit, 2);
}

TEST_F(Containers, OurOwnRequestCarriesWhatItImportsOutsideItsText) {
  const auto user = [](const std::string& attributes) {
    return Lines{opening("urn:x:user"), R"(<xs:import namespace="urn:x:types"/>)",
                 R"(<xs:element name="r" type="t:T" xmlns:t="urn:x:types")" + attributes + "/>", "</xs:schema>"};
  };
  const Lines types{opening("urn:x:types"), R"(<xs:simpleType name="T"><xs:list itemType="xs:int"/></xs:simpleType>)",
                    "</xs:schema>"};
  put("spec.docx", word_file(clause("4.1", types) + clause("4.2", user(R"( nillable="true")"))));
  put("new.xsd", join(user(""), "\n"));

  ASSERT_EQ(sh("xsdlift review spec.docx new.xsd --out pack").exit, 0);
  EXPECT_THAT(changes("pack/changes.docx"), ElementsAre("/r breaking"));
  EXPECT_EQ(sh("xsdlift diff pack/changes.docx").exits(1).err, "");
  EXPECT_THAT(sh("unzip -p pack/changes.docx word/document.xml").out, Not(HasSubstr("itemType")));

  const Ran later = sh(
      "unzip -q pack/changes.docx -d parts && cd parts && sed -i 's/version=\"1\"/version=\"2\"/' customXml/item1.xml "
      "&& zip -qr ../later.docx . && cd .. && xsdlift diff later.docx");
  EXPECT_EQ(later.exit, 2);
  EXPECT_THAT(later.err, HasSubstr("later.docx!/customXml/item1.xml:1: its format version is not 1"));
}

TEST_F(Containers, OurOwnRequestCarriesIncludedFilesInAnyEncoding) {
  for (const std::string side : {"old", "new"}) {
    put(side + "/main.xsd", opening("urn:x:one") + R"(<xs:include schemaLocation="parts/t.xsd"/>)" + "\n" +
                                R"(<xs:element name="r" type="o:T" xmlns:o="urn:x:one")" +
                                (side == "old" ? R"( nillable="true")" : "") + "/>\n</xs:schema>\n");
    put(side + "/parts/t.xsd",
        "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n" + opening("urn:x:one") +
            "<xs:simpleType name='T'><xs:restriction base='xs:string'><xs:enumeration value='\xE9'/>"
            "</xs:restriction></xs:simpleType></xs:schema>");
  }

  ASSERT_EQ(sh("xsdlift review old/main.xsd new/main.xsd --out pack").exit, 0);
  EXPECT_THAT(changes("pack/changes.docx"), ElementsAre("/r breaking"));
  EXPECT_EQ(sh("xsdlift extract pack/changes.docx --out x").exit, 0);
  EXPECT_THAT(get("x/parts/t.xsd"), HasSubstr("value='\u00e9'"));
}

TEST_F(Containers, AFileKeepsTheExclamationMarksOfItsName) {
  for (const std::string side : {"old", "new"}) {
    put(side + "/main.xsd", opening("urn:x:one") + R"(<xs:include schemaLocation="a!b.xsd"/>)" +
                                R"(<xs:include schemaLocation="c!"/>)" + "\n" +
                                declared("r", side == "old" ? "string" : "int") + "\n</xs:schema>\n");
    put(side + "/a!b.xsd", opening("urn:x:one") + declared("s", "int") + "</xs:schema>");
    put(side + "/c!", opening("urn:x:one") + declared("t", "int") + "</xs:schema>");
  }

  ASSERT_EQ(sh("xsdlift review old/main.xsd new/main.xsd --out first").exit, 0);
  const Ran again = sh("xsdlift review first/changes.docx --out second");
  EXPECT_EQ(again.err, "");
  EXPECT_EQ(sh("unzip -Z1 second/attachments.zip").out, "a!b.xsd\nc!\nmain.xsd\ndiffs/main.xsd.diff\nchanges.diff\n");
}

TEST_F(Containers, ATagWithoutItsEndDoesNotSwallowTheNextSchema) {
  const std::string whole = opening("urn:x:two") + "\n" + declared("s", "int") + "\n</xs:schema>\n";
  std::string cut = opening("urn:x:one");
  cut.pop_back();

  put("prose.txt", "It begins with <xs:schema\n" + whole);
  EXPECT_EQ(sh("xsdlift extract prose.txt --out a").exit, 0);
  EXPECT_EQ(files("a"), (std::map<std::string, std::string>{{"two.xsd", whole}}));

  put("cut.txt", cut + "\n</xs:schema\n" + whole);
  const Ran ran = sh("xsdlift extract cut.txt --out b");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_THAT(ran.err, HasSubstr("urn:x:one is damaged"));
  EXPECT_EQ(get("b/two.xsd"), whole);
}

TEST_F(Containers, AnRfcLosesItsPageBreaksAndKeepsItsLineNumbers) {
  put_specification();
  put("rfc.txt", "5.  Schema\n\n   " + opening("urn:x:one") +
                     "\n\nAuthor   Standards Track   [Page 3]\n\f\nRFC 1   Title   May 2026\n\n   " +
                     declared("r", "int") + "\n   </xs:schema>\n");
  const report::Json change = sh("xsdlift diff rfc.txt new.xsd --format json").exits(1).json()["changes"][0];
  EXPECT_EQ(change["old"]["file"], "rfc.txt!5-one.xsd");
  EXPECT_EQ(change["old"]["line"], 9);

  for (const char* ending : {"\r", "\r\n"}) {
    put("other.txt", replace_all(get("rfc.txt"), "\n", ending));
    EXPECT_EQ(sh("xsdlift diff other.txt new.xsd --format json").exits(1).json()["changes"][0]["old"]["line"], 9);
  }
}

TEST_F(Containers, TheSourceOfADraftMayNameFilesThatAreNeverRead) {
  put_specification();
  put("draft.xml",
      "<!DOCTYPE rfc SYSTEM 'rfc.dtd' [<!ENTITY ref SYSTEM 'ref.xml'><!ENTITY own 'A'>]>\n"
      "<rfc><middle><section>&own;&nbsp;&amp;<artwork><![CDATA[\n" +
          opening("urn:x:one") + "<!-- &kept; -->\n" + declared("r", "int") +
          "\n</xs:schema>]]></artwork></section></middle><back>&ref;</back></rfc>");
  EXPECT_THAT(changes("draft.xml new.xsd"), ElementsAre("/r breaking"));
  sh("xsdlift extract draft.xml --out x");
  EXPECT_THAT(get("x/1-one.xsd"), HasSubstr("<!-- &kept; -->"));
}

TEST_F(Containers, AWsdlInAFolderIsComparedAndLendsItsPrefixes) {
  const std::string wsdl =
      "<definitions xmlns='http://schemas.xmlsoap.org/wsdl/' xmlns:xs='http://www.w3.org/2001/XMLSchema' "
      "xmlns:b='urn:b'>\n"
      "<types>\n<xs:schema targetNamespace='urn:a'><xs:import namespace='urn:b'/><xs:element name='r' "
      "type='b:T'/></xs:schema>\n"
      "<xs:schema targetNamespace='urn:b'><xs:simpleType name='T'><xs:restriction base='xs:string'>"
      "<xs:maxLength value='9'/></xs:restriction></xs:simpleType></xs:schema>\n</types></definitions>";
  put("old/s.wsdl", wsdl);
  put("new/s.wsdl", replaced(wsdl, "'9'", "'8'"));
  EXPECT_THAT(changes("old new"), ElementsAre("/r breaking"));
}

TEST_F(Containers, WhateverHoldsSchemasInAFolderIsCompared) {
  const auto holder = [](const std::string& name, const std::string& type) {
    const Lines lines{opening("urn:x:one"), declared("r", type), "</xs:schema>"};
    if (name == "spec.docx") return word_file(clause("4.1", lines));
    return name == "all.zip" ? zip_archive({{"one.xsd", join(lines, "\n")}}, 0)
                             : join(lines, "\n").insert(0, "RFC\n\n");
  };

  for (const std::string name : {"spec.docx", "all.zip", "rfc9999.txt"}) {
    sh("rm -rf old new pack");
    put("old/" + name, holder(name, "int"));
    put("new/" + name, holder(name, "byte"));
    put("old/notes.txt", "No schema here.");
    put("new/photos.zip", zip_archive({{"a.jpg", "x"}}, 0));

    EXPECT_EQ(changes("old new"), Lines{"/r breaking"}) << name;
    EXPECT_EQ(changes("old old"), Lines{}) << name;
    EXPECT_EQ(sh("xsdlift review old new --out pack >/dev/null && grep '^[-+]<' pack/changes.diff").out,
              fmt::format("-{}\n+{}\n", declared("r", "int"), declared("r", "byte")))
        << name;
  }
}

TEST_F(Containers, AZipFileCannotWriteOutsideTheFolderOrPassTheLimit) {
  put("a.zip", zip_archive({{"../s.xsd", xsd("<element name='r'/>")}}, 0));
  EXPECT_EQ(sh("xsdlift extract a.zip --out x").exit, 0);
  EXPECT_TRUE(has("x/up/s.xsd"));
  EXPECT_FALSE(has("s.xsd"));

  std::vector<NamedBytes> members(kMostZipMembers + 1);
  for (size_t at = 0; at < members.size(); ++at) members[at].name = std::to_string(at);
  put("many.zip", zip_archive(members, 0));
  const Ran ran = sh("xsdlift lint many.zip");
  EXPECT_EQ(ran.exit, 2);
  EXPECT_THAT(ran.err, HasSubstr("limit"));
}

TEST_F(Containers, ACopyOfTheXmlSchemaDiffersFromTheBuiltInOneOnlyWhereItIsUsed) {
  const std::string import = "<xs:import namespace='http://www.w3.org/XML/1998/namespace' schemaLocation='xml.xsd'/>";
  put("old/xml.xsd",
      xsd("<attribute name='lang' type='xs:string'/>", "targetNamespace='http://www.w3.org/XML/1998/namespace'"));
  for (const std::string side : {"old", "new"}) {
    put(side + "/unused.xsd", xsd(import + "<element name='r' type='xs:int'/>"));
    put(side + "/used.xsd",
        xsd(import + "<element name='r'><complexType><attribute ref='xml:lang'/></complexType></element>"));
  }
  EXPECT_THAT(changes("old/unused.xsd new/unused.xsd"), IsEmpty());
  EXPECT_THAT(changes("old/used.xsd new/used.xsd"), ElementsAre("/r/@xml:lang breaking"));
}

}  // namespace
}  // namespace xsdlift
