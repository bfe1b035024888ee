// A bounded series of documents, each of which might refute one obligation about IDs or keys.
#pragma once

#include "prove/witness.h"

namespace xsdlift {

class Attempts {
 public:
  // With `is_usual_only`, goals at unusual positions are passed over.
  Attempts(Witnesses& witnesses, Witnesses::IsShown is_shown, bool is_usual_only)
      : witnesses_(witnesses), is_shown_(std::move(is_shown)), is_usual_only_(is_usual_only) {}

  // Whether a witness is found that needs no better, or the budget is spent.
  bool are_over() const;
  const Judgement& result() const { return best_; }

  void try_together(const std::vector<Wish>& wishes) { attempt(wishes, {}, 0); }
  // The two groups in different elements. Their paths may part at any depth from `least` to that of `selected`.
  void try_apart(const std::vector<Wish>& first, const std::vector<Wish>& second, const Position& target, size_t least);
  // Random documents, for what no plan has foreseen.
  void try_samples(Generator& generator, const Position& around, const std::set<std::string>& favoured);

 private:
  void attempt(const std::vector<Wish>& wishes, const std::vector<Wish>& apart, size_t split);
  void keep(Judgement judgement);

  Witnesses& witnesses_;
  Witnesses::IsShown is_shown_;
  bool is_usual_only_;
  size_t count_ = 0;
  size_t found_at_ = 0;
  Judgement best_{Verdict::kUnknown, "no document was found that breaks it, and no proof that none does"};
};

}  // namespace xsdlift
