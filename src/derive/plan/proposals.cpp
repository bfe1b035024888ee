// A rename is proposed between siblings with like names or like types. A move is proposed where a name has gone, and
// has come at exactly one place nearby.
//
// If /order/zip is only in the old schema and /order/address/zip only in the new, that is a move. If /order/postcode is
// the only new string there, it is a rename.
#include "derive/plan/proposals.h"

#include <algorithm>

#include "base/near_miss.h"
#include "base/text.h"
#include "changes/recorder.h"
#include "derive/edits.h"
#include "schema/builtins.h"

namespace xsdlift::derive {
namespace {

constexpr double kLikely = 0.75;
constexpr double kForSameType = 0.25;
constexpr double kClearLead = 0.1;
constexpr size_t kFarthestMove = 2;

std::string path_text(const schema::PathSteps& steps) { return steps.empty() ? "" : "/" + join(steps, "/"); }

bool looks_the_same(const Type& a, const Type& b) {
  if (a.content != b.content) return false;
  return a.content == Type::Content::kSimple
             ? a.text_type().builtin_ancestor().name == b.text_type().builtin_ancestor().name
             : (!a.name.empty() && a.name == b.name) || a.particle.text() == b.particle.text();
}

bool is_count(const schema::Member& member, const Proposals::Parent& parent) {
  static const std::set<std::string> names{"id", "idx", "index", "n", "no", "nr", "pos", "position", "seq", "sequence"};
  if (!member.attribute || !member.attribute->required || !names.contains(lower_case(member.name().local)))
    return false;
  const bool is_in_list = parent.repeats_at > 0 && parent.repeats_at == schema::steps_of_path(parent.path).size();
  return is_in_list && member.type().derives_from(*schema::builtin_type("integer", member.type().version));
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

void Proposals::add_candidates(const Parent& parent, const MappingInput& members, const MemberMapping& mapping) {
  if (parent.from && note_text_move(parent)) return;
  const schema::PathSteps around = schema::steps_of_path(parent.path);

  // Calls `note` for each member without a link, and for each such inside one. Gives the first kind.
  const auto walk = [&](const schema::Members& all, const std::string& path, auto has_link, const auto& note) {
    std::vector<Loose> loose;
    size_t position = 0;
    for (const schema::Member& each : all) {
      if (members.dropped.contains(each) || members.moved_away.contains(each)) continue;
      if ((mapping.*has_link)({each}, false)) {
        position += each.element ? 1 : 0;
        continue;
      }

      const std::string own = path + "/" + each.step();
      if (!(mapping.*has_link)({each}, true)) {
        loose.push_back({each, each.element ? position : 0});
        note(Candidate{each, own, around, parent.repeats_at});
      }
      for (const schema::Member& inner : schema::members_of(each.type())) {
        if (!(mapping.*has_link)({each, inner}, true))
          note(Candidate{inner, own + "/" + inner.step(), around, parent.repeats_at, own});
      }
    }
    return loose;
  };

  // No parent lies around the root, so nothing moves there.
  const auto only_in_source = walk(members.from, parent.path, &MemberMapping::has_source, [&](const Candidate& each) {
    if (parent.from) only_in_source_.push_back(each);
  });
  const auto only_in_target =
      walk(members.to, path_text(parent.new_path), &MemberMapping::has_target, [&](const Candidate& each) {
        if (parent.from) only_in_target_.emplace(lower_case(each.member.name().local), each);
      });
  note_renames(parent, only_in_source, only_in_target);
  if (parent.from) note_open_renames(parent, only_in_source, only_in_target);
  for (const schema::Member& each : members.to) {
    if (is_count(each, parent))
      numberings_.push_back({Request::Kind::kNumber, path_text(parent.new_path) + "/" + each.step()});
  }
}

// <sum>2</sum> and <sum><amount>2</amount></sum>, in either direction.
bool Proposals::note_text_move(const Parent& parent) {
  const bool goes_down =
      parent.from->content == Type::Content::kSimple && parent.to->content == Type::Content::kElements;
  const bool goes_up = parent.from->content == Type::Content::kElements && parent.to->content == Type::Content::kSimple;
  if (!goes_down && !goes_up) return false;

  const Type& text = goes_down ? *parent.from : *parent.to;
  const Particle& content = (goes_down ? parent.to : parent.from)->particle;
  std::vector<const Element*> children = schema::declared_children(content);
  std::erase_if(children, [&](const Element* each) { return !looks_the_same(text, *each->type); });
  if (children.size() > 1)
    std::erase_if(children, [&](const Element* each) { return schema::occurrences(content, each->name).min == 0; });
  if (children.size() != 1) return false;

  const std::string step = "/" + children[0]->name.local;
  text_moves_.push_back({Request::Kind::kMove, parent.path + (goes_up ? step : "") + "=" + path_text(parent.new_path) +
                                                   (goes_down ? step : "")});
  return true;
}

void Proposals::note_renames(const Parent& parent, const std::vector<Loose>& only_in_source,
                             const std::vector<Loose>& only_in_target) {
  std::set<schema::Member> taken;
  for (const Loose& old : only_in_source) {
    const auto is_of_its_kind = [&](const Loose& each) { return !each.member.element == !old.member.element; };
    const auto is_alike = [&](const Loose& each) {
      return is_of_its_kind(each) && looks_the_same(old.member.type(), each.member.type());
    };
    const bool has_one_match =
        std::ranges::count_if(only_in_target, is_alike) == 1 && std::ranges::count_if(only_in_source, is_alike) == 1;

    std::vector<std::pair<double, schema::Member>> scores;
    for (const Loose& other : only_in_target) {
      if (!is_of_its_kind(other) || taken.contains(other.member)) continue;
      double score = name_likeness(old.member.name().local, other.member.name().local);
      if (is_alike(other)) score += has_one_match && other.position == old.position ? kLikely : kForSameType;
      scores.emplace_back(score, other.member);
    }
    std::ranges::stable_sort(scores, std::greater<>(), [](const auto& each) { return each.first; });
    const bool has_rival = scores.size() > 1 && scores[1].first + kClearLead > scores[0].first;
    if (scores.empty() || scores[0].first < kLikely || has_rival) continue;

    // One rename serves every use of a declaration.
    const schema::Member& best = *taken.insert(scores[0].second).first;
    if (renamed_.insert(old.member.declaration()).second)
      renames_.push_back({parent.path + "/" + old.member.step(), path_text(parent.new_path) + "/" + best.step()});
  }
}

void Proposals::note_open_renames(const Parent& parent, const std::vector<Loose>& only_in_source,
                                  const std::vector<Loose>& only_in_target) {
  for (const bool of_elements : {true, false}) {
    std::vector<Loose> required = only_in_target;
    std::erase_if(required, [&](const Loose& each) {
      return (each.member.element != nullptr) != of_elements || schema::occurrences(*parent.to, each.member).min == 0;
    });
    if (required.size() > 1) std::erase_if(required, [&](const Loose& each) { return is_count(each.member, parent); });
    if (required.size() != 1) continue;

    const schema::Member& target = required[0].member;
    Requests& renames = open_renames_.emplace_back();
    for (const Loose& each : only_in_source) {
      const bool share_members =
          !namesakes(schema::members_of(each.member.type()), schema::members_of(target.type())).empty();
      const bool is_fixed = each.member.value_constraint() && each.member.value_constraint()->fixed;
      const bool is_alike =
          target.type().content == Type::Content::kSimple ? can_become(each.member, target) : share_members;
      if ((each.member.element != nullptr) == of_elements && is_alike && !is_fixed)
        renames.push_back({Request::Kind::kRename, parent.path + "/" + each.member.step() + "=" + target.name().local});
    }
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
  return (all += moves) += text_moves_;
}

}  // namespace xsdlift::derive
