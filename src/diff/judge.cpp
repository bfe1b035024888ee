// The proof says which obligations are unmet. The graph is then walked again, only towards those, carrying what the way
// says about causes, and each is laid at a change with a witness from that way.
//
// A mistake here can name the wrong change, but it cannot hide a break: the verdict of the pair is asked of the proof
// alone, and if no change has come out as bad, one is made up.
#include "diff/judge.h"

#include <fmt/format.h>

#include <algorithm>

#include "changes/structure.h"
#include "diff/causes.h"
#include "diff/content_blame.h"
#include "diff/value_blame.h"
#include "prove/uninterpreted.h"

namespace xsdlift {
namespace {

class Blame {
 public:
  Blame(Proof& proof, const Deltas& deltas, Direction direction, Ledger& ledger)
      : proof_(proof), deltas_(deltas), direction_(direction), ledger_(ledger), causes_(deltas, direction) {}

  void run() {
    const auto worth_visiting = nodes_leading_to(proof_.nodes(), [](const Node& each) { return !each.unmet.empty(); });
    Reach::Plan plan;
    plan.step = [&](const Reach::Visit& from, const Edge& edge, const Position& to) -> std::optional<Reach::State> {
      if (!worth_visiting.contains(edge.to)) return std::nullopt;
      return state_for(causes_.after(*from.node, states_[from.state], edge, to));
    };
    plan.arrive = [&](const Reach::Visit& visit) {
      for (const Obligation& each : visit.node->unmet) lay(each, *visit.node, visit.position, states_[visit.state]);
    };
    const Reach walk(proof_.context(), proof_.documents(), {}, state_for({}), plan);

    for (const ChangeId change : deltas_.uninterpreted) {
      if (!deltas_.latent.contains(change))
        ledger_.enter(change, {}, {Verdict::kUnknown, "XSD 1.1 constructs are not interpreted"});
    }

    Proof::Outcome outcome = proof_.outcome(ledger_.worst());
    if (outcome.judgement.verdict > ledger_.worst())
      ledger_.enter(kNoChange, outcome.position, std::move(outcome.judgement));
  }

  std::map<const Constraint*, std::set<ChangeId>> by_constraint;

 private:
  Reach::State state_for(const Inherited& inherited) {
    const auto [entry, is_new] = numbers_.try_emplace(inherited, states_.size());
    if (is_new) states_.push_back(inherited);
    return entry->second;
  }

  void lay(const Obligation& obligation, const Node& node, const Position& position, const Inherited& inherited) {
    using enum Obligation::Kind;
    if (obligation.kind == kInterpreted && lay_at_all_inside(obligation, node, position)) return;
    if (obligation.kind == kChildren && lay_at_edits(node, position)) return;
    if (obligation.kind == kValue &&
        blame_value_edits(proof_, ledger_, direction_, causes_.of_value(node, obligation.subject, inherited),
                          obligation, position))
      return;

    const ChangeId change = causes_.of(obligation, node, inherited);
    if (obligation.kind >= kUniqueId && change != kNoChange) by_constraint[obligation.constraint].insert(change);
    if (ledger_.wants(change, worst_verdict(obligation, position)))
      ledger_.enter(change, position, proof_.refute(node, obligation, position));
  }

  bool lay_at_edits(const Node& node, const Position& position) {
    const TypeDelta* delta = causes_.delta_of(node.own_type, node.other_type);
    if (!delta || !delta->alignment || is_fixed(*node.own) || is_fixed(*node.other)) return false;
    blame_content_edits(proof_, ledger_, direction_, *delta, position);
    return true;
  }

  // What is not interpreted may bear on any change that it can see. Says whether there is one.
  bool lay_at_all_inside(const Obligation& obligation, const Node& node, const Position& position) {
    ChangeIds changes;
    const auto collect = [&](const Node& each) {
      const ElementDelta* element =
          each.kind == Node::Kind::kElement ? causes_.delta_of(each.own, each.other) : nullptr;
      const TypeDelta* type =
          each.kind == Node::Kind::kType ? causes_.delta_of(each.own_type, each.other_type) : nullptr;
      if (element) std::ranges::copy(element->all, std::back_inserter(changes));
      if (type) std::ranges::copy(type->all, std::back_inserter(changes));
    };

    if (obligation.looks_inside) {
      const Reach inside(proof_.context(), node, position, 0,
                         {.arrive = [&](const Reach::Visit& each) { collect(*each.node); }});
      for (const Node* seen : node.seen) {
        const auto collect_globals_too = [&](const Reach::Visit& each) {
          collect(*each.node);
          if (each.position.name) changes.push_back(change_in(deltas_.global_elements, *each.position.name));
        };
        const Reach beside(proof_.context(), *seen, {}, 0, {.arrive = collect_globals_too});
      }
    } else {
      collect(node);
    }
    if (node.kind == Node::Kind::kDocuments) std::ranges::copy(deltas_.uninterpreted, std::back_inserter(changes));

    std::erase_if(changes, [&](ChangeId each) { return each == kNoChange || deltas_.latent.contains(each); });
    for (const ChangeId change : changes) ledger_.enter(change, position, {Verdict::kUnknown, obligation.reason});
    return !changes.empty();
  }

  Proof& proof_;
  const Deltas& deltas_;
  Direction direction_;
  Ledger& ledger_;
  Causes causes_;
  std::deque<Inherited> states_;
  std::map<Inherited, Reach::State> numbers_;
};

JudgedChange namespace_change(const SchemaPair& pair) {
  JudgedChange change{{.kind = "namespace", .path = "/"}};
  Pair<std::string> shown;
  for (const size_t side : {kOld, kNew}) {
    const SchemaFile& main = pair.schema(side).files->main();
    change.states.at(side) = State{main.target_namespace, main.document.locate(main.document.root())};
    shown.at(side) = main.target_namespace.empty() ? "none" : main.target_namespace;
    change.shapes.at(side) = Shape{"namespace", "", false, {{shown.at(side), "", true}}};
  }
  change.message = fmt::format("the target namespace changed from {} to {}", shown[kOld], shown[kNew]);
  return change;
}

// Both directions may have made up a change for the same place.
void take_judgements(Ledger& ledger, Direction direction, Judged& judged) {
  const size_t found = judged.deltas.changes.size();
  for (ChangeId change = 0; change < found; ++change)
    judged.changes[change].judgements.at(direction) = std::move(ledger.judgement(change));

  for (size_t at = 0; at < ledger.made_up().size(); ++at) {
    const Change& made = ledger.made_up()[at];
    const auto same = std::ranges::find(judged.changes.begin() + static_cast<ptrdiff_t>(found), judged.changes.end(),
                                        made.path, &Change::path);
    JudgedChange& change = same == judged.changes.end() ? judged.changes.emplace_back(JudgedChange{made}) : *same;
    change.judgements.at(direction) = std::move(ledger.judgement(found + at));
  }
}

}  // namespace

std::vector<JudgedChange> Judged::listed() && {
  std::vector<JudgedChange> kept;
  for (ChangeId at = 0; at < changes.size(); ++at) {
    const bool is_harmless =
        std::max(changes[at].verdict(kBackward), changes[at].verdict(kForward)) == Verdict::kCompatible;
    if (!deltas.merged.contains(at) && !(deltas.latent.contains(at) && is_harmless))
      kept.push_back(std::move(changes[at]));
  }
  return kept;
}

Judged judge(const SchemaPair& pair, const std::vector<QName>& roots) {
  Judged judged{find_deltas({&pair.schema(kOld), &pair.schema(kNew)}, roots)};
  Pair<Ledger> ledgers{Ledger(judged.deltas, kBackward), Ledger(judged.deltas, kForward)};
  JudgedChange moved = namespace_change(pair);

  for_both([&](size_t side) {
    Proof proof(pair, Direction{side}, roots);
    Blame blame(proof, judged.deltas, Direction{side}, ledgers.at(side));
    blame.run();
    if (side == kBackward) judged.by_constraint = std::move(blame.by_constraint);
    if (pair.has_moved()) moved.judgements.at(side) = proof.show_namespace();
  });

  for (const Change& each : judged.deltas.changes) judged.changes.push_back({each});
  for (const Direction direction : kDirections) take_judgements(ledgers.at(direction), direction, judged);
  if (pair.has_moved()) judged.changes.push_back(std::move(moved));

  for (JudgedChange& change : judged.changes) {
    if (change.around.file.empty()) change.around = {pair.schema(kNew).file(), 1};
  }
  return judged;
}

}  // namespace xsdlift
