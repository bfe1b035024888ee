// One connection to a database, and the few places where its SQL differs from the others'.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "store/store_name.h"

namespace xsdlift {

constexpr int kSecondsToConnect = 10;
constexpr int kSecondsForALock = 5;

struct SqlValue {
  enum class Kind { kNull, kText, kBytes, kNumber };

  Kind kind = Kind::kNull;
  std::string content;

  static SqlValue text(std::string content) { return {Kind::kText, std::move(content)}; }
  static SqlValue bytes(std::string content) { return {Kind::kBytes, std::move(content)}; }
};
using SqlRow = std::vector<SqlValue>;

struct SqlColumn {
  std::string name;
  std::string type;
  bool is_primary = false;
};

// A piece of a statement with its values, each of which has a "?".
struct Sql {
  std::string text;
  SqlRow values;

  Sql& operator+=(const Sql& more);
  Sql& operator+=(const std::string& more) { return *this += Sql{more}; }
};

// Its functions throw an Error without a location.
class SqlConnection {
 public:
  virtual ~SqlConnection() = default;

  virtual std::vector<SqlRow> query(const Sql& sql) = 0;
  // Gives how many rows it has matched.
  virtual size_t update(const Sql& sql) = 0;
  virtual void begin() { update({"BEGIN"}); }

  // None if there is no such table.
  virtual std::vector<SqlColumn> columns_of(const std::string& table) = 0;
  virtual std::string quoted(const std::string& name) const;
  virtual std::string quoted_table(const std::string& name) const { return quoted(name); }

  // Expressions that read a row's id so that it can be bound again, and a key or document as its bytes.
  virtual std::string id_of(const SqlColumn& column) const { return quoted(column.name); }
  virtual std::string bytes_of(const SqlColumn& column) const = 0;
  // Conditions. The first can use an index, and may match too much; the second compares byte by byte.
  virtual Sql is_about(const SqlColumn& column, const std::string& id) const {
    return {quoted(column.name) + " = ?", {SqlValue::text(id)}};
  }
  virtual Sql has_bytes(const SqlColumn& column, const std::string& bytes) const {
    return {bytes_of(column) + " = ?", {SqlValue::bytes(bytes)}};
  }
  // The new value, of the type that the column has in that row.
  virtual Sql value_for(const SqlColumn& column, const std::string& bytes) const = 0;
};

std::unique_ptr<SqlConnection> connect_to_sqlite(const std::string& file);
std::unique_ptr<SqlConnection> connect_to_postgresql(const ServerUrl& url);
std::unique_ptr<SqlConnection> connect_to_mariadb(const ServerUrl& url);

}  // namespace xsdlift
