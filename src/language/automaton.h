// Terms for matching input of any length in bounded memory.
//
// Each step under a count makes a new term, so terms that were passed pile up. When there are too many, the owner names
// those that it still needs, and they move to a fresh store.
#pragma once

#include <memory>

#include "language/structural_inclusion.h"

namespace xsdlift::language {

// Not for sharing between threads.
class Automaton {
 public:
  Terms& terms() { return store_->terms; }
  // `term` without the alternatives that another one covers. Nested counts would otherwise gain one with each symbol.
  Term pruned(Term term);

  bool is_full() const { return store_->terms.effort() > limit_; }
  // Updates the terms in `needed`. All others become invalid.
  void compact(const std::vector<Term*>& needed);

 private:
  static constexpr size_t kLeastLimit = 100'000;

  struct Store {
    Terms terms;
    StructuralInclusion inclusion{terms};
  };

  std::unique_ptr<Store> store_ = std::make_unique<Store>();
  size_t limit_ = kLeastLimit;
};

}  // namespace xsdlift::language
