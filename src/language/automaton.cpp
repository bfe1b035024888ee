#include "language/automaton.h"

#include <algorithm>

namespace xsdlift::language {
namespace {

// Pruning compares each pair.
constexpr size_t kMostAlternativesToPrune = 24;

class TermCopier {
 public:
  TermCopier(const Terms& from, Terms& to) : from_(from), to_(to) {}

  Term copy(Term term) {
    if (term == kNothing || term == kEmptyWord) return term;
    if (const auto known = copies_.find(term); known != copies_.end()) return known->second;

    std::vector<Term> operands = from_.operands(term);
    for (Term& each : operands) each = copy(each);
    return copies_[term] = rebuilt(term, operands);
  }

 private:
  Term rebuilt(Term term, const std::vector<Term>& operands) {
    switch (from_[term].kind) {
      case Terms::Kind::kSymbols:
        return to_.symbols(from_.set_of(term));
      case Terms::Kind::kSequence:
        return to_.sequence(operands);
      case Terms::Kind::kRepeat:
        return to_.repeat(operands[0], from_[term].occurs);
      case Terms::Kind::kChoice:
        return to_.choice(operands);
      case Terms::Kind::kInterleave:
        return to_.interleave(operands);
      case Terms::Kind::kIntersection:
        return to_.intersection(operands);
      default:
        throw std::logic_error("an automaton matches text that is already normalised");
    }
  }

  const Terms& from_;
  Terms& to_;
  std::unordered_map<Term, Term> copies_;
};

}  // namespace

// Only the front of a term is ever derived, so new alternatives arise only there.
Term Automaton::pruned(Term term) {
  const Terms::Node& node = terms()[term];
  if (node.kind == Terms::Kind::kSequence) {
    const Term head = pruned(node.head);
    return head == node.head ? term : terms().sequence(head, node.tail);
  }

  const bool chooses = node.kind == Terms::Kind::kChoice;
  if (!chooses && node.kind != Terms::Kind::kIntersection) return term;
  std::vector<Term> parts = node.parts;
  if (parts.size() > kMostAlternativesToPrune) return term;
  for (Term& part : parts) part = pruned(part);

  for (Term& part : parts) {
    const auto covers = [&](const Term& other) { return &other != &part && store_->inclusion.proves(part, other); };
    if (chooses && std::ranges::any_of(parts, covers)) part = kNothing;
  }
  if (parts == node.parts) return term;
  return chooses ? terms().choice(parts) : terms().intersection(parts);
}

void Automaton::compact(const std::vector<Term*>& needed) {
  auto fresh = std::make_unique<Store>();
  TermCopier copier(terms(), fresh->terms);
  for (Term* each : needed) *each = copier.copy(*each);

  store_ = std::move(fresh);
  limit_ = kLeastLimit + 4 * terms().effort();
}

}  // namespace xsdlift::language
