// Two content models merged into one tree, in which each difference is an edit that can be made or left out. With no
// edit made the tree is the old model, and with all of them the new one. The models between say which edit is to
// blame for a break.
//
// "a, b?" and "a+, c" give one sequence of a, b and c, with three edits: the count of a, the removal of b and the
// addition of c.
#pragma once

#include <functional>

#include "changes/change.h"
#include "language/terms.h"

namespace xsdlift::changes {

struct AlignedParticle;

struct Edit {
  enum class Kind { kPresence, kOccurs, kCompositor, kOrder, kLeaf, kMember };

  Kind kind;
  const AlignedParticle* slot;
  const AlignedParticle* parent;
  QName member;  // Of a substitution group.
};

struct AlignedParticle {
  static constexpr size_t kNoEdit = SIZE_MAX;

  Pair<bool> present{};
  Pair<const Particle*> particle{};  // Null for a group that is not written on that side.
  Pair<Particle::Kind> kind{};
  Pair<Occurs> occurs;
  std::vector<AlignedParticle> children;
  Pair<std::vector<size_t>> order;  // Of all the children, as each side has those that it has.
  std::array<size_t, 5> edits{kNoEdit, kNoEdit, kNoEdit, kNoEdit, kNoEdit};  // By kind, up to kLeaf.
  std::map<QName, size_t> member_edits;

  size_t some_side() const { return present[kNew] ? kNew : kOld; }
  bool is_leaf() const { return particle.at(some_side()) && particle.at(some_side())->is_leaf(); }
  size_t edit(Edit::Kind which) const { return edits.at(static_cast<size_t>(which)); }
};

class Alignment {
 public:
  Alignment(const Particle& before, const Particle& after);
  Alignment(const Alignment&) = delete;

  const std::vector<Edit>& edits() const { return edits_; }
  // The slot of a leaf of either model.
  const AlignedParticle& slot_of(const Particle& leaf) const { return *leaf_slots_.at(&leaf); }

  // Gives the side that each edit is taken from.
  using Sides = std::function<size_t(size_t edit)>;
  // The term for one occurrence of a leaf of `side`; for a member of a substitution group, if one is named.
  using LeafTerm = std::function<language::Term(size_t side, const Particle& leaf, const QName* member)>;
  // A leaf that no edit touches is taken from `default_side`.
  language::Term term(language::Terms& terms, const Sides& sides, size_t default_side, const LeafTerm& leaf_term) const;

 private:
  void find_edits(AlignedParticle& slot, const AlignedParticle* parent);
  void find_leaf_edits(AlignedParticle& slot, const AlignedParticle* parent);
  void add(Edit::Kind kind, AlignedParticle& slot, const AlignedParticle* parent);

  AlignedParticle root_;
  std::vector<Edit> edits_;
  std::unordered_map<const Particle*, const AlignedParticle*> leaf_slots_;
};

}  // namespace xsdlift::changes
