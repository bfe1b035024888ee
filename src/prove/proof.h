// Is every document that one schema accepts valid under another? The proof knows nothing of changes or versions.
#pragma once

#include "prove/graph_builder.h"
#include "prove/reach.h"
#include "prove/witness.h"

namespace xsdlift {

// Not for sharing between threads.
class Proof {
 public:
  // Lists the obligations, and meets those that it can. Without `roots`, every global element is one.
  Proof(const SchemaPair& pair, Direction direction, const std::vector<QName>& roots);
  Proof(const Proof&) = delete;

  const std::deque<Node>& nodes() const { return nodes_; }
  const Node& documents() const { return nodes_.front(); }

  struct Outcome {
    Judgement judgement;
    Position position;  // Of the obligation that decides it.
  };
  // The verdict of the pair, if it is worse than `known`. Otherwise its judgement is empty.
  Outcome outcome(Verdict known = Verdict::kCompatible);

  // Looks for a document that breaks a failed obligation of the node, which `position` leads to. It is never
  // compatible: an obligation that is not refuted stays open, and is unknown.
  Judgement refute(const Node& node, const Obligation& obligation, const Position& position);

  // For other counterexamples than the first. `unusual` is the obligation's.
  Judgement show(const Wish& wish, std::optional<Risk> unusual);
  Judgement show_texts(const Position& position, const Obligation& obligation, const ValueGap& gap);
  Judgement show_children(const Position& position, const Finding& finding, ChildSequences::Extent extent);
  // A document that breaks because the target namespace differs.
  Judgement show_namespace();

  ProofContext& context() { return context_; }
  ValueRules& value_rules() { return value_rules_; }

 private:
  Judgement refute_nil(const Node& node, const Position& position);
  Judgement refute_type_name(const Obligation& obligation, const Position& position);
  Judgement refute_children(const Node& node, const Position& position);
  std::vector<std::string> texts_to_show(const ValuePair& pair, const ValueGap& gap);
  Judgement show_from_inner_root(const Wish& wish);
  std::string explain_ambiguity(const Position& position) const;

  ProofContext context_;
  ValueRules value_rules_{context_};
  GraphBuilder builder_{context_, value_rules_};
  std::deque<Node>& nodes_;
  Reach everything_;
  Witnesses witnesses_;
};

// The worst that a failed obligation can give at that position.
Verdict worst_verdict(const Obligation& obligation, const Position& position);

}  // namespace xsdlift
