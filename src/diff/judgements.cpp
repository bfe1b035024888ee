#include "diff/judgements.h"

#include <algorithm>

namespace xsdlift::diff {
namespace {

// A change in a base type shows at thousands of places. If so many give no better evidence, the rest will not.
constexpr size_t kMostTriesWithoutGain = 24;

}  // namespace

bool Judgements::wants(ChangeId change, prove::Verdict at_most) const {
  if (change == kNoChange) return true;

  const auto& [known, tries_without_gain] = entries_[deltas_.listed_as(change)];
  if (known.verdict > at_most) return false;
  if (known.verdict < std::min(at_most, prove::Verdict::kUnknown)) return true;

  const bool has_evidence = !known.witness.empty() && known.dispute.empty();
  return !has_evidence && tries_without_gain < kMostTriesWithoutGain;
}

ChangeId Judgements::make_up(const prove::Position& position) {
  const std::string path = position.path();
  const auto earlier = std::ranges::find(made_up_, path, &changes::Change::path);
  if (earlier != made_up_.end()) return deltas_.changes.size() + static_cast<size_t>(earlier - made_up_.begin());

  const prove::Node* types = position.typing ? position.typing->to : nullptr;
  const auto state = [&](size_t side) -> std::optional<changes::ChangeSide> {
    const Type* type = !types ? nullptr : side == direction_ ? types->source_type : types->target_type;
    return type && !type->is_builtin() ? changes::ChangeSide{type->label(), type->source.location()}
                                       : changes::ChangeSide{"", {deltas_.schemas.at(side)->file()}};
  };
  made_up_.push_back(
      {.kind = "content", .path = path, .message = "what is valid here changed", .sides = {state(kOld), state(kNew)}});
  entries_.emplace_back();
  return entries_.size() - 1;
}

void Judgements::enter(ChangeId change, const prove::Position& position, prove::Judgement judgement) {
  change = change == kNoChange ? make_up(position) : deltas_.listed_as(change);
  Entry& entry = entries_[change];
  entry.tries_without_gain = judgement.weight() > entry.judgement.weight() ? 0 : entry.tries_without_gain + 1;
  entry.judgement.raise_to(std::move(judgement));
}

prove::Verdict Judgements::worst() const {
  prove::Verdict found = prove::Verdict::kCompatible;
  for (const Entry& each : entries_) found = std::max(found, each.judgement.verdict);
  return found;
}

}  // namespace xsdlift::diff
