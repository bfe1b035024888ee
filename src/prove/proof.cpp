// Every obligation starts open. The rules in this folder meet those that they can, as the graph is built. An obligation
// that is left is refuted by a document, or stays open.
//
//   none left                                         compatible
//   left for unusual documents only, or a default     risky
//   open                                              unknown
//   refuted                                           breaking
//
// Documents are built only when they are asked for, because one edit to a base type can leave thousands of obligations.
#include "prove/proof.h"

#include <fmt/format.h>

#include <algorithm>

#include "datatypes/disputed_spellings.h"
#include "datatypes/neighbours.h"
#include "language/ambiguity.h"
#include "prove/assertion_witnesses.h"
#include "prove/constraint_witnesses.h"
#include "prove/constraints.h"
#include "prove/id_witnesses.h"
#include "prove/ids.h"
#include "prove/uninterpreted.h"
#include "schema/roots.h"

namespace xsdlift::prove {
namespace {

using Extent = ChildSequences::Extent;

constexpr size_t kMostAttemptsToDecide = 50;

const char* reason_for(Risk risk) {
  switch (risk) {
    case Risk::kNeedlessXsiType:
      return "only a document that names a type in xsi:type without need breaks";
    case Risk::kNameUnderLaxWildcard:
      return "only a document that carries this name under a lax wildcard breaks";
    case Risk::kUndeclaredUnderStrictWildcard:
      return "only a document that carries a name under a strict wildcard which this schema does not declare breaks";
    case Risk::kDefaultedIdref:
      return "only a document that leaves an IDREF to its default breaks";
    case Risk::kUnusualField:
      return "only a document that needlessly uses xsi:type or a lax wildcard among its keys or IDs breaks";
    case Risk::kOnlyInLibrary:
      return "no element has this, so only schemas or documents that name it break";
    case Risk::kUntypedKeyref:
      return "validators differ: for the JDK, a keyref finds no key for an attribute that has no declaration";
    case Risk::kDisputedValue:
      break;
  }
  return "validators differ";
}

Judgement as_risk_if(std::optional<Risk> risk, Judgement judgement) {
  if (!risk) return judgement;
  judgement.verdict = Verdict::kRisky;
  judgement.reason = reason_for(*risk);
  return judgement;
}

void set_nil(ElementItem& item, const char* value) {
  std::erase_if(item.attributes, [](const auto& each) { return each.first == language::xsi("nil"); });
  item.attributes.emplace_back(language::xsi("nil"), SimpleValue{value});
}

void empty_as_nil(ElementItem& item) {
  sample::make_nil(item);
  set_nil(item, "true");
}

}  // namespace

Verdict worst_verdict(const Obligation& obligation, const Position& position) {
  if (obligation.kind == Obligation::Kind::kInterpreted) return Verdict::kUnknown;
  const bool is_mild = obligation.kind == Obligation::Kind::kDefault || obligation.risk || position.risk;
  return is_mild ? Verdict::kRisky : Verdict::kBreaking;
}

Proof::Proof(const SchemaPair& pair, Direction direction, const std::vector<QName>& roots)
    : context_(pair.schema(direction), pair.schema(1 - direction)),
      nodes_(builder_.build(roots)),
      everything_(context_, nodes_.front(), {}, 0, {}),
      witnesses_(context_, pair, direction) {
  add_ids(context_, nodes_);
  add_constraints(context_, nodes_, everything_);
  add_uninterpreted(context_, nodes_);
}

Proof::PairVerdict Proof::pair_verdict(Verdict known) {
  PairVerdict worst;
  size_t attempts = 0;
  for (const GraphWalk::Visit& visit : everything_.visits()) {
    for (const Obligation& each : visit.node->failed) {
      if (worst_verdict(each, visit.position) <= std::max(known, worst.judgement.verdict)) continue;
      // Once the verdict is unknown, only a witness could make it worse.
      if (std::max(known, worst.judgement.verdict) == Verdict::kUnknown && ++attempts > kMostAttemptsToDecide)
        return worst;

      Judgement found = refute(*visit.node, each, visit.position);
      if (found.verdict > worst.judgement.verdict) worst = {std::move(found), visit.position};
    }
  }
  return worst;
}

Judgement Proof::refute(const Node& node, const Obligation& obligation, const Position& position) {
  return or_with_case(refute_by_kind(node, obligation, position), obligation, position);
}

Judgement Proof::or_with_case(Judgement judgement, const Obligation& obligation, const Position& position) {
  const bool has_own_search =
      obligation.kind == Obligation::Kind::kAssertion || obligation.kind == Obligation::Kind::kDefault;
  if (judgement.witness.empty() && obligation.example && !has_own_search)
    judgement.raise_to(build_witness(witnesses_.goal_for_case(position, obligation.example), obligation.risk));
  return judgement;
}

Judgement Proof::refute_by_kind(const Node& node, const Obligation& obligation, const Position& position) {
  using enum Obligation::Kind;
  const std::optional<Risk> risk = position.risk ? position.risk : obligation.risk;

  switch (obligation.kind) {
    case kInterpreted:
      return {Verdict::kUnknown, obligation.reason};
    case kDefault:
      return {Verdict::kRisky, obligation.reason};
    case kDeclared:
    case kConcrete:
      return build_witness({.position = position, .type = obligation.type}, risk);
    case kNil:
      return refute_nil(node, position);
    case kGroupName:
    case kTypeName:
      return refute_type_name(obligation, position);
    case kRequired:
      return build_witness(WitnessGoal::for_value(position, obligation.subject, std::nullopt), risk);
    case kAllowed: {
      const ValuePair::Side& source = obligation.value.source;
      const SimpleValue value = context_.generator.plain_value(
          *source.type, source.value_constraint ? std::optional(*source.value_constraint) : std::nullopt);
      return build_witness(WitnessGoal::for_value(position, obligation.subject, value), risk);
    }
    case kValue:
      return witness_for_texts(position, obligation, value_rules_.refused_texts(obligation.value));
    case kChildren:
      return refute_children(node, position);
    case kAssertion:
      return as_risk_if(risk, refute_assertion(context_, witnesses_, obligation, position));
    case kInherited:
      return as_risk_if(risk, refute_inherited(context_, witnesses_, obligation, position));
    case kUniqueId:
    case kReference:
    case kReferredId:
      return as_risk_if(risk, refute_id(context_, witnesses_, obligation, position));
    case kConstraint:
      break;
  }

  // An obstacle has a position of its own, which need not lie inside the scope.
  const auto is_scope = [&](const GraphWalk::Visit& each) { return each.node == obligation.scope; };
  const Position& scope =
      &node == obligation.scope ? position : std::ranges::find_if(everything_.visits(), is_scope)->position;
  return as_risk_if(risk ? risk : scope.risk,
                    refute_constraint(context_, witnesses_, documents(), obligation, node, scope));
}

Judgement Proof::refute_nil(const Node& node, const Position& position) {
  if (can_be_nil(*node.source)) return build_witness({position, empty_as_nil}, {});
  if (!schema::is_undeclared(*node.source))
    return build_witness({position, [](ElementItem& item) { set_nil(item, "false"); }}, {});

  // Without a declaration, xsi:nil says nothing about the content.
  const auto with_text = [](ElementItem& item) {
    set_nil(item, "true");
    item.content = {"text"};
  };
  return build_witness({position, with_text}, {});
}

Judgement Proof::refute_type_name(const Obligation& obligation, const Position& position) {
  if (!position.element) return as_risk_if(obligation.risk, {});

  const auto name_it = [&](ElementItem& item) {
    if (!item.attribute(language::xsi("type")))
      item.attributes.insert(item.attributes.begin(), {language::xsi("type"), {obligation.subject.expanded()}});
  };
  return build_witness({position, name_it, obligation.type}, obligation.risk);
}

Judgement Proof::refute_children(const Node& node, const Position& position) {
  ChildSequences& sequences = context_.children_of(node);
  const language::SearchResult usual = sequences.refused_children(Extent::kUsual);
  return usual.none() ? witness_for_children(position, sequences.refused_children(Extent::kAll), Extent::kAll)
                      : witness_for_children(position, usual, Extent::kUsual);
}

Judgement Proof::witness_for_children(const Position& position, const language::SearchResult& finding, Extent extent) {
  ChildSequences& sequences = context_.children_of(*position.typing->to);
  std::optional<Risk> risk = position.risk;
  if (!risk && extent == Extent::kAll) risk = sequences.risk_of_wildcard();
  if (!finding.found()) return as_risk_if(risk, {Verdict::kUnknown, finding.reason});
  return build_witness({.position = position, .children = sequences.children_for(finding.word, extent)}, risk);
}

std::vector<std::string> Proof::witness_texts(const ValuePair& pair, const datatypes::RefusedTexts& gap) {
  std::vector<std::string> texts = gap.texts;
  if (texts.empty()) return texts;

  // A reference needs a key of the same value, and that may have the target's type.
  datatypes::SimpleTypes& values = context_.values;
  const Type& source = value_rules_.with_fixed_value(pair.source);
  const Type& target = value_rules_.with_fixed_value(pair.target);
  for (const std::string& text : datatypes::respellings(values.example(target).value_or(""))) {
    if (values.read_as(source, source, text) && !values.read_as(target, source, text)) texts.push_back(text);
  }

  // A text that every validator accepts is the better evidence.
  const Type& undisputed = datatypes::undisputed_part_of(values, source);
  if (&undisputed == &source) return texts;
  std::ranges::copy(datatypes::find_refused_texts(values, undisputed, target).texts, std::back_inserter(texts));
  std::stable_partition(texts.begin(), texts.end(),
                        [&](const std::string& each) { return values.accepts(undisputed, each); });
  return texts;
}

Judgement Proof::witness_for_texts(const Position& position, const Obligation& obligation,
                                   const datatypes::RefusedTexts& gap) {
  Judgement best;
  for (const std::string& text : witness_texts(obligation.value, gap)) {
    best.raise_to(build_witness(
        WitnessGoal::for_value(position, obligation.subject, SimpleValue{text, obligation.value.source.type}),
        obligation.risk));
    if (!best.witness.empty() && best.dispute.empty()) break;
  }
  if (!gap.texts.empty()) return best;
  if (!position.risk && obligation.risk == Risk::kDisputedValue) return {Verdict::kRisky, obligation.reason};
  return as_risk_if(position.risk ? position.risk : obligation.risk, {Verdict::kUnknown, gap.undecided});
}

Judgement Proof::build_witness(const WitnessGoal& goal, std::optional<Risk> risk) {
  Judgement judgement = witnesses_.build_witness({goal});
  if (judgement.witness.empty()) judgement.raise_to(witness_from_inner_root(goal));
  if (judgement.witness.empty()) judgement.reason += explain_ambiguity(goal.position);
  return as_risk_if(goal.position.risk ? goal.position.risk : risk, std::move(judgement));
}

// What lies around the element may be what cannot be built. So the document starts as far inside as a root can.
Judgement Proof::witness_from_inner_root(const WitnessGoal& goal) {
  const auto is_root = [&](const Position& position) {
    return std::ranges::any_of(documents().edges,
                               [&](const Edge& each) { return each.to == position.element && !each.risk; });
  };

  std::deque<Position> path{goal.position};
  while (path.back().parent && !is_root(path.back())) {
    Position& inner = path.back();
    inner.parent = &path.emplace_back(*inner.parent);
  }
  if (!std::exchange(path.back().parent, nullptr)) return {};

  WitnessGoal shorter = goal;
  shorter.position = path.front();
  return witnesses_.build_witness({shorter});
}

std::string Proof::explain_ambiguity(const Position& position) const {
  for (const Position* each = &position; each; each = each->parent) {
    if (!each->typing) continue;
    for (const Type* type : {each->typing->to->source_type, each->typing->to->target_type}) {
      const std::vector<language::Ambiguity> found = language::find_ambiguities(type->particle, type->version).found;
      if (found.empty()) continue;
      return fmt::format("; the content model at {} is ambiguous, which Unique Particle Attribution forbids",
                         found[0].second->source.location().text());
    }
  }
  return "";
}

Judgement Proof::witness_for_namespace() {
  if (schema::is_library(context_.source)) return as_risk_if(Risk::kOnlyInLibrary, {});

  Judgement best{Verdict::kUnknown, "no document of the schema could be made to show it"};
  for (const GraphWalk::Visit& visit : everything_.visits()) {
    const bool is_root = visit.node->kind == Node::Kind::kElement && !visit.position.parent && !visit.position.risk;
    if (is_root && schema::is_in_main_namespace(context_.source, *visit.node->source))
      best.raise_to(witnesses_.witness_for_namespace(visit.position));
    if (!best.witness.empty()) break;
  }
  return best;
}

}  // namespace xsdlift::prove
