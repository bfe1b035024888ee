// The statements for one table of documents.
#pragma once

#include "store/sql/connection.h"
#include "store/store.h"

namespace xsdlift::store {

// What tells a row from all others.
struct RowName {
  std::vector<std::string> ids;  // The other columns of the index by which it is found, such as the primary key.
  std::string key;

  bool operator==(const RowName&) const = default;
};

struct ListedRow {
  RowName name;
  SqlRow position;  // In the order of the pages.
  size_t size = 0;
  std::optional<SqlValue> document;  // A large one is read when it is needed.
};

struct RowUpdate {
  RowName name;
  const std::string& before;
  const std::string& after;
};

class Table {
 public:
  // `index` names the columns that find a row. None has one chosen, and an empty one means the default.
  // Throws if the table or a column is not there, or nothing tells its rows apart.
  Table(SqlConnection& connection, const TableOptions& options, const std::optional<std::vector<std::string>>& index);

  // With the names that the database has. The ETag column is empty if there is none.
  const TableOptions& names() const { return names_; }
  // Empty for the default, which is a primary key of one column, or else the key.
  const std::vector<std::string>& index_names() const { return index_names_; }
  const std::vector<std::string>& triggers() const { return triggers_; }
  bool has_repeated_keys() const { return has_repeated_keys_; }
  bool has_ids() const { return !ids_.empty(); }
  bool is_text(const SqlValue& document) const {
    return !document_.holds_bytes && document.kind == SqlValue::Kind::kText;
  }

  size_t count(SqlConnection& connection) const;
  // The next rows after a position; an empty one starts at the first.
  std::vector<ListedRow> page(SqlConnection& connection, const SqlRow& after, size_t count) const;
  // None for a row that is gone.
  std::vector<std::optional<SqlValue>> read(SqlConnection& connection, const std::vector<RowName>& rows) const;

  // Throws unless this session may update the table, and can roll that back.
  void check_updatable(SqlConnection& connection) const;
  // Throws unless all rows have their new bytes now, and no other document has changed.
  void update(SqlConnection& connection, const std::vector<RowUpdate>& updates) const;

 private:
  void choose_index(SqlConnection& connection, const SqlColumns& columns);
  void choose_order(SqlConnection& connection);
  bool has_row(SqlConnection& connection, const std::string& clauses) const;
  bool has_repeats(SqlConnection& connection, const SqlColumns& columns) const;

  std::string name_columns(const SqlConnection& connection) const;
  RowName name_in(const SqlRow& row) const;
  Sql is_row(const SqlConnection& connection, const RowName& row) const;
  Sql assignments(const SqlConnection& connection, const std::string& document) const;

  TableOptions names_;
  std::string table_;  // Quoted.
  SqlColumn key_, document_;
  std::optional<SqlColumn> etag_;
  SqlColumns index_;
  SqlColumns ids_;  // The index without the key.
  SqlColumns order_;
  std::vector<std::string> index_names_, triggers_;
  std::string size_;  // An expression.
  bool has_repeated_keys_ = false;
};

}  // namespace xsdlift::store
