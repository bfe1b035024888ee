#include "changes/change.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.h"

namespace xsdlift {

void Tally::add(const std::string& path) {
  constexpr size_t kMaxExamples = 5;
  if (++count <= kMaxExamples) examples.push_back(path);
}

Verdict Comparison::verdict(Direction direction) const {
  Verdict worst = Verdict::kCompatible;
  for (const Change& change : changes) worst = std::max(worst, change.verdict(direction));
  return worst;
}

size_t Comparison::count(Direction direction, Verdict verdict) const {
  return static_cast<size_t>(
      std::ranges::count(changes, verdict, [&](const Change& each) { return each.verdict(direction); }));
}

std::string_view name_of(Verdict verdict) {
  constexpr std::array<std::string_view, 4> kNames{"compatible", "risky", "unknown", "breaking"};
  return kNames.at(static_cast<size_t>(verdict));
}

std::string_view name_of(Direction direction) { return direction == kBackward ? "backward" : "forward"; }

void assign_ids(std::vector<Change>& changes) {
  std::map<uint64_t, int> seen;
  for (Change& change : changes) {
    const auto value = [&](size_t side) { return change.states.at(side) ? change.states.at(side)->value : ""; };
    const std::string identity =
        fmt::format("{}\n{}\n{}\n{}\n{}", change.kind, change.action(), change.path, value(kOld), value(kNew));
    const uint64_t hash = stable_hash(fmt::format("{}\n{}", seen[stable_hash(identity)]++, identity));
    change.id = fmt::format("{:012x}", (hash ^ (hash >> 48)) & 0xFFFF'FFFF'FFFF);
  }
}

}  // namespace xsdlift
