// The statements for one table of documents.
#pragma once

#include "store/sql/connection.h"
#include "store/store.h"

namespace xsdlift {

// A row is found by its id, which is the table's primary key if that is one column, and otherwise the document's key.
struct RowName {
  std::string id;
  std::string key;
};

class Table {
 public:
  // Throws if the table or a column is not there, or nothing tells its rows apart.
  Table(SqlConnection& connection, const TableOptions& options);

  // With the names that the database has. The ETag column is empty if there is none.
  const TableOptions& names() const { return names_; }
  bool has_repeated_keys() const { return has_repeated_keys_; }
  bool has_own_id() const { return id_.name != key_.name; }

  // Rows of id, key and document, in the order of their ids. A null `after` starts at the first.
  std::vector<SqlRow> page(SqlConnection& connection, const SqlValue& after, size_t count) const;
  // None if the row is gone.
  std::optional<std::string> read(SqlConnection& connection, const RowName& row) const;
  // Says whether the row held `before`.
  bool replace(SqlConnection& connection, const RowName& row, const std::string& before,
               const std::string& after) const;
  // Throws unless this user may update it.
  void check_rights(SqlConnection& connection) const;

 private:
  Sql is_row(const SqlConnection& connection, const RowName& row) const;

  TableOptions names_;
  std::string table_;  // Quoted.
  SqlColumn id_, key_, document_;
  std::optional<SqlColumn> etag_;
  bool has_repeated_keys_ = false;
};

}  // namespace xsdlift
