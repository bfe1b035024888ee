// Tables as they are found: odd keys, types and triggers. Starting a server takes seconds, so a test runs many on one.
#include <filesystem>

#include "store/journal.h"
#include "store/store_name.h"
#include "support/database.h"

namespace xsdlift {
namespace {

class TableSetups : public Databases {
 protected:
  // In the statements, DOC is the old document as text, and BYTES as bytes.
  void make(const std::string& statements) const {
    sql("DROP VIEW IF EXISTS v; DROP TABLE IF EXISTS t" + std::string(kind_ == "postgresql" ? " CASCADE" : ""));
    sql(replace_all(replace_all(statements, "BYTES", blob(ue())), "DOC", literal(ue())));
    sh("rm -rf j out");
  }

  void start_quietly(const std::string& kind) {
    start(kind);
    if (kind == "postgresql") sql("ALTER ROLE me SET client_min_messages = warning");
  }

  // The dry run must agree with the real one, and undo must bring back what was there.
  Ran migrated(const std::string& flags = "--table t") const {
    const std::string documents = sql("SELECT doc FROM t ORDER BY 1");
    const Ran dry = run("migrate", flags + " --in-place --dry-run --jobs 1");
    EXPECT_EQ(sql("SELECT doc FROM t ORDER BY 1"), documents);

    Ran real = run("migrate", flags + " --in-place --journal j --jobs 1");
    EXPECT_EQ(std::pair(dry.exit, dry.err), std::pair(real.exit, real.err));
    real.out.resize(real.out.find('\n') + 1);
    EXPECT_EQ(run("undo", "j").exit, 0);
    EXPECT_EQ(sql("SELECT doc FROM t ORDER BY 1"), documents);
    return real;
  }

  void expect_migrated(const std::string& statements, int rows, const std::string& flags = "--table t") const {
    SCOPED_TRACE(statements);
    make(statements);
    const Ran ran = migrated(flags);
    EXPECT_EQ(ran.exit, 0) << ran.err;
    EXPECT_EQ(ran.out,
              fmt::format("{0}: {1} migrated ({1} exact).\n", counted(static_cast<size_t>(rows), "file"), rows));
  }

  void expect_refused(const std::string& statements, int exit, const std::string& cause,
                      const std::string& flags = "--table t") const {
    SCOPED_TRACE(statements);
    make(statements);
    const Ran ran = migrated(flags);
    EXPECT_EQ(ran.exit, exit);
    EXPECT_THAT(ran.err, HasSubstr(cause));
  }

  // After a migration and its undo.
  std::string etag_of(const std::string& type, const std::string& value) const {
    expect_migrated(
        fmt::format(
            "CREATE TABLE t (doc_uri VARCHAR(9) PRIMARY KEY, doc TEXT, etag {}); INSERT INTO t VALUES ('a', DOC, {})",
            type, value),
        1);
    return std::string(trim(sql("SELECT etag FROM t")));
  }

  void check_common_setups() const {
    const std::string numbers = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300) ";
    for (const char* index : {"PRIMARY KEY (tenant, doc_uri)", "UNIQUE (doc_uri, tenant)"}) {
      expect_migrated(
          fmt::format(
              "CREATE TABLE t (tenant INT, doc_uri VARCHAR(9), doc TEXT, etag TEXT, {}); INSERT INTO t "
              "{} SELECT i % 100, CASE WHEN i > 200 THEN 'a' WHEN i > 100 THEN 'b' ELSE 'c' END, DOC, 'e' FROM n",
              index, numbers),
          300);
    }

    EXPECT_EQ(etag_of("DECIMAL(9)", "41"), "43");
    EXPECT_EQ(etag_of("VARCHAR(20)", "'41'"), "43");
    EXPECT_THAT(etag_of("VARCHAR(16)", "'e'"), testing::MatchesRegex("xl-[0-9a-f]{13,16}"));
    EXPECT_THAT(etag_of("UUID", "NULL"), testing::MatchesRegex("[0-9a-f-]{14}4[0-9a-f-]{21}"));
    expect_refused("CREATE TABLE t (doc_uri TEXT, doc TEXT, etag DATE); INSERT INTO t VALUES ('a', DOC, NULL)", 2,
                   "no row can be replaced: the ETag column 'etag' is of the type date");
    expect_refused(
        "CREATE TABLE t (doc_uri TEXT, doc TEXT, etag TEXT CHECK (etag = 'e')); INSERT INTO t VALUES ('a', DOC, 'e')",
        1, "!a: not replaced: ");
    check_declared_encodings();
  }

  // The characters of a text column are the document's, whatever it declares.
  void check_declared_encodings() const {
    for (const char* name : {"ISO-8859-1", "utf-16"}) {
      const auto changed = [](const std::string& text) { return replaced(text, "Spare radios", "Köln"); };
      expect_migrated("CREATE TABLE t (doc_uri TEXT, doc TEXT, etag TEXT); INSERT INTO t VALUES ('a', " +
                          literal(replaced(changed(ue()), "UTF-8", name)) + ", 'e')",
                      1);
      EXPECT_EQ(run("migrate", "--table t --out out").exit, 0);
      EXPECT_EQ(get("out/a"), changed(migrated_ue()));
      EXPECT_EQ(run("migrate", "--table t --in-place --journal j").exit, 0);
      EXPECT_EQ(sql("SELECT count(*) FROM t WHERE doc = " + literal(replaced(changed(migrated_ue()), "UTF-8", name))),
                "1\n");
    }
  }
};

constexpr const char* kThreeRows =
    "CREATE TABLE t (id INT PRIMARY KEY, doc_uri TEXT, doc TEXT, etag TEXT, seen INT);"
    "INSERT INTO t VALUES (1, 'a', DOC, 'e', 0), (2, 'b', DOC, 'e', 0), (3, 'c', '<other/>', 'e', 0);";

TEST_F(TableSetups, InSqlite) {
  start_quietly("sqlite");
  check_common_setups();
  EXPECT_EQ(etag_of("integer unsigned", "41"), "43");
  EXPECT_EQ(etag_of("", "41"), "43");
  expect_migrated(
      "CREATE TABLE t (id TEXT PRIMARY KEY, doc_uri, doc, etag); INSERT INTO t VALUES (NULL, 'a', DOC, 'e'), (NULL, "
      "'b', DOC, 'e'), ('x', 'a', DOC, 'e')",
      3);
  expect_migrated(
      "CREATE TABLE t (id REAL PRIMARY KEY, doc_uri, doc, etag) WITHOUT ROWID; INSERT INTO t VALUES (1 / 3.0, 'a', "
      "DOC, 'e'), (2, 'a', BYTES, 'e')",
      2);

  const std::string rows = kThreeRows;
  expect_refused(rows + "CREATE TRIGGER stamp AFTER UPDATE ON t BEGIN UPDATE t SET seen = 1 WHERE id = new.id; END", 0,
                 "warning: each write runs the trigger stamp;");
  expect_refused(
      rows + "CREATE TRIGGER cut AFTER UPDATE ON t BEGIN UPDATE t SET doc = substr(doc, 1, 50) WHERE id = new.id; END",
      1, "xcap.db!b: not replaced: the database stores other bytes than it is given");
  expect_refused(rows + "CREATE TRIGGER purge AFTER UPDATE ON t BEGIN DELETE FROM t WHERE id = 3; END", 1,
                 "would also change other rows");
  expect_refused(rows +
                     "CREATE VIEW v AS SELECT * FROM t; CREATE TRIGGER tidy INSTEAD OF UPDATE ON v BEGIN UPDATE t SET "
                     "doc = new.doc || ' ' WHERE id = old.id; END",
                 1, "the database stores other bytes than it is given", "--table v");
  expect_refused(
      "CREATE TABLE t (doc_uri, doc, etag INT UNIQUE ON CONFLICT REPLACE); INSERT INTO t VALUES ('a', DOC, 1), ('b', "
      "'<other/>', 2)",
      1, "would also change other rows");

  make(
      "CREATE TABLE t (doc_uri, doc); INSERT INTO t VALUES ('a', DOC), ('packed', x'789c0300'), ('large', "
      "printf('%.*c', 20000, ' '))");
  EXPECT_EQ(run("migrate", "--table t --dry-run --max-size 10K").exits(1).err,
            "failed: sqlite:xcap.db!large: the file is larger than the limit of 10 KB; --max-size raises it\n"
            "warning: sqlite:xcap.db!packed: skipped, because it does not begin like XML\n");
}

TEST_F(TableSetups, InPostgresql) {
  start_quietly("postgresql");
  check_common_setups();
  expect_migrated(
      "CREATE DOMAIN inner_bytes AS bytea; CREATE DOMAIN document AS inner_bytes; CREATE TABLE t (doc_uri text, doc "
      "document, "
      "etag text GENERATED ALWAYS AS (md5(doc)) STORED); INSERT INTO t VALUES ('a', BYTES)",
      1);
  expect_migrated(
      "CREATE TABLE t (id int PRIMARY KEY, doc_uri text, doc text, etag text); CREATE TABLE a () INHERITS (t);"
      "INSERT INTO t SELECT i, 't' || i, DOC FROM generate_series(0, 150) i; INSERT INTO a SELECT i, 'a' || i, DOC "
      "FROM generate_series(1, 150) i",
      301);

  const auto with_trigger = [](const std::string& statement) {
    return kThreeRows + ("CREATE OR REPLACE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN " + statement +
                         "; RETURN NULL; END $$; CREATE CONSTRAINT TRIGGER late AFTER UPDATE ON t INITIALLY DEFERRED "
                         "FOR EACH ROW WHEN (new.etag <> old.etag) EXECUTE FUNCTION f()");
  };
  expect_refused(with_trigger("UPDATE t SET seen = 1 WHERE id = new.id"), 0,
                 "warning: each write runs the trigger late;");
  expect_refused(with_trigger("UPDATE t SET doc = doc || ' ' WHERE id = new.id"), 1,
                 "the database stores other bytes than it is given");
  expect_refused(with_trigger("UPDATE t SET doc = 'lost' WHERE id = 3"), 1, "would also change other rows");

  const std::string owner = std::exchange(store_, store_ + "?options=-cdefault_transaction_read_only%3Don");
  expect_refused(kThreeRows, 2, "no row can be replaced: cannot execute UPDATE in a read-only transaction");

  // With its one connection, all threads share that.
  store_ = replaced(owner, "//me", "//app");
  make(kThreeRows + std::string("CREATE ROLE app LOGIN PASSWORD 's3cret' CONNECTION LIMIT 1; GRANT ALL ON t TO app"));
  EXPECT_EQ(run("migrate", "--table t --in-place --journal j --jobs 4").exit, 0);
  sql("ALTER ROLE app CONNECTION LIMIT 9; ALTER TABLE t ENABLE ROW LEVEL SECURITY; CREATE POLICY few ON t USING (id = "
      "1)");
  EXPECT_THAT(run("validate", "--table t").exits(2).err, HasSubstr("a policy could hide rows"));

  put("pool/behind", server_->port());
  const TestServer pool("pgbouncer", at("pool"));
  store_ = replaced(owner, server_->port(), pool.port());
  expect_refused(kThreeRows, 0, "");
  EXPECT_EQ(sh("psql -XAt " + store_ + " -c 'SHOW lock_timeout'").out, "0\n");
}

TEST_F(TableSetups, ARunEndsWhenItsTableIsLockedOrItsServerIsGone) {
  start_quietly("postgresql");
  make(kThreeRows);
  const Ran locked =
      sh(fmt::format("{} -c 'BEGIN; LOCK t IN SHARE MODE' -c \"\\! xsdlift migrate {} --table t --in-place --journal "
                     "j; echo exit \\$?\"",
                     client_, store_));
  EXPECT_THAT(locked.err, HasSubstr("no row can be replaced: canceling statement due to lock timeout"));
  EXPECT_THAT(locked.out, testing::EndsWith("exit 2\n"));

  sql("CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM "
      "pg_terminate_backend(pg_backend_pid()); RETURN new; END $$;"
      "CREATE TRIGGER crash BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION f();"
      "INSERT INTO t SELECT i, i::text, doc FROM t, generate_series(4, 500) i WHERE id = 1");
  const Ran lost = run("migrate", "--table t --in-place --journal j --jobs 1");
  EXPECT_EQ(lost.exit, 2);
  EXPECT_THAT(lost.err, HasSubstr("the run ends, since one row after another fails"));
  EXPECT_THAT(lost.out, testing::StartsWith("6 files: 0 migrated, 1 skipped, 5 failed."));
}

TEST_F(TableSetups, InMariadb) {
  start_quietly("mariadb");
  put(".my.cnf", "[client]\ndefault-character-set=latin1\nssl-verify-server-cert=0\n");
  check_common_setups();
  expect_migrated(
      "CREATE TABLE t (kind ENUM('z', 'a'), doc_uri VARCHAR(9), doc BLOB, etag BLOB, PRIMARY KEY (kind, doc_uri));"
      "INSERT INTO t SELECT IF(seq % 9, 'z', 'a'), seq, BYTES, 'e' FROM seq_1_to_300",
      300);
  sql("SET GLOBAL max_allowed_packet = 1048576");
  expect_migrated(
      "CREATE TABLE t (doc_uri TEXT, doc LONGTEXT, etag TEXT); INSERT INTO t VALUES ('a', concat(DOC, '<!--', "
      "repeat('x', 900000), '-->'), 'e')",
      1);

  const std::string rows = kThreeRows;
  expect_refused(rows + "ALTER TABLE t ENGINE=MyISAM", 2, "the table 't', whose engine MyISAM cannot roll it back");
  expect_refused(rows + "ALTER TABLE t ENGINE=Aria; CREATE VIEW v AS SELECT * FROM t", 2, "whose engine Aria",
                 "--table v");
  expect_refused(rows +
                     "CREATE TABLE log (n INT) ENGINE=MyISAM; CREATE TRIGGER note AFTER UPDATE ON t FOR EACH ROW "
                     "INSERT INTO log VALUES (1)",
                 2, "the table 'log'");

  sh("openssl req -x509 -newkey ed25519 -nodes -subj /CN=test -keyout key.pem -out ca.pem");
  store_ += "&ssl-ca=ca.pem";
  const Ran in_clear = run("validate", "--table t");
  EXPECT_EQ(in_clear.exit, 2);
  EXPECT_THAT(in_clear.err, HasSubstr("SSL is required"));
}

TEST_F(TableSetups, AReleasedJournalOfATableWithACompositeKeyIsUndone) {
  sql("CREATE TABLE xcap (tenant INT, doc_uri TEXT, doc BLOB, etag TEXT, PRIMARY KEY (tenant, doc_uri));"
      "INSERT INTO xcap VALUES (7, 'a.xml', " +
      blob(migrated_ue()) + ", 'e')");
  put("released", source_file("tests/fixtures/released/table.journal"));

  // Its one record, with the database in this folder.
  const store::JournalRecord record = store::Journal(at("released")).earlier().record(0);
  ASSERT_TRUE(record.is_after(migrated_ue()));
  store::Replacement moved{
      {replaced(record.address.root, "/srv/store", folder()), record.address.inside}, "", record.before, migrated_ue()};
  store::Journal(at("j")).append(std::array{&moved});

  EXPECT_EQ(run("undo", "j").exit, 0);
  EXPECT_EQ(sql("SELECT doc = " + blob(ue()) + " FROM xcap"), "1\n");
}

TEST(ServerUrls, ARowIsTheSameWhateverSettingsConnectToIt) {
  const auto row = [](const std::string& parameters) {
    return store::Address{"postgresql://h/d" + parameters + "#t,k,d,e,", "1/a"}.location();
  };
  EXPECT_EQ(row("?sslmode=require&sslrootcert=/ca.pem"), row(""));
  EXPECT_NE(row("?host=other"), row(""));
  EXPECT_EQ(store::ServerUrl("mysql://h/d?ssl-ca=ca.pem").with_absolute_paths().text(),
            "mysql://h/d?ssl-ca=" + percent_encode(std::filesystem::current_path().string(), "/") + "/ca.pem");
}

}  // namespace
}  // namespace xsdlift
