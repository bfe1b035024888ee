#include <errmsg.h>
#include <fmt/format.h>
#include <mysql.h>
#include <mysqld_error.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "base/owned.h"
#include "base/text.h"
#include "store/disk.h"
#include "store/shared_library.h"
#include "store/sql/connection.h"

namespace xsdlift::store {
namespace {

constexpr unsigned kSecondsForAnAnswer = 60;
// A larger value is sent by itself, since max_allowed_packet limits all values of one request together.
constexpr size_t kMostBytesInARequest = size_t{256} << 10;

struct Libmariadb {
  SharedLibrary library{"libmariadb.so.3", "libmariadb3"};
  XSDLIFT_FUNCTION(init, mysql_init);
  XSDLIFT_FUNCTION(set, mysql_options);
  XSDLIFT_FUNCTION(connect, mysql_real_connect);
  XSDLIFT_FUNCTION(error, mysql_error);
  XSDLIFT_FUNCTION(error_number, mysql_errno);
  XSDLIFT_FUNCTION(set_character_set, mysql_set_character_set);
  XSDLIFT_FUNCTION(cipher, mysql_get_ssl_cipher);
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
  XSDLIFT_FUNCTION(send_part, mysql_stmt_send_long_data);
  XSDLIFT_FUNCTION(statement_error_number, mysql_stmt_errno);
  XSDLIFT_FUNCTION(statement_error, mysql_stmt_error);
  XSDLIFT_FUNCTION(close_statement, mysql_stmt_close);
};

const Libmariadb& libmariadb() {
  static const Libmariadb functions;
  return functions;
}

void close_connection(MYSQL* connection) { libmariadb().close(connection); }
void close_statement(MYSQL_STMT* statement) { libmariadb().close_statement(statement); }

// These sort by their number, but compare with text by their name.
bool sorts_by_number(const SqlColumn& column) {
  return column.type == "enum" || column.type == "set" || column.type == "bit";
}

[[noreturn]] void throw_error(unsigned number, const char* cause) {
  constexpr auto kOutages = std::to_array<unsigned>(
      {ER_LOCK_WAIT_TIMEOUT, ER_DISK_FULL, ER_RECORD_FILE_FULL, ER_GET_ERRNO, ER_OPTION_PREVENTS_STATEMENT,
       ER_READ_ONLY_MODE, ER_SERVER_SHUTDOWN, ER_CONNECTION_KILLED, ER_TABLEACCESS_DENIED_ERROR, ER_NO_SUCH_TABLE});
  const bool is_of_client = number >= CR_MIN_ERROR && number <= CR_MAX_ERROR && number != CR_NET_PACKET_TOO_LARGE;
  if (is_of_client || std::ranges::count(kOutages, number) > 0) throw SqlOutage(cause);
  throw Error(cause);
}

std::string path_of(const FileDescriptor& file) { return fmt::format("/proc/self/fd/{}", file.get()); }

// The library reads its option files last, so that they would override our options. This one includes them, and ends
// with what the URL asks for.
FileDescriptor option_file_for(const std::string& ca_file) {
  if (ca_file.find_first_of("\r\n") != std::string::npos) throw Error("the path of ssl-ca has a line break");

  std::string text = "!include /etc/my.cnf\n!include /etc/mysql/my.cnf\n";
  for (const auto& [variable, name] :
       {std::pair("MYSQL_HOME", "my.cnf"), {"MARIADB_HOME", "my.cnf"}, {"HOME", ".my.cnf"}}) {
    if (const char* folder = std::getenv(variable)) text += fmt::format("!include {}/{}\n", folder, name);
  }
  text += fmt::format("[client]\nssl-ca=\"{}\"\nssl-verify-server-cert=1\n", replace_all(ca_file, "\\", "\\\\"));

  FileDescriptor file(memfd_create("options", MFD_CLOEXEC));
  write_all(file.get(), text, "the options for the server");
  read_file(path_of(file));  // The library would pass over a file that it cannot open.
  return file;
}

class Mariadb : public SqlConnection {
 public:
  explicit Mariadb(const ServerUrl& url) : connection_(libmariadb().init(nullptr)) {
    if (!connection_) throw std::bad_alloc();
    std::map<std::string, std::string> parameters;
    for (const auto& [name, value] : url.parameters) {
      if (name != "socket" && name != "ssl-ca")
        throw Error("the URL has an unknown parameter; known are password, socket and ssl-ca");
      parameters[name] = percent_decode(value);
    }
    const bool needs_tls = parameters.contains("ssl-ca");
    const FileDescriptor options = needs_tls ? option_file_for(parameters["ssl-ca"]) : FileDescriptor();
    set_options(url, options);

    // What the URL leaves out comes from ~/.my.cnf and MYSQL_PWD, as for other clients.
    const auto or_null = [](const std::string& text) { return text.empty() ? nullptr : text.c_str(); };
    const std::string host = url.host.starts_with('[') ? url.host.substr(1, url.host.size() - 2) : url.host;
    const auto port = static_cast<unsigned>(std::strtoul(url.port.c_str(), nullptr, 10));
    if (!libmariadb().connect(connection_.get(), or_null(host), or_null(percent_decode(url.user)),
                              or_null(url.password), or_null(percent_decode(url.path.substr(url.path.empty() ? 0 : 1))),
                              port, or_null(parameters["socket"]), CLIENT_FOUND_ROWS))
      throw Error(libmariadb().error(connection_.get()));

    if (needs_tls && !libmariadb().cipher(connection_.get())) throw Error("the server does not speak TLS");

    // An option file may have set another character set, or asked to reconnect, which forgets what is set here.
    const my_bool off = 0;
    libmariadb().set(connection_.get(), MYSQL_OPT_RECONNECT, &off);
    if (libmariadb().set_character_set(connection_.get(), "utf8mb4") != 0) fail();

    // Without a strict mode, a long document is cut short in silence.
    run_text(
        fmt::format("SET SESSION sql_mode = 'STRICT_ALL_TABLES', autocommit = 1, innodb_lock_wait_timeout = {0}, "
                    "lock_wait_timeout = {0}",
                    kSecondsForALock));
  }

  void begin(Access /*access*/) override { run_text("BEGIN"); }
  void run(const std::string& statement) override { run_text(statement); }

  std::vector<SqlRow> query(const Sql& sql) override {
    MYSQL_STMT* statement = execute(sql);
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

  SqlColumns columns_of(const std::string& table) override {
    const char* text =
        "SELECT column_name, lower(data_type), column_key, generation_expression, coalesce(character_maximum_length, "
        "0) "
        "FROM information_schema.columns WHERE table_schema = database() AND table_name = ? ORDER BY ordinal_position";
    SqlColumns columns;
    for (const SqlRow& row : query({text, {SqlValue::text(table)}})) {
      const std::string& type = row[1].content;
      columns.push_back({row[0].content, type, row[2].content == "PRI", !row[3].content.empty(),
                         std::stoul(row[4].content), type.ends_with("blob") || type.ends_with("binary")});
    }
    return columns;
  }

  std::vector<SqlRow> unique_indexes_of(const std::string& table) override {
    return query(
        {"SELECT index_name, column_name FROM information_schema.statistics WHERE table_schema = database() AND "
         "table_name = ? AND NOT non_unique ORDER BY index_name <> 'PRIMARY', index_name, seq_in_index",
         {SqlValue::text(table)}});
  }

  std::vector<SqlRow> triggers_of(const std::string& table) override {
    std::vector<SqlRow> triggers;
    for (const std::string& each : tables_behind(table)) {
      std::ranges::move(
          query({"SELECT trigger_name, action_statement FROM information_schema.triggers WHERE "
                 "event_object_schema = database() AND event_object_table = ? AND event_manipulation = 'UPDATE'",
                 {SqlValue::text(each)}}),
          std::back_inserter(triggers));
    }
    return triggers;
  }

  std::string size_of(const std::string& /*table*/, const SqlColumn& column) override {
    return fmt::format("length({})", quoted(column.name));
  }

  void check_transactions(const std::string& table) override {
    std::set<std::string> written = tables_behind(table);
    for (const SqlRow& trigger : triggers_of(table)) written.merge(names_in(trigger[1].content));

    for (const SqlRow& row :
         query({"SELECT table_name, t.engine FROM information_schema.tables t, information_schema.engines e "
                "WHERE table_schema = database() AND t.engine = e.engine AND transactions <> 'YES'"})) {
      if (!written.contains(row[0].content)) continue;
      throw Error(
          fmt::format("a write reaches the table '{}', whose engine {} cannot roll it back; convert that table "
                      "with ALTER TABLE ... ENGINE=InnoDB, or use --out",
                      row[0].content, row[1].content));
    }
  }

  // No trigger may write to its own table here, and there are no conflict clauses.
  bool changes_more_rows(const std::string& /*table*/, const SqlColumn& /*document*/, size_t /*count*/,
                         const std::function<void()>& update) override {
    update();
    return false;
  }

  std::string quoted(const std::string& name) const override { return '`' + replace_all(name, "`", "``") + '`'; }
  std::string id_of(const SqlColumn& column) const override {
    if (sorts_by_number(column)) return quoted(column.name) + " + 0";
    return column.type == "float" ? fmt::format("CAST({} AS DOUBLE)", quoted(column.name)) : bytes_of(column);
  }
  std::string bytes_of(const SqlColumn& column) const override {
    return column.holds_bytes ? quoted(column.name)
                              : fmt::format("CAST(CONVERT({} USING utf8mb4) AS BINARY)", quoted(column.name));
  }

  Sql is_about(const SqlColumn& column, const std::string& id) const override { return compared(column, "=", id); }
  // "a > ? OR a = ? AND (b > ?)", since no index is used for "(a, b) > (?, ?)".
  Sql comes_after(const SqlColumns& order, const SqlRow& ids) const override {
    Sql sql;
    for (size_t at = 0; at < order.size(); ++at) {
      sql += compared(order[at], ">", ids[at].content);
      if (at + 1 < order.size()) ((sql += " OR ") += compared(order[at], "=", ids[at].content)) += " AND (";
    }
    return sql += std::string(order.size() - 1, ')');
  }

  std::string next_number_case(const SqlColumn& column) const override {
    return fmt::format("WHEN {0} REGEXP '^(0|[1-9][0-9]{{0,17}})$' THEN CAST({0} AS UNSIGNED) + 1",
                       quoted(column.name));
  }
  Sql value_for(const SqlColumn& column, const std::string& bytes) const override {
    return {"?", {column.holds_bytes ? SqlValue::bytes(bytes) : SqlValue::text(bytes)}};
  }

 private:
  Sql compared(const SqlColumn& column, const char* sign, const std::string& id) const {
    const bool is_number = sorts_by_number(column) && id.find_first_not_of("0123456789") == std::string::npos;
    return {fmt::format("{} {} {}", quoted(column.name), sign, is_number ? "CAST(? AS UNSIGNED)" : "?"),
            {column.holds_bytes ? SqlValue::bytes(id) : SqlValue::text(id)}};
  }

  // Whatever may be the name of a table in a statement.
  static std::set<std::string> names_in(std::string statement) {
    const std::vector<std::string_view> quoted = split_at(statement, '`');
    std::set<std::string> names(quoted.begin(), quoted.end());
    std::ranges::replace_if(
        statement, [](unsigned char c) { return std::ispunct(c) != 0 && c != '_' && c != '$'; }, ' ');
    for (std::string& word : split_words(statement)) names.insert(std::move(word));
    return names;
  }

  // The table itself, and those that a view reads.
  std::set<std::string> tables_behind(const std::string& table) {
    const std::vector<SqlRow> views =
        query({"SELECT table_name, view_definition FROM information_schema.views WHERE table_schema = database()"});
    std::set<std::string> tables{table};
    for (size_t known = 0; known < tables.size();) {
      known = tables.size();
      for (const SqlRow& view : views) {
        if (tables.contains(view[0].content)) tables.merge(names_in(view[1].content));
      }
    }
    return tables;
  }

  void set_options(const ServerUrl& url, const FileDescriptor& option_file) {
    const auto set = [&](mysql_option option, const void* value) {
      libmariadb().set(connection_.get(), option, value);
    };
    const unsigned to_connect = kSecondsToConnect;
    const unsigned off = 0;
    set(MYSQL_OPT_CONNECT_TIMEOUT, &to_connect);
    set(MYSQL_OPT_READ_TIMEOUT, &kSecondsForAnAnswer);
    set(MYSQL_OPT_WRITE_TIMEOUT, &kSecondsForAnAnswer);
    set(MYSQL_OPT_LOCAL_INFILE, &off);
    set(MYSQL_SET_CHARSET_NAME, "utf8mb4");
    set(MYSQL_READ_DEFAULT_GROUP, "client");
    if (option_file) set(MYSQL_READ_DEFAULT_FILE, path_of(option_file).c_str());

    // "localhost" would mean the socket, whatever the port.
    const unsigned tcp = MYSQL_PROTOCOL_TCP;
    if (!url.port.empty()) set(MYSQL_OPT_PROTOCOL, &tcp);
  }

  [[noreturn]] void fail() const {
    throw_error(libmariadb().error_number(connection_.get()), libmariadb().error(connection_.get()));
  }

  static void check(MYSQL_STMT* statement, int status) {
    if (status != 0)
      throw_error(libmariadb().statement_error_number(statement), libmariadb().statement_error(statement));
  }

  void run_text(const std::string& text) {
    if (libmariadb().run_text(connection_.get(), text.c_str()) != 0) fail();
  }

  MYSQL_STMT* execute(const Sql& sql) {
    auto& statement = statements_[sql.text];
    if (!statement) {
      Owned<MYSQL_STMT, close_statement> made(libmariadb().new_statement(connection_.get()));
      if (!made) fail();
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
    for (unsigned at = 0; at < binds.size(); ++at) {
      const std::string_view content = sql.values[at].content;
      for (size_t sent = 0; content.size() > kMostBytesInARequest && sent < content.size();
           sent += kMostBytesInARequest) {
        const std::string_view part = content.substr(sent, kMostBytesInARequest);
        check(statement.get(), libmariadb().send_part(statement.get(), at, part.data(), part.size()));
      }
    }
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

}  // namespace xsdlift::store
