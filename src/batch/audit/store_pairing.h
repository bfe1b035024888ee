// Which file of one store is which of another.
#pragma once

#include "batch/audit/audited_pair.h"
#include "batch/selection.h"
#include "store/waiting_entries.h"

namespace xsdlift::batch {

struct AuditedStore {
  Selection selection;
  std::unique_ptr<store::Store> store;
  bool is_one_file = false;
  bool is_archive = false;
};

class StorePairing {
 public:
  explicit StorePairing(Pair<AuditedStore>& stores);
  std::optional<EntryPair> next();

 private:
  std::optional<store::Entry> next_entry(size_t side);
  std::optional<EntryPair> next_with_same_label();
  std::optional<EntryPair> next_leftover();
  Pair<std::string> find_top_folders();

  Pair<AuditedStore>& stores_;
  Pair<std::unique_ptr<store::Listing>> listings_;  // Null once it has ended.
  EntryPair heads_;
  Pair<store::WaitingEntries> waiting_;
  bool has_paired_ = false;
  std::optional<Pair<std::string>> top_folders_;
};

}  // namespace xsdlift::batch
