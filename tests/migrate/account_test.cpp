#include <fmt/format.h>

#include "migrate/account.h"
#include "migrate/matching.h"
#include "sample/random.h"
#include "support/store.h"

namespace xsdlift {
namespace {

class Account : public Stored {
 protected:
  // The kinds of difference, with '!' before those that need approval.
  std::set<std::string> kinds(const std::string& before, const std::string& after,
                              const std::string& old_schema = xsd("<element name='r'/>"),
                              const std::string& new_schema = xsd("<element name='r'/>")) const {
    const DocumentChecker source(put("old.xsd", old_schema));
    const DocumentChecker target(put("new.xsd", new_schema));
    const Document first = Document::parse(before, "before");
    const Document second = Document::parse(after, "after");
    DocumentParts input(first.tree(), source);
    DocumentParts output(second.tree(), target);
    match_parts(input.top(), output.top());

    std::set<std::string> found;
    for (const AccountEntry& each : account_for(input, output, {"given"}))
      found.insert((each.approval == Approval::kNeeded ? "!" : "") + each.difference.text());
    return found;
  }

  // Version N has the namespace urn:N, and its stylesheet comes from version N - 1.
  void put_step(int version, const std::string& templates = "") const {
    const std::string folder = fmt::format("to{}", version);
    for (const int each : {version - 1, version}) {
      put(fmt::format("{}/{}.xsd", folder, each),
          root_with(particles("a*, b?"), "",
                    fmt::format("targetNamespace='urn:{}' elementFormDefault='qualified'", each)));
    }
    put(folder + "/up.xsl",
        stylesheet(
            fmt::format("<xsl:template match='*'><xsl:element name='{{name()}}' "
                        "namespace='urn:{}'><xsl:apply-templates select='@*|node()'/></xsl:element></xsl:template>{}",
                        version, templates)));
    put(folder + "/migration.xml",
        fmt::format("<migration xmlns='urn:xsdlift:migration' format-version='1'><from schema='{}.xsd'/><to "
                    "schema='{}.xsd'/><up stylesheet='up.xsl'/></migration>",
                    version - 1, version));
  }

  static constexpr const char* kAddsMark = "<xsl:template match='r'><r v='2'><xsl:apply-templates/></r></xsl:template>";
  static constexpr const char* kDropsB = "<xsl:template match='*[local-name()=\"b\"]' priority='5'/>";
};

using Kinds = std::set<std::string>;

TEST_F(Account, NamesEachFate) {
  EXPECT_EQ(kinds("<r><a>1</a><!--c--></r>", "<r>\n <a>1</a>\n <!--c-->\n</r>"), Kinds{});
  EXPECT_EQ(kinds("<r k='1'><a><b>2</b></a><!--c--></r>", "<r/>"),
            (Kinds{"!dropped /r/@k", "!dropped /r/a", "!dropped /r/comment()"}));
  EXPECT_EQ(kinds("<r k='1'><a><b>2</b></a></r>", "<r key='1'><c><b>2</b></c></r>"),
            (Kinds{"!renamed /r/@k to @key", "!renamed /r/a to c"}));
  EXPECT_EQ(kinds("<r><a>1</a></r>", "<r><w><a>1</a></w></r>"), Kinds{"!moved /r/a to /r/w/a"});
  EXPECT_EQ(kinds("<r><x><id>7</id></x><y/></r>", "<r><x/><y id='7'/></r>"), Kinds{"!moved /r/x/id to /r/y/@id"});
  EXPECT_EQ(kinds("<r k='1'><a>2</a></r>", "<r k='3'><a>4</a></r>"), (Kinds{"!rewritten /r/@k", "!rewritten /r/a"}));
  EXPECT_EQ(kinds("<r><a>2</a></r>", "<r><a/></r>"), Kinds{"!dropped /r/a/text()"});
  EXPECT_EQ(kinds("<r/>", "<r k='given'><a>1</a></r>"), (Kinds{"added /r/@k from the operator", "added /r/a"}));
  EXPECT_EQ(kinds("<r><a>1</a><a>2</a></r>", "<r><a>2</a><a>1</a></r>"), Kinds{"!moved /r/a in its list"});
  EXPECT_EQ(kinds("<r>x<a/>y</r>", "<r>xy<a/></r>"), Kinds{"!moved /r/text() among the elements"});
}

TEST_F(Account, AValueElsewhereVouchesForNothing) {
  EXPECT_EQ(kinds("<r><a n='1'/><b n='1'/></r>", "<r><a/><b n='1'/></r>"), Kinds{"!dropped /r/a/@n"});
  EXPECT_EQ(kinds("<r><a n='1'/><b/></r>", "<r><a/><b m='1'/></r>"), (Kinds{"!dropped /r/a/@n", "added /r/b/@m"}));
  EXPECT_EQ(kinds("<r><a>1</a><a>1</a></r>", "<r><a>1</a></r>"), Kinds{"!dropped /r/a"});
  EXPECT_EQ(kinds("<r><a>1</a><a>2</a></r>", "<r><a>2</a><a>3</a></r>"), Kinds{"!rewritten /r/a"});
}

TEST_F(Account, DefaultsCount) {
  const auto with = [](const std::string& preset) {
    return root_with("<attribute name='u' type='xs:int' " + preset + "/>");
  };
  EXPECT_EQ(kinds("<r/>", "<r/>", with("default='1'"), with("default='01'")), Kinds{});
  EXPECT_EQ(kinds("<r/>", "<r/>", with("default='1'"), with("default='2'")), Kinds{"!rewritten /r/@u by default"});
  EXPECT_EQ(kinds("<r/>", "<r u='2'/>", with("default='1'"), with("default='1'")),
            Kinds{"!rewritten /r/@u by default"});
  EXPECT_EQ(kinds("<r/>", "<r/>", with("default='1'"), with("")), Kinds{"!dropped /r/@u by default"});
  EXPECT_EQ(kinds("<r/>", "<r u='1'/>", with("default='1'"), with("")), Kinds{"added /r/@u from the old default"});
  EXPECT_EQ(kinds("<r u='1'/>", "<r/>", with(""), with("default='1'")), Kinds{"dropped /r/@u for the default"});
  EXPECT_EQ(kinds("<r u='1'/>", "<r/>", with(""), with("default='2'")), Kinds{"!dropped /r/@u"});
}

std::string random_tree(Random& random, int depth) {
  const std::string name(1, static_cast<char>('a' + random.below(3)));
  std::string inside = depth == 0 || random.chance(30) ? std::to_string(random.below(3)) : "";
  for (uint64_t count = inside.empty() ? random.below(4) : 0; count > 0; --count)
    inside += random_tree(random, depth - 1);
  const std::string attribute = random.chance(40) ? fmt::format(" k='{}'", random.below(3)) : "";
  return fmt::format("<{0}{1}>{2}</{0}>", name, attribute, inside);
}

// Few names and values, so that nearly every part has twins to be mistaken for.
TEST_F(Account, AnyValueThatGoesOrChangesNeedsApproval) {
  for (uint64_t seed = 1; seed <= 300; ++seed) {
    Random random(seed);
    const std::string document = "<r>" + random_tree(random, 3) + random_tree(random, 3) + "</r>";
    const size_t digit = document.find_first_of("012", random.below(document.size() / 2));
    if (digit == std::string::npos) continue;

    std::string edited = document;
    edited.replace(digit, 1, random.chance(50) ? "" : std::to_string((document[digit] - '0' + 1) % 3));
    EXPECT_EQ(kinds(document, document), Kinds{}) << document;
    EXPECT_THAT(kinds(document, edited), testing::Contains(testing::StartsWith("!"))) << document << "\n" << edited;
  }
}

TEST_F(Account, ADryRunEndsWithEachKindOnce) {
  put_migration("m", std::string(kAddsMark) + kDropsB);
  put("store/1.xml", "<r><a>1</a><b>2</b></r>");
  put("store/2.xml", "<r>\n<b/></r>");
  EXPECT_THAT(sh("xsdlift migrate store --using m --dry-run").out,
              testing::EndsWith(
                  "\nDifferences that only a person can accept:\n  dropped /r/b: 2 documents, such as store/1.xml:1\n"
                  "\nDifferences that lose nothing:\n  added /r/@v: 2 documents, such as store/1.xml:1: '2'\n"));
}

TEST_F(Account, UnderAListEvenAnAdditionMustBeListed) {
  put_migration("m", kAddsMark);
  put("d.xml", "<r/>");
  put("empty", "");
  EXPECT_EQ(sh("xsdlift migrate d.xml --using m").exit, 0);
  EXPECT_THAT(sh("xsdlift migrate d.xml --using m --accept empty").err,
              HasSubstr("the --accept list lacks 'added /r/@v'"));
}

TEST_F(Account, AFolderCarriesItsList) {
  put_migration("m", std::string(kAddsMark) + kDropsB);
  put("m/migration.xml", replaced(get("m/migration.xml"), "<up", "<accept file='list'/><up"));
  put("m/list",
      "\xEF\xBB\xBF"
      "format-version 1\r\nDropped //b # agreed\r\n");
  put("d.xml", "<r><b/></r>");
  sh("xsdlift migrate d.xml --using m --dry-run --report r");
  EXPECT_EQ(statuses("r"), (Statuses{{"d.xml", "migrated accepted"}}));
}

TEST_F(Account, AChainTakesEachDocumentFromItsOwnVersionInOneWrite) {
  put_step(2, kDropsB);
  put_step(3);
  put_step(4, kDropsB);
  for (const int version : {0, 1, 2, 3, 4})
    put(fmt::format("store/{}.xml", version), fmt::format("<r xmlns='urn:{}'><a>x</a><b/></r>", version));
  const auto before = files("store");
  const std::string run = "xsdlift migrate store --using to4 --using to2 --using to3 --report r ";

  sh(run + "--dry-run --write-accept list; sed '/^migration to4/,$d' list >half");
  sh(run + "--dry-run --accept half");
  EXPECT_THAT(report("r")["3.xml"]["error"].get<std::string>(), testing::EndsWith("lacks 'dropped /r/b' (in to4)"));

  EXPECT_EQ(sh(run + "--in-place --accept list --journal j").exit, 1);
  EXPECT_EQ(statuses("r"), (Statuses{{"0.xml", "failed"},
                                     {"1.xml", "migrated accepted"},
                                     {"2.xml", "migrated accepted"},
                                     {"3.xml", "migrated accepted"},
                                     {"4.xml", "current"}}));
  EXPECT_EQ(get("store/1.xml"), "<r xmlns='urn:4'><a>x</a></r>");
  EXPECT_THAT(sh("xsdlift undo j").out, testing::StartsWith("3 files restored"));
  EXPECT_EQ(files("store"), before);

  EXPECT_THAT(sh("xsdlift migrate store --using to2 --using to4 --dry-run").err,
              HasSubstr("form no chain: they take the same documents"));
  EXPECT_EQ(sh("xsdlift migrate store --using to2 --using to3 --using ./to3 --dry-run").exit, 2);
}

TEST_F(Account, WhatStaysBehindDrawsAWarning) {
  put_step(2);
  sh(R"(sed -i 's#<xs:sequence>#&<xs:any namespace="\#\#other" processContents="skip" minOccurs="0"/>#' to2/?.xsd)");
  put("to2/up.xsl", replaced(get("to2/up.xsl"), "match='*'", "match='*[namespace-uri()=\"urn:1\"]'"));
  const auto warnings = [&](const std::string& attributes, const std::string& part) {
    put("store/d.xml",
        "<r xmlns='urn:1' " + attributes + "><include xmlns='http://www.w3.org/2001/XInclude' href='p.xml'/></r>");
    put("store/p.xml", part);
    sh("xsdlift migrate store --using to2 --dry-run --report r");
    return report("r")["d.xml"]["warnings"];
  };
  EXPECT_EQ(warnings("", "<r xmlns='urn:1'/>"), Json::array());
  EXPECT_EQ(warnings("", "<a xmlns='urn:1'/>"),
            Json::array({"store/d.xml:1: it includes 'p.xml', which this run does not migrate"}));
  EXPECT_EQ(warnings("xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:schemaLocation='urn:1 1.xsd'",
                     "<r xmlns='urn:1'/>"),
            Json::array({"store/d.xml:1: xsi:schemaLocation still has '1.xsd', the address of the old schema"}));
}

TEST_F(Account, KeepInvalidLetsThroughOnlyTheErrorsThatWereThere) {
  const auto schema = [](const std::string& children, const std::string& size) {
    return root_with(particles(children) +
                     "<attribute name='port' type='xs:int'/><attribute name='size' type='xs:" + size + "'/>");
  };
  put("old.xsd", schema("zip, a", "int"));
  put("new.xsd", schema("a, postcode", "byte"));
  sh("xsdlift derive old.xsd new.xsd --out m --rename /r/zip=postcode");
  put("store/placeholder.xml", "<r port='${port}'><zip>1</zip><a/></r>");
  put("store/stray.xml", "<r><zip>1</zip><a/><stray>s</stray></r>");
  put("store/worse.xml", "<r port='${port}' size='999'><zip>1</zip><a/></r>");

  sh("xsdlift migrate store --using m --dry-run --report r");
  EXPECT_THAT(statuses("r"), testing::Each(testing::Pair(testing::_, "failed")));

  sh("xsdlift migrate store --using m --in-place --keep-invalid --report r");
  EXPECT_EQ(
      statuses("r"),
      (Statuses{{"placeholder.xml", "migrated exact"}, {"stray.xml", "migrated exact"}, {"worse.xml", "failed"}}));
  EXPECT_EQ(get("store/placeholder.xml"), "<r port='${port}'><a/><postcode>1</postcode></r>");
  EXPECT_THAT(report("r")["placeholder.xml"]["warnings"][0].get<std::string>(),
              HasSubstr("invalid as before, at /r/@port"));

  sh("xsdlift migrate store --using m --in-place --keep-invalid --report r");
  EXPECT_EQ(statuses("r"),
            (Statuses{{"placeholder.xml", "current"}, {"stray.xml", "current"}, {"worse.xml", "failed"}}));
}

}  // namespace
}  // namespace xsdlift
