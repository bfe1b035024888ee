// One connection to a database, and the few places where its SQL differs from the others'.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "store/store_name.h"

namespace xsdlift::store {

constexpr int kSecondsToConnect = 10;
constexpr int kSecondsForALock = 5;

// An error that is no fault of a row: a lock, a lost connection, a full disk, a missing right.
class SqlOutage : public Error {
  using Error::Error;
};

struct SqlValue {
  enum class Kind { kNull, kText, kBytes, kNumber };

  Kind kind = Kind::kNull;
  std::string content;

  static SqlValue text(std::string content) { return {Kind::kText, std::move(content)}; }
  static SqlValue bytes(std::string content) { return {Kind::kBytes, std::move(content)}; }
  bool operator==(const SqlValue&) const = default;
};
using SqlRow = std::vector<SqlValue>;

struct SqlColumn {
  std::string name;
  std::string type;  // In lower case. For a domain, the type below it.
  bool is_primary = false;
  bool is_generated = false;
  size_t width = 0;  // The most characters that it takes; 0 for any number.
  bool holds_bytes = false;
};
using SqlColumns = std::vector<SqlColumn>;

// A piece of a statement with its values, each of which has a "?".
struct Sql {
  std::string text;
  SqlRow values;

  Sql& operator+=(const Sql& more);
  Sql& operator+=(const std::string& more) { return *this += Sql{more}; }
};

// Its functions throw an Error without a location. All but `begin` are called inside a transaction, and no setting or
// statement outlives that on the server, since a pooler may give the next transaction to another session.
class SqlConnection {
 public:
  enum class Access { kRead, kWrite };

  virtual ~SqlConnection() = default;

  virtual void begin(Access access) = 0;
  virtual void run(const std::string& statement) { query({statement}); }
  virtual std::vector<SqlRow> query(const Sql& sql) = 0;

  // None if there is no such table.
  virtual SqlColumns columns_of(const std::string& table) = 0;
  // Rows of an index's name and a column's, in the order of the index. The primary key comes first.
  virtual std::vector<SqlRow> unique_indexes_of(const std::string& table) = 0;
  // Rows of a name.
  virtual std::vector<SqlRow> triggers_of(const std::string& table) = 0;
  // A column without a declaration that orders the rows, if there is one.
  virtual std::optional<SqlColumn> row_number_of(const std::string& /*table*/) { return std::nullopt; }
  // An expression for the number of bytes, which does not read them.
  virtual std::string size_of(const std::string& table, const SqlColumn& column) = 0;

  // Throws if a write to the table could outlive a rollback.
  virtual void check_transactions(const std::string& /*table*/) {}
  // Calls `update`, which changes `count` rows, and runs what is deferred until the commit. Says whether triggers,
  // rules or conflict clauses have added, changed or deleted further documents of the table.
  virtual bool changes_more_rows(const std::string& table, const SqlColumn& document, size_t count,
                                 const std::function<void()>& update) = 0;

  virtual std::string quoted(const std::string& name) const;
  virtual std::string quoted_table(const std::string& name) const { return quoted(name); }

  // Expressions that read a row's id so that it can be bound again, and a key or document as its bytes.
  virtual std::string id_of(const SqlColumn& column) const { return quoted(column.name); }
  virtual std::string bytes_of(const SqlColumn& column) const = 0;

  // Conditions. `is_about` can use an index, and may match too much; `has_bytes` compares byte by byte.
  virtual Sql is_about(const SqlColumn& column, const std::string& id) const {
    return {quoted(column.name) + " = ?", {SqlValue::text(id)}};
  }
  virtual Sql has_bytes(const SqlColumn& column, const std::string& bytes) const {
    return {bytes_of(column) + " = ?", {SqlValue::bytes(bytes)}};
  }
  virtual Sql comes_after(const SqlColumns& order, const SqlRow& ids) const;

  // For a column of text: "WHEN it holds a number THEN the next one".
  virtual std::string next_number_case(const SqlColumn& column) const = 0;
  // The new value, of the type that the column has in that row.
  virtual Sql value_for(const SqlColumn& column, const std::string& bytes) const = 0;
};

std::unique_ptr<SqlConnection> connect_to_sqlite(const std::string& file);
std::unique_ptr<SqlConnection> connect_to_postgresql(const ServerUrl& url);
std::unique_ptr<SqlConnection> connect_to_mariadb(const ServerUrl& url);

}  // namespace xsdlift::store
