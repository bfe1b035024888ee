#include "store/waiting_entries.h"

#include <fmt/format.h>

#include "base/paths.h"
#include "base/text.h"
#include "base/xcap_path.h"

namespace xsdlift::store {
namespace {

// The columns, in order.
enum WaitingColumn : size_t {
  kRowNumber,
  kLabel,
  kXcapName,
  kEntryKind,
  kPath,
  kLocation,
  kRelative,
  kOrigin,
  kRoot,
  kInside,
  kNamed,
  kError,
  kSize,
  kHeld,
  kLinkTarget,
  kHeldBytes
};
constexpr const char* kWaitingTable =
    "CREATE TABLE waiting (number INTEGER PRIMARY KEY, label, xcap_name, kind, path, location, relative, origin, root, "
    "inside, named, error, size, held, link, bytes)";

SqlValue number_value(size_t number) { return {SqlValue::Kind::kNumber, std::to_string(number)}; }

SqlRow row_of(const Entry& entry, size_t number) {
  const auto bytes = SqlValue::bytes;
  const HeldBytes* held = entry.held.get();
  return {number_value(number),
          bytes(entry.label),
          bytes(xcap_name_of(entry)),
          number_value(static_cast<size_t>(entry.kind)),
          bytes(entry.name.path),
          bytes(entry.name.location),
          bytes(entry.name.relative),
          number_value(static_cast<size_t>(entry.name.origin)),
          bytes(entry.address.root),
          bytes(entry.address.inside),
          bytes(entry.named ? "named" : ""),
          bytes(entry.error ? entry.error->cause() : ""),
          number_value(entry.size.value_or(0)),
          bytes(!held           ? ""
                : held->is_text ? "text"
                                : "bytes"),
          bytes(held ? held->link : ""),
          bytes(held ? held->bytes : "")};
}

Entry entry_of(SqlRow row, std::shared_ptr<FileDescriptor> spooled) {
  const auto text = [&](WaitingColumn column) { return std::move(row[column].content); };
  Entry entry{.kind = static_cast<Entry::Kind>(std::stoi(text(kEntryKind))),
              .name = {text(kPath), text(kLocation), text(kRelative), "",
                       static_cast<migrate::DocumentName::Origin>(std::stoi(text(kOrigin)))},
              .address = {text(kRoot), text(kInside)},
              .label = text(kLabel),
              .uri = text(kXcapName),
              .named = !text(kNamed).empty(),
              .size = std::stoul(text(kSize))};
  if (const std::string cause = text(kError); !cause.empty()) entry.error.emplace(Location{entry.name.path}, cause);
  if (const std::string form = text(kHeld); !form.empty()) {
    entry.held = std::make_shared<HeldBytes>(HeldBytes{.bytes = text(kHeldBytes),
                                                       .spooled = std::move(spooled),
                                                       .link = text(kLinkTarget),
                                                       .is_text = form == "text"});
  }
  return entry;
}

}  // namespace

std::string xcap_name_of(const Entry& entry) {
  for (const std::string& path : {entry.label, entry.uri}) {
    const std::optional<XcapPath> xcap = find_xcap_path(path);
    if (!xcap || xcap->tree < 2) continue;
    const std::string_view auid = last_step_of(std::string_view(path).substr(0, xcap->tree - 1));
    return percent_decode(path.substr(xcap->tree - 1 - auid.size()));
  }
  return "";
}

std::vector<SqlRow> WaitingEntries::query(const Sql& sql) try {
  if (!database_) {
    // For an empty name, SQLite makes a file that only this process can open, and only once its cache is full.
    database_ = connect_to_sqlite("");
    for (const char* each :
         {"PRAGMA journal_mode = OFF", "BEGIN", kWaitingTable, "CREATE INDEX by_label ON waiting (label)",
          "CREATE INDEX by_xcap_name ON waiting (xcap_name)"})
      database_->run(each);
  }
  return database_->query(sql);
} catch (const Error& error) {
  throw StoreFailure(
      Error("the documents that wait for their partner cannot be kept; give TMPDIR more room: " + error.cause()));
}

void WaitingEntries::add(const Entry& entry) {
  const auto differs = std::ranges::mismatch(common_folder_, entry.label).in1;
  common_folder_ = added_ == 0 ? entry.label : std::string(common_folder_.begin(), differs);
  common_folder_.resize(common_folder_.rfind('/') + 1);

  query({"INSERT INTO waiting VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row_of(entry, ++added_)});
  ++count_;
  if (entry.held && entry.held->spooled) spooled_[std::to_string(added_)] = entry.held->spooled;
}

bool WaitingEntries::shares_label(const std::string& prefix, WaitingEntries& others, const std::string& others_prefix) {
  constexpr size_t kMostTried = 1000;
  for (const SqlRow& row : query({"SELECT label FROM waiting LIMIT ?", {number_value(kMostTried)}})) {
    const std::string label = others_prefix + row[0].content.substr(prefix.size());
    if (!others.query({"SELECT 1 FROM waiting WHERE label = ?", {SqlValue::bytes(label)}}).empty()) return true;
  }
  return false;
}

std::optional<Entry> WaitingEntries::take_where(const Sql& condition) {
  if (empty()) return std::nullopt;
  std::vector<SqlRow> rows =
      query({fmt::format("SELECT * FROM waiting WHERE {} ORDER BY number LIMIT 1", condition.text), condition.values});
  if (rows.empty()) return std::nullopt;

  const SqlValue number = rows[0][kRowNumber];
  query({"DELETE FROM waiting WHERE number = ?", {number}});
  --count_;
  const auto spooled = spooled_.extract(number.content);
  return entry_of(std::move(rows[0]), spooled ? spooled.mapped() : nullptr);
}

}  // namespace xsdlift::store
