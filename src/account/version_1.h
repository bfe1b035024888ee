// Reads a list of format version 1 as it was meant. That version had fewer kinds of difference, and other paths.
#pragma once

#include "account/accept_list.h"
#include "account/account.h"

namespace xsdlift::account {

class Version1Lines {
 public:
  Version1Lines(const AcceptList& list, const std::string& migration, Account& account)
      : list_(list), migration_(migration), account_(account), pairing_(account.pairing) {}

  bool accepts(const Difference& difference);

 private:
  const std::string& path_of(const IndexNode& node);
  bool has(Verb verb, const std::string& path, const std::string& detail = "") const;
  // At the path or below it.
  bool has_line_below(Verb verb, const std::string& path, std::string_view detail_start) const;
  bool has_new_path(const IndexNode& node);
  bool has_dropped(const IndexNode& source);
  bool has_added(const IndexNode& target);
  bool has_move(const IndexNode& source, const IndexNode& target);
  bool is_listed_as_moved(const IndexNode& node);
  void find_listed_moves();
  bool is_in_replaced_element(const IndexNode& source);
  bool has_swapped_values(const IndexNode& source);

  const AcceptList& list_;
  const std::string& migration_;
  Account& account_;
  const Pairing& pairing_;
  std::unordered_map<const index::IndexPath*, std::string> paths_;
  std::unordered_map<const index::IndexPath*, bool> swaps_;
  std::optional<std::unordered_set<const IndexNode*>> listed_as_moved_;
};

}  // namespace xsdlift::account
