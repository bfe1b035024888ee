// The worst judgement so far of each change, in one direction.
#pragma once

#include "changes/deltas.h"
#include "prove/graph.h"
#include "prove/verdict.h"

namespace xsdlift::diff {

class Judgements {
 public:
  Judgements(const changes::Deltas& deltas, Direction direction)
      : deltas_(deltas), direction_(direction), entries_(deltas.changes.size()) {}

  // Whether it is worth looking for a judgement of that change that is at most so bad.
  bool wants(ChangeId change, prove::Verdict at_most) const;
  // Without a change, one is made up for the position, so that no break goes unreported.
  void enter(ChangeId change, const prove::Position& position, prove::Judgement judgement);
  prove::Verdict worst() const;

  // For the changes of the deltas, and then for those that were made up.
  prove::Judgement& judgement(ChangeId change) { return entries_[change].judgement; }
  const std::vector<changes::Change>& made_up() const { return made_up_; }

 private:
  struct Entry {
    prove::Judgement judgement;
    size_t tries_without_gain = 0;  // Since the last better judgement.
  };

  ChangeId make_up(const prove::Position& position);

  const changes::Deltas& deltas_;
  Direction direction_;
  std::vector<Entry> entries_;
  std::vector<changes::Change> made_up_;
};

}  // namespace xsdlift::diff
