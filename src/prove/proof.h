// Is every document that one schema accepts valid under another? The proof knows nothing of changes or versions.
#pragma once

#include "prove/graph_builder.h"
#include "prove/graph_walk.h"
#include "prove/witness.h"

namespace xsdlift::prove {

// Not for sharing between threads.
class Proof {
 public:
  // Lists the obligations, and meets those that it can. Without `roots`, every global element is one.
  Proof(const SchemaPair& pair, Direction direction, const std::vector<QName>& roots);
  Proof(const Proof&) = delete;

  const std::deque<Node>& nodes() const { return nodes_; }
  const Node& documents() const { return nodes_.front(); }

  struct PairVerdict {
    Judgement judgement;
    Position position;  // Of the obligation that decides it.
  };
  // The verdict of the pair, if it is worse than `known`. Otherwise its judgement is empty.
  PairVerdict pair_verdict(Verdict known = Verdict::kCompatible);

  // Looks for a document that breaks a failed obligation of the node, which `position` leads to. It is never
  // compatible: an obligation that is not refuted stays open, and is unknown.
  Judgement refute(const Node& node, const Obligation& obligation, const Position& position);

  // For other counterexamples than the first. `risk` is the obligation's.
  Judgement build_witness(const WitnessGoal& goal, std::optional<Risk> risk);
  Judgement witness_for_texts(const Position& position, const Obligation& obligation,
                              const datatypes::RefusedTexts& gap);
  Judgement witness_for_children(const Position& position, const language::SearchResult& finding,
                                 ChildSequences::Extent extent);
  // Where the source has tests, a counterexample may not meet them. If `judgement` has no witness, the case that does
  // meet them is tried.
  Judgement or_with_case(Judgement judgement, const Obligation& obligation, const Position& position);
  // A document that breaks because the target namespace differs.
  Judgement witness_for_namespace();

  ProofContext& context() { return context_; }
  ValueRules& value_rules() { return value_rules_; }

 private:
  Judgement refute_by_kind(const Node& node, const Obligation& obligation, const Position& position);
  Judgement refute_nil(const Node& node, const Position& position);
  Judgement refute_type_name(const Obligation& obligation, const Position& position);
  Judgement refute_children(const Node& node, const Position& position);
  std::vector<std::string> witness_texts(const ValuePair& pair, const datatypes::RefusedTexts& gap);
  Judgement witness_from_inner_root(const WitnessGoal& goal);
  std::string explain_ambiguity(const Position& position) const;

  ProofContext context_;
  ValueRules value_rules_{context_};
  GraphBuilder builder_{context_, value_rules_};
  std::deque<Node>& nodes_;
  GraphWalk everything_;
  WitnessBuilder witnesses_;
};

// The worst that a failed obligation can give at that position.
Verdict worst_verdict(const Obligation& obligation, const Position& position);

}  // namespace xsdlift::prove
