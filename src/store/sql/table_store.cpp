// No transaction stays open while documents are converted. Rows are read in pages, and written in short batches with
// an UPDATE that matches only the bytes that were read. A batch is committed only if each row has its new bytes by
// then, since a trigger or the column's type can change what is stored.
//
// A batch that fails is rolled back, and its rows are tried one by one. A row that holds the new bytes already counts
// as replaced, which settles a COMMIT whose answer was lost.
#include "store/sql/table_store.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "base/paths.h"
#include "base/text.h"
#include "base/xcap_path.h"
#include "store/disk.h"
#include "store/sql/database.h"
#include "store/sql/table.h"

namespace xsdlift::store {
namespace {

constexpr size_t kRowsInAPage = 256;
constexpr size_t kRowsInABatch = 64;
// In a root, it parts the database from the names of the table and its columns.
constexpr char kNamesMark = '#';

// From its AUID on. A key is never decoded.
std::string uri_of_key(const std::string& key) {
  const std::string uri = replace_all(key, "%", "%25");
  const auto xcap = find_xcap_path(uri);
  return uri.substr(xcap ? xcap->start : uri.starts_with('/') ? 1 : 0);
}

std::string encoded_list(std::vector<std::string> parts, std::string_view kept = "") {
  for (std::string& each : parts) each = percent_encode(each, kept);
  return join(parts, ",");
}

std::vector<std::string> decoded_list(std::string_view list) {
  std::vector<std::string> parts;
  for (const std::string_view each : split_at(list, ',')) parts.push_back(percent_decode(each));
  return parts;
}

// Its size is known, so a row that is past a limit is never fetched.
class LargeRow : public StoredBytes {
 public:
  LargeRow(size_t size, std::function<std::unique_ptr<StoredBytes>()> fetch) : size_(size), fetch_(std::move(fetch)) {}

  size_t read(std::span<char> buffer) override { return fetched().read(buffer); }
  size_t expected_size() const override { return fetched_ ? fetched_->expected_size() : size_; }
  std::optional<Access> access() const override { return fetched().access(); }
  std::string stored_encoding_name() const override { return fetched().stored_encoding_name(); }

 private:
  StoredBytes& fetched() const {
    if (!fetched_) fetched_ = fetch_();
    return *fetched_;
  }

  size_t size_;
  std::function<std::unique_ptr<StoredBytes>()> fetch_;
  mutable std::unique_ptr<StoredBytes> fetched_;
};

Table read_table(const Database& database, const TableOptions& options,
                 const std::optional<std::vector<std::string>>& index) {
  std::optional<Table> table;
  database.transaction(Database::Use::kRead,
                       [&](SqlConnection& connection) { table.emplace(connection, options, index); });
  return std::move(table).value();
}

class TableStore : public Store {
 public:
  TableStore(const std::string& name, const TableOptions& options, const std::optional<std::vector<std::string>>& index)
      : database_(name),
        table_(read_table(database_, options, index)),
        is_public_(!database_.file().empty() && is_open_to_all(database_.file())) {
    const TableOptions& names = table_.names();
    root_ = fmt::format("{}{}{},{}", database_.absolute_name(), kNamesMark,
                        encoded_list({names.table, names.key_column, names.document_column, names.etag_column}),
                        encoded_list(table_.index_names()));
  }

  const std::string& root() const { return root_; }

  bool is_public() const override { return is_public_; }
  std::function<std::string(const Address&)> uri_naming(const std::set<std::string>& /*other_roots*/) const override {
    return [this](const Address& address) { return uri_of_key(row_at(address).key); };
  }

  // Two runs at once do no harm, since each row is replaced only if it is unchanged.
  std::vector<std::string> lock(Sharing /*sharing*/) override {
    std::vector<std::string> warnings;
    if (table_.names().etag_column.empty())
      warnings.emplace_back(
          "the table has no column 'etag', so no client is told of a change; name another with --etag-column");
    if (!table_.triggers().empty()) {
      warnings.push_back(fmt::format(
          "each write runs the trigger {}; undo restores the documents, and nothing else that a trigger changes",
          join_some(table_.triggers(), 5)));
    }
    for (std::string& each : warnings) each = fmt::format("{}: warning: {}", database_.shown_name(), each);
    return warnings;
  }

  // What fails here would fail for every row.
  void check_replaceable(const Address& /*address*/) const override {
    const std::lock_guard lock(mutex_);
    for (int tries = 1; !is_checked_; ++tries) {
      try {
        if (!database_.file().empty()) check_can_write(database_.file(), "write");
        if (!database_.file().empty()) check_can_write(database_.file() + "-journal", "write");
        database_.transaction(Database::Use::kRehearse,
                              [&](SqlConnection& connection) { table_.check_updatable(connection); });
        is_checked_ = true;
      } catch (const Error& error) {
        is_checked_ = tries == 2;
        if (is_checked_) obstacle_ = Error(error.where(), "no row can be replaced: " + error.cause());
      }
    }
    if (obstacle_) throw StoreFailure(*obstacle_);
  }

  std::string read(const Address& address) const override { return document_of(row_at(address)).content; }

 private:
  class RowListing : public Listing {
   public:
    explicit RowListing(const TableStore& store) : store_(store) {}

    std::optional<Entry> next() override {
      try {
        while (rows_.empty() && !has_ended_)
          store_.database_.read([&](SqlConnection& connection) { read_page(connection); });
      } catch (const Error& error) {
        throw StoreFailure({error.where(), "the rest of the table was not read: " + error.cause()});
      }
      if (rows_.empty()) return std::nullopt;

      ListedRow row = std::move(rows_.front());
      rows_.pop_front();
      if (!keys_start_with_slash_) keys_start_with_slash_ = row.name.key.starts_with('/');
      return store_.entry_for(std::move(row), *keys_start_with_slash_);
    }

    std::optional<OwnCount> own_count() const override { return OwnCount{store_.database_.shown_name(), count_}; }

   private:
    // After a short page the rows are counted. If there are more by then, the next page has those that came at the end.
    void read_page(SqlConnection& connection) {
      if (was_short_) count_ = store_.table_.count(connection);
      std::vector<ListedRow> page;
      if (!was_short_ || count_ > listed_) page = store_.table_.page(connection, position_, kRowsInAPage);

      has_ended_ = was_short_ && page.empty();
      was_short_ = page.size() < kRowsInAPage;
      if (page.empty()) return;
      if (page.back().position == position_) throw Error("its rows cannot be ordered by their id");

      position_ = page.back().position;
      listed_ += page.size();
      std::ranges::move(page, std::back_inserter(rows_));
    }

    const TableStore& store_;
    std::deque<ListedRow> rows_;
    SqlRow position_;
    size_t listed_ = 0;
    size_t count_ = 0;
    bool was_short_ = false;
    bool has_ended_ = false;
    std::optional<bool> keys_start_with_slash_;
  };

  std::unique_ptr<Listing> entries(Tidy /*tidy*/) const override { return std::make_unique<RowListing>(*this); }

  std::unique_ptr<StoredBytes> bytes_of(const Entry& entry) const override {
    if (entry.held) return open_held(entry.held, entry.name.path);
    return std::make_unique<LargeRow>(entry.size.value_or(0), [this, row = row_at(entry.address)] {
      return open_held(held(document_of(row)), path_of(row));
    });
  }

  size_t most_in_a_group() const override { return kRowsInABatch; }

  void write(Replacements group, Ending ending) const override {
    try {
      return update(group, ending);
    } catch (const Error&) {
      // Each row gives its own cause.
    }

    for (Replacement* const& each : group) {
      try {
        update({&each, 1}, ending);
      } catch (const SqlOutage& outage) {
        each->fail("not replaced, or not known to be: " + outage.cause());
        database_.outages().add_failure(
            {outage.where(), "the run ends, since one row after another fails: " + outage.cause()});
      } catch (const Error& fault) {
        database_.outages().add_success();
        each->fail(cause_of(fault, *each));
      }
    }
  }

  void update(Replacements group, Ending ending) const {
    std::vector<RowUpdate> updates;
    for (const Replacement* each : group) updates.push_back({row_at(each->address), each->before, each->after});
    database_.transaction(ending == Ending::kCommit ? Database::Use::kWrite : Database::Use::kRehearse,
                          [&](SqlConnection& connection) { table_.update(connection, updates); });

    database_.outages().add_success();
    for (Replacement* each : group) each->replaced = ending == Ending::kCommit;
  }

  // After the rollback, the row tells whose doing the other bytes were.
  std::string cause_of(const Error& fault, const Replacement& failed) const {
    try {
      if (read(failed.address) != failed.before) return "the row changed since it was read, and is not overwritten";
      return "not replaced: " + fault.cause();
    } catch (const Error& error) {
      return error.cause();
    }
  }

  std::vector<std::string> read_back(Replacements group) const override {
    std::vector<RowName> rows;
    for (const Replacement* each : group) rows.push_back(row_at(each->address));

    std::vector<std::string> stored(group.size());
    try {
      database_.read([&](SqlConnection& connection) {
        std::vector<std::optional<SqlValue>> documents = table_.read(connection, rows);
        for (size_t at = 0; at < rows.size(); ++at) stored[at] = std::move(documents[at]).value_or(SqlValue{}).content;
      });
    } catch (const Error& error) {
      throw StoreFailure({error.where(), "rows that were replaced cannot be read back: " + error.cause()});
    }
    return stored;
  }

  SqlValue document_of(const RowName& row) const {
    std::optional<SqlValue> document;
    try {
      database_.read([&](SqlConnection& connection) { document = std::move(table_.read(connection, {row})[0]); });
    } catch (const Error& error) {
      throw Error({path_of(row)}, error.cause());
    }
    if (!document) throw Error({path_of(row)}, "the row is gone");
    return std::move(*document);
  }

  std::shared_ptr<const HeldBytes> held(SqlValue document) const {
    const bool is_text = table_.is_text(document);
    return std::make_shared<HeldBytes>(HeldBytes{.bytes = std::move(document.content),
                                                 .access = own_access(is_public_ ? DEFFILEMODE : S_IRUSR | S_IWUSR),
                                                 .is_text = is_text});
  }

  RowName row_at(const Address& address) const {
    if (!table_.has_ids()) return {{}, address.inside};
    const size_t slash = address.inside.find('/');
    return {decoded_list(address.inside.substr(0, slash)), address.inside.substr(slash + 1)};
  }

  std::string name_of(const RowName& row) const {
    if (!table_.has_repeated_keys() || !table_.has_ids()) return row.key;
    return encoded_list(row.ids, " !$&'()*+:;=@") + (row.key.starts_with('/') ? "" : "/") + row.key;
  }
  std::string path_of(const RowName& row) const { return database_.shown_name() + "!" + name_of(row); }

  Entry entry_for(ListedRow listed, bool drops_slash) const {
    const RowName& row = listed.name;
    const std::string name = name_of(row);

    // "/a" and "a" must not become one path.
    const bool is_stripped = drops_slash && !table_.has_repeated_keys();
    const std::string label = path_for_key(!is_stripped ? name : name.starts_with('/') ? name.substr(1) : "//" + name);

    return {.name = {.path = path_of(row),
                     .location = fmt::format(
                         "{}!{}/{}", database_.file().empty() ? database_.shown_name() : database_.absolute_name(),
                         table_.names().table, label),
                     .relative = label,
                     .origin = migrate::DocumentName::Origin::kRow},
            .address = {root_, table_.has_ids() ? encoded_list(row.ids) + "/" + row.key : row.key},
            .label = label,
            .uri = uri_of_key(row.key),
            .held = listed.document ? held(std::move(*listed.document)) : nullptr,
            .size = listed.size};
  }

  const Database database_;
  const Table table_;
  const bool is_public_;
  std::string root_;

  mutable std::mutex mutex_;
  mutable bool is_checked_ = false;
  mutable std::optional<Error> obstacle_;
};

MixedStore::Part part_of(const std::string& name, std::unique_ptr<TableStore> store) {
  const std::string root = store->root();
  return {root, path_for_key(last_step_of(is_server_name(name) ? ServerUrl(name).path : local_file_of(name))),
          std::move(store)};
}

}  // namespace

MixedStore::Part table_part(const std::string& name, const StoreOptions& options) {
  return part_of(name, std::make_unique<TableStore>(name, options.table, std::nullopt));
}

// After the mark come the table, its key, document and ETag, and the columns of the index unless it is the default.
MixedStore::Part table_part_at(const std::string& root) {
  const size_t mark = root.rfind(kNamesMark);
  const std::string name = root.substr(0, mark);
  std::vector<std::string> names = decoded_list(root.substr(mark + 1));
  names.resize(std::max<size_t>(names.size(), 4));

  std::vector<std::string> index(names.begin() + 4, names.end());
  std::erase(index, "");
  const TableOptions options{names[0], names[1], names[2], names[3]};
  MixedStore::Part part = part_of(name, std::make_unique<TableStore>(name, options, index));
  part.root = root;
  return part;
}

}  // namespace xsdlift::store
