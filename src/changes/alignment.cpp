#include "changes/alignment.h"

#include <algorithm>

#include "language/content.h"

namespace xsdlift::changes {
namespace {

using Kind = Particle::Kind;
constexpr size_t kUnpaired = SIZE_MAX;

// A particle, or a group that is made up so that two models get the same shape.
struct Part {
  const Particle* particle = nullptr;
  Kind kind = Kind::kSequence;
  Occurs occurs;
  std::vector<Part> children;

  static Part from(const Particle& particle) {
    Part part{&particle, particle.kind, particle.occurs};
    for (const Particle& child : particle.children) part.children.push_back(from(child));
    return part;
  }
  bool is_leaf() const { return particle && particle->is_leaf(); }
  std::string_view key() const { return particle->element ? std::string_view(particle->element->name.local) : "*"; }
};

using Keys = std::set<std::string_view>;

Keys keys_of(const Part& part) {
  Keys keys;
  if (part.is_leaf()) keys.insert(part.key());
  for (const Part& child : part.children) keys.merge(keys_of(child));
  return keys;
}

size_t overlap(const Keys& a, const Keys& b) {
  return static_cast<size_t>(std::ranges::count_if(a, [&](std::string_view key) { return b.contains(key); }));
}

bool same_leaf(const Particle& a, const Particle& b) {
  return a.element ? b.element && a.element->name == b.element->name : b.wildcard && a.wildcard->same_as(*b.wildcard);
}

// `part` may have become one member of `other`.
void wrap_if_nested(Part& part, const Part& other) {
  if (part.children.empty() && part.kind != Kind::kChoice) return;
  if (part.kind == other.kind && part.occurs == other.occurs) return;
  const Keys keys = keys_of(part);
  const size_t shared = overlap(keys, keys_of(other));
  for (const Part& inner : other.children) {
    if (inner.is_leaf() || inner.kind != part.kind || shared == 0 || overlap(keys, keys_of(inner)) < shared) continue;
    if (part.kind == other.kind && inner.occurs != part.occurs) continue;
    part = Part{nullptr, other.kind, {}, {std::move(part)}};
    return;
  }
}

class ParticleAligner {
 public:
  static AlignedParticle merge(Part before, Part after) {
    Pair<Part> parts{std::move(before), std::move(after)};
    if (!parts[kOld].is_leaf()) reshape(parts);
    AlignedParticle slot;
    for (const size_t side : {kOld, kNew}) fill(slot, side, parts.at(side));
    if (!slot.is_leaf()) ParticleAligner(parts).merge_children(slot);
    return slot;
  }

 private:
  explicit ParticleAligner(Pair<Part>& groups)
      : parts_{std::move(groups[kOld].children), std::move(groups[kNew].children)} {}

  static void reshape(Pair<Part>& groups) {
    for (const size_t side : {kOld, kNew}) wrap_if_nested(groups.at(side), groups.at(1 - side));
    for (const size_t side : {kOld, kNew}) {
      Part& group = groups.at(side);
      Part& other = groups.at(1 - side);
      if (group.children.empty() && group.kind != Kind::kChoice && !other.children.empty()) {
        if (other.kind == Kind::kChoice || !other.occurs.once())
          other = Part{nullptr, Kind::kSequence, {}, {std::move(other)}};
        group.kind = other.kind;
        group.occurs = other.occurs;
      }
      if (group.children.size() != 1) continue;
      // A group of one has no compositor to speak of, and its count may be written on either.
      group.kind = other.kind;
      if (group.occurs.once() && !other.occurs.once() && group.children[0].occurs == other.occurs) {
        std::swap(group.occurs, group.children[0].occurs);
      }
    }
  }

  static void fill(AlignedParticle& slot, size_t side, const Part& part) {
    slot.present.at(side) = true;
    slot.particle.at(side) = part.particle;
    slot.kind.at(side) = part.kind;
    slot.occurs.at(side) = part.occurs;
  }

  static AlignedParticle alone(size_t side, const Part& part) {
    AlignedParticle slot;
    fill(slot, side, part);
    for (const Part& child : part.children) {
      for (std::vector<size_t>& order : slot.order) order.push_back(slot.children.size());
      slot.children.push_back(alone(side, child));
    }
    return slot;
  }

  void link(size_t old_index, size_t new_index) {
    partner_[kOld][old_index] = new_index;
    partner_[kNew][new_index] = old_index;
  }

  void pair_leaves() {
    std::multimap<std::string_view, size_t> by_key;
    for (size_t at = 0; at < parts_[kNew].size(); ++at) {
      if (parts_[kNew][at].is_leaf()) by_key.emplace(parts_[kNew][at].key(), at);
    }
    // The best matches first: alike in all, then in name, then in local name.
    for (int round = 0; round < 3; ++round) {
      for (size_t at = 0; at < parts_[kOld].size(); ++at) {
        const Part& part = parts_[kOld][at];
        if (!part.is_leaf() || partner_[kOld][at] != kUnpaired) continue;
        const auto [first, last] = by_key.equal_range(part.key());
        const auto found = std::find_if(first, last, [&](const auto& entry) {
          const Part& other = parts_[kNew][entry.second];
          if (round < 2)
            return same_leaf(*part.particle, *other.particle) && (round == 1 || part.occurs == other.occurs);
          return part.particle->wildcard ||
                 (!part.particle->element->global && !other.particle->element->global &&
                  part.particle->element->name.ns.empty() != other.particle->element->name.ns.empty());
        });
        if (found == last) continue;
        link(at, found->second);
        by_key.erase(found);
      }
    }
  }

  std::vector<std::pair<size_t, Keys>> unpaired_groups(size_t side) const {
    std::vector<std::pair<size_t, Keys>> groups;
    for (size_t at = 0; at < parts_.at(side).size(); ++at) {
      if (!parts_.at(side)[at].is_leaf() && partner_.at(side)[at] == kUnpaired)
        groups.emplace_back(at, keys_of(parts_.at(side)[at]));
    }
    return groups;
  }

  void pair_groups() {
    const auto new_groups = unpaired_groups(kNew);
    std::vector<std::tuple<double, size_t, size_t>> candidates;
    for (const auto& [old_index, old_keys] : unpaired_groups(kOld)) {
      for (const auto& [new_index, new_keys] : new_groups) {
        const auto shared = static_cast<double>(overlap(old_keys, new_keys));
        const auto all = static_cast<double>(old_keys.size() + new_keys.size());
        if (shared > 0 || all == 0) candidates.emplace_back(all == 0 ? 0 : -shared / all, old_index, new_index);
      }
    }
    std::ranges::sort(candidates);
    for (const auto& [score, old_index, new_index] : candidates) {
      if (partner_[kOld][old_index] == kUnpaired && partner_[kNew][new_index] == kUnpaired) link(old_index, new_index);
    }
  }

  void pair_all() {
    for (const size_t side : {kOld, kNew}) partner_.at(side).assign(parts_.at(side).size(), kUnpaired);
    pair_leaves();
    pair_groups();
  }

  // Puts a made-up group around loose parts that stand in a group on the other side. Says whether it did.
  bool gather(size_t side, Kind parent) {
    std::vector<Part>& parts = parts_.at(side);
    for (const auto& [index, keys] : unpaired_groups(1 - side)) {
      std::vector<size_t> members;
      for (size_t at = 0; at < parts.size(); ++at) {
        const bool belongs = partner_.at(side)[at] == kUnpaired && overlap(keys_of(parts[at]), keys) > 0;
        if (belongs && (parent != Kind::kSequence || members.empty() || members.back() + 1 == at))
          members.push_back(at);
      }
      if (members.empty()) continue;
      Part group{nullptr, parent};
      for (const size_t at : members) group.children.push_back(std::move(parts[at]));
      parts[members[0]] = std::move(group);
      for (size_t at = members.size(); at-- > 1;) parts.erase(parts.begin() + static_cast<ptrdiff_t>(members[at]));
      return true;
    }
    return false;
  }

  void merge_children(AlignedParticle& slot) {
    pair_all();
    for (const size_t side : {kOld, kNew}) {
      for (size_t left = parts_.at(1 - side).size(); left > 0 && gather(side, slot.kind.at(side)); --left) pair_all();
    }
    Pair<std::vector<size_t>> own;
    own[kNew].resize(parts_[kNew].size());
    for (size_t at = 0; at < parts_[kOld].size(); ++at) {
      const size_t partner = partner_[kOld][at];
      own[kOld].push_back(at);
      if (partner != kUnpaired) own[kNew][partner] = at;
      slot.children.push_back(partner == kUnpaired
                                  ? alone(kOld, parts_[kOld][at])
                                  : merge(std::move(parts_[kOld][at]), std::move(parts_[kNew][partner])));
    }
    for (size_t at = 0; at < parts_[kNew].size(); ++at) {
      if (partner_[kNew][at] != kUnpaired) continue;
      own[kNew][at] = slot.children.size();
      slot.children.push_back(alone(kNew, parts_[kNew][at]));
    }
    for (const size_t side : {kOld, kNew}) slot.order.at(side) = with_others(slot, side, own);
  }

  // A child that only the other side has goes after its predecessor there.
  static std::vector<size_t> with_others(const AlignedParticle& slot, size_t side,
                                         const Pair<std::vector<size_t>>& own) {
    std::map<size_t, std::vector<size_t>> after;
    size_t anchor = kUnpaired;
    for (const size_t child : own.at(1 - side)) {
      if (slot.children[child].present.at(side)) {
        anchor = child;
      } else {
        after[anchor].push_back(child);
      }
    }
    std::vector<size_t> order = after[kUnpaired];
    for (const size_t child : own.at(side)) {
      order.push_back(child);
      if (after.contains(child)) std::ranges::copy(after[child], std::back_inserter(order));
    }
    return order;
  }

  Pair<std::vector<Part>> parts_;
  Pair<std::vector<size_t>> partner_;
};

struct EditedModel {
  language::Terms& terms;
  const Alignment::Sides& sides;
  size_t default_side;
  const Alignment::LeafTerm& leaf_term;

  size_t side_for(const AlignedParticle& slot, Edit::Kind kind) const {
    if (!slot.present[kOld] || !slot.present[kNew]) return slot.some_side();
    return slot.edit(kind) == AlignedParticle::kNoEdit ? default_side : sides(slot.edit(kind));
  }

  language::Term leaf(const AlignedParticle& slot) const {
    const size_t side = side_for(slot, Edit::Kind::kLeaf);
    if (slot.member_edits.empty()) return leaf_term(side, *slot.particle.at(side), nullptr);
    std::vector<language::Term> members;
    for (const size_t each : {kOld, kNew}) {
      for (const Element* member : slot.particle.at(each)->element->substitution_group) {
        const auto edit = slot.member_edits.find(member->name);
        if (edit == slot.member_edits.end() || sides(edit->second) == each)
          members.push_back(leaf_term(each, *slot.particle.at(each), &member->name));
      }
    }
    return terms.choice(members);
  }

  // None if the slot is left out.
  std::optional<language::Term> term_of(const AlignedParticle& slot) const {
    const size_t presence = slot.edit(Edit::Kind::kPresence);
    if (presence != AlignedParticle::kNoEdit && !slot.present.at(sides(presence))) return std::nullopt;
    const Occurs occurs = slot.occurs.at(side_for(slot, Edit::Kind::kOccurs));
    if (slot.is_leaf()) return terms.repeat(leaf(slot), occurs);
    const bool both = slot.present[kOld] && slot.present[kNew];
    size_t order = slot.kind[kOld] == Kind::kSequence ? kOld : kNew;
    if (slot.edit(Edit::Kind::kOrder) != AlignedParticle::kNoEdit) order = side_for(slot, Edit::Kind::kOrder);
    std::vector<language::Term> parts;
    for (const size_t index : slot.order.at(order)) {
      if (const auto part = term_of(slot.children[index])) parts.push_back(*part);
    }
    if (parts.empty() && !both && !slot.children.empty()) return std::nullopt;
    return terms.repeat(
        language::group_term(terms, slot.kind.at(side_for(slot, Edit::Kind::kCompositor)), std::move(parts)), occurs);
  }
};

}  // namespace

Alignment::Alignment(const Particle& before, const Particle& after)
    : root_(ParticleAligner::merge(Part::from(before), Part::from(after))) {
  find_edits(root_, nullptr);
}

void Alignment::add(Edit::Kind kind, AlignedParticle& slot, const AlignedParticle* parent) {
  slot.edits.at(static_cast<size_t>(kind)) = edits_.size();
  edits_.push_back({kind, &slot, parent});
}

void Alignment::find_edits(AlignedParticle& slot, const AlignedParticle* parent) {
  const bool both = slot.present[kOld] && slot.present[kNew];
  if (!both && slot.children.empty()) add(Edit::Kind::kPresence, slot, parent);
  if (both && !slot.is_leaf() && slot.kind[kOld] != slot.kind[kNew]) add(Edit::Kind::kCompositor, slot, parent);
  if (both && slot.occurs[kOld] != slot.occurs[kNew]) add(Edit::Kind::kOccurs, slot, parent);
  if (slot.is_leaf()) return find_leaf_edits(slot, parent);
  if (both && slot.kind[kOld] == Kind::kSequence && slot.kind[kNew] == Kind::kSequence) {
    Pair<std::vector<size_t>> shared = slot.order;
    for (std::vector<size_t>& order : shared) {
      std::erase_if(order, [&](size_t index) { return slot.children[index].present != Pair<bool>{true, true}; });
    }
    if (shared[kOld] != shared[kNew]) add(Edit::Kind::kOrder, slot, parent);
  }
  for (const size_t index : slot.order[kNew]) find_edits(slot.children[index], &slot);
}

void Alignment::find_leaf_edits(AlignedParticle& slot, const AlignedParticle* parent) {
  for (const Particle* leaf : slot.particle) {
    if (leaf) leaf_slots_[leaf] = &slot;
  }
  if (!slot.present[kOld] || !slot.present[kNew]) return;
  if (!same_leaf(*slot.particle[kOld], *slot.particle[kNew])) return add(Edit::Kind::kLeaf, slot, parent);
  if (slot.particle[kOld]->wildcard) return;
  std::map<QName, int> members;
  for (const Particle* leaf : slot.particle) {
    for (const Element* member : leaf->element->substitution_group) ++members[member->name];
  }
  for (const auto& [name, sides] : members) {
    if (sides == 2) continue;
    slot.member_edits[name] = edits_.size();
    edits_.push_back({Edit::Kind::kMember, &slot, parent, name});
  }
}

language::Term Alignment::term(language::Terms& terms, const Sides& sides, size_t default_side,
                               const LeafTerm& leaf_term) const {
  return EditedModel{terms, sides, default_side, leaf_term}.term_of(root_).value_or(language::kEmptyWord);
}

}  // namespace xsdlift::changes
