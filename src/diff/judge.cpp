// The proof says which obligations fail. Its graph is walked again, only towards those, and each is put to `Blame`.
// Every cause then gets a witness that shows it.
//
// The verdict of the pair is asked of the proof alone. If no change has come out as bad, one is made up.
#include "diff/judge.h"

#include <fmt/format.h>

#include <algorithm>

#include "changes/notes/note_writer.h"
#include "changes/structure.h"
#include "diff/blame/blame.h"
#include "diff/judgements.h"
#include "diff/namespace_move.h"
#include "prove/proof.h"
#include "prove/uninterpreted.h"

namespace xsdlift::diff {
namespace {

// Judges the causes of one failure, each by its witness.
class WitnessedCauses : public CauseSink {
 public:
  WitnessedCauses(prove::Proof& proof, Judgements& judgements, ChangesByConstraint& by_constraint,
                  const Failure& failure, const prove::Position& position)
      : proof_(proof), judgements_(judgements), by_constraint_(by_constraint), failure_(failure), position_(position) {}

  bool wants(ChangeId change, bool is_input_unusual) const override {
    return judgements_.wants(
        change, is_input_unusual ? prove::Verdict::kRisky : prove::worst_verdict(failure_.obligation, position_));
  }

  void add(const Cause& cause) override {
    const prove::Obligation& obligation = failure_.obligation;
    if ((obligation.is_about_identity() || obligation.assertion) && cause.change != kNoChange)
      by_constraint_[{obligation.constraint, obligation.assertion}].insert(cause.change);

    const auto enter = [&](prove::Judgement judgement) {
      judgements_.enter(cause.change, position_, std::move(judgement));
    };
    if (const auto* children = std::get_if<Cause::Children>(&cause.input)) {
      enter(proof_.or_with_case(proof_.witness_for_children(position_, children->finding, children->extent), obligation,
                                position_));
    } else if (const auto* texts = std::get_if<datatypes::RefusedTexts>(&cause.input)) {
      enter(proof_.or_with_case(proof_.witness_for_texts(position_, obligation, *texts), obligation, position_));
    } else if (const auto* undecided = std::get_if<Cause::Undecided>(&cause.input)) {
      enter({prove::Verdict::kUnknown, undecided->reason});
    } else if (wants(cause.change, false)) {
      enter(proof_.refute(failure_.node, obligation, position_));
    }
  }

 private:
  prove::Proof& proof_;
  Judgements& judgements_;
  ChangesByConstraint& by_constraint_;
  const Failure& failure_;
  const prove::Position& position_;
};

ChangesByConstraint judge_direction(prove::Proof& proof, const changes::Deltas& deltas, Direction direction,
                                    Judgements& judgements) {
  const Blame blame(proof.context(), proof.value_rules(), deltas, direction);
  const auto leads_to_failure =
      prove::nodes_leading_to(proof.nodes(), [](const prove::Node& each) { return !each.failed.empty(); });

  // The state of the walk is the number of an EnclosingChanges.
  std::deque<EnclosingChanges> states(1);
  std::map<EnclosingChanges, prove::GraphWalk::State> numbers{{states[0], 0}};
  ChangesByConstraint by_constraint;

  prove::GraphWalk::Options plan;
  plan.step = [&](const prove::GraphWalk::Visit& from, const prove::Edge& edge,
                  const prove::Position& to) -> std::optional<prove::GraphWalk::State> {
    if (!leads_to_failure.contains(edge.to)) return std::nullopt;
    const EnclosingChanges next = blame.suspects().after(*from.node, states[from.state], edge, to.name);
    const auto [entry, is_new] = numbers.try_emplace(next, states.size());
    if (is_new) states.push_back(next);
    return entry->second;
  };
  plan.arrive = [&](const prove::GraphWalk::Visit& visit) {
    for (const prove::Obligation& obligation : visit.node->failed) {
      const Failure failure{*visit.node, obligation, states[visit.state]};
      WitnessedCauses causes(proof, judgements, by_constraint, failure, visit.position);
      blame.find_causes(failure, causes);
    }
  };
  const prove::GraphWalk walk(proof.context(), proof.documents(), {}, 0, plan);

  return by_constraint;
}

void judge_pair(prove::Proof& proof, Judgements& judgements) {
  prove::Proof::PairVerdict outcome = proof.pair_verdict(judgements.worst());
  if (outcome.judgement.verdict > judgements.worst())
    judgements.enter(kNoChange, outcome.position, std::move(outcome.judgement));
}

// Both directions may have made up a change for the same place.
void take_judgements(Judgements& judgements, Direction direction, Judged& judged) {
  const size_t found = judged.deltas.changes.size();
  for (ChangeId change = 0; change < found; ++change)
    judged.changes[change].judgements.at(direction) = std::move(judgements.judgement(change));

  for (size_t at = 0; at < judgements.made_up().size(); ++at) {
    const changes::Change& made = judgements.made_up()[at];
    const auto same = std::ranges::find(judged.changes.begin() + static_cast<ptrdiff_t>(found), judged.changes.end(),
                                        made.path, &changes::Change::path);
    JudgedChange& change = same == judged.changes.end() ? judged.changes.emplace_back(JudgedChange{made}) : *same;
    change.judgements.at(direction) = std::move(judgements.judgement(found + at));
  }
}

}  // namespace

std::vector<JudgedChange> Judged::listed(Detail detail) && {
  ChangeIds ids;
  for (ChangeId at = 0; at < changes.size(); ++at) {
    const bool is_harmless =
        std::max(changes[at].verdict(kBackward), changes[at].verdict(kForward)) == prove::Verdict::kCompatible;
    if (!deltas.merged.contains(at) && !(deltas.unlisted_if_harmless.contains(at) && is_harmless)) ids.push_back(at);
  }

  auto places = changes::places_of_changes(deltas);
  for (const ChangeId id : ids) {
    if (changes[id].kind != "namespace" && changes[id].path != "/")
      changes[id].other_places = changes::other_places_of(changes[id], places[id]);
  }
  if (detail == Detail::kNotes) {
    ChangeIds in_order = ids;
    std::erase_if(in_order, [&](ChangeId id) { return id >= deltas.changes.size(); });
    std::stable_partition(in_order.begin(), in_order.end(), [&](ChangeId id) { return !places[id].empty(); });
    changes::NoteWriter writer(deltas);
    for (const ChangeId id : in_order) changes[id].notes = writer.notes_for(id, places[id]);
  }

  std::vector<JudgedChange> kept;
  kept.reserve(ids.size());
  for (const ChangeId id : ids) kept.push_back(std::move(changes[id]));
  return kept;
}

Judged judge(const Session& session, const prove::SchemaPair& pair, const std::vector<QName>& roots, Detail detail) {
  const Pair<const Schema*> schemas{&pair.schema(kOld), &pair.schema(kNew)};
  const bool needs_changes = detail != Detail::kVerdicts;
  Judged judged{needs_changes ? changes::find_deltas(schemas, roots) : changes::Deltas{schemas}};
  Pair<Judgements> judgements_by_direction{Judgements(judged.deltas, kBackward), Judgements(judged.deltas, kForward)};
  JudgedChange moved = namespace_change(pair);

  session.for_both_sides([&](size_t side) {
    prove::Proof proof(pair, Direction{side}, roots);
    if (needs_changes) {
      ChangesByConstraint by_constraint =
          judge_direction(proof, judged.deltas, Direction{side}, judgements_by_direction.at(side));
      if (side == kBackward) judged.by_constraint = std::move(by_constraint);
    }
    judge_pair(proof, judgements_by_direction.at(side));
    if (pair.has_moved()) moved.judgements.at(side) = proof.witness_for_namespace();
  });

  for (const changes::Change& each : judged.deltas.changes) judged.changes.push_back({each});
  for (const Direction direction : kDirections)
    take_judgements(judgements_by_direction.at(direction), direction, judged);
  if (!moved.namespaces.empty()) judged.changes.push_back(std::move(moved));

  for (JudgedChange& change : judged.changes) {
    if (change.around.file.empty()) change.around = {pair.schema(kNew).file(), 1};
  }
  return judged;
}

}  // namespace xsdlift::diff
