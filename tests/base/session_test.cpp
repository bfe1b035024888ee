#include "base/session.h"

#include <thread>

#include "diff/compare.h"
#include "extract/pairing.h"
#include "migrate/pipeline.h"
#include "support/scratch.h"
#include "validate/libxml2_validator.h"

namespace xsdlift {
namespace {

std::unique_ptr<FileSystem> in_memory(const MemoryFileSystem::BytesByPath& files) {
  return std::make_unique<MemoryFileSystem>(files);
}

std::string root_of_type(const std::string& type) { return xsd("<element name='r' type='xs:" + type + "'/>"); }

std::string wsdl_with(const std::string& schema) {
  return "<definitions xmlns='http://schemas.xmlsoap.org/wsdl/'><types>\n" + schema + "\n</types></definitions>";
}

TEST(Sessions, TwoWithTheSamePathsDoNotSeeEachOther) {
  Session widening(
      in_memory({{"old.wsdl", wsdl_with(root_of_type("int"))}, {"new.wsdl", wsdl_with(root_of_type("long"))}}));
  Session narrowing(
      in_memory({{"old.wsdl", wsdl_with(root_of_type("long"))}, {"new.wsdl", wsdl_with(root_of_type("int"))}}));

  const std::string member = extract::schemas_at(widening.files, "old.wsdl").schemas.at(0).path;
  EXPECT_TRUE(widening.files.is_file(member));
  EXPECT_FALSE(narrowing.files.is_file(member));

  prove::Verdict on_other_thread = prove::Verdict::kUnknown;
  std::jthread other([&] {
    on_other_thread = diff::compare(narrowing, {{"old.wsdl", "new.wsdl"}}).verdict(kBackward);
  });
  EXPECT_EQ(diff::compare(widening, {{"old.wsdl", "new.wsdl"}}).verdict(kBackward), prove::Verdict::kCompatible);
  other.join();

  EXPECT_EQ(on_other_thread, prove::Verdict::kBreaking);
  EXPECT_THAT(widening.files.read(member), HasSubstr("xs:int"));
  EXPECT_THAT(narrowing.files.read(member), HasSubstr("xs:long"));
}

TEST(Sessions, EachHasItsOwnCatalogs) {
  const MemoryFileSystem::BytesByPath files{
      {"a/main.xsd", xsd("<include schemaLocation='http://example.org/part.xsd'/>")},
      {"b/part.xsd", root_of_type("int")},
      {"b/catalog.xml",
       "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
       "<uri name='http://example.org/part.xsd' uri='../b/part.xsd'/></catalog>"}};
  Session with_catalog(in_memory(files));
  const Session without(in_memory(files));
  with_catalog.catalogs = {"b/catalog.xml"};

  EXPECT_EQ(xml::SchemaFiles::load(with_catalog, "a/main.xsd")->files.size(), 2);
  EXPECT_EQ(xml::SchemaFiles::load(without, "a/main.xsd")->missing.size(), 1);
}

TEST(Sessions, FoldersInMemoryAreComparedAndTheDiskIsNotSeen) {
  Session session(in_memory({{"v1/deep/s.xsd", root_of_type("long")},
                             {"v1/.git/t.xsd", root_of_type("long")},
                             {"v2/deep/s.xsd", root_of_type("int")}}));

  const diff::Comparison comparison = diff::compare(session, {{"v1", "/v2/"}});

  ASSERT_EQ(comparison.changes.size(), 1);
  EXPECT_EQ(comparison.changes[0].where().file, "/v2/deep/s.xsd");
  EXPECT_EQ(comparison.verdict(kBackward), prove::Verdict::kBreaking);
  EXPECT_FALSE(session.files.exists(XSDLIFT_SOURCE "/README.md"));
}

TEST(Sessions, AStylesheetReadsOnlyTheFilesOfItsSession) {
  const auto migrated_with = [](const std::string& number) {
    Session session(in_memory({{"old.xsd", root_of_type("string")},
                               {"new.xsd", root_of_type("int")},
                               {"table.xml", "<t>" + number + "</t>"},
                               {"up.xsl",
                                "<r xsl:version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform'>"
                                "<xsl:value-of select=\"document('table.xml')\"/></r>"}}));
    const migrate::Migrations migrations(session, {.from = {"old.xsd"}, .to = {"new.xsd"}, .up = "up.xsl"});
    const migrate::OperatorValues answers(migrations);
    return migrate::Pipeline{.migrations = migrations, .operator_values = answers, .allow_loss = true}
        .run("<r>x</r>", {"d.xml"})
        .bytes;
  };

  EXPECT_EQ(migrated_with("1"), "<r>1</r>");
  EXPECT_EQ(migrated_with("2"), "<r>2</r>");
}

TEST(Sessions, OnlyASecondOpinionConfirmsAWitness) {
  Session session(in_memory({{"old.xsd", root_of_type("long")}, {"new.xsd", root_of_type("int")}}));
  const auto judged_with = [&](const validate::SecondOpinion& opinion) {
    return diff::compare(session, {.paths = {"old.xsd", "new.xsd"}, .second_opinion = opinion})
        .changes.at(0)
        .judgements[kBackward];
  };
  const auto libxml2 = [](const Schema& schema) {
    return validate::compile_with_libxml2(validate::Libxml2Schema::of(*schema.files));
  };
  const auto accepts_all = [](const Schema&) {
    return [](const std::string&) { return std::vector<validate::ForeignFault>{}; };
  };

  EXPECT_TRUE(judged_with(libxml2).confirmed);
  EXPECT_FALSE(judged_with({}).confirmed);
  EXPECT_EQ(judged_with(accepts_all).dispute, "it accepts it under new.xsd");
  EXPECT_EQ(judged_with(accepts_all).verdict, prove::Verdict::kBreaking);
}

using CoreLibrary = Scratch;

TEST_F(CoreLibrary, NeedsNoThreadSignalProcessOrDatabase) {
  const Ran symbols = sh("nm --undefined-only --demangle --just-symbols '" XSDLIFT_BUILD "/libxsdlift_core.a'");
  ASSERT_EQ(symbols.exit, 0);

  EXPECT_THAT(symbols.out, HasSubstr("\nxmlParseDocument\n"));
  for (const char* name : {"pthread_create", "std::thread::_M_start", "sigaction", "signal\n", "fork\n", "posix_spawn",
                           "dlopen", "sqlite3_", "open\n", "stat\n", "xslt"}) {
    EXPECT_EQ(symbols.out.find(std::string("\n") + name), std::string::npos) << name;
  }
}

}  // namespace
}  // namespace xsdlift
