// "(filter | polynomial), gain" becomes "(filter, gain) | polynomial". The alignment has gain as removed, and as added.
// The two are merged, and told by what a document can show: gain no longer goes with polynomial.
#include "changes/moves.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/text.h"
#include "schema/members.h"

namespace xsdlift::changes {
namespace {

using Names = std::vector<std::string>;
// The types in which each change shows. An edit that also shows without its counterpart is no move.
using Users = std::map<ChangeId, std::set<const TypeDelta*>>;

bool has(const Names& names, const std::string& name) { return std::ranges::count(names, name) > 0; }

// In their order. A name may be there twice.
Names names_in(const Particle& particle) {
  Names names;
  for (const Particle* leaf : particle.leaves()) {
    if (leaf->element) names.push_back(leaf->element->name.display());
  }
  return names;
}

// The names that one parent can have together with `name`.
void add_partners(const Particle& particle, const std::string& name, std::set<std::string>& partners) {
  const auto holds_it = [&](const Particle& each) { return has(names_in(each), name); };
  const auto holders = std::ranges::count_if(particle.children, holds_it);
  if (holders == 0) return;

  for (const Particle& child : particle.children) {
    const bool is_with_it = particle.kind != Particle::Kind::kChoice && (holders > 1 || !holds_it(child));
    if (is_with_it || particle.occurs.max > 1) {
      std::ranges::copy(names_in(child), std::inserter(partners, partners.end()));
    } else {
      add_partners(child, name, partners);
    }
  }
}

// `names` are those of the removed and of the added parts.
Move move_within(const Pair<const Type*>& types, const Pair<Names>& names, bool is_turned_inside_out) {
  Move move;
  const Pair<Names> all{names_in(types[kOld]->particle), names_in(types[kNew]->particle)};
  for (const size_t side : {kOld, kNew}) {
    for (const std::string& each : names.at(side)) {
      if (!has(all.at(1 - side), each)) move.others.at(side).push_back(each);
      if (side == kNew && has(names[kOld], each) && !has(move.names, each)) move.names.push_back(each);
    }
  }

  // Of two elements that no longer go together, the one that has moved is the one whose count differs.
  Names recounted;
  for (const Element* each : schema::declared_children(types[kNew]->particle)) {
    const auto count = [&](size_t side) { return schema::occurrences(types.at(side)->particle, each->name); };
    if (has(move.names, each->name.display()) && count(kOld) != count(kNew)) recounted.push_back(each->name.display());
  }
  if (is_turned_inside_out && !recounted.empty()) move.names = recounted;

  Pair<std::set<std::string>> partners;
  for (const size_t side : {kOld, kNew}) {
    add_partners(types.at(side)->particle, move.names[0], partners.at(side));
    for (auto at = all.at(side).begin(); *at != move.names[0]; ++at) {
      if (partners.at(side).contains(*at)) move.predecessors.at(side) = *at;
    }
  }
  for (const size_t side : {kOld, kNew}) {
    for (const std::string& each : partners.at(side)) {
      if (!partners.at(1 - side).contains(each) && has(all.at(1 - side), each) && !has(move.names, each))
        move.partners.at(side).push_back(each);
    }
  }
  return move;
}

std::string message_of(const Move& move, const std::string& kind) {
  const bool is_one = move.names.size() == 1;
  const std::string moved = fmt::format("the {}{} {} moved", kind, is_one ? "" : "s", join_some(move.names, 6));
  if (move.parents[kOld] != move.parents[kNew])
    return fmt::format("{} from {} to {}", moved, move.parents[kOld], move.parents[kNew]);

  Names parts{moved};
  for (const size_t side : {kOld, kNew}) {
    if (move.partners.at(side).empty()) continue;
    parts.push_back(fmt::format("{} {} with {}", side == kOld ? "no longer" : "now", is_one ? "goes" : "go",
                                join_some(move.partners.at(side), 6)));
  }
  const auto& [was_after, is_after] = move.predecessors;
  if (parts.size() == 1 && was_after == is_after) parts[0] += " to another group";
  if (parts.size() == 1 && was_after != is_after)
    parts[0] += is_after.empty() ? " to the start" : " to after " + is_after;
  for (const size_t side : {kOld, kNew}) {
    if (!move.others.at(side).empty())
      parts.push_back(
          fmt::format("the content {} {}", side == kOld ? "lost" : "gained", join_some(move.others.at(side), 6)));
  }
  return join(parts, ", and ");
}

void record_move(Recorder& recorder, const Pair<ChangeIds>& parts, const Move& move, const std::string& path) {
  const std::string kind = recorder[parts[kOld][0]].kind == "attribute" ? "attribute" : "element";
  Change made{.path = path, .message = message_of(move, kind), .identities = {"move"}};
  for (const size_t side : {kOld, kNew}) {
    const auto is_named = [&](ChangeId each) { return last_step(recorder[each].path) == move.names[0]; };
    const auto named = std::ranges::find_if(parts.at(side), is_named);
    const Change& first = recorder[named == parts.at(side).end() ? parts.at(side)[0] : *named];
    made.sides.at(side) = ChangeSide{join(move.names, ", "), first.where()};
    made.diagrams.at(side) = first.diagrams.at(side);
    for (const ChangeId each : parts.at(side)) made.identities[0] += "\n" + recorder[each].identities[0];
  }

  const ChangeId whole = recorder.record(kind, {{}, fmt::format("move {}", parts[kOld][0])}, [&] { return made; });
  recorder.deltas().moves[whole] = move;
  for (const ChangeIds& side : parts) {
    for (const ChangeId each : side) recorder.merge(each, whole);
  }
}

// A particle that only one side has.
struct LonePart {
  ChangeId change;
  size_t side;
  Names names;
};

bool share_a_name(const LonePart& a, const LonePart& b) {
  return a.side != b.side && std::ranges::any_of(a.names, [&](const std::string& each) { return has(b.names, each); });
}

// The first part, and those that are linked to it by their names. They leave `left`.
std::vector<LonePart> take_group(std::vector<LonePart>& left, const Users& users) {
  std::vector<LonePart> group{left.front()};
  left.erase(left.begin());
  for (size_t next = 0; next < group.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    const auto is_apart = [&](const LonePart& each) {
      return !share_a_name(group[next], each) || users.at(each.change) != users.at(group[next].change);
    };
    const auto joining = std::stable_partition(left.begin(), left.end(), is_apart);
    group.insert(group.end(), joining, left.end());
    left.erase(joining, left.end());
  }
  return group;
}

void merge_moves_within(Recorder& recorder, const Pair<const Type*>& types, const Users& users) {
  const TypeDelta& delta = recorder.deltas().types.at(types);
  std::vector<LonePart> left;
  ChangeIds compositors;
  for (size_t at = 0; at < delta.edits.size(); ++at) {
    const Edit& edit = delta.alignment->edits()[at];
    if (recorder.deltas().merged.contains(delta.edits[at])) continue;
    if (edit.kind == Edit::Kind::kCompositor) compositors.push_back(delta.edits[at]);
    if (edit.kind != Edit::Kind::kPresence) continue;
    LonePart& part = left.emplace_back(LonePart{delta.edits[at], edit.slot->some_side()});
    for (const Element* each : elements_in(*edit.slot, part.side)) part.names.push_back(each->name.display());
  }

  // A choice and a sequence that have changed places are one edit, with all that moves.
  const bool is_turned_inside_out = compositors.size() > 1;
  std::vector<std::vector<LonePart>> groups;
  while (!left.empty()) {
    const std::vector<LonePart> group = take_group(left, users);
    if (group.size() == 1) continue;
    if (groups.empty() || !is_turned_inside_out) groups.emplace_back();
    groups.back().insert(groups.back().end(), group.begin(), group.end());
  }

  for (const std::vector<LonePart>& group : groups) {
    Pair<ChangeIds> parts;
    Pair<Names> names;
    for (const LonePart& each : group) {
      parts.at(each.side).push_back(each.change);
      std::ranges::copy(each.names, std::back_inserter(names.at(each.side)));
    }
    if (is_turned_inside_out) parts[kNew].insert(parts[kNew].end(), compositors.begin(), compositors.end());

    const Move move = move_within(types, names, is_turned_inside_out);
    record_move(recorder, parts, move, move.names.size() == 1 ? path_below(delta.path, move.names[0]) : delta.path);
  }
}

// Up, down, or to a sibling of its parent. Further apart, the same name is more likely a coincidence.
bool are_near(const Pair<std::string>& parents) {
  const bool are_siblings = folder_of(parents[kOld]) == folder_of(parents[kNew]) && folder_of(parents[kOld]) != "/";
  return parents[kOld] != parents[kNew] &&
         (are_siblings || folder_of(parents[kOld]) == parents[kNew] || folder_of(parents[kNew]) == parents[kOld]);
}

void merge_moves_between_parents(Recorder& recorder, const Users& users) {
  const Deltas& deltas = recorder.deltas();
  std::map<std::pair<QName, std::string>, Pair<std::map<ChangeId, const Type*>>> by_name;
  for (const Recorder::OneSided& each : recorder.one_sided()) {
    if (!each.name.empty() && !deltas.merged.contains(each.change) &&
        change_in(deltas.global_elements, each.name) != each.change)
      by_name[{each.name, deltas.changes[each.change].kind}].at(each.side)[each.change] = each.type;
  }

  const auto has_one_user = [&](ChangeId change) { return users.contains(change) && users.at(change).size() == 1; };
  for (const auto& [name, sides] : by_name) {
    if (sides[kOld].size() != 1 || sides[kNew].size() != 1) continue;
    const auto [removed, old_type] = *sides[kOld].begin();
    const auto [added, new_type] = *sides[kNew].begin();
    const Move move{{name.first.display()}, {folder_of(recorder[removed].path), folder_of(recorder[added].path)}};
    if (old_type->name == new_type->name && has_one_user(removed) && has_one_user(added) && are_near(move.parents))
      record_move(recorder, {{{removed}, {added}}}, move, std::string(recorder[added].path));
  }
}

}  // namespace

std::vector<const Element*> elements_in(const AlignedParticle& slot, size_t side) {
  if (!slot.present.at(side)) return {};
  if (slot.is_leaf())
    return slot.particle.at(side)->element ? std::vector{slot.particle.at(side)->element}
                                           : std::vector<const Element*>{};

  std::vector<const Element*> found;
  for (const size_t index : slot.order.at(side))
    std::ranges::copy(elements_in(slot.children[index], side), std::back_inserter(found));
  return found;
}

const Element* wrapper_of(const Edit& edit, const Pair<const Type*>& types) {
  const size_t side = edit.slot->some_side();
  const Element* own = edit.slot->is_leaf() ? edit.slot->particle.at(side)->element : nullptr;
  const auto takes = [](const Type& type, const QName& name) {
    return schema::occurrences(type.particle, name).max > 0;
  };
  if (!own || takes(*types.at(1 - side), own->name)) return nullptr;

  for (const Particle* leaf : types.at(1 - side)->particle.leaves()) {
    const Element* other = leaf->element;
    if (other && takes(*other->type, own->name) && !takes(*types.at(side), other->name)) return other;
  }
  return nullptr;
}

void merge_moves(Recorder& recorder) {
  // In the order of the changes, so that the result does not depend on addresses.
  std::map<std::pair<ChangeIds, std::string>, Pair<const Type*>> edited;
  Users users;
  for (const auto& [types, delta] : recorder.deltas().types) {
    for (const ChangeId each : delta.all) users[each].insert(&delta);
    if (delta.edits.size() > 1) edited.try_emplace({delta.edits, delta.path}, types);
  }

  for (const auto& [order, types] : edited) merge_moves_within(recorder, types, users);
  merge_moves_between_parents(recorder, users);
}

}  // namespace xsdlift::changes
