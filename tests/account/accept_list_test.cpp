// What a line of a list lets through.
#include "support/store.h"

namespace xsdlift {
namespace {

class Listed : public Stored {
 protected:
  Listed() {
    use(xsd("<element name='r'/>"));
    put("up.xsl",
        stylesheet("<xsl:template match='/'><xsl:copy-of select=\"document('wanted.xml')/node()\"/></xsl:template>"));
  }

  void use(const std::string& schema) const { put("s.xsd", schema); }

  Ran run(const std::string& before, const std::string& after, const std::string& flags) const {
    put("d.xml", before);
    put("wanted.xml", after);
    return sh("xsdlift migrate d.xml --from s.xsd --to s.xsd --up up.xsl " + flags);
  }

  // Writes the list, and gives its lines without comments.
  std::string list_for(const std::string& before, const std::string& after) const {
    EXPECT_LE(run(before, after, "--dry-run --write-accept list").exit, 1);
    EXPECT_EQ(refusal(before, after), "");
    return sh("sed '1,2d; s/  # 1 doc.*//' list").out;
  }

  // Under the list: what it lacks, or nothing.
  std::string refusal(const std::string& before, const std::string& after) const {
    const Ran ran = run(before, after, "--accept list");
    EXPECT_EQ(ran.exit, ran.out.empty() ? 1 : 0) << ran.err;
    const size_t start = ran.err.find("lacks ");
    return ran.exit == 0 ? "" : ran.err.substr(start + 6, ran.err.find('\n', start) - start - 6);
  }
};

TEST_F(Listed, FewValuesAreNamedAndOnlyThosePass) {
  EXPECT_EQ(list_for("<r v='1.0'/>", "<r v='2.0' unit='m'/>"), "added /r/@unit 'm'\nrewritten /r/@v '1.0' to '2.0'\n");
  EXPECT_EQ(refusal("<r v='1.0'/>", "<r v='9.9'/>"), "'rewritten /r/@v' for '1.0' to '9.9'");
  EXPECT_EQ(refusal("<r v='1.1'/>", "<r v='2.0'/>"), "'rewritten /r/@v' for '1.1' to '2.0'");
  EXPECT_EQ(refusal("<r/>", "<r unit='ft'/>"), "'added /r/@unit' for 'ft'");

  put("list", "format-version 2\nrewritten /r/@v to '2.0'\nadded /r/@unit\n");
  EXPECT_EQ(refusal("<r v='1.1'/>", "<r v='2.0' unit='ft'/>"), "");
  EXPECT_EQ(refusal("<r v='1.1'/>", "<r v='3.0'/>"), "'rewritten /r/@v' for '1.1' to '3.0'");
}

TEST_F(Listed, ALineForAPrefixInAValueNamesItsNamespaces) {
  const auto bound_to = [](const std::string& ns) { return "<r xmlns:p='" + ns + "'><a>p:x</a><b k='p:y'/></r>"; };
  EXPECT_EQ(list_for(bound_to("urn:1"), bound_to("urn:2")), "rewritten /r/namespace() 'urn:1' to 'urn:2'\n");
  EXPECT_EQ(refusal(bound_to("urn:1"), bound_to("urn:3")), "'rewritten /r/namespace()' for 'urn:1' to 'urn:3'");

  put("list", "format-version 1\n");
  EXPECT_EQ(refusal(bound_to("urn:1"), bound_to("urn:2")), "");
}

TEST_F(Listed, AWayBackUndoesANewDeclarationButNotAValueThatLeavesIts) {
  const std::string before = "<r xmlns:p='urn:z'><w xmlns:p='urn:a'><x>p:a</x></w></r>";
  put("down.xsl", stylesheet("<xsl:template match='/'>" + before + "</xsl:template>"));
  const std::string moved = "<r xmlns:p='urn:z'><w xmlns:p='urn:a'/><x>p:a</x></r>";

  Ran ran = run(before, moved, "--down down.xsl");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_THAT(ran.err, HasSubstr("d.xml:1: the declaration xmlns:p of /r/w, which a value uses, changes from 'urn:a' "
                                 "to 'urn:z'"));
  EXPECT_EQ(run(before, "<r xmlns:p='urn:z'><w xmlns:p='urn:b'><x>p:a</x></w></r>", "--down down.xsl").exit, 0);

  use(xsd("<element name='r'/><element name='x' type='xs:QName'/>"));
  ran = run(before, moved, "--down down.xsl");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_THAT(ran.err, HasSubstr("d.xml:1: the value of /r/w/x changes from '{urn:a}a' to '{urn:z}a'"));
}

TEST_F(Listed, ManyValuesAreNotNamed) {
  std::string before;
  std::string after;
  for (char name = 'a'; name <= 'i'; ++name) {
    before += "<a/>";
    after += std::string("<a id='") + name + "'/>";
  }
  EXPECT_EQ(list_for("<r>" + before + "</r>", "<r>" + after + "</r>"), "added /r/a/@id\n");
}

TEST_F(Listed, ASampleOfNumbersBindsOnlyTheOldValuesThatItHas) {
  use(root_with("<attribute name='prio' type='xs:int'/>"));
  EXPECT_EQ(list_for("<r prio='1'/>", "<r prio='3'/>"), "rewritten /r/@prio '1' to '3', others\n");
  EXPECT_EQ(refusal("<r prio='3'/>", "<r prio='1'/>"), "");
  EXPECT_EQ(refusal("<r prio='01'/>", "<r prio='9'/>"), "'rewritten /r/@prio' for '01' to '9'");
}

TEST_F(Listed, ALineForEmptyElementsLetsNothingElseGo) {
  EXPECT_EQ(list_for("<r><note/></r>", "<r/>"), "dropped /r/note ''\n");
  EXPECT_EQ(refusal("<r><note>keep</note></r>", "<r/>"), "'dropped /r/note' for 'keep'");
  EXPECT_EQ(refusal("<r><note id='1'/></r>", "<r/>"), "'dropped /r/note'");
}

TEST_F(Listed, ALineForAnAddedElementAcceptsNothingElseInIt) {
  EXPECT_EQ(list_for("<r/>", "<r><p><id>F</id></p></r>"), "added /r/p\nadded /r/p/id 'F'\n");
  EXPECT_EQ(refusal("<r/>", "<r><p><id>F</id><admin/></p></r>"), "'added /r/p/admin'");
}

TEST_F(Listed, AValueStaysText) {
  EXPECT_EQ(list_for("<r/>", "<r k=\"it's # 100%&#10;dropped /r&#155;&#160;é\"/>"),
            "added /r/@k 'it%27s # 100%25%0Adropped /r%C2%9B%C2%A0é'\n");
}

TEST_F(Listed, ADropAndAnAdditionAcceptTheMoveThatTheyLookLike) {
  EXPECT_EQ(list_for("<r a='1'/>", "<r b='2'/>"), "dropped /r/@a\nadded /r/@b '2'\n");
  EXPECT_EQ(refusal("<r a='2'/>", "<r b='2'/>"), "");
  EXPECT_EQ(refusal("<r a='3'/>", "<r b='3'/>"), "'renamed /r/@a to @b'");
}

TEST_F(Listed, ABadLineIsRefusedWithItsPlace) {
  const auto error_for = [&](const std::string& line) {
    put("list", "format-version 2\n" + line + "\n");
    const Ran ran = run("<r/>", "<r/>", "--accept list");
    EXPECT_EQ(ran.exit, 2);
    return ran.err;
  };
  EXPECT_EQ(error_for("added /r/@k 'open"), "xsdlift: list:2: a value lacks its closing apostrophe\n");
  EXPECT_THAT(error_for("rewritten /r/@k 'a'"), testing::StartsWith("xsdlift: list:2: the values cannot be read"));
  EXPECT_THAT(error_for("moved /r/a to /r/b 'a'"), testing::StartsWith("xsdlift: list:2: the values cannot be read"));
  EXPECT_THAT(error_for("lost /r/a"), testing::StartsWith("xsdlift: list:2: 'lost /r/a' is not a difference"));
}

TEST_F(Listed, AListThatVersion1WrotePassesItsMigrationAndNoSwap) {
  sh("cp -r " XSDLIFT_SOURCE "/tests/fixtures/released/list-version-1/* .");
  const std::string run =
      "xsdlift migrate store --from any.xsd --to any.xsd --up up.xsl --accept accepted.txt --out out";
  EXPECT_EQ(sh(run).out, "1 file: 1 migrated (1 accepted).\nThe result is in out.\n");

  const std::string good = get("up.xsl");
  put("up.xsl", replaced(good, "select=\"price\"", "select=\"../line[@sku != current()/@sku]/price\""));
  EXPECT_EQ(sh(run).exit, 1);
  put("up.xsl",
      replaced(good, "<xsl:copy-of select=\"tag\"/>", "<xsl:copy-of select='tag[2]'/><xsl:copy-of select='tag[1]'/>"));
  EXPECT_THAT(sh(run).exits(1).err, HasSubstr("lacks 'moved /order/line/tag in its list'"));
}

TEST_F(Listed, Version1AcceptsAMergeOnlyWithItsMoves) {
  const std::string rooms = "<r><room><g>Ann</g></room><room><g>Bob</g></room></r>";
  const std::string one_room = "<r><room><g>Ann</g><g>Bob</g></room></r>";
  put("list", "format-version 1\n");
  EXPECT_EQ(refusal(rooms, one_room), "'merged /r/room'");
  put("list", "format-version 1\n# Needs no approval: moved /r/room/g to /r/room/g  # 1 document, such as d.xml:1\n");
  EXPECT_EQ(refusal(rooms, one_room), "");
}

TEST_F(Listed, Version1WaivedOnlyTheOperatorsValues) {
  put("up.xsl", replaced(get("up.xsl"), "<xsl:template", "<xsl:param name='site'/><xsl:template"));
  put("list",
      "format-version 1\n# Needs no approval: added /r/@place from the operator  # 1 document, such as d.xml:1\n");
  EXPECT_EQ(run("<r/>", "<r place='7'/>", "--accept list --set site=7").exit, 0);
  EXPECT_EQ(run("<r/>", "<r place='8'/>", "--accept list --set site=7").exit, 1);
}

TEST_F(Listed, Version1ToldARenumberingAsANewOrder) {
  const std::string before = "<r><row prio='1' name='fire'/><row prio='2' name='ems'/></r>";
  put("list", "format-version 1\nmoved /r/row in its list\nrewritten /r/row/@name\n");
  EXPECT_EQ(refusal(before, "<r><row prio='2' name='fire'/><row prio='1' name='ems'/></r>"), "");
  EXPECT_EQ(refusal(before, "<r><row prio='7' name='fire'/><row prio='8' name='ems'/></r>"),
            "'rewritten /r/row/@prio'");
}

}  // namespace
}  // namespace xsdlift
