#include "support/database.h"

#include <csignal>

namespace xsdlift {
namespace {

// Starting a server takes seconds, so each test runs all its parts on one.
class TableStores : public Databases, public testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override {
    start(GetParam());
    const std::map<std::string, std::string> scripts{
        {"sqlite", "db_sqlite"}, {"postgresql", "postgres"}, {"mariadb", "mysql"}};
    const Ran made =
        sh(fmt::format("cat /usr/share/kamailio/{}/{{standard,presence}}-create.sql | {}", scripts.at(kind_), client_));
    ASSERT_EQ(made.exit, 0) << made.err;
  }

  std::string row(const std::string& key, const std::string& document) const {
    return fmt::format(
        "INSERT INTO xcap (username, domain, doc, doc_type, etag, source, doc_uri, port) VALUES ('u', 'd', {}, 0, "
        "'first', 0, '{}', 0);\n",
        blob(document), key);
  }

  std::string count(const std::string& condition) const {
    return std::string(trim(sql("SELECT count(*) FROM xcap WHERE " + condition)));
  }

  void check_main_job() {
    const std::string wide = sh("printf '\\xff\\xfe'; sed s/UTF-8/UTF-16/ corpus/r13/*ue-config/global/default.xml | "
                                "iconv -t UTF-16LE | tee wide.xml >/dev/null; cat wide.xml")
                                 .out;
    put("wide.xml", wide);
    sql(row("/xcap-root/a.b.c/global/it''s 100%41", ue()) + row("/xcap-root/../../up", ue()) +
        row("/xcap-root/wide", wide) + row("/xcap-root/new", migrated_ue()));

    EXPECT_EQ(run("validate", "").exit, 0);
    EXPECT_EQ(run("migrate", "--out out").exit, 0);
    EXPECT_EQ(files("out"), (std::map<std::string, std::string>{{"xcap-root/a.b.c/global/it's 100%41", migrated_ue()},
                                                                {"xcap-root/%../%../up", migrated_ue()},
                                                                {"xcap-root/wide", sh("xsdlift migrate wide.xml").out},
                                                                {"xcap-root/new", migrated_ue()}}));

    EXPECT_EQ(run("migrate", "--in-place --dry-run").exit, 0);
    EXPECT_EQ(count("etag = 'first'"), "4");
    EXPECT_EQ(run("migrate", "--in-place --journal j --report r --changed-list changed").exit, 0);
    EXPECT_EQ(count("etag <> 'first' AND doc = " + blob(migrated_ue())), "2");
    EXPECT_EQ(count("etag = 'first'"), "1");
    EXPECT_THAT(get("changed"), HasSubstr("uri=\"a.b.c/global/it's%20100%2541\""));

    // A script that forgets the ETag.
    sql("UPDATE xcap SET doc = " + blob(migrated_ue() + " ") + " WHERE doc_uri LIKE '%up'");
    EXPECT_EQ(run("undo", "j").exits(1).out, "2 files restored, 0 had their old bytes already, 1 left as they are.\n");
    EXPECT_EQ(
        count("doc IN (" + blob(ue()) + ", " + blob(wide) + ", " + blob(migrated_ue() + " ") + ") AND etag <> 'first'"),
        "3");
    sql("DELETE FROM xcap");
  }

  void check_other_table() {
    const std::string text = literal(ue());
    sql(fmt::format(
        R"(CREATE TABLE "odd?""t" (n INTEGER PRIMARY KEY, "na me" VARCHAR(20), body TEXT); INSERT INTO "odd?""t" VALUES (1, 'index', {0}), (2, 'index', {0}))",
        text));
    const std::string flags = R"(--table 'odd?"t' --key-column 'na me' --document-column body )";
    EXPECT_THAT(run("migrate", "--table 'odd?\"t' --dry-run").exits(2).err,
                HasSubstr("no column 'doc_uri'; give --key-column with one of n, na me or body"));

    sh("rm j");
    EXPECT_THAT(run("migrate", flags + "--in-place --journal j --report r").err,
                HasSubstr("the table has no column 'etag'"));
    EXPECT_EQ(statuses("r"), (Statuses{{"1/index", "migrated exact"}, {"2/index", "migrated exact"}}));
    EXPECT_EQ(run("undo", "j").exit, 0);
    EXPECT_EQ(sql(R"(SELECT count(*) FROM "odd?""t" WHERE body = )" + text), "2\n");
    if (GetParam() == "sqlite") return;

    sql(fmt::format("CREATE TABLE tight (doc_uri VARCHAR(9), doc VARCHAR({})); INSERT INTO tight VALUES ('a', {})",
                    ue().size(), text));
    EXPECT_EQ(run("migrate", "--table tight --in-place --journal j").exit, 1);
    EXPECT_EQ(sql("SELECT count(*) FROM tight WHERE doc = " + text), "1\n");
  }

  // It is killed at each of its first flushes, of the journal and of SQLite's own files.
  void check_kills() {
    std::string rows = "BEGIN;";
    for (int number = 0; number < 30; ++number) rows += row(fmt::format("/{}", number), ue());
    sql(rows + "COMMIT");

    for (int flush = 2; flush <= 7; ++flush) {
      sh(fmt::format("rm j; strace -f -o /dev/null -e inject=fdatasync:signal=KILL:when={} xsdlift migrate '{}' "
                     "--in-place --journal j --jobs 1",
                     flush, store_))
          .exits(128 + SIGKILL);
      EXPECT_NE(count("doc = " + blob(ue())), "0");
      EXPECT_EQ(run("migrate", "--in-place --journal j").exit, 0);
      EXPECT_EQ(count("doc = " + blob(migrated_ue())), "30");
      EXPECT_EQ(run("undo", "j").exit, 0);
      EXPECT_EQ(count("doc = " + blob(ue())), "30");
    }
  }

  // Each of these answers in turn is lost.
  void check_lost_connections() {
    for (int request = 14; request <= 34; request += 2) {
      const Ran cut = sh(
          fmt::format("rm j; ASAN_OPTIONS=detect_leaks=0 timeout 20 strace -f -o /dev/null -e "
                      "inject=recvfrom:error=ECONNRESET:when={} xsdlift migrate '{}' --in-place --journal j --jobs 1",
                      request, store_));
      // The run may have fewer requests than that.
      EXPECT_EQ(cut.exit, cut.err.empty() ? 0 : 2) << cut.err;
      EXPECT_EQ(run("migrate", "--in-place --journal j").exit, 0);
      EXPECT_EQ(run("undo", "j").exit, 0);
      EXPECT_EQ(count("doc = " + blob(ue())), "30");
    }
  }
};

TEST_P(TableStores, MigratesAndUndoesInAnyTableWhateverBreaks) {
  check_main_job();
  check_other_table();
  check_kills();
  if (server_) check_lost_connections();
}

INSTANTIATE_TEST_SUITE_P(Each, TableStores, testing::Values("sqlite", "postgresql", "mariadb"),
                         [](const auto& each) { return each.param; });

using StoreNames = Stored;

TEST_F(StoreNames, NoMessageQuotesAPassword) {
  for (const char* url : {"postgresql://me:s3/cret@127.0.0.1/d", "postgresql://me:1/s3cret@127.0.0.1/d",
                          "mysql://me:s3#cret@127.0.0.1/d", "mongodb://me:s3cret@127.0.0.1/d",
                          "postgresql://127.0.0.1/d?password=s3cret&nonsense=1", "http://me:s3cret@127.0.0.1/x"}) {
    const Ran ran = sh(fmt::format("xsdlift migrate '{}' --dry-run", url));
    EXPECT_EQ(ran.exit, 2) << url;
    EXPECT_THAT(ran.out + ran.err, Not(HasSubstr("cret"))) << url;
  }
}

TEST_F(StoreNames, AMissingLibraryIsNamedByItsPackageAndStopsNothingElse) {
  for (const char* name : {"libpq.so.5", "libmariadb.so.3", "libcurl.so.4"})
    put(std::string("lib/") + name, "not a library");
  const auto run = [&](const std::string& store) {
    return sh("LD_LIBRARY_PATH=lib xsdlift migrate --dry-run " + store);
  };
  EXPECT_EQ(run("corpus/r13").exit, 0);
  EXPECT_THAT(run("postgresql://127.0.0.1/d").exits(2).err, HasSubstr("install the package libpq5"));
  EXPECT_THAT(run("mysql://127.0.0.1/d").exits(2).err, HasSubstr("install the package libmariadb3"));
  EXPECT_THAT(run("http://127.0.0.1/x --files-from /dev/null").exits(2).err, HasSubstr("install the package libcurl4"));
}

}  // namespace
}  // namespace xsdlift
