#include "prove/witness_attempts.h"

#include <algorithm>

#include "sample/repair.h"

namespace xsdlift::prove {
namespace {

constexpr size_t kMostAttempts = 600;
constexpr size_t kAttemptsToAvoidDispute = 12;
constexpr uint64_t kSamples = 40;

}  // namespace

bool WitnessAttempts::are_over() const {
  if (best_.witness.empty()) return count_ >= kMostAttempts;
  return best_.dispute.empty() || count_ >= found_at_ + kAttemptsToAvoidDispute;
}

void WitnessAttempts::keep(Judgement judgement) {
  if (best_.witness.empty()) found_at_ = count_;
  best_.raise_to(std::move(judgement));
}

void WitnessAttempts::attempt(const std::vector<WitnessGoal>& goals, const std::vector<WitnessGoal>& apart,
                              size_t split) {
  const auto is_excluded = [&](const WitnessGoal& each) { return is_usual_only_ && each.position.risk; };
  if (are_over() || std::ranges::any_of(goals, is_excluded) || std::ranges::any_of(apart, is_excluded)) return;

  ++count_;
  keep(witnesses_.build_witness(goals, is_wanted_fault_, apart, split));
}

void WitnessAttempts::try_apart(const std::vector<WitnessGoal>& first, const std::vector<WitnessGoal>& second,
                                const Position& selected, size_t least) {
  for (size_t split = selected.depth() + 1; split-- > std::max<size_t>(least, 1);) attempt(first, second, split);
}

void WitnessAttempts::try_samples(sample::Generator& generator, const Position& around,
                                  const std::set<std::string>& favoured) {
  const sample::Child child = child_of(*around.name, *around.element->source);
  if (generator.costs().of(*child.declaration) >= sample::kTooLargeToBuild) return;

  for (uint64_t round = 0; round < kSamples && best_.witness.empty(); ++round) {
    sample::Variation variation{witnesses_.random(), round % 5 * 15, 80, favoured, round % 2 == 0};
    std::optional<ElementItem> root =
        witnesses_.build_document({{around, [&](ElementItem& item) { item = generator.varied(child, variation); }}});

    const auto breaks = [&] {
      return witnesses_.source_validator().validate(*root).empty() &&
             std::ranges::any_of(witnesses_.target_validator().validate(*root), is_wanted_fault_);
    };
    if (!root || !breaks()) continue;

    sample::shrink(*root, breaks);
    witnesses_.source_validator().validate(*root);
    keep(witnesses_.confirm(*root, is_wanted_fault_));
  }
}

}  // namespace xsdlift::prove
