// An edit is to blame if some children are valid on their own side, and would be on the other but for that edit. Where
// two edits each break the same children, neither passes that test; so an edit is also to blame if it breaks children
// by itself, with only the edits beside it that widen the model.
//
// Members of a substitution group that the same leaves take differ only in their name. So only the first such edit is
// examined, and its twins get its result.
#include "diff/content_blame.h"

#include <algorithm>

namespace xsdlift {
namespace {

class ContentBlame {
 public:
  using Extent = ChildSequences::Extent;

  ContentBlame(Proof& proof, Ledger& ledger, Direction direction, const TypeDelta& delta, const Position& position,
               Extent extent)
      : proof_(proof),
        ledger_(ledger),
        side_(direction),
        delta_(delta),
        edits_(delta.alignment->edits()),
        position_(position),
        extent_(extent),
        sequences_(proof.context().children_of(*position.typing->to)),
        terms_(proof.context().values.terms()),
        search_(proof.context().values.search()),
        own_(sequences_.own_term(extent)),
        other_(sequences_.other_term()),
        widens_(edits_.size()),
        twins_(edits_.size()) {}

  void run() {
    const Finding overall = sequences_.gap(extent_);
    if (overall.none()) return;

    std::vector<size_t> open;
    for (const size_t edit : edits_without_twins()) {
      if (!is_needed_for_a_break(edit)) open.push_back(edit);
    }
    for (const size_t edit : open) {
      widens_[edit] = widens_[edit] || search_.word_in(own_, with([&](size_t each) { return each == edit; })).none();
      for (const size_t twin : twins_[edit]) widens_[twin] = widens_[edit];
    }
    for (const size_t edit : open) {
      if (!widens_[edit]) try_alone(edit);
    }
    if (is_explained_ || (is_undecided_ && !overall.found())) return;

    // The edits break it only together: the one that completes the break takes the blame.
    size_t edit = 0;
    const auto is_still_valid = [&] {
      return terms_.matches(with([&](size_t each) { return each <= edit; }), overall.word);
    };
    while (edit + 1 < edits_.size() && overall.found() && is_still_valid()) ++edit;
    twins_[edit].clear();
    blame(edit, overall);
  }

 private:
  std::vector<size_t> edits_without_twins() {
    std::map<std::tuple<const Slot*, bool, std::vector<const Particle*>>, size_t> firsts;
    std::vector<size_t> kept;
    for (size_t edit = 0; edit < edits_.size(); ++edit) {
      const Edit& each = edits_[edit];
      size_t first = edit;
      if (each.kind == Edit::Kind::kMember)
        first = firsts.try_emplace({each.slot, is_wanted(edit), sequences_.leaves_taking(each.member, extent_)}, edit)
                    .first->second;
      (first == edit ? kept : twins_[first]).push_back(edit);
    }
    return kept;
  }

  Symbol member_of(size_t edit) { return sequences_.names().find(edits_[edit].member).value_or(0); }

  // The own model with some edits made.
  Term with(const std::function<bool(size_t)>& is_made) {
    const auto leaf_term = [&](size_t side, const Particle& leaf, const QName* member) {
      return member ? terms_.literal({sequences_.names().find(*member).value_or(0)})
                    : sequences_.leaf_term(leaf, side == side_, Extent::kAll);
    };
    return delta_.alignment->term(
        terms_, [&](size_t edit) { return is_made(edit) ? 1 - side_ : side_; }, 1 - side_, leaf_term);
  }

  bool is_wanted(size_t edit) const {
    const bool is_mild = extent_ == Extent::kAll || position_.unusual;
    return ledger_.wants(delta_.edits[edit], is_mild ? Verdict::kRisky : Verdict::kBreaking);
  }

  void blame(size_t edit, const Finding& finding) {
    (finding.found() ? is_explained_ : is_undecided_) = true;
    ledger_.enter(delta_.edits[edit], position_, proof_.show_children(position_, finding, extent_));

    for (const size_t twin : twins_[edit]) {
      Finding renamed = finding;
      for (Symbol& each : renamed.word) {
        if (each == member_of(edit) || each == member_of(twin)) each = member_of(each == member_of(edit) ? twin : edit);
      }
      ledger_.enter(delta_.edits[twin], position_, proof_.show_children(position_, renamed, extent_));
    }
  }

  // The cheapest children that use what the edit takes away. Trying them first spares most searches.
  std::optional<Word> likely_word(const Edit& edit) {
    const Slot& slot = *edit.slot;
    const Particle* target = slot.particle.at(side_);
    uint64_t count = 1;
    if (edit.kind == Edit::Kind::kOccurs) {
      const bool too_few = slot.occurs.at(side_).min < slot.occurs.at(1 - side_).min;
      count = too_few ? slot.occurs.at(side_).min : saturating_add(slot.occurs.at(1 - side_).max, 1);
      if (count > kMaxWordLength) return std::nullopt;
    }

    Costs& costs = proof_.context().generator.costs();
    const auto route = costs.route(position_.typing->to->own_type->particle, target, count);
    if (!route) return std::nullopt;

    Word word;
    for (const Particle* leaf : route->leaves) {
      const auto symbol = sequences_.names().find(
          leaf == target && !edit.member.empty() ? edit.member : costs.cheapest_child(*leaf).name);
      if (!symbol) return std::nullopt;
      word += *symbol;
    }
    return word;
  }

  // Blames the edit if so.
  bool is_needed_for_a_break(size_t edit) {
    const Slot& slot = *edits_[edit].slot;
    widens_[edit] =
        edits_[edit].kind == Edit::Kind::kOccurs && slot.occurs.at(1 - side_).includes(slot.occurs.at(side_));
    if (widens_[edit]) return false;
    if (!is_wanted(edit)) return is_explained_ = true;

    const Term all_others = with([&](size_t each) { return each != edit; });
    const auto likely = likely_word(edits_[edit]);
    const bool is_lucky = likely && !terms_.matches(other_, *likely) && terms_.matches(own_, *likely) &&
                          terms_.matches(all_others, *likely);
    const Finding finding = is_lucky ? Finding{Finding::Outcome::kFound, *likely}
                                     : search_.word_in(terms_.both({own_, all_others}), other_);
    if (finding.found()) blame(edit, finding);
    return finding.found();
  }

  void try_alone(size_t edit) {
    const Term alone = with([&](size_t each) { return each == edit || widens_[each]; });
    const Finding finding = search_.word_in(own_, terms_.choice({alone, other_}));
    if (!finding.none()) blame(edit, finding);
  }

  Proof& proof_;
  Ledger& ledger_;
  size_t side_;
  const TypeDelta& delta_;
  const std::vector<Edit>& edits_;
  const Position& position_;
  Extent extent_;
  ChildSequences& sequences_;
  Terms& terms_;
  Search& search_;
  Term own_, other_;

  std::vector<bool> widens_;
  std::vector<std::vector<size_t>> twins_;
  bool is_explained_ = false;
  bool is_undecided_ = false;
};

}  // namespace

void blame_content_edits(Proof& proof, Ledger& ledger, Direction direction, const TypeDelta& delta,
                         const Position& position) {
  using Extent = ChildSequences::Extent;
  ContentBlame(proof, ledger, direction, delta, position, Extent::kUsual).run();

  ChildSequences& sequences = proof.context().children_of(*position.typing->to);
  if (sequences.own_term(Extent::kAll) != sequences.own_term(Extent::kUsual))
    ContentBlame(proof, ledger, direction, delta, position, Extent::kAll).run();
}

}  // namespace xsdlift
