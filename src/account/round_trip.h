// What the way back says about an account. It is judged by the same comparison: the source against what came back.
#pragma once

#include <unordered_set>

#include "account/account.h"

namespace xsdlift::account {

class RoundTripCheck {
 public:
  // `back` compares the source of `forward` with the result of the way back. Null if the two are the same tree.
  RoundTripCheck(const Account& forward, Account* back);

  Account* back() const { return back_; }
  bool is_exact() const;
  // What the way back does not restore. Additions do not count, nor what the new schema forced on the way there.
  const Differences& losses() const { return losses_; }
  // For a difference of the forward account.
  bool undoes(const Difference& difference) const;
  // Those of the losses that lie neither in nor around one of these differences of the forward account.
  Differences losses_apart_from(const Differences& told) const;

 private:
  // Nodes of the source, with those in and around them.
  class Region {
   public:
    void add(const IndexNode& node);
    bool covers(const IndexNode& node) const;
    bool overlaps(const IndexNode& node) const { return around_.contains(&node) || covers(node); }

   private:
    std::unordered_set<const IndexNode*> nodes_;
    std::unordered_set<const IndexNode*> around_;
  };

  const Account& forward_;
  Account* back_;
  Differences losses_;
  Region lost_;
  std::set<std::pair<const IndexNode*, bool>> reordered_;  // A parent, and whether it is its comments that moved.
  std::unordered_set<const IndexNode*> written_defaults_;
  std::set<std::vector<std::string_view>> paths_added_to_;
};  // The faults of what came back, but for those in a value that the way there added. The old schema need not know
    // that.
std::vector<validate::Fault> faults_apart_from_additions(const Account& forward, const Account& back);

}  // namespace xsdlift::account
