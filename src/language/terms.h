// Regular languages as terms, matched by derivatives (Brzozowski, "Derivatives of regular expressions", 1964; with the
// normal forms of Owens, Reppy and Turon, 2009). The derivative of a term by a symbol is the term for what may follow
// that symbol. A word matches if the last derivative matches the empty word:
//
//   a{2,3} b   by a   a{1,2} b   by a   a? b   by b   the empty word
//
// A count is a number in a term, and is never unrolled. Equal terms are made once, so a term is its index, and the
// derivatives seen so far form a lazily built automaton.
#pragma once

#include <deque>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "language/symbol_set.h"
#include "schema/model.h"

namespace xsdlift::language {

using Term = uint32_t;
constexpr Term kNothing = 0;    // No word at all.
constexpr Term kEmptyWord = 1;  // Only the word of no symbols.

// Not for sharing between threads.
class Terms {
 public:
  enum class Kind : uint8_t {
    kNone,
    kEmpty,
    kSymbols,
    kSequence,      // head, then tail
    kRepeat,        // head, `occurs` times
    kChoice,        // one of the parts
    kInterleave,    // the parts in any order
    kIntersection,  // what every part matches
    kDifference,    // what head matches and tail does not
    kPrioritised,   // head, where each symbol goes to the lowest rank that can take it
    kReplaced,      // head, after blanks became spaces
    kCollapsed,     // head, after blanks were collapsed; `tail` holds the state of the collapsing
  };
  struct Node {
    Kind kind = Kind::kNone;
    Term head = 0;  // For kSymbols, the index of the set.
    Term tail = 0;  // For kSymbols, the rank.
    Occurs occurs;
    std::vector<Term> parts;
    bool nullable = false;
    uint64_t shortest = 0;  // No word is shorter.
    uint64_t first = 0;     // Bit s % 64 is set for each symbol s that a word can begin with, and maybe others.
  };

  Terms();
  Terms(const Terms&) = delete;

  // A rank above 0 matches only inside `prioritised`.
  Term symbols(const SymbolSet& set, Term rank = 0);
  Term literal(const Word& word);
  Term sequence(Term head, Term tail);
  Term sequence(const std::vector<Term>& parts);
  Term repeat(Term body, Occurs occurs);
  Term choice(const std::vector<Term>& parts);
  Term interleave(std::vector<Term> parts);
  Term intersection(const std::vector<Term>& parts);
  Term difference(Term kept, Term excluded);
  // With b of rank 1, "b? a" still matches "a" and "b a". If b also takes the symbol a, "a a" is not matched all the
  // same: the first goes to the rank 0.
  Term prioritised(Term term);
  static constexpr Term kRanks = 3;
  // It matches nothing, but what stands before it still takes its symbol from the higher ranks.
  Term dead_end() { return symbols(SymbolSet::of({0}), kRanks); }
  // The raw texts that match `term` once their white space is normalised.
  Term before_normalising(Term term, schema::Whitespace whitespace);

  Term derivative(Term term, Symbol symbol);
  bool matches(Term term, const Word& word);

  const Node& operator[](Term term) const { return nodes_[term]; }
  const SymbolSet& set_of(Term term) const { return *sets_[nodes_[term].head]; }
  // The terms that `term` is made of.
  std::vector<Term> operands(Term term) const;
  // Grows with all work done, and so serves as a clock for budgets.
  size_t effort() const { return effort_; }

 private:
  struct Identity {
    const std::deque<Node>* nodes;
    size_t operator()(Term term) const noexcept;
    bool operator()(Term a, Term b) const noexcept;
  };

  Term intern(Node node);
  void measure(Node& node) const;
  std::vector<Term> flattened(const std::vector<Term>& parts, Kind kind) const;
  Term collapsed(Term body, Term state);
  Term compute_derivative(Term term, Symbol symbol);

  std::deque<Node> nodes_;
  std::unordered_set<Term, Identity, Identity> known_;
  std::map<std::pair<SymbolSet, Term>, Term> set_terms_;  // By set and rank.
  std::vector<const SymbolSet*> sets_;
  std::unordered_map<uint64_t, Term> derivatives_;
  size_t effort_ = 0;
};

}  // namespace xsdlift::language
