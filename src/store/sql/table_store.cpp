// No transaction stays open while documents are converted. Rows are read in pages, and written in short batches with
// an UPDATE that matches only the bytes that were read. Each is read back before the COMMIT, since a trigger or the
// column's type can change what is stored.
//
// A batch that fails is rolled back, and its rows are tried one by one on a new connection. A row that holds the new
// bytes by then counts as replaced, which settles a COMMIT whose answer was lost.
#include "store/sql/table_store.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <deque>

#include "base/paths.h"
#include "base/text.h"
#include "base/xcap_path.h"
#include "store/pool.h"
#include "store/sql/table.h"

namespace xsdlift {
namespace {

constexpr size_t kMostRowsInAPage = 256;
constexpr size_t kMostBytesInAPage = size_t{2} << 20;
// In a root, it parts the database from the names of the table and its columns.
constexpr char kNamesMark = '#';

// From its AUID on. A key is never decoded.
std::string uri_of_key(const std::string& key) {
  const std::string uri = replace_all(key, "%", "%25");
  const auto xcap = find_xcap_path(uri);
  return uri.substr(xcap ? xcap->start : uri.starts_with('/') ? 1 : 0);
}

class TableStore : public Store {
 public:
  TableStore(const std::string& name, const TableOptions& options)
      : file_(is_server_name(name) ? "" : canonical_path(local_file_of(name))),
        url_(file_.empty() ? std::optional(ServerUrl(name)) : std::nullopt),
        database_(url_ ? url_->text() : std::string(kSqlitePrefix) + file_),
        shown_(url_ ? url_->text() : name),
        connections_([this] { return connect(); }),
        table_(with_connection(shown_, [&](SqlConnection& connection) { return Table(connection, options); })),
        is_public_(!url_ && is_open_to_all(file_)) {
    const TableOptions& names = table_.names();
    root_ = database_ + kNamesMark;
    for (const std::string& each : {names.table, names.key_column, names.document_column, names.etag_column})
      root_ += percent_encode(each, "") + ",";
  }

  const std::string& root() const { return root_; }

  std::unique_ptr<Listing> list(Tidy /*tidy*/) const override { return std::make_unique<RowListing>(*this); }
  std::unique_ptr<StoredBytes> open(const Entry& entry) const override { return open_held(entry); }
  bool is_public() const override { return is_public_; }
  std::function<std::string(const Address&)> uri_naming(const std::set<std::string>& /*other_roots*/) const override {
    return [this](const Address& address) { return uri_of_key(row_at(address).key); };
  }

  // Two runs at once do no harm, since each row is replaced only if it is unchanged.
  std::vector<std::string> lock(Sharing /*sharing*/) override {
    if (!table_.names().etag_column.empty()) return {};
    return {
        shown_ +
        ": warning: the table has no column 'etag', so no client is told of a change; name another with --etag-column"};
  }

  void check_replaceable(const Address& /*address*/) const override {
    if (may_update_) return;
    if (!url_) check_can_write(file_, "write");
    if (!url_) check_can_write(file_ + "-journal", "write");
    may_update_ =
        with_connection(shown_, [&](SqlConnection& connection) { return table_.check_rights(connection), true; });
  }

  void replace(std::span<Replacement> replacements) const override {
    if (replacements.empty() || try_batch(replacements).empty()) return;

    // If not even a transaction can be begun, no row is waited for.
    const std::string obstacle = try_batch({});
    for (Replacement& each : replacements) {
      const std::string cause = obstacle.empty() ? try_batch({&each, 1}) : obstacle;
      if (!cause.empty())
        each.error = fmt::format("{}: not replaced, or not known to be: {}", path_of(row_at(each.address)), cause);
      if (!cause.empty()) each.replaced = false;
    }
  }

  std::string read(const Address& address) const override {
    const RowName row = row_at(address);
    auto bytes = with_second_try(path_of(row), [&](SqlConnection& connection) { return table_.read(connection, row); });
    if (!bytes) throw Error({path_of(row)}, "the row is gone");
    return std::move(*bytes);
  }

 private:
  class RowListing : public Listing {
   public:
    explicit RowListing(const TableStore& store) : store_(store) {}

    std::optional<Entry> next() override {
      try {
        if (rows_.empty() && !has_ended_) read_page();
      } catch (const Error& error) {
        has_ended_ = true;
        const Error cause({store_.shown_}, "the rest of the table was not read: " + error.cause());
        return Entry{.kind = Entry::Kind::kUnreadable,
                     .name = {store_.shown_, store_.database_},
                     .address = {store_.root_},
                     .label = store_.shown_,
                     .error = cause};
      }
      if (rows_.empty()) return std::nullopt;

      SqlRow row = std::move(rows_.front());
      rows_.pop_front();
      if (!keys_start_with_slash_) keys_start_with_slash_ = row[1].content.starts_with('/');
      return store_.entry_for(std::move(row), *keys_start_with_slash_);
    }

   private:
    // Pages start small, and grow while their documents are.
    void read_page() {
      std::vector<SqlRow> page = store_.with_second_try(
          store_.shown_, [&](SqlConnection& connection) { return store_.table_.page(connection, last_id_, count_); });
      has_ended_ = page.size() < count_;
      if (page.empty()) return;
      if (page.back()[0].kind == SqlValue::Kind::kNull || page.back()[0].content == last_id_.content)
        throw Error("its rows cannot be ordered by their id");

      size_t bytes = 0;
      for (const SqlRow& row : page) bytes += row[2].content.size();
      count_ = std::clamp<size_t>(bytes > kMostBytesInAPage ? count_ / 2 : count_ * 2, 1, kMostRowsInAPage);
      last_id_ = page.back()[0];
      std::ranges::move(page, std::back_inserter(rows_));
    }

    const TableStore& store_;
    std::deque<SqlRow> rows_;
    SqlValue last_id_;
    size_t count_ = 4;
    bool has_ended_ = false;
    std::optional<bool> keys_start_with_slash_;
  };

  std::unique_ptr<SqlConnection> connect() const {
    if (!url_) return connect_to_sqlite(file_);
    return url_->scheme.starts_with("postgres") ? connect_to_postgresql(*url_) : connect_to_mariadb(*url_);
  }

  // SQLite locks the whole file, so its threads take turns here, and not by waiting for that.
  template <class Work>
  auto with_connection(const std::string& subject, Work work) const -> decltype(work(std::declval<SqlConnection&>())) {
    std::unique_lock turn(turn_, std::defer_lock);
    if (!url_) turn.lock();
    try {
      return connections_.use(work);
    } catch (const Error& error) {
      connections_.close_idle();
      throw Error({subject}, url_ ? url_->without_secrets(error.cause()) : error.cause());
    }
  }

  template <class Work>
  auto with_second_try(const std::string& subject, Work work) const -> decltype(work(std::declval<SqlConnection&>())) {
    try {
      return with_connection(subject, work);
    } catch (const Error&) {
      return with_connection(subject, work);
    }
  }

  void replace_row(SqlConnection& connection, Replacement& replacement) const {
    const RowName row = row_at(replacement.address);
    const bool is_updated = table_.replace(connection, row, replacement.before, replacement.after);
    replacement.replaced = table_.read(connection, row) == replacement.after;
    if (is_updated && !replacement.replaced) throw Error("the database stores other bytes than it is given");

    replacement.error =
        replacement.replaced ? "" : path_of(row) + ": the row changed since it was read, and is not overwritten";
  }

  // Gives the cause if it fails. Closing the connection rolls it back.
  std::string try_batch(std::span<Replacement> replacements) const {
    try {
      with_connection(shown_, [&](SqlConnection& connection) {
        connection.begin();
        for (Replacement& each : replacements) replace_row(connection, each);
        return connection.update({"COMMIT"});
      });
      return "";
    } catch (const Error& error) {
      return error.cause();
    }
  }

  RowName row_at(const Address& address) const {
    if (!table_.has_own_id()) return {address.inside, address.inside};
    const size_t slash = address.inside.find('/');
    return {percent_decode(address.inside.substr(0, slash)), address.inside.substr(slash + 1)};
  }

  std::string name_of(const RowName& row) const {
    return table_.has_repeated_keys() ? row.id + (row.key.starts_with('/') ? "" : "/") + row.key : row.key;
  }
  std::string path_of(const RowName& row) const { return shown_ + "!" + name_of(row); }

  Entry entry_for(SqlRow values, bool drops_slash) const {
    const RowName row{values[0].content, values[1].content};
    const std::string name = name_of(row);

    // "/a" and "a" must not become one path.
    const bool is_stripped = drops_slash && !table_.has_repeated_keys();
    const std::string label = path_for_key(!is_stripped ? name : name.starts_with('/') ? name.substr(1) : "//" + name);

    const auto held = std::make_shared<HeldBytes>();
    held->bytes = std::move(values[2].content);
    held->access = own_access(is_public_ ? DEFFILEMODE : S_IRUSR | S_IWUSR);
    return {.name = {path_of(row), fmt::format("{}!{}/{}", database_, table_.names().table, label), label},
            .address = {root_, table_.has_own_id() ? percent_encode(row.id, "") + "/" + row.key : row.key},
            .label = label,
            .uri = uri_of_key(row.key),
            .held = held};
  }

  const std::string file_;
  const std::optional<ServerUrl> url_;
  const std::string database_;  // The same however a file was named.
  const std::string shown_;
  mutable std::mutex turn_;
  mutable Pool<SqlConnection> connections_;
  const Table table_;
  const bool is_public_;
  std::string root_;
  mutable std::atomic<bool> may_update_ = false;
};

}  // namespace

MixedStore::Part table_part(const std::string& name, const StoreOptions& options) {
  auto store = std::make_unique<TableStore>(name, options.table);
  const std::string root = store->root();
  return {root, path_for_key(last_step_of(is_server_name(name) ? ServerUrl(name).path : local_file_of(name))),
          std::move(store)};
}

MixedStore::Part table_part_at(const std::string& root) {
  const size_t mark = root.rfind(kNamesMark);
  std::vector<std::string> names = split_words(replace_all(root.substr(mark + 1), ",", " "));
  names.resize(4);
  for (std::string& each : names) each = percent_decode(each);

  MixedStore::Part part = table_part(root.substr(0, mark), {.table = {names[0], names[1], names[2], names[3]}});
  part.root = root;
  return part;
}

}  // namespace xsdlift
