// Decides inclusion by looking for a word that is in one language and not in another.
//
// The search walks pairs of derivatives (after Antimirov, "Rewriting regular inequalities", 1995), nearest to a
// complete word first, so the word that it finds is a shortest one. From (a*, a{0,2}), three steps by a lead to (a*,
// nothing). Only the first matches the empty word there, so "aaa" is the answer.
//
// Pairs that structural_inclusion.h settles are not entered. That keeps large counts and xs:all cheap when inclusion
// holds. When a short search finds nothing, words that stretch one count to a bound of the other side are tried, before
// a long search that ends with the budget.
#pragma once

#include "language/structural_inclusion.h"

namespace xsdlift::language {

constexpr size_t kMaxWordLength = 250'000;

struct SearchResult {
  enum class Status { kNone, kFound, kGaveUp };

  Status status = Status::kNone;
  Word word;
  std::string reason;  // Why it gave up.

  bool found() const { return status == Status::kFound; }
  bool none() const { return status == Status::kNone; }
};

class Search {
 public:
  explicit Search(Terms& terms) : terms_(terms), inclusion_(terms) {}

  SearchResult word_in(Term inside, Term outside = kNothing);
  struct WordList {
    std::vector<Word> words;
    bool is_complete = true;
  };
  // The words of a small language over characters, the shortest first.
  WordList list_words(Term term);
  // One symbol for each class of symbols that the terms cannot tell apart, the most readable ones first.
  Word alphabet(const std::vector<Term>& roots) const;

 private:
  SearchResult explore(Term inside, Term outside, const Word& symbols, size_t budget);
  SearchResult try_stretched_counts(Term inside, Term outside);
  std::vector<Term> subterms(const std::vector<Term>& roots) const;
  bool spell(Term term, Term stretched, uint64_t count, Word& word) const;
  bool reaches(Term term, Term target) const;

  Terms& terms_;
  StructuralInclusion inclusion_;
  size_t wasted_ = 0;
};

}  // namespace xsdlift::language
