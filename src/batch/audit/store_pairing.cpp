// Both listings are read once, side by side. An entry whose label has not come on the other side waits for it:
//
//   before   a  b  c  d        a pairs at once. b and c wait. Then c finds the c that waits, and d pairs at once.
//   after    a  c  d           b is left over.
//
// What is left over at the end is paired below an archive's top folder, then by XCAP name, or has no partner. So stores
// that list in the same order need next to no room, and any others need room on disk, but no memory.
#include "batch/audit/store_pairing.h"

namespace xsdlift::batch {
namespace {

// "", "a/" and "a/b/" for the last of these.
std::vector<std::string> folders_down_to(const std::string& folder) {
  std::vector<std::string> folders{""};
  for (size_t slash = folder.find('/'); slash != std::string::npos; slash = folder.find('/', slash + 1))
    folders.push_back(folder.substr(0, slash + 1));
  return folders;
}

}  // namespace

StorePairing::StorePairing(Pair<AuditedStore>& stores)
    : stores_(stores), listings_{stores[kOld].store->list(), stores[kNew].store->list()} {}

std::optional<store::Entry> StorePairing::next_entry(size_t side) {
  std::unique_ptr<store::Listing>& listing = listings_.at(side);
  std::optional<store::Entry> entry = listing ? stores_.at(side).selection.next_file_of(*listing) : std::nullopt;
  if (!entry) listing.reset();
  return entry;
}

std::optional<EntryPair> StorePairing::next_with_same_label() {
  const bool are_two_files = stores_[kOld].is_one_file && stores_[kNew].is_one_file;
  while (true) {
    for (const size_t side : {kOld, kNew}) {
      if (!heads_.at(side)) heads_.at(side) = next_entry(side);
    }
    const auto& [before, after] = heads_;
    if (!before && !after) return std::nullopt;
    if (before && after && (before->label == after->label || are_two_files)) return std::exchange(heads_, {});

    for (const size_t side : {kOld, kNew}) {
      std::optional<store::Entry>& head = heads_.at(side);
      EntryPair pair;
      if (head) pair.at(1 - side) = waiting_.at(1 - side).take_by_label(head->label);
      if (!pair.at(1 - side)) continue;
      pair.at(side) = std::exchange(head, std::nullopt);
      return pair;
    }
    for (const size_t side : {kOld, kNew}) {
      if (const std::optional<store::Entry> head = std::exchange(heads_.at(side), std::nullopt))
        waiting_.at(side).add(*head);
    }
  }
}

// `tar cf backup.tar store` puts "store/" before each name.
Pair<std::string> StorePairing::find_top_folders() {
  if (has_paired_ || waiting_[kOld].empty() || waiting_[kNew].empty()) return {};
  const auto folders_of = [&](size_t side) {
    return folders_down_to(stores_.at(side).is_archive ? waiting_.at(side).common_folder() : "");
  };
  for (const std::string& before : folders_of(kOld)) {
    for (const std::string& after : folders_of(kNew)) {
      if (waiting_[kOld].shares_label(before, waiting_[kNew], after)) return {before, after};
    }
  }
  return {};
}

std::optional<EntryPair> StorePairing::next_leftover() {
  if (!top_folders_) top_folders_ = find_top_folders();
  const auto& [old_top, new_top] = *top_folders_;

  std::optional<store::Entry> before = waiting_[kOld].take_first();
  std::optional<store::Entry> after = before
                                          ? waiting_[kNew].take_by_label(new_top + before->label.substr(old_top.size()))
                                          : waiting_[kNew].take_first();
  if (before && !after && !before->uri.empty()) after = waiting_[kNew].take_by_xcap_name(before->uri);
  if (!before && !after) return std::nullopt;
  return EntryPair{std::move(before), std::move(after)};
}

std::optional<EntryPair> StorePairing::next() {
  std::optional<EntryPair> pair = next_with_same_label();
  has_paired_ = has_paired_ || pair;
  return pair ? std::move(pair) : next_leftover();
}

}  // namespace xsdlift::batch
