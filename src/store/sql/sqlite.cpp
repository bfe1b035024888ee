// A column has no type here, only its values do. So each comparison and each new value goes by the row's own type.
#include <fmt/format.h>
#define SQLITE_ENABLE_PREUPDATE_HOOK
#include <sqlite3.h>

#include <charconv>
#include <map>

#include "base/owned.h"
#include "base/text.h"
#include "store/sql/connection.h"

namespace xsdlift::store {
namespace {

// A view stands for the tables that its text names.
constexpr const char* kTablesBehind =
    "(SELECT t.name FROM sqlite_master t, sqlite_master v WHERE v.name = ? COLLATE NOCASE AND "
    "(t.name = v.name OR v.type = 'view' AND t.type = 'table' AND instr(lower(v.sql), lower(t.name))))";

// stored_size(table, column, rowid). length() would read a text to count its characters.
void stored_size(sqlite3_context* context, int /*count*/, sqlite3_value** arguments) {
  const auto text = [&](int at) { return reinterpret_cast<const char*>(sqlite3_value_text(arguments[at])); };
  sqlite3_blob* opened = nullptr;
  sqlite3_blob_open(sqlite3_context_db_handle(context), "main", text(0), text(1), sqlite3_value_int64(arguments[2]), 0,
                    &opened);
  const Owned<sqlite3_blob, sqlite3_blob_close> blob(opened);
  if (blob) sqlite3_result_int(context, sqlite3_blob_bytes(opened));
}

std::string_view bytes_in(sqlite3_value* value) {
  const auto* bytes = static_cast<const char*>(sqlite3_value_blob(value));
  return bytes ? std::string_view(bytes, static_cast<size_t>(sqlite3_value_bytes(value))) : "";
}

// Counts the documents that are added, changed or deleted while it lives, also by the conflict clause REPLACE.
class DocumentChanges {
 public:
  DocumentChanges(sqlite3* database, std::map<std::string, int, std::less<>> columns)
      : database_(database), columns_(std::move(columns)) {
    sqlite3_preupdate_hook(database_, on_change, this);
  }
  DocumentChanges(const DocumentChanges&) = delete;
  ~DocumentChanges() { sqlite3_preupdate_hook(database_, nullptr, nullptr); }

  size_t count() const { return count_; }

 private:
  static void on_change(void* context, sqlite3* database, int operation, const char* /*schema*/, const char* table,
                        sqlite3_int64 /*old_rowid*/, sqlite3_int64 /*new_rowid*/) {
    auto& self = *static_cast<DocumentChanges*>(context);
    const auto column = self.columns_.find(std::string_view(table));
    if (column == self.columns_.end()) return;

    sqlite3_value* before = nullptr;
    sqlite3_value* after = nullptr;
    const bool has_both = operation == SQLITE_UPDATE &&
                          sqlite3_preupdate_old(database, column->second, &before) == SQLITE_OK &&
                          sqlite3_preupdate_new(database, column->second, &after) == SQLITE_OK;
    if (!has_both || bytes_in(before) != bytes_in(after)) ++self.count_;
  }

  sqlite3* database_;
  std::map<std::string, int, std::less<>> columns_;  // The number of the document's column, by table.
  size_t count_ = 0;
};

class Sqlite : public SqlConnection {
 public:
  // It falls back to reading by itself. Only a writer can roll back what a killed run left.
  explicit Sqlite(const std::string& file) {
    sqlite3* opened = nullptr;
    const int status = sqlite3_open_v2(file.c_str(), &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(opened);
    check(status);
    sqlite3_busy_timeout(opened, kSecondsForALock * 1000);
    check(sqlite3_create_function(opened, "stored_size", 3, SQLITE_UTF8, nullptr, stored_size, nullptr, nullptr));
  }

  void begin(Access access) override { run(access == Access::kWrite ? "BEGIN IMMEDIATE" : "BEGIN"); }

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

  SqlColumns columns_of(const std::string& table) override {
    SqlColumns columns;
    for (const SqlRow& row :
         query({"SELECT name, lower(type), pk, hidden FROM pragma_table_xinfo(?)", {SqlValue::text(table)}}))
      columns.push_back({row[0].content, row[1].content, row[2].content != "0", row[3].content != "0"});
    return columns;
  }

  std::vector<SqlRow> unique_indexes_of(const std::string& table) override {
    return query(
        {"SELECT i.name, c.name FROM pragma_index_list(?) i, pragma_index_info(i.name) c WHERE i.\"unique\" "
         "AND NOT i.partial ORDER BY i.origin <> 'pk', i.name, c.seqno",
         {SqlValue::text(table)}});
  }

  // The text of a trigger names its event.
  std::vector<SqlRow> triggers_of(const std::string& table) override {
    return query(
        {fmt::format("SELECT name FROM sqlite_master WHERE type = 'trigger' AND tbl_name COLLATE NOCASE IN {} AND "
                     "substr(sql, 1, instr(upper(sql), 'BEGIN')) LIKE '%UPDATE%' ORDER BY name",
                     kTablesBehind),
         {SqlValue::text(table)}});
  }

  std::optional<SqlColumn> row_number_of(const std::string& table) override {
    const bool has_rowid =
        !query({"SELECT 1 FROM pragma_table_list(?) WHERE type = 'table' AND NOT wr", {SqlValue::text(table)}}).empty();
    return has_rowid ? std::optional(SqlColumn{"_rowid_"}) : std::nullopt;
  }

  std::string size_of(const std::string& table, const SqlColumn& column) override {
    const auto literal = [](const std::string& text) { return "'" + replace_all(text, "'", "''") + "'"; };
    const std::string stored = row_number_of(table)
                                   ? fmt::format("stored_size({}, {}, _rowid_)", literal(table), literal(column.name))
                                   : "NULL";
    return fmt::format(
        "CASE typeof({0}) WHEN 'blob' THEN length({0}) ELSE coalesce({1}, length(CAST({0} AS BLOB))) END",
        quoted(column.name), stored);
  }

  bool changes_more_rows(const std::string& table, const SqlColumn& document, size_t count,
                         const std::function<void()>& update) override {
    std::map<std::string, int, std::less<>> columns;
    for (const SqlRow& row :
         query({fmt::format("SELECT t.name, c.cid FROM {} t, pragma_table_xinfo(t.name) c WHERE c.name = ?",
                            kTablesBehind),
                {SqlValue::text(table), SqlValue::text(document.name)}}))
      columns[row[0].content] = std::stoi(row[1].content);

    const DocumentChanges changes(database_.get(), std::move(columns));
    update();
    return changes.count() > count;
  }

  std::string bytes_of(const SqlColumn& column) const override { return quoted(column.name); }
  Sql is_about(const SqlColumn& column, const std::string& id) const override {
    return {quoted(column.name) + " IN (?, ?, ?)",
            {SqlValue::text(id), SqlValue::bytes(id), {SqlValue::Kind::kNumber, id}}};
  }
  Sql has_bytes(const SqlColumn& column, const std::string& bytes) const override {
    return {fmt::format("CASE typeof({0}) WHEN 'blob' THEN {0} = ? WHEN 'real' THEN {0} = ? ELSE CAST({0} AS TEXT) = ? "
                        "COLLATE BINARY END",
                        quoted(column.name)),
            {SqlValue::bytes(bytes), {SqlValue::Kind::kNumber, bytes.substr(0, 32)}, SqlValue::text(bytes)}};
  }

  std::string next_number_case(const SqlColumn& column) const override {
    return fmt::format(
        "WHEN typeof({0}) IN ('integer', 'real') THEN {0} + 1 "
        "WHEN typeof({0}) = 'text' AND length({0}) < 19 AND {0} = CAST({0} + 0 AS TEXT) THEN CAST({0} + 1 AS TEXT)",
        quoted(column.name));
  }
  Sql value_for(const SqlColumn& column, const std::string& bytes) const override {
    return {fmt::format("CASE typeof({}) WHEN 'blob' THEN ? ELSE ? END", quoted(column.name)),
            {SqlValue::bytes(bytes), SqlValue::text(bytes)}};
  }

 private:
  void check(int status) const {
    if (status == SQLITE_OK) return;
    if (status == SQLITE_NOMEM) throw std::bad_alloc();

    const std::string cause = database_ ? sqlite3_errmsg(database_.get()) : sqlite3_errstr(status);
    const bool is_about_row =
        status == SQLITE_CONSTRAINT || status == SQLITE_MISMATCH || status == SQLITE_TOOBIG || status == SQLITE_ERROR;
    if (is_about_row) throw Error(cause);
    throw SqlOutage(cause);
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
    if (value.kind != SqlValue::Kind::kNumber)
      return sqlite3_bind_text64(statement, place, content.data(), content.size(), SQLITE_STATIC, SQLITE_UTF8);

    // What spells no number is null, and so equals nothing.
    const auto is_read_as = [&](auto& number) {
      const auto [end, error] = std::from_chars(content.data(), content.data() + content.size(), number);
      return error == std::errc() && end == content.data() + content.size();
    };
    if (sqlite3_int64 integer = 0; is_read_as(integer)) return sqlite3_bind_int64(statement, place, integer);
    if (double real = 0; is_read_as(real)) return sqlite3_bind_double(statement, place, real);
    return sqlite3_bind_null(statement, place);
  }

  static SqlValue value_at(sqlite3_stmt* statement, int column) {
    using enum SqlValue::Kind;
    const int type = sqlite3_column_type(statement, column);
    if (type == SQLITE_NULL) return {};
    // SQLite's own text for it has only 15 digits.
    if (type == SQLITE_FLOAT) return {kNumber, fmt::format("{:#}", sqlite3_column_double(statement, column))};

    const void* data =
        type == SQLITE_BLOB ? sqlite3_column_blob(statement, column) : sqlite3_column_text(statement, column);
    const auto size = static_cast<size_t>(sqlite3_column_bytes(statement, column));
    if (!data && sqlite3_errcode(sqlite3_db_handle(statement)) == SQLITE_NOMEM) throw std::bad_alloc();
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

}  // namespace xsdlift::store
