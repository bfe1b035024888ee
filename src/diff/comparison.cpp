#include "diff/comparison.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.h"

namespace xsdlift::diff {

void DocumentCount::add(const std::string& path) {
  constexpr size_t kMaxExamples = 5;
  if (++count <= kMaxExamples) examples.push_back(path);
}

void JudgedChange::raise_to(const JudgedChange& other) {
  for (const Direction direction : kDirections) judgements.at(direction).raise_to(other.judgements.at(direction));
  clients.raise_to(other.clients);
}

std::string_view name_of(Bump bump) {
  constexpr std::array<std::string_view, 4> kNames{"none", "patch", "minor", "major"};
  return kNames.at(static_cast<size_t>(bump));
}

prove::Verdict Comparison::verdict(Direction direction) const {
  prove::Verdict worst = prove::Verdict::kCompatible;
  for (const JudgedChange& change : changes) worst = std::max(worst, change.verdict(direction));
  return worst;
}

prove::Verdict Comparison::clients() const {
  prove::Verdict worst = prove::Verdict::kCompatible;
  for (const JudgedChange& change : changes) worst = std::max(worst, change.clients.verdict);
  return worst;
}

Bump Comparison::bump() const {
  if (verdict(kBackward) >= prove::Verdict::kUnknown) return Bump::kMajor;
  if (!changes.empty()) return Bump::kMinor;
  return versions.empty() && annotated_anew.empty() ? Bump::kNone : Bump::kPatch;
}

size_t Comparison::count(Direction direction, prove::Verdict verdict) const {
  return static_cast<size_t>(
      std::ranges::count(changes, verdict, [&](const JudgedChange& each) { return each.verdict(direction); }));
}

void Comparison::warn(const std::string& warning) {
  if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
}

void Comparison::assign_ids() {
  std::map<uint64_t, int> seen;
  const auto id_of = [](int number, const std::string& identity) {
    const uint64_t hash = stable_hash(fmt::format("{}\n{}", number, identity));
    return fmt::format("{:012x}", (hash ^ (hash >> 48)) & 0xFFFF'FFFF'FFFF);
  };
  const auto id_for = [&](const std::string& identity) { return id_of(seen[stable_hash(identity)]++, identity); };

  for (JudgedChange& change : changes) {
    change.fix_identity();
    change.id = id_for(change.identities[0]);
    for (size_t at = 1; at < change.identities.size(); ++at) change.former_ids.push_back(id_for(change.identities[at]));
    for (const std::string& each : change.former_wholes) change.former_ids.push_back(id_of(0, each));
  }
  for (SchemaError& error : errors) error.id = id_for(error.identity);
}

}  // namespace xsdlift::diff
