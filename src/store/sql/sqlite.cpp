// A column has no type here, only its values do. So each comparison and each new value goes by the row's own type.
#include <fmt/format.h>
#include <sqlite3.h>

#include <map>

#include "base/owned.h"
#include "store/sql/connection.h"

namespace xsdlift {
namespace {

class Sqlite : public SqlConnection {
 public:
  // It falls back to reading by itself. Only a writer can roll back what a killed run left.
  explicit Sqlite(const std::string& file) {
    sqlite3* opened = nullptr;
    const int status = sqlite3_open_v2(file.c_str(), &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(opened);
    check(status);
    sqlite3_busy_timeout(opened, kSecondsForALock * 1000);
  }

  std::vector<SqlRow> query(const Sql& sql) override {
    sqlite3_stmt* statement = prepared(sql.text);
    const Owned<sqlite3_stmt, sqlite3_reset> in_use(statement);
    for (size_t at = 0; at < sql.values.size(); ++at) check(bind(statement, static_cast<int>(at) + 1, sql.values[at]));

    std::vector<SqlRow> rows;
    int status = sqlite3_step(statement);
    for (; status == SQLITE_ROW; status = sqlite3_step(statement)) {
      SqlRow& row = rows.emplace_back();
      for (int column = 0; column < sqlite3_column_count(statement); ++column)
        row.push_back(value_at(statement, column));
    }
    if (status != SQLITE_DONE) check(status);
    return rows;
  }

  size_t update(const Sql& sql) override {
    query(sql);
    return static_cast<size_t>(sqlite3_changes(database_.get()));
  }
  void begin() override { update({"BEGIN IMMEDIATE"}); }

  std::vector<SqlColumn> columns_of(const std::string& table) override {
    std::vector<SqlColumn> columns;
    for (const SqlRow& row : query({"SELECT name, lower(type), pk FROM pragma_table_info(?)", {SqlValue::text(table)}}))
      columns.push_back({row[0].content, row[1].content, row[2].content != "0"});
    return columns;
  }

  std::string bytes_of(const SqlColumn& column) const override { return quoted(column.name); }
  Sql is_about(const SqlColumn& column, const std::string& id) const override {
    return {quoted(column.name) + " IN (?, ?, CAST(? AS NUMERIC))",
            {SqlValue::text(id), SqlValue::bytes(id), SqlValue::text(id)}};
  }
  Sql has_bytes(const SqlColumn& column, const std::string& bytes) const override {
    return {fmt::format("CASE typeof({0}) WHEN 'blob' THEN {0} = ? ELSE CAST({0} AS TEXT) = ? COLLATE BINARY END",
                        quoted(column.name)),
            {SqlValue::bytes(bytes), SqlValue::text(bytes)}};
  }
  Sql value_for(const SqlColumn& column, const std::string& bytes) const override {
    return {fmt::format("CASE typeof({}) WHEN 'blob' THEN ? ELSE ? END", quoted(column.name)),
            {SqlValue::bytes(bytes), SqlValue::text(bytes)}};
  }

 private:
  void check(int status) const {
    if (status != SQLITE_OK) throw Error(database_ ? sqlite3_errmsg(database_.get()) : sqlite3_errstr(status));
  }

  sqlite3_stmt* prepared(const std::string& text) {
    auto& statement = statements_[text];
    sqlite3_stmt* made = nullptr;
    if (!statement) check(sqlite3_prepare_v2(database_.get(), text.c_str(), -1, &made, nullptr));
    if (made) statement.reset(made);
    return statement.get();
  }

  static int bind(sqlite3_stmt* statement, int place, const SqlValue& value) {
    const std::string& content = value.content;
    if (value.kind == SqlValue::Kind::kBytes)
      return sqlite3_bind_blob64(statement, place, content.data(), content.size(), SQLITE_STATIC);
    if (value.kind == SqlValue::Kind::kNumber) return sqlite3_bind_int64(statement, place, std::stoll(content));
    return sqlite3_bind_text64(statement, place, content.data(), content.size(), SQLITE_STATIC, SQLITE_UTF8);
  }

  static SqlValue value_at(sqlite3_stmt* statement, int column) {
    using enum SqlValue::Kind;
    const int type = sqlite3_column_type(statement, column);
    if (type == SQLITE_NULL) return {};

    const void* data =
        type == SQLITE_BLOB ? sqlite3_column_blob(statement, column) : sqlite3_column_text(statement, column);
    const auto size = static_cast<size_t>(sqlite3_column_bytes(statement, column));
    return {type == SQLITE_BLOB      ? kBytes
            : type == SQLITE_INTEGER ? kNumber
                                     : kText,
            size == 0 ? "" : std::string(static_cast<const char*>(data), size)};
  }

  Owned<sqlite3, sqlite3_close_v2> database_;
  std::map<std::string, Owned<sqlite3_stmt, sqlite3_finalize>> statements_;
};

}  // namespace

std::unique_ptr<SqlConnection> connect_to_sqlite(const std::string& file) { return std::make_unique<Sqlite>(file); }

}  // namespace xsdlift
