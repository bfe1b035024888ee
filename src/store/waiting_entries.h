// Entries of one store that wait for their partner in another. They lie in a temporary database, so that memory does
// not grow with their number.
#pragma once

#include "store/sql/connection.h"
#include "store/store.h"

namespace xsdlift::store {

// From its AUID on, and decoded. Empty if it has none.
std::string xcap_name_of(const Entry& entry);

// An entry comes back with all that is needed to name it and to open it. Its `uri` is then its XCAP name, or empty.
class WaitingEntries {
 public:
  void add(const Entry& entry);
  bool empty() const { return count_ == 0; }
  // The folder that holds all that were added, with its last slash.
  const std::string& common_folder() const { return common_folder_; }
  // Whether a label is here and in `others`, once each side's prefix is taken off.
  bool shares_label(const std::string& prefix, WaitingEntries& others, const std::string& others_prefix);

  std::optional<Entry> take_first() { return take_where({"1"}); }
  std::optional<Entry> take_by_label(const std::string& label) {
    return take_where({"label = ?", {SqlValue::bytes(label)}});
  }
  std::optional<Entry> take_by_xcap_name(const std::string& name) {
    return take_where({"xcap_name = ?", {SqlValue::bytes(name)}});
  }

 private:
  std::vector<SqlRow> query(const Sql& sql);
  std::optional<Entry> take_where(const Sql& condition);

  std::unique_ptr<SqlConnection> database_;
  size_t count_ = 0;
  size_t added_ = 0;
  std::string common_folder_;
  std::map<std::string, std::shared_ptr<FileDescriptor>> spooled_;  // Of large members, by the number of the row.
};

}  // namespace xsdlift::store
