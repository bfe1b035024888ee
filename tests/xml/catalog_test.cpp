#include "xml/catalog.h"

#include "support/scratch.h"

namespace xsdlift {
namespace {

class Cataloguing : public Scratch {
 protected:
  std::string put_catalog(const std::string& name, const std::string& entries) const {
    return put(name, "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>" + entries + "</catalog>");
  }

  std::string resolved(const std::string& entries, const std::string& address = "http://h/a/b.xsd") const {
    xml::Catalogs catalogs(session_.files);
    catalogs.add(put_catalog("catalog.xml", entries));
    const std::optional<xml::Catalogs::Match> match = catalogs.resolve(address).match;
    return match ? replace_all(match->target, folder() + "/", "") : "none";
  }
};

TEST_F(Cataloguing, AWholeMatchComesBeforeTheLongestRewriteAndThatBeforeASuffix) {
  const std::string suffix = "<systemSuffix systemIdSuffix='b.xsd' uri='suffix.xsd'/>";
  const std::string rewrites =
      "<rewriteSystem systemIdStartString='http://h/' rewritePrefix='short/'/>"
      "<rewriteSystem systemIdStartString='http://h/a/' rewritePrefix='long/'/>";
  const std::string wholes =
      "<system systemId='http://h/a/b.xsd' uri='first.xsd'/><system systemId='http://h/a/b.xsd' uri='second.xsd'/>";

  EXPECT_EQ(resolved(suffix), "suffix.xsd");
  EXPECT_EQ(resolved(suffix + rewrites), "long/b.xsd");
  EXPECT_EQ(resolved(suffix + rewrites + wholes), "first.xsd");
}

TEST_F(Cataloguing, ADelegateEndsTheSearchAndNextCatalogsComeLast) {
  put_catalog("sub/next.xml", "<uri name='http://h/a/b.xsd' uri='next.xsd'/><nextCatalog catalog='../catalog.xml'/>");
  put_catalog("delegate.xml", "<uri name='http://h/a/c.xsd' uri='delegated.xsd'/>");
  const std::string next = "<nextCatalog catalog='absent.xml'/><nextCatalog catalog='sub/next.xml'/>";
  const std::string delegate = "<delegateURI uriStartString='http://h/' catalog='delegate.xml'/>";

  EXPECT_EQ(resolved(next), "sub/next.xsd");
  EXPECT_EQ(resolved(next, "http://elsewhere/"), "none");
  EXPECT_EQ(resolved(next + "<uri name='http://h/a/b.xsd' uri='own.xsd'/>"), "own.xsd");
  EXPECT_EQ(resolved(next + delegate), "none");
  EXPECT_EQ(resolved(next + delegate, "http://h/a/c.xsd"), "delegated.xsd");
}

TEST_F(Cataloguing, BasesEscapesAndPublicIdentifiersApply) {
  EXPECT_EQ(resolved("<group xml:base='in/'><uri name='http://h/a/b.xsd' uri='x%20y.xsd'/></group>"), "in/x y.xsd");
  EXPECT_EQ(resolved("<uri name='http://h/a b' uri='x.xsd'/>", "http://h/a%20b"), "x.xsd");
  EXPECT_EQ(resolved("<public publicId='-//A//B C' uri='x.xsd'/>", "urn:publicid:-:A:B+C"), "x.xsd");
  EXPECT_THROW(xml::Catalogs(session_.files).add(put("other.xml", "<other/>")), Error);
}

TEST_F(Cataloguing, AFailedImportSaysWhatWasTriedAndWhatToWrite) {
  put("s.xsd", xsd("<import namespace='urn:o' schemaLocation='http://h/o.xsd'/><element name='r' type='o:T'/>",
                   "xmlns:o='urn:o'"));
  put_catalog("mine.xml", "");
  put("d.xml", "<r/>");

  const Ran ran = sh("xsdlift validate --schema s.xsd --catalog mine.xml d.xml");
  EXPECT_EQ(ran.exit, 2);
  EXPECT_EQ(ran.err,
            "xsdlift: s.xsd:1: the type '{urn:o}T' is not declared; cannot find 'http://h/o.xsd', and nothing is "
            "downloaded; tried the catalog mine.xml; save a copy, and write <uri name=\"http://h/o.xsd\" "
            "uri=\"o.xsd\"/> in a catalog (--catalog FILE, or catalog.xml beside the schema) (named at s.xsd:1)\n");
}

}  // namespace
}  // namespace xsdlift
