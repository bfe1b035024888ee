// Builds whole documents that have given parts, and holds them against both schemas.
#pragma once

#include "prove/graph_walk.h"
#include "prove/schema_pair.h"
#include "prove/verdict.h"
#include "sample/serializer.h"
#include "validate/tree_validator.h"

namespace xsdlift::prove {

// An element that a document is to have.
struct WitnessGoal {
  Position position;
  std::function<void(ElementItem&)> finish;  // Edits the smallest valid element.
  const Type* type = nullptr;                // In place of the position's.
  std::optional<Siblings> children;
  bool is_only_for_validity = false;  // It is there only to make the document valid.

  // An empty `attribute` means the text. Without a value, the attribute is left out or the element empty.
  static WitnessGoal for_value(const Position& position, const QName& attribute, std::optional<SimpleValue> value);
};

// Not for sharing between threads.
class WitnessBuilder {
 public:
  using FaultFilter = std::function<bool(const validate::ElementFault&)>;

  WitnessBuilder(ProofContext& context, const SchemaPair& pair, Direction direction);

  // Breaking with the witness, or unknown with the reason. Goals share their ancestors where they can, but the goals of
  // `apart` get an ancestor of their own at the depth `split`. With `is_wanted_fault`, the target must find such a
  // fault.
  Judgement build_witness(const std::vector<WitnessGoal>& goals, const FaultFilter& is_wanted_fault = {},
                          const std::vector<WitnessGoal>& apart = {}, size_t split = 0);
  WitnessGoal goal_for_case(const Position& position, const std::shared_ptr<const Case>& example) const;
  // The same for a document that is complete.
  Judgement confirm(ElementItem& root, const FaultFilter& is_wanted_fault = {});
  // A document whose root is in the source's namespace, which the target does not have.
  Judgement witness_for_namespace(const Position& root);

  std::optional<ElementItem> build_document(const std::vector<WitnessGoal>& goals,
                                            const std::vector<WitnessGoal>& apart = {}, size_t split = 0);
  validate::TreeValidator& source_validator() { return source_validator_; }
  validate::TreeValidator& target_validator() { return target_validator_; }
  sample::Random& random() { return random_; }

 private:
  // An ancestor of the goal elements. For the goals /r/a/x and /r/b: r and a.
  struct Skeleton {
    Position position;
    bool is_apart = false;
    std::vector<const WitnessGoal*> goals;
    std::list<Skeleton> children;
  };

  static Skeleton* add_path(Skeleton& documents, const Position& position, size_t split);
  std::optional<ElementItem> build_from_skeleton(const std::vector<WitnessGoal>& goals,
                                                 const std::vector<WitnessGoal>& apart, size_t split);
  const std::vector<WitnessGoal>& goals_for_an_id(const Position& position);
  std::optional<ElementItem> build(const Skeleton& skeleton);
  ElementItem build_any_alternative(const Skeleton& skeleton);
  ElementItem without_children(const Position& position, const Type& type);
  void select_type(ElementItem& item, const Node& choice);
  bool add_children(ElementItem& parent, const Siblings& siblings, const std::list<Skeleton>& skeletons);

  Judgement serialize(const ElementItem& root, const std::string& reason, bool as_moved);
  void ask_second_opinion(const ElementItem& root, bool as_moved, Judgement& judgement);

  ProofContext& context_;
  const SchemaPair& pair_;
  Direction direction_;
  validate::TreeValidator source_validator_;
  validate::TreeValidator target_validator_;
  sample::Serializer model_serializer_;
  sample::Serializer source_serializer_;
  sample::Serializer target_serializer_;
  sample::Random random_{1};
  std::map<const Node*, std::pair<std::unique_ptr<GraphWalk>, std::vector<WitnessGoal>>> ids_by_root_;
  std::map<std::pair<const Node*, const Type*>, std::shared_ptr<const Case>> selecting_cases_;
};

}  // namespace xsdlift::prove
