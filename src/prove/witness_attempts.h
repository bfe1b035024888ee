// A bounded series of documents, each of which might refute one obligation about IDs or keys.
#pragma once

#include "prove/witness.h"

namespace xsdlift::prove {

class WitnessAttempts {
 public:
  // With `is_usual_only`, goals at unusual positions are passed over.
  WitnessAttempts(WitnessBuilder& witnesses, WitnessBuilder::FaultFilter is_wanted_fault, bool is_usual_only)
      : witnesses_(witnesses), is_wanted_fault_(std::move(is_wanted_fault)), is_usual_only_(is_usual_only) {}

  // Whether a witness is found that needs no better, or the budget is spent.
  bool are_over() const;
  const Judgement& result() const { return best_; }

  void try_together(const std::vector<WitnessGoal>& goals) { attempt(goals, {}, 0); }
  // The two groups in different elements. Their paths may part at any depth from `least` to that of `selected`.
  void try_apart(const std::vector<WitnessGoal>& first, const std::vector<WitnessGoal>& second,
                 const Position& selected, size_t least);
  // Random documents, for what no plan has foreseen.
  void try_samples(sample::Generator& generator, const Position& around, const std::set<std::string>& favoured);

 private:
  void attempt(const std::vector<WitnessGoal>& goals, const std::vector<WitnessGoal>& apart, size_t split);
  void keep(Judgement judgement);

  WitnessBuilder& witnesses_;
  WitnessBuilder::FaultFilter is_wanted_fault_;
  bool is_usual_only_;
  size_t count_ = 0;
  size_t found_at_ = 0;
  Judgement best_{Verdict::kUnknown, "no document was found that breaks it, and no proof that none does"};
};

}  // namespace xsdlift::prove
