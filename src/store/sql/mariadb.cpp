#include <fmt/format.h>
#include <mysql.h>

#include <algorithm>
#include <map>

#include "base/owned.h"
#include "base/shared_library.h"
#include "base/text.h"
#include "store/sql/connection.h"

namespace xsdlift {
namespace {

constexpr unsigned kSecondsForAnAnswer = 60;

struct Libmariadb {
  SharedLibrary library{"libmariadb.so.3", "libmariadb3"};
  XSDLIFT_FUNCTION(init, mysql_init);
  XSDLIFT_FUNCTION(set, mysql_options);
  XSDLIFT_FUNCTION(connect, mysql_real_connect);
  XSDLIFT_FUNCTION(error, mysql_error);
  XSDLIFT_FUNCTION(close, mysql_close);
  XSDLIFT_FUNCTION(run_text, mysql_query);
  XSDLIFT_FUNCTION(new_statement, mysql_stmt_init);
  XSDLIFT_FUNCTION(prepare, mysql_stmt_prepare);
  XSDLIFT_FUNCTION(bind_values, mysql_stmt_bind_param);
  XSDLIFT_FUNCTION(execute, mysql_stmt_execute);
  XSDLIFT_FUNCTION(columns, mysql_stmt_field_count);
  XSDLIFT_FUNCTION(bind_result, mysql_stmt_bind_result);
  XSDLIFT_FUNCTION(fetch, mysql_stmt_fetch);
  XSDLIFT_FUNCTION(fetch_column, mysql_stmt_fetch_column);
  XSDLIFT_FUNCTION(matched, mysql_stmt_affected_rows);
  XSDLIFT_FUNCTION(statement_error, mysql_stmt_error);
  XSDLIFT_FUNCTION(close_statement, mysql_stmt_close);
};

const Libmariadb& libmariadb() {
  static const Libmariadb functions;
  return functions;
}

void close_connection(MYSQL* connection) { libmariadb().close(connection); }
void close_statement(MYSQL_STMT* statement) { libmariadb().close_statement(statement); }

bool holds_bytes(const SqlColumn& column) { return column.type.ends_with("blob") || column.type.ends_with("binary"); }

class Mariadb : public SqlConnection {
 public:
  explicit Mariadb(const ServerUrl& url) : connection_(libmariadb().init(nullptr)) {
    if (!connection_) throw std::bad_alloc();
    const std::string socket = set_options(url);

    // What the URL leaves out comes from ~/.my.cnf and MYSQL_PWD, as for other clients.
    const auto or_null = [](const std::string& text) { return text.empty() ? nullptr : text.c_str(); };
    const std::string host = url.host.starts_with('[') ? url.host.substr(1, url.host.size() - 2) : url.host;
    const auto port = static_cast<unsigned>(std::strtoul(url.port.c_str(), nullptr, 10));
    if (!libmariadb().connect(connection_.get(), or_null(host), or_null(percent_decode(url.user)),
                              or_null(url.password), or_null(percent_decode(url.path.substr(url.path.empty() ? 0 : 1))),
                              port, or_null(socket), CLIENT_FOUND_ROWS))
      throw Error(libmariadb().error(connection_.get()));

    // Without a strict mode, a long document is cut short in silence.
    run_text(
        fmt::format("SET SESSION sql_mode = 'STRICT_ALL_TABLES', autocommit = 1, innodb_lock_wait_timeout = {0}, "
                    "lock_wait_timeout = {0}",
                    kSecondsForALock));
  }

  std::vector<SqlRow> query(const Sql& sql) override {
    MYSQL_STMT* statement = run(sql);
    const unsigned count = libmariadb().columns(statement);

    // The first fetch only gives the lengths.
    std::vector<MYSQL_BIND> binds(count);
    for (MYSQL_BIND& each : binds) {
      each.buffer_type = MYSQL_TYPE_STRING;
      each.length = &each.length_value;
      each.is_null = &each.is_null_value;
    }
    if (count == 0) return {};
    check(statement, libmariadb().bind_result(statement, binds.data()));

    std::vector<SqlRow> rows;
    for (int status = libmariadb().fetch(statement); status != MYSQL_NO_DATA; status = libmariadb().fetch(statement)) {
      if (status != MYSQL_DATA_TRUNCATED) check(statement, status);
      SqlRow& row = rows.emplace_back();
      for (unsigned column = 0; column < count; ++column) row.push_back(value_at(statement, binds[column], column));
    }
    return rows;
  }

  size_t update(const Sql& sql) override {
    if (!sql.values.empty()) return libmariadb().matched(run(sql));
    run_text(sql.text);
    return 0;
  }

  std::vector<SqlColumn> columns_of(const std::string& table) override {
    const char* text =
        "SELECT column_name, lower(data_type), column_key FROM information_schema.columns WHERE table_schema = "
        "database() AND table_name = ? ORDER BY ordinal_position";
    std::vector<SqlColumn> columns;
    for (const SqlRow& row : query({text, {SqlValue::text(table)}}))
      columns.push_back({row[0].content, row[1].content, row[2].content == "PRI"});
    return columns;
  }

  std::string quoted(const std::string& name) const override { return '`' + replace_all(name, "`", "``") + '`'; }
  std::string id_of(const SqlColumn& column) const override { return bytes_of(column); }
  std::string bytes_of(const SqlColumn& column) const override {
    return holds_bytes(column) ? quoted(column.name)
                               : fmt::format("CAST(CONVERT({} USING utf8mb4) AS BINARY)", quoted(column.name));
  }
  Sql value_for(const SqlColumn& column, const std::string& bytes) const override {
    return {"?", {holds_bytes(column) ? SqlValue::bytes(bytes) : SqlValue::text(bytes)}};
  }

 private:
  // Gives the socket, if the URL names one.
  std::string set_options(const ServerUrl& url) {
    const auto set = [&](mysql_option option, const void* value) {
      libmariadb().set(connection_.get(), option, value);
    };
    const unsigned to_connect = kSecondsToConnect;
    const unsigned off = 0;
    const my_bool on = 1;
    set(MYSQL_OPT_CONNECT_TIMEOUT, &to_connect);
    set(MYSQL_OPT_READ_TIMEOUT, &kSecondsForAnAnswer);
    set(MYSQL_OPT_WRITE_TIMEOUT, &kSecondsForAnAnswer);
    set(MYSQL_OPT_LOCAL_INFILE, &off);
    set(MYSQL_SET_CHARSET_NAME, "utf8mb4");
    set(MYSQL_READ_DEFAULT_GROUP, "client");

    // "localhost" would mean the socket, whatever the port.
    const unsigned tcp = MYSQL_PROTOCOL_TCP;
    if (!url.port.empty()) set(MYSQL_OPT_PROTOCOL, &tcp);

    std::string socket;
    for (const auto& [name, value] : url.parameters) {
      if (name != "socket" && name != "ssl-ca")
        throw Error("the URL has an unknown parameter; known are password, socket and ssl-ca");
      if (name == "socket") socket = percent_decode(value);
      if (name == "ssl-ca") set(MYSQL_OPT_SSL_CA, percent_decode(value).c_str());
      if (name == "ssl-ca") set(MYSQL_OPT_SSL_VERIFY_SERVER_CERT, &on);
    }
    return socket;
  }

  static void check(MYSQL_STMT* statement, int status) {
    if (status != 0) throw Error(libmariadb().statement_error(statement));
  }

  void run_text(const std::string& text) {
    if (libmariadb().run_text(connection_.get(), text.c_str()) != 0) throw Error(libmariadb().error(connection_.get()));
  }

  MYSQL_STMT* run(const Sql& sql) {
    auto& statement = statements_[sql.text];
    if (!statement) {
      Owned<MYSQL_STMT, close_statement> made(libmariadb().new_statement(connection_.get()));
      if (!made) throw Error(libmariadb().error(connection_.get()));
      check(made.get(), libmariadb().prepare(made.get(), sql.text.c_str(), sql.text.size()));
      statement = std::move(made);
    }

    std::vector<MYSQL_BIND> binds(sql.values.size());
    for (size_t at = 0; at < binds.size(); ++at) {
      const SqlValue& value = sql.values[at];
      binds[at].buffer_type = value.kind == SqlValue::Kind::kBytes ? MYSQL_TYPE_BLOB : MYSQL_TYPE_STRING;
      binds[at].buffer = const_cast<char*>(value.content.data());
      binds[at].buffer_length = value.content.size();
    }
    if (!binds.empty()) check(statement.get(), libmariadb().bind_values(statement.get(), binds.data()));
    check(statement.get(), libmariadb().execute(statement.get()));
    return statement.get();
  }

  static SqlValue value_at(MYSQL_STMT* statement, const MYSQL_BIND& fetched, unsigned column) {
    if (fetched.is_null_value != 0) return {};

    SqlValue value = SqlValue::text(std::string(fetched.length_value, '\0'));
    MYSQL_BIND bind{};
    bind.buffer_type = MYSQL_TYPE_BLOB;
    bind.buffer = value.content.data();
    bind.buffer_length = value.content.size();
    if (!value.content.empty()) check(statement, libmariadb().fetch_column(statement, &bind, column, 0));
    return value;
  }

  Owned<MYSQL, close_connection> connection_;
  std::map<std::string, Owned<MYSQL_STMT, close_statement>> statements_;
};

}  // namespace

std::unique_ptr<SqlConnection> connect_to_mariadb(const ServerUrl& url) { return std::make_unique<Mariadb>(url); }

}  // namespace xsdlift
