#include <fmt/format.h>
#include <libpq-fe.h>

#include <array>

#include "base/owned.h"
#include "base/text.h"
#include "store/shared_library.h"
#include "store/sql/connection.h"

namespace xsdlift::store {
namespace {

struct Libpq {
  SharedLibrary library{"libpq.so.5", "libpq5"};
  XSDLIFT_FUNCTION(connect, PQconnectdbParams);
  XSDLIFT_FUNCTION(status, PQstatus);
  XSDLIFT_FUNCTION(error, PQerrorMessage);
  XSDLIFT_FUNCTION(finish, PQfinish);
  XSDLIFT_FUNCTION(on_notice, PQsetNoticeProcessor);
  XSDLIFT_FUNCTION(run_text, PQexec);
  XSDLIFT_FUNCTION(prepare, PQprepare);
  XSDLIFT_FUNCTION(execute, PQexecPrepared);
  XSDLIFT_FUNCTION(result_status, PQresultStatus);
  XSDLIFT_FUNCTION(error_field, PQresultErrorField);
  XSDLIFT_FUNCTION(clear, PQclear);
  XSDLIFT_FUNCTION(rows, PQntuples);
  XSDLIFT_FUNCTION(columns, PQnfields);
  XSDLIFT_FUNCTION(is_null, PQgetisnull);
  XSDLIFT_FUNCTION(value, PQgetvalue);
  XSDLIFT_FUNCTION(length, PQgetlength);
  XSDLIFT_FUNCTION(type, PQftype);
};

const Libpq& libpq() {
  static const Libpq functions;
  return functions;
}

void finish_connection(PGconn* connection) { libpq().finish(connection); }
void clear_result(PGresult* result) { libpq().clear(result); }
using PgResult = Owned<PGresult, clear_result>;

// "$1" for the first "?" that is no part of a name.
std::string numbered(const std::string& text) {
  std::string result;
  bool is_in_name = false;
  int count = 0;
  for (const char c : text) {
    is_in_name = is_in_name != (c == '"');
    if (c == '?' && !is_in_name) {
      result += fmt::format("${}", ++count);
    } else {
      result += c;
    }
  }
  return result;
}

// The table, those that inherit from it, and for a view those that it reads.
constexpr std::string_view kWithFamily =
    "WITH RECURSIVE family(id) AS (SELECT to_regclass(?)::oid UNION SELECT link.child FROM family, "
    "(SELECT inhparent, inhrelid FROM pg_inherits UNION ALL SELECT ev_class, refobjid FROM pg_rewrite, pg_depend "
    "WHERE ev_type = '1' AND objid = pg_rewrite.oid AND classid = 'pg_rewrite'::regclass AND refclassid = "
    "'pg_class'::regclass AND ev_class >= 16384) link(parent, child) WHERE link.parent = family.id) ";

// By the class of its SQLSTATE: connection, transaction state, rights, resources, locks, operator, system.
bool is_outage(std::string_view state) {
  constexpr std::array<std::string_view, 8> kClasses{"", "08", "25", "42", "53", "55", "57", "58"};
  return std::ranges::count(kClasses, state.substr(0, 2)) > 0;
}

class Postgresql : public SqlConnection {
 public:
  explicit Postgresql(const ServerUrl& url) {
    // What the URL says overrides those before it. Keepalives find a server that has vanished.
    const std::string address = url.text();
    const std::string timeout = std::to_string(kSecondsToConnect);
    const std::array<const char*, 10> names{"connect_timeout",
                                            "keepalives_idle",
                                            "keepalives_interval",
                                            "tcp_user_timeout",
                                            "fallback_application_name",
                                            "dbname",
                                            "client_encoding",
                                            "password",
                                            "sslpassword",
                                            nullptr};
    const std::array<const char*, 10> values{
        timeout.c_str(),          "10",   "5", "30000", "xsdlift", address.c_str(), "UTF8", url.password.c_str(),
        url.key_password.c_str(), nullptr};

    connection_.reset(libpq().connect(names.data(), values.data(), 1));
    if (libpq().status(connection_.get()) != CONNECTION_OK) throw Error(libpq().error(connection_.get()));
    libpq().on_notice(
        connection_.get(), [](void* /*context*/, const char* /*notice*/) {}, nullptr);
  }

  // Without row security, a query fails where a policy would hide rows from it.
  void begin(Access access) override {
    run(fmt::format("BEGIN; SET LOCAL lock_timeout = '{}s'{}", kSecondsForALock,
                    access == Access::kRead ? "; SET LOCAL row_security = off" : ""));
  }

  void run(const std::string& statement) override {
    prepared_.clear();
    checked(libpq().run_text(connection_.get(), statement.c_str()));
  }

  std::vector<SqlRow> query(const Sql& sql) override {
    const PgResult result = execute(sql);
    std::vector<SqlRow> rows(static_cast<size_t>(libpq().rows(result.get())));
    for (int at = 0; at < std::ssize(rows); ++at) {
      for (int column = 0; column < libpq().columns(result.get()); ++column)
        rows[static_cast<size_t>(at)].push_back(value_at(result.get(), at, column));
    }
    return rows;
  }

  SqlColumns columns_of(const std::string& table) override {
    const char* text =
        "WITH RECURSIVE typed(number, type, modifier) AS (SELECT attnum, atttypid, atttypmod FROM pg_attribute WHERE "
        "attrelid = to_regclass(?) UNION SELECT number, typbasetype, typtypmod FROM typed, pg_type WHERE oid = type "
        "AND "
        "typtype = 'd') SELECT attname::text, type::regtype::text, EXISTS (SELECT FROM pg_index WHERE indrelid = "
        "attrelid "
        "AND indisprimary AND attnum = ANY (indkey))::text, attgenerated::text, greatest(modifier - 4, 0) "
        "FROM pg_attribute, typed, pg_type WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped AND "
        "number = attnum AND pg_type.oid = type AND typtype <> 'd' ORDER BY attnum";
    const SqlValue name = SqlValue::text(quoted_table(table));
    SqlColumns columns;
    for (const SqlRow& row : query({text, {name, name}})) {
      columns.push_back({row[0].content, row[1].content, row[2].content == "true", !row[3].content.empty(),
                         std::stoul(row[4].content), row[1].content == "bytea"});
    }
    return columns;
  }

  std::vector<SqlRow> unique_indexes_of(const std::string& table) override {
    return query(
        {"SELECT indexrelid::text, attname::text FROM pg_index CROSS JOIN unnest(indkey) WITH ORDINALITY "
         "k(number, place) LEFT JOIN pg_attribute ON attrelid = indrelid AND attnum = number WHERE indrelid = "
         "to_regclass(?) AND indisunique AND indpred IS NULL AND place <= indnkeyatts "
         "ORDER BY NOT indisprimary, indexrelid, place",
         {SqlValue::text(quoted_table(table))}});
  }

  // 16 is the bit for UPDATE, and '2' its event for a rule.
  std::vector<SqlRow> triggers_of(const std::string& table) override {
    return query_family(table,
                        "SELECT tgname::text FROM pg_trigger, family WHERE tgrelid = id AND NOT tgisinternal AND "
                        "tgenabled <> 'D' AND tgtype & 16 > 0 UNION SELECT rulename::text FROM pg_rewrite, family "
                        "WHERE ev_class = id AND ev_type = '2' ORDER BY 1");
  }

  std::string size_of(const std::string& /*table*/, const SqlColumn& column) override {
    return fmt::format("octet_length({}{})", quoted(column.name), column.holds_bytes ? "" : "::text");
  }

  // The statistics are quick, but count a row twice if a trigger updates it again. Only then are the tables searched.
  bool changes_more_rows(const std::string& table, const SqlColumn& /*document*/, size_t count,
                         const std::function<void()>& update) override {
    if (!has_triggers_) has_triggers_ = !triggers_of(table).empty();
    const Tally before = *has_triggers_ ? tally(table) : Tally{};
    update();
    run("SET CONSTRAINTS ALL IMMEDIATE");
    if (!*has_triggers_) return false;

    const Tally after = tally(table);
    size_t rows = after.deleted - before.deleted;
    if (rows + after.written - before.written <= count) return false;
    for (const SqlRow& each :
         query_family(table, "SELECT id::regclass::text FROM family, pg_class WHERE oid = id AND relkind = 'r'")) {
      const std::string text = "SELECT count(*) FROM ONLY {} WHERE xmin::text = (txid_current() % 4294967296)::text";
      rows += std::stoul(query({fmt::format(fmt::runtime(text), each[0].content)})[0][0].content);
    }
    return rows > count;
  }

  // "schema.table"
  std::string quoted_table(const std::string& name) const override {
    const size_t dot = name.find('.');
    return dot == std::string::npos ? quoted(name) : quoted(name.substr(0, dot)) + "." + quoted(name.substr(dot + 1));
  }
  std::string id_of(const SqlColumn& column) const override { return quoted(column.name) + "::text || ''"; }
  std::string bytes_of(const SqlColumn& column) const override {
    return column.holds_bytes ? quoted(column.name) : fmt::format("convert_to({}::text, 'UTF8')", quoted(column.name));
  }
  Sql is_about(const SqlColumn& column, const std::string& id) const override {
    const bool is_raw_key = column.holds_bytes && !id.starts_with("\\x");
    return {quoted(column.name) + " = ?", {is_raw_key ? SqlValue::bytes(id) : SqlValue::text(id)}};
  }

  std::string next_number_case(const SqlColumn& column) const override {
    return fmt::format("WHEN {0}::text ~ '^(0|[1-9][0-9]{{0,17}})$' THEN ({0}::text::bigint + 1)::text::{1}",
                       quoted(column.name), column.holds_bytes ? "bytea" : "text");
  }
  // No cast to varchar, which would cut a long value short.
  Sql value_for(const SqlColumn& column, const std::string& bytes) const override {
    if (column.holds_bytes) return {"?::bytea", {SqlValue::bytes(bytes)}};
    return {column.type == "xml" ? "convert_from(?, 'UTF8')::xml" : "convert_from(?, 'UTF8')",
            {SqlValue::bytes(bytes)}};
  }

 private:
  struct Tally {
    size_t written = 0;
    size_t deleted = 0;
  };

  std::vector<SqlRow> query_family(const std::string& table, const char* text) {
    return query({std::string(kWithFamily) + text, {SqlValue::text(quoted_table(table))}});
  }

  Tally tally(const std::string& table) {
    const SqlRow sums =
        query_family(table,
                     "SELECT sum(pg_stat_get_xact_tuples_inserted(id) + pg_stat_get_xact_tuples_updated(id))::text, "
                     "sum(pg_stat_get_xact_tuples_deleted(id))::text FROM family")[0];
    return {std::stoul(sums[0].content), std::stoul(sums[1].content)};
  }

  // Results come in binary form, which for an integer has its highest byte first.
  static SqlValue value_at(const PGresult* result, int row, int column) {
    constexpr Oid kBigint = 20;
    constexpr Oid kInteger = 23;
    if (libpq().is_null(result, row, column) != 0) return {};

    std::string content(libpq().value(result, row, column), static_cast<size_t>(libpq().length(result, row, column)));
    const Oid type = libpq().type(result, column);
    if (type != kBigint && type != kInteger) return SqlValue::text(std::move(content));

    uint64_t number = 0;
    for (const char byte : content) number = number << 8 | static_cast<unsigned char>(byte);
    return {SqlValue::Kind::kNumber, std::to_string(number)};
  }

  // Without the detail, which may quote a whole document.
  PgResult checked(PGresult* given) const {
    PgResult result(given);
    const ExecStatusType status = libpq().result_status(given);
    if (status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK) return result;

    const char* message = libpq().error_field(given, PG_DIAG_MESSAGE_PRIMARY);
    const char* state = libpq().error_field(given, PG_DIAG_SQLSTATE);
    std::string cause = message ? message : libpq().error(connection_.get());
    if (cause.find("row-level security") != std::string::npos)
      cause += "; a policy could hide rows, so use the table's owner, or a role with BYPASSRLS";
    if (is_outage(state ? state : "")) throw SqlOutage(cause);
    throw Error(cause);
  }

  // The statement without a name lasts until the next one, or the next `run`.
  PgResult execute(const Sql& sql) {
    if (prepared_ != sql.text) {
      prepared_.clear();
      checked(libpq().prepare(connection_.get(), "", numbered(sql.text).c_str(), 0, nullptr));
      prepared_ = sql.text;
    }

    std::vector<const char*> values;
    std::vector<int> lengths;
    std::vector<int> formats;
    for (const SqlValue& each : sql.values) {
      values.push_back(each.content.c_str());
      lengths.push_back(static_cast<int>(each.content.size()));
      formats.push_back(each.kind == SqlValue::Kind::kBytes ? 1 : 0);
    }
    constexpr int kBinaryResults = 1;
    return checked(libpq().execute(connection_.get(), "", static_cast<int>(values.size()), values.data(),
                                   lengths.data(), formats.data(), kBinaryResults));
  }

  Owned<PGconn, finish_connection> connection_;
  std::string prepared_;
  std::optional<bool> has_triggers_;  // A connection serves one table.
};

}  // namespace

std::unique_ptr<SqlConnection> connect_to_postgresql(const ServerUrl& url) { return std::make_unique<Postgresql>(url); }

}  // namespace xsdlift::store
