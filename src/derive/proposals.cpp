// A rename is proposed between siblings with like names or like types. A move is proposed where a name has gone, and
// has come at exactly one place nearby.
//
// If /order/zip is only in the old schema and /order/address/zip only in the new, that is a move. If /order/postcode is
// the only new string there, it is a rename.
#include "derive/proposals.h"

#include <algorithm>

#include "base/text.h"
#include "changes/recorder.h"

namespace xsdlift::derive {
namespace {

constexpr size_t kLikely = 75;
constexpr size_t kClearLead = 10;
constexpr size_t kFarthestMove = 2;

// The share of letter pairs that two names have in common, in percent.
size_t name_likeness(const std::string& a, const std::string& b) {
  const auto pairs_of = [](const std::string& name) {
    std::string letters = lower_case(name);
    std::erase_if(letters, [](char c) { return c == '-' || c == '_' || c == '.'; });
    std::set<std::string> pairs;
    for (size_t at = 0; at < letters.size(); ++at) pairs.insert(letters.substr(at, 2));
    return pairs;
  };
  const std::set<std::string> first = pairs_of(a);
  const std::set<std::string> second = pairs_of(b);
  const auto shared =
      static_cast<size_t>(std::ranges::count_if(first, [&](const std::string& each) { return second.contains(each); }));
  return 200 * shared / std::max<size_t>(first.size() + second.size(), 1);
}

bool looks_the_same(const Type& a, const Type& b) {
  if (a.content != b.content) return false;
  return a.content == Type::Content::kSimple
             ? a.text_type().builtin_ancestor().name == b.text_type().builtin_ancestor().name
             : (!a.name.empty() && a.name == b.name) || a.particle.text() == b.particle.text();
}

size_t steps_between(const schema::PathSteps& a, const schema::PathSteps& b) {
  const auto [first, second] = std::ranges::mismatch(a, b);
  return static_cast<size_t>((a.end() - first) + (b.end() - second));
}

bool can_become(const schema::Member& only_in_source, const schema::Member& only_in_target) {
  const auto is_text = [](const schema::Member& each) { return each.type().content == Type::Content::kSimple; };
  return only_in_source.element && only_in_target.element ? is_text(only_in_source) == is_text(only_in_target)
                                                          : is_text(only_in_source) && is_text(only_in_target);
}

}  // namespace

void Proposals::add_candidates(const std::string& path, const schema::PathSteps& new_path, size_t repeats_at,
                               const schema::Members& only_in_source, const schema::Members& only_in_target) {
  if (only_in_source.empty() && only_in_target.empty()) return;
  const std::string after = new_path.empty() ? "" : "/" + join(new_path, "/");
  note_renames(path, after, only_in_source, only_in_target);

  // No parent lies around the root.
  if (path.empty()) return;
  const schema::PathSteps around = schema::steps_of_path(path);
  for (const schema::Member& each : only_in_source) {
    const std::string own = path + "/" + each.step();
    only_in_source_.push_back({each, own, around, repeats_at});
    for (const schema::Member& inner : schema::members_of(each.type()))
      only_in_source_.push_back({inner, own + "/" + inner.step(), around, repeats_at, own});
  }
  for (const schema::Member& each : only_in_target) {
    const std::string own = after + "/" + each.step();
    only_in_target_.emplace(lower_case(each.name().local), Candidate{each, own, around, repeats_at});
    for (const schema::Member& inner : schema::members_of(each.type()))
      only_in_target_.emplace(lower_case(inner.name().local),
                              Candidate{inner, own + "/" + inner.step(), around, repeats_at, own});
  }
}

void Proposals::note_renames(const std::string& path, const std::string& new_path,
                             const schema::Members& only_in_source, const schema::Members& only_in_target) {
  std::set<schema::Member> taken;
  for (const schema::Member& old : only_in_source) {
    const auto is_of_its_kind = [&](const schema::Member& each) { return !each.element == !old.element; };
    const auto is_alike = [&](const schema::Member& each) {
      return is_of_its_kind(each) && looks_the_same(old.type(), each.type());
    };
    const bool has_one_match =
        std::ranges::count_if(only_in_target, is_alike) == 1 && std::ranges::count_if(only_in_source, is_alike) == 1;

    std::vector<std::pair<size_t, schema::Member>> scores;
    for (const schema::Member& other : only_in_target) {
      const size_t for_type = !is_alike(other) ? 0 : has_one_match ? kLikely : 25;
      if (is_of_its_kind(other) && !taken.contains(other))
        scores.emplace_back(name_likeness(old.name().local, other.name().local) + for_type, other);
    }
    std::ranges::stable_sort(scores, std::greater<>(), [](const auto& each) { return each.first; });

    const bool has_rival = scores.size() > 1 && scores[1].first + kClearLead > scores[0].first;
    if (scores.empty() || scores[0].first < kLikely || has_rival) continue;

    // One rename serves every use of a declaration.
    const schema::Member* best = &*taken.insert(scores[0].second).first;
    if (!renamed_.insert(old.declaration()).second) continue;
    renames_.push_back({path + "/" + old.step(), new_path + "/" + best->step()});
  }
}

const Proposals::Candidate* Proposals::destination_of(const Candidate& only_in_source) const {
  const auto is_renamed = [&](const std::string& path, auto side) {
    return std::ranges::count(renames_, path, side) > 0;
  };
  if (is_renamed(only_in_source.outer, &Rename::path)) return nullptr;

  std::map<size_t, std::vector<const Candidate*>> by_distance;
  const auto [first, last] = only_in_target_.equal_range(lower_case(only_in_source.member.name().local));
  for (auto entry = first; entry != last; ++entry) {
    const Candidate& only_in_target = entry->second;
    const size_t inner = (only_in_source.outer.empty() ? 0 : 1) + (only_in_target.outer.empty() ? 0 : 1);
    const size_t distance = steps_between(only_in_source.around, only_in_target.around) + inner;
    // Nothing would say into which member of a list it goes.
    const auto shared =
        std::ranges::mismatch(only_in_source.around, only_in_target.around).in1 - only_in_source.around.begin();
    if (only_in_target.repeats_at > static_cast<size_t>(shared)) continue;

    const bool is_sibling = distance == 0 && !only_in_source.member.element == !only_in_target.member.element;
    if (inner < 2 && !is_sibling && can_become(only_in_source.member, only_in_target.member) &&
        !is_renamed(only_in_target.outer, &Rename::new_path))
      by_distance[distance].push_back(&only_in_target);
  }

  if (by_distance.empty()) return nullptr;
  const auto& [distance, nearest] = *by_distance.begin();
  return distance <= kFarthestMove && nearest.size() == 1 ? nearest[0] : nullptr;
}

Requests Proposals::moves() const {
  Requests moves;
  std::set<std::string> sources;
  std::set<std::string> targets;
  for (const Candidate& each : only_in_source_) {
    const Candidate* destination = sources.contains(each.outer) ? nullptr : destination_of(each);
    if (!destination || !targets.insert(destination->path).second) continue;
    sources.insert(each.path);
    moves.push_back({Request::Kind::kMove, each.path + "=" + destination->path});
  }

  // The same name elsewhere is likelier than another name.
  Requests all;
  for (const Rename& each : renames_) {
    const std::string name = changes::last_step(each.new_path);
    if (!sources.contains(each.path) && !targets.contains(each.new_path))
      all.push_back({Request::Kind::kRename, each.path + "=" + name.substr(name.starts_with('@') ? 1 : 0)});
  }
  all.insert(all.end(), moves.begin(), moves.end());
  return all;
}

}  // namespace xsdlift::derive
