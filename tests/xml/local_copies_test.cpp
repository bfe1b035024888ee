#include <fmt/format.h>

#include "support/scratch.h"
#include "xml/schema_files.h"

namespace xsdlift {
namespace {

class LocalCopy : public Scratch {
 protected:
  LocalCopy() {
    put("tree/v2/main.xsd",
        xsd("<import namespace='urn:u' schemaLocation='https://example.org/units/2.0/units.xsd'/>"));
  }

  void put_copy(const std::string& path, const std::string& ns = "urn:u") const {
    put("tree/" + path, xsd("<!--" + path + "-->", "targetNamespace='" + ns + "'"));
  }

  std::string found() const {
    const Session session(std::make_unique<store::DiskFileSystem>());
    const auto schema = xml::SchemaFiles::load(session, at("tree/v2/main.xsd"), {.tree = at("tree")});
    return schema->missing.empty() ? schema->files.at(1).document.file().substr(at("tree/").size()) : "none";
  }
};

TEST_F(LocalCopy, TheBestHasMostOfTheAddressAndThenIsNearest) {
  put_copy("v1/units.xsd");
  put_copy("v2/other/units.xsd", "urn:other");
  EXPECT_EQ(found(), "none");
  for (const char* better : {"vendor/units.xsd", "v2/lib/units.xsd", "vendor/units/2.0/units.xsd"}) {
    put_copy(better);
    EXPECT_EQ(found(), better);
  }
}

TEST_F(LocalCopy, TwoThatDifferAreNoneAtAll) {
  put_copy("a/units.xsd");
  put_copy("b/units.xsd");
  EXPECT_EQ(found(), "none");
  sh("cp tree/a/units.xsd tree/b");
  EXPECT_EQ(found(), "a/units.xsd");
}

TEST_F(LocalCopy, TheTreeIsTheRepositoryOrElseTheSchemasFolder) {
  put_copy("vendor/units.xsd");
  EXPECT_THAT(sh("xsdlift lint tree/v2/main.xsd").out, HasSubstr("missing-import"));
  EXPECT_EQ(sh("git init -q tree; cd tree; git add .; xsdlift lint v2/main.xsd git::v2/main.xsd").out,
            "0 errors, 0 warnings.\n");
}

TEST_F(LocalCopy, XlinkIsBuiltIn) {
  put("a.xsd",
      xsd("<import namespace='http://www.w3.org/1999/xlink' schemaLocation='http://www.w3.org/1999/xlink.xsd'/>"
          "<element name='a'><complexType><attributeGroup ref='l:simpleLink'/></complexType></element>",
          "xmlns:l='http://www.w3.org/1999/xlink'"));
  put("good.xml", "<a xmlns:l='http://www.w3.org/1999/xlink' l:type='simple' l:href='b.xml' l:show='new'/>");
  put("bad.xml", replaced(get("good.xml"), "'new'", "'old'"));
  sh("xsdlift validate good.xml --schema a.xsd; exits 1 xsdlift validate bad.xml --schema a.xsd");
  EXPECT_EQ(sh("xsdlift lint a.xsd schemas/common").out, "0 errors, 0 warnings.\n");
}

}  // namespace
}  // namespace xsdlift
