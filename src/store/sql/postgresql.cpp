#include <fmt/format.h>
#include <libpq-fe.h>

#include <array>
#include <map>

#include "base/owned.h"
#include "base/shared_library.h"
#include "base/text.h"
#include "store/sql/connection.h"

namespace xsdlift {
namespace {

struct Libpq {
  SharedLibrary library{"libpq.so.5", "libpq5"};
  XSDLIFT_FUNCTION(connect, PQconnectdbParams);
  XSDLIFT_FUNCTION(status, PQstatus);
  XSDLIFT_FUNCTION(error, PQerrorMessage);
  XSDLIFT_FUNCTION(finish, PQfinish);
  XSDLIFT_FUNCTION(on_notice, PQsetNoticeProcessor);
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
  XSDLIFT_FUNCTION(matched, PQcmdTuples);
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
    c == '?' && !is_in_name ? result += fmt::format("${}", ++count) : result += c;
  }
  return result;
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
    run({fmt::format("SET lock_timeout = '{}s'", kSecondsForALock)});
  }

  std::vector<SqlRow> query(const Sql& sql) override {
    const PgResult result = run(sql);
    std::vector<SqlRow> rows(static_cast<size_t>(libpq().rows(result.get())));
    for (int at = 0; at < std::ssize(rows); ++at) {
      for (int column = 0; column < libpq().columns(result.get()); ++column) {
        const std::string_view content(libpq().value(result.get(), at, column),
                                       static_cast<size_t>(libpq().length(result.get(), at, column)));
        rows[static_cast<size_t>(at)].push_back(
            libpq().is_null(result.get(), at, column) != 0 ? SqlValue{} : SqlValue::text(std::string(content)));
      }
    }
    return rows;
  }

  size_t update(const Sql& sql) override { return std::strtoul(libpq().matched(run(sql).get()), nullptr, 10); }

  std::vector<SqlColumn> columns_of(const std::string& table) override {
    const char* text =
        "SELECT attname::text, atttypid::regtype::text, EXISTS (SELECT FROM pg_index WHERE indrelid = attrelid AND "
        "indisprimary AND attnum = ANY (indkey))::text "
        "FROM pg_attribute WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped ORDER BY attnum";
    std::vector<SqlColumn> columns;
    for (const SqlRow& row : query({text, {SqlValue::text(quoted_table(table))}}))
      columns.push_back({row[0].content, row[1].content, row[2].content == "true"});
    return columns;
  }

  // "schema.table"
  std::string quoted_table(const std::string& name) const override {
    const size_t dot = name.find('.');
    return dot == std::string::npos ? quoted(name) : quoted(name.substr(0, dot)) + "." + quoted(name.substr(dot + 1));
  }
  std::string id_of(const SqlColumn& column) const override { return quoted(column.name) + "::text || ''"; }
  std::string bytes_of(const SqlColumn& column) const override {
    return column.type == "bytea" ? quoted(column.name)
                                  : fmt::format("convert_to({}::text, 'UTF8')", quoted(column.name));
  }
  // No cast to varchar, which would cut a long value short.
  Sql value_for(const SqlColumn& column, const std::string& bytes) const override {
    return {column.type == "bytea" ? "?"
            : column.type == "xml" ? "convert_from(?, 'UTF8')::xml"
                                   : "convert_from(?, 'UTF8')",
            {SqlValue::bytes(bytes)}};
  }

 private:
  // Without the detail, which may quote a whole document.
  PgResult checked(PGresult* given) const {
    PgResult result(given);
    const ExecStatusType status = libpq().result_status(given);
    if (status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK) return result;

    const char* message = libpq().error_field(given, PG_DIAG_MESSAGE_PRIMARY);
    throw Error(message ? message : libpq().error(connection_.get()));
  }

  PgResult run(const Sql& sql) {
    if (!names_.contains(sql.text)) {
      const std::string name = fmt::format("s{}", names_.size());
      checked(libpq().prepare(connection_.get(), name.c_str(), numbered(sql.text).c_str(), 0, nullptr));
      names_[sql.text] = name;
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
    return checked(libpq().execute(connection_.get(), names_.at(sql.text).c_str(), static_cast<int>(values.size()),
                                   values.data(), lengths.data(), formats.data(), kBinaryResults));
  }

  Owned<PGconn, finish_connection> connection_;
  std::map<std::string, std::string> names_;  // Of the prepared statements.
};

}  // namespace

std::unique_ptr<SqlConnection> connect_to_postgresql(const ServerUrl& url) { return std::make_unique<Postgresql>(url); }

}  // namespace xsdlift
