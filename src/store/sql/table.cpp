// Rows are paged by "WHERE (a, b) > (?, ?) ORDER BY a, b", which needs columns that never repeat and are never null.
// An index does not promise that: a primary key may be null in SQLite, and repeat among PostgreSQL's inherited tables.
// So the rows themselves are asked.
#include "store/sql/table.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "store/sql/etag.h"

namespace xsdlift::store {
namespace {

// So a page is at most a few MB, whatever the order of large and small rows.
constexpr size_t kMostBytesInAListedRow = size_t{16} << 10;

std::vector<std::string> names_of(const SqlColumns& columns) {
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), &SqlColumn::name);
  return names;
}

bool has_column(const SqlColumns& columns, const std::string& name) {
  return std::ranges::count(columns, name, &SqlColumn::name) > 0;
}

const SqlColumn* column_named(const SqlColumns& columns, const std::string& name) {
  auto found = std::ranges::find(columns, name, &SqlColumn::name);
  if (found == columns.end())
    found = std::ranges::find(columns, lower_case(name), [](const SqlColumn& each) { return lower_case(each.name); });
  return found == columns.end() ? nullptr : &*found;
}

SqlColumn required_column(const SqlColumns& columns, const std::string& name, const char* flag) {
  if (const SqlColumn* found = column_named(columns, name)) return *found;

  throw Error(fmt::format("the table has no column '{}'; give {} with one of {}", name, flag,
                          join_choices(names_of(columns), 20)));
}

std::string quoted_list(const SqlConnection& connection, const SqlColumns& columns, const char* separator = ", ") {
  std::vector<std::string> names;
  for (const SqlColumn& each : columns) names.push_back(connection.quoted(each.name));
  return join(names, separator);
}

// Without those over an expression.
std::vector<SqlColumns> unique_indexes(const std::vector<SqlRow>& rows, const SqlColumns& columns) {
  std::vector<SqlColumns> indexes;
  for (size_t at = 0; at < rows.size(); ++at) {
    if (at == 0 || rows[at][0] != rows[at - 1][0]) indexes.emplace_back();
    const SqlColumn* column = column_named(columns, rows[at][1].content);
    indexes.back().push_back(column ? *column : SqlColumn{});
  }
  std::erase_if(indexes, [](const SqlColumns& each) { return has_column(each, ""); });
  return indexes;
}

}  // namespace

Table::Table(SqlConnection& connection, const TableOptions& options,
             const std::optional<std::vector<std::string>>& index) {
  const auto or_else = [](const std::string& given, const char* usual) { return given.empty() ? usual : given; };
  const std::string name = or_else(options.table, "xcap");
  const SqlColumns columns = connection.columns_of(name);
  if (columns.empty())
    throw Error(fmt::format("there is no table '{}' that this user can see; name it with --table", name));

  table_ = connection.quoted_table(name);
  key_ = required_column(columns, or_else(options.key_column, "doc_uri"), "--key-column");
  document_ = required_column(columns, or_else(options.document_column, "doc"), "--document-column");
  if (!options.etag_column.empty() || column_named(columns, "etag"))
    etag_ = required_column(columns, or_else(options.etag_column, "etag"), "--etag-column");
  names_ = {name, key_.name, document_.name, etag_ ? etag_->name : ""};

  const bool has_single_primary_key = std::ranges::count_if(columns, &SqlColumn::is_primary) == 1;
  index_ = {has_single_primary_key ? *std::ranges::find_if(columns, &SqlColumn::is_primary) : key_};
  const std::set<std::string> used{index_[0].name, key_.name};
  if (used.contains(document_.name) || used.contains(names_.etag_column) || document_.name == names_.etag_column)
    throw Error("the key, the document and the ETag must be three columns, and the last two no primary key");

  if (index) {
    index_names_ = *index;
  } else if (!has_single_primary_key) {
    choose_index(connection, columns);
  }
  if (!index_names_.empty()) index_.clear();
  for (const std::string& each : index_names_) index_.push_back(required_column(columns, each, "--table"));

  ids_ = index_;
  std::erase_if(ids_, [&](const SqlColumn& each) { return each.name == key_.name; });
  choose_order(connection);

  size_ = fmt::format("coalesce({}, 0)", connection.size_of(name, document_));
  for (const SqlRow& row : connection.triggers_of(name)) triggers_.push_back(row[0].content);
}

// The key's own index if it has one, and otherwise the first that a write leaves as it is.
void Table::choose_index(SqlConnection& connection, const SqlColumns& columns) {
  for (const SqlColumns& each : unique_indexes(connection.unique_indexes_of(names_.table), columns)) {
    if (each.size() == 1 && each[0].name == key_.name && !has_repeats(connection, each)) return index_names_.clear();

    const bool is_written = has_column(each, document_.name) || has_column(each, names_.etag_column);
    if (!is_written && index_names_.empty()) index_names_ = names_of(each);
  }
}

bool Table::has_row(SqlConnection& connection, const std::string& clauses) const {
  return !connection.query({fmt::format("SELECT '' FROM {} {} LIMIT 1", table_, clauses)}).empty();
}

bool Table::has_repeats(SqlConnection& connection, const SqlColumns& columns) const {
  return has_row(connection,
                 fmt::format("GROUP BY {} HAVING count(*) > 1 OR {} IS NULL", quoted_list(connection, columns),
                             quoted_list(connection, columns, " IS NULL OR ")));
}

void Table::choose_order(SqlConnection& connection) {
  order_ = index_;
  has_repeated_keys_ = has_repeats(connection, {key_});
  if (has_ids() ? !has_repeats(connection, order_) : !has_repeated_keys_) return;

  if (!has_column(order_, key_.name)) order_.push_back(key_);
  if (!has_repeats(connection, order_)) return;

  // The names may still differ, though some have a null.
  const bool names_differ =
      !has_row(connection, fmt::format("GROUP BY {} HAVING count(*) > 1", quoted_list(connection, order_)));
  const std::optional<SqlColumn> row_number = connection.row_number_of(names_.table);
  if (!names_differ || (has_repeated_keys_ && !row_number)) {
    throw Error(
        fmt::format("rows share a value of '{}', or have none, and no primary key or unique index tells them "
                    "apart; give another --key-column",
                    key_.name));
  }
  order_ = {row_number.value_or(key_)};
}

std::string Table::name_columns(const SqlConnection& connection) const {
  std::string list;
  for (const SqlColumn& each : ids_) list += connection.id_of(each) + ", ";
  return list + connection.bytes_of(key_);
}

RowName Table::name_in(const SqlRow& row) const {
  RowName name{.key = row[ids_.size()].content};
  for (size_t at = 0; at < ids_.size(); ++at) name.ids.push_back(row[at].content);
  return name;
}

size_t Table::count(SqlConnection& connection) const {
  return std::stoul(connection.query({"SELECT count(*) FROM " + table_})[0][0].content);
}

std::vector<ListedRow> Table::page(SqlConnection& connection, const SqlRow& after, size_t count) const {
  Sql sql{fmt::format("SELECT {0}, {1}, CASE WHEN {1} <= {2} THEN {3} END", name_columns(connection), size_,
                      kMostBytesInAListedRow, connection.bytes_of(document_))};
  std::vector<std::string> order;
  for (const SqlColumn& each : order_) {
    sql += ", " + connection.id_of(each);
    order.push_back(table_ + "." + connection.quoted(each.name));
  }
  sql += " FROM " + table_;
  if (!after.empty()) (sql += " WHERE ") += connection.comes_after(order_, after);
  sql += fmt::format(" ORDER BY {} LIMIT {}", join(order, ", "), count);

  std::vector<ListedRow> rows;
  for (SqlRow& row : connection.query(sql)) {
    const auto size = row.begin() + std::ssize(ids_) + 1;
    ListedRow& listed = rows.emplace_back(ListedRow{name_in(row), {size + 2, row.end()}, std::stoul(size->content)});
    if (listed.size <= kMostBytesInAListedRow) listed.document = std::move(size[1]);
  }
  return rows;
}

// The key is compared too: a new row may have got the id of a deleted one. An empty value may stand for null.
Sql Table::is_row(const SqlConnection& connection, const RowName& row) const {
  if (row.ids.size() != ids_.size()) throw Error("the table's primary key is no longer the same");

  Sql sql;
  const auto add = [&](const SqlColumn& column, const std::string& value, const Sql& condition) {
    sql += sql.text.empty() ? "(" : " AND (";
    sql += condition;
    sql += value.empty() ? fmt::format(" OR {} IS NULL)", connection.quoted(column.name)) : ")";
  };
  const auto add_id = [&](const SqlColumn& column, const std::string& id) {
    add(column, id, id.empty() ? connection.has_bytes(column, id) : connection.is_about(column, id));
  };
  for (size_t at = 0; at < ids_.size(); ++at) add_id(ids_[at], row.ids[at]);
  if (has_column(index_, key_.name)) add_id(key_, row.key);
  add(key_, row.key, connection.has_bytes(key_, row.key));
  return sql;
}

std::vector<std::optional<SqlValue>> Table::read(SqlConnection& connection, const std::vector<RowName>& rows) const {
  Sql sql{
      fmt::format("SELECT {}, {} FROM {} WHERE ", name_columns(connection), connection.bytes_of(document_), table_)};
  for (const RowName& each : rows) (sql += &each == rows.data() ? "" : " OR ") += is_row(connection, each);

  std::vector<std::optional<SqlValue>> documents(rows.size());
  for (SqlRow& row : connection.query(sql)) {
    // An older release may have spelt the id of a single row in another way.
    const auto at = rows.size() == 1 ? 0 : static_cast<size_t>(std::ranges::find(rows, name_in(row)) - rows.begin());
    if (at == rows.size()) continue;
    if (documents[at]) throw Error("several rows have this key now");
    documents[at] = std::move(row.back());
  }
  return documents;
}

Sql Table::assignments(const SqlConnection& connection, const std::string& document) const {
  Sql sql{fmt::format("UPDATE {} SET {} = ", table_, connection.quoted(document_.name))};
  sql += connection.value_for(document_, document);
  if (etag_ && !etag_->is_generated)
    (sql += ", " + connection.quoted(etag_->name) + " = ") += next_etag(connection, *etag_);
  return sql += " WHERE ";
}

void Table::check_updatable(SqlConnection& connection) const {
  connection.check_transactions(names_.table);
  connection.query(assignments(connection, "<a/>") += "1 = 0");
}

// How many rows an UPDATE has matched is not asked: for a view with a trigger, SQLite says none.
void Table::update(SqlConnection& connection, const std::vector<RowUpdate>& updates) const {
  std::vector<RowName> names;
  const auto update_all = [&] {
    for (const RowUpdate& each : updates) {
      names.push_back(each.name);
      Sql sql = assignments(connection, each.after);
      ((sql += is_row(connection, each.name)) += " AND ") += connection.has_bytes(document_, each.before);
      connection.query(sql);
    }
  };
  const bool changes_more = connection.changes_more_rows(names_.table, document_, updates.size(), update_all);

  const std::vector<std::optional<SqlValue>> stored = read(connection, names);
  for (size_t at = 0; at < updates.size(); ++at) {
    if (!stored[at] || stored[at]->content != updates[at].after)
      throw Error("the database stores other bytes than it is given");
  }
  if (changes_more)
    throw Error(
        "a trigger or a conflict clause would also change other rows of the table, which undo could not restore");
}

}  // namespace xsdlift::store
