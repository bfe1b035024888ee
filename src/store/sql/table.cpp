#include "store/sql/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "base/text.h"

namespace xsdlift {
namespace {

const SqlColumn* column_named(const std::vector<SqlColumn>& columns, const std::string& name) {
  auto found = std::ranges::find(columns, name, &SqlColumn::name);
  if (found == columns.end())
    found = std::ranges::find(columns, lower_case(name), [](const SqlColumn& each) { return lower_case(each.name); });
  return found == columns.end() ? nullptr : &*found;
}

SqlColumn required_column(const std::vector<SqlColumn>& columns, const std::string& name, const char* flag) {
  if (const SqlColumn* found = column_named(columns, name)) return *found;

  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), &SqlColumn::name);
  throw Error(fmt::format("the table has no column '{}'; give {} with one of {}", name, flag, join_choices(names, 20)));
}

// Short enough for any column that holds a hash.
std::string new_etag() {
  thread_local std::mt19937_64 random([] {
    std::random_device device;
    return uint64_t{device()} << 32 | device();
  }());
  return fmt::format("xl-{:016x}", random());
}

}  // namespace

Table::Table(SqlConnection& connection, const TableOptions& options) {
  const auto or_else = [](const std::string& given, const char* usual) { return given.empty() ? usual : given; };
  const std::string name = or_else(options.table, "xcap");
  const std::vector<SqlColumn> columns = connection.columns_of(name);
  if (columns.empty())
    throw Error(fmt::format("there is no table '{}' that this user can see; name it with --table", name));

  table_ = connection.quoted_table(name);
  key_ = required_column(columns, or_else(options.key_column, "doc_uri"), "--key-column");
  document_ = required_column(columns, or_else(options.document_column, "doc"), "--document-column");
  if (!options.etag_column.empty() || column_named(columns, "etag"))
    etag_ = required_column(columns, or_else(options.etag_column, "etag"), "--etag-column");
  id_ = std::ranges::count_if(columns, &SqlColumn::is_primary) == 1
            ? *std::ranges::find_if(columns, &SqlColumn::is_primary)
            : key_;
  names_ = {name, key_.name, document_.name, etag_ ? etag_->name : ""};

  const std::set<std::string> used{id_.name, key_.name};
  if (used.contains(document_.name) || used.contains(names_.etag_column) || document_.name == names_.etag_column)
    throw Error("the key, the document and the ETag must be three columns, and the last two no primary key");

  const auto has_no_order = [&](const SqlColumn& column) {
    return !connection
                .query({fmt::format("SELECT '' FROM {1} GROUP BY {0} HAVING count(*) > 1 OR {0} IS NULL LIMIT 1",
                                    connection.quoted(column.name), table_)})
                .empty();
  };
  has_repeated_keys_ = has_no_order(key_);
  if (has_repeated_keys_ && !has_own_id())
    throw Error(
        fmt::format("rows share a value of '{}', or have none, and no primary key of one column tells them apart; give "
                    "another --key-column",
                    key_.name));
}

std::vector<SqlRow> Table::page(SqlConnection& connection, const SqlValue& after, size_t count) const {
  const std::string id = table_ + "." + connection.quoted(id_.name);
  Sql sql{fmt::format("SELECT {}, {}, {} FROM {}", connection.id_of(id_), connection.bytes_of(key_),
                      connection.bytes_of(document_), table_)};
  if (after.kind != SqlValue::Kind::kNull) sql += {" WHERE " + id + " > ?", {after}};
  return connection.query(sql += fmt::format(" ORDER BY {} LIMIT {}", id, count));
}

// The key is compared too: a new row may have got the id of a deleted one.
Sql Table::is_row(const SqlConnection& connection, const RowName& row) const {
  Sql sql{" WHERE "};
  sql += connection.is_about(id_, row.id);
  sql += " AND (";
  sql += connection.has_bytes(key_, row.key);
  return sql += row.key.empty() ? fmt::format(" OR {} IS NULL)", connection.quoted(key_.name)) : ")";
}

std::optional<std::string> Table::read(SqlConnection& connection, const RowName& row) const {
  Sql sql{fmt::format("SELECT {} FROM {}", connection.bytes_of(document_), table_)};
  std::vector<SqlRow> rows = connection.query(sql += is_row(connection, row));
  if (rows.size() > 1) throw Error("several rows have this key now");
  return rows.empty() ? std::nullopt : std::optional(std::move(rows[0][0].content));
}

bool Table::replace(SqlConnection& connection, const RowName& row, const std::string& before,
                    const std::string& after) const {
  Sql sql{fmt::format("UPDATE {} SET {} = ", table_, connection.quoted(document_.name))};
  sql += connection.value_for(document_, after);

  const bool counts_versions = etag_ && (etag_->type.ends_with("int") || etag_->type == "integer");
  if (counts_versions) sql += fmt::format(", {0} = coalesce({0}, 0) + 1", connection.quoted(etag_->name));
  if (etag_ && !counts_versions)
    (sql += ", " + connection.quoted(etag_->name) + " = ") += connection.value_for(*etag_, new_etag());

  sql += is_row(connection, row);
  sql += " AND ";
  const size_t count = connection.update(sql += connection.has_bytes(document_, before));
  if (count > 1) throw Error("several rows have this key now");
  return count == 1;
}

void Table::check_rights(SqlConnection& connection) const {
  const std::string etag = etag_ ? fmt::format(", {0} = {0}", connection.quoted(etag_->name)) : "";
  connection.query({fmt::format("EXPLAIN UPDATE {0} SET {1} = {1}{2} WHERE 1 = 0", table_,
                                connection.quoted(document_.name), etag)});
}

}  // namespace xsdlift
