#include <fmt/format.h>

#include "support/store.h"

namespace xsdlift {
namespace {

class Accounts : public Stored {
 protected:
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

TEST_F(Accounts, ADryRunEndsWithEachKindOnce) {
  put_migration("m", std::string(kAddsMark) + kDropsB);
  put("store/1.xml", "<r><a>1</a><b>x</b></r>");
  put("store/2.xml", "<r>\n<b/></r>");
  EXPECT_THAT(
      sh("xsdlift migrate store --using m --dry-run").exits(1).out,
      testing::EndsWith(
          "\nDifferences that only a person can accept:\n  dropped /r/b: 2 documents, such as store/1.xml:1: 'x', ''\n"
          "\nDifferences that lose nothing:\n  added /r/@v: 2 documents, such as store/1.xml:1: '2'\n"));
}

TEST_F(Accounts, UnderAListEvenAnAdditionMustBeListed) {
  put_migration("m", kAddsMark);
  put("d.xml", "<r/>");
  put("empty", "");
  EXPECT_EQ(sh("xsdlift migrate d.xml --using m").exit, 0);
  EXPECT_THAT(sh("xsdlift migrate d.xml --using m --accept empty").exits(1).err,
              HasSubstr("the --accept list lacks 'added /r/@v'"));
}

TEST_F(Accounts, AFolderCarriesItsList) {
  put_migration("m", std::string(kAddsMark) + kDropsB);
  put("m/migration.xml", replaced(get("m/migration.xml"), "<up", "<accept file='list'/><up"));
  put("m/list",
      "\xEF\xBB\xBF"
      "format-version 1\r\nDropped //b # agreed\r\n");
  put("d.xml", "<r><b/></r>");
  sh("xsdlift migrate d.xml --using m --dry-run --report r");
  EXPECT_EQ(statuses("r"), (Statuses{{"d.xml", "migrated accepted"}}));
}

TEST_F(Accounts, AChainTakesEachDocumentFromItsOwnVersionInOneWrite) {
  put_step(2, kDropsB);
  put_step(3);
  put_step(4, kDropsB);
  for (const int version : {0, 1, 2, 3, 4})
    put(fmt::format("store/{}.xml", version), fmt::format("<r xmlns='urn:{}'><a>x</a><b/></r>", version));
  const auto before = files("store");
  const std::string run = "xsdlift migrate store --using to4 --using to2 --using to3 --report r ";

  sh(run + "--dry-run --write-accept list").exits(1);
  sh("sed '/^migration to4/,$d' list >half");
  sh(run + "--dry-run --accept half").exits(1);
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

  EXPECT_THAT(sh("xsdlift migrate store --using to2 --using to4 --dry-run").exits(2).err,
              HasSubstr("form no chain: they take the same documents"));
  EXPECT_EQ(sh("xsdlift migrate store --using to2 --using to3 --using ./to3 --dry-run").exit, 2);
}

TEST_F(Accounts, WhatStaysBehindDrawsAWarning) {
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
  EXPECT_EQ(warnings("", "<r xmlns='urn:1'/>"), report::Json::array());
  EXPECT_EQ(warnings("", "<a xmlns='urn:1'/>"),
            report::Json::array({"store/d.xml:1: it includes 'p.xml', which this run does not migrate"}));
  EXPECT_EQ(
      warnings("xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:schemaLocation='urn:1 1.xsd'",
               "<r xmlns='urn:1'/>"),
      report::Json::array({"store/d.xml:1: xsi:schemaLocation still has '1.xsd', the address of the old schema"}));
}

TEST_F(Accounts, AnOldErrorHidesNoNewOne) {
  const auto status = [&](const std::string& before, const std::string& after, const std::string& document) {
    put("old.xsd", root_with(before));
    put("new.xsd", root_with(after + "<attribute name='v'/>"));
    put("up.xsl", stylesheet(kAddsMark));
    put("d.xml", document);
    const Ran ran =
        sh("xsdlift migrate d.xml --from old.xsd --to new.xsd --up up.xsl --keep-invalid --dry-run --report r");
    std::string found = statuses("r")["d.xml"];
    EXPECT_EQ(ran.exit, found.starts_with("failed") ? 1 : 0);
    return found;
  };
  const std::string address = particles("name, street, city");
  EXPECT_EQ(status(address, address, "<r><name/><city/></r>"), "migrated one-way");
  EXPECT_EQ(status(address, particles("name, street, country, city"), "<r><name/><city/></r>"), "failed");
  const std::string with_stray = "<r><name/><street/><stray/><city/></r>";
  EXPECT_EQ(status(address, address, with_stray), "migrated one-way");
  EXPECT_EQ(status(address, particles("name, street, country, city"), with_stray), "failed");
  EXPECT_EQ(status(address, particles("name, street, city, country"), "<r><name/></r>"), "failed");

  const auto owner = [](const std::string& type) {
    return "<sequence><element name='o' type='xs:" + type + "'/></sequence>";
  };
  EXPECT_EQ(status(owner("token"), owner("token"), "<r><o>nobody</o><stray/></r>"), "migrated one-way");
  EXPECT_EQ(status(owner("token"), owner("IDREF"), "<r><o>nobody</o><stray/></r>"), "failed");
}

TEST_F(Accounts, KeepInvalidLetsThroughOnlyTheErrorsThatWereThere) {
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

  sh("xsdlift migrate store --using m --dry-run --report r").exits(1);
  EXPECT_THAT(statuses("r"), testing::Each(testing::Pair(testing::_, "failed")));

  sh("xsdlift migrate store --using m --in-place --keep-invalid --report r").exits(1);
  EXPECT_EQ(
      statuses("r"),
      (Statuses{{"placeholder.xml", "migrated exact"}, {"stray.xml", "migrated lossless"}, {"worse.xml", "failed"}}));
  EXPECT_EQ(get("store/placeholder.xml"), "<r port='${port}'><a/><postcode>1</postcode></r>");
  EXPECT_THAT(report("r")["placeholder.xml"]["warnings"][0].get<std::string>(),
              HasSubstr("invalid as before, at /r/@port"));

  sh("xsdlift migrate store --using m --in-place --keep-invalid --report r").exits(1);
  EXPECT_EQ(statuses("r"),
            (Statuses{{"placeholder.xml", "current"}, {"stray.xml", "current"}, {"worse.xml", "failed"}}));
}

}  // namespace
}  // namespace xsdlift
