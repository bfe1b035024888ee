// Proves inclusion from the shape of two terms, in time that does not depend on their counts. It never proves what is
// false, but it misses much that is true; the search does the rest.
//
// (a b){2,900} lies in (a b?)* because "a b" lies in "a b?", and 2..900 in 0..unbounded.
#pragma once

#include "language/terms.h"

namespace xsdlift::language {

class StructuralInclusion {
 public:
  explicit StructuralInclusion(Terms& terms) : terms_(terms) {}

  bool proves(Term part, Term whole);

 private:
  bool compute_proof(Term part, Term whole);
  bool proves_in_sequence(Term part, Term whole);
  bool proves_in_any_order(Term part, Term whole);
  // Bounds on how many words of `body` make up a word of `part`, if it is made of them.
  std::optional<Occurs> rounds(Term part, Term body);

  Terms& terms_;
  std::unordered_map<uint64_t, bool> known_;
  int depth_ = 0;
};

}  // namespace xsdlift::language
