#include "prove/attempts.h"

#include <algorithm>

#include "sample/repair.h"

namespace xsdlift {
namespace {

constexpr size_t kMostAttempts = 600;
constexpr size_t kAttemptsToAvoidDispute = 12;
constexpr uint64_t kSamples = 40;

}  // namespace

bool Attempts::are_over() const {
  if (best_.witness.empty()) return count_ >= kMostAttempts;
  return best_.dispute.empty() || count_ >= found_at_ + kAttemptsToAvoidDispute;
}

void Attempts::keep(Judgement judgement) {
  if (best_.witness.empty()) found_at_ = count_;
  best_.raise_to(std::move(judgement));
}

void Attempts::attempt(const std::vector<Wish>& wishes, const std::vector<Wish>& apart, size_t split) {
  const auto is_excluded = [&](const Wish& each) { return is_usual_only_ && each.position.unusual; };
  if (are_over() || std::ranges::any_of(wishes, is_excluded) || std::ranges::any_of(apart, is_excluded)) return;

  ++count_;
  keep(witnesses_.show(wishes, is_shown_, apart, split));
}

void Attempts::try_apart(const std::vector<Wish>& first, const std::vector<Wish>& second, const Position& target,
                         size_t least) {
  for (size_t split = target.depth() + 1; split-- > std::max<size_t>(least, 1);) attempt(first, second, split);
}

void Attempts::try_samples(Generator& generator, const Position& around, const std::set<std::string>& favoured) {
  const Child child = child_of(*around.name, *around.element->own);
  if (generator.costs().of(*child.declaration) >= kUnbuildable) return;

  for (uint64_t round = 0; round < kSamples && best_.witness.empty(); ++round) {
    Variation variation{witnesses_.random(), round % 5 * 15, 80, favoured, round % 2 == 0};
    std::optional<Item> root =
        witnesses_.document({{around, [&](Item& item) { item = generator.varied(child, variation); }}});

    const auto breaks = [&] {
      return witnesses_.own_validator().validate(*root).empty() &&
             std::ranges::any_of(witnesses_.other_validator().validate(*root), is_shown_);
    };
    if (!root || !breaks()) continue;

    shrink(*root, breaks);
    witnesses_.own_validator().validate(*root);
    keep(witnesses_.confirm(*root, is_shown_));
  }
}

}  // namespace xsdlift
