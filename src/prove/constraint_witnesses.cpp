// Each way to break a constraint needs at most two selected elements. These are tried, at the obstacle first:
//
//   - one element that lacks a field, has one twice, or has one that is not simple or finds no key;
//   - two elements whose fields are equal under the target, such as "1" and "01" where a token became an int;
//   - a reference, and the key that it has under the source.
#include "prove/constraint_witnesses.h"

#include <algorithm>

#include "prove/field_texts.h"
#include "prove/selector_walk.h"
#include "prove/witness_attempts.h"
#include "sample/repair.h"

namespace xsdlift::prove {
namespace {

constexpr size_t kPathsToSelected = 3;
constexpr size_t kMostSelected = 24;
constexpr size_t kMostChoices = 4;
constexpr size_t kMostEntries = 10;

// A selected element with one node for each field.
struct KeySequence {
  Position selected;
  std::vector<const FieldNode*> nodes;
};

WitnessGoal goal_for(const FieldNode& node, const FieldText& text) {
  return WitnessGoal::for_value(node.position, node.attribute,
                                text.text ? std::optional(SimpleValue{*text.text, node.source.type}) : std::nullopt);
}

const Edge* typing_at(const FieldNode& node, const Position& selected) {
  const Position* position = &node.position;
  for (size_t steps = position->depth() - selected.depth(); steps > 0; --steps) position = position->parent;
  return position->typing;
}

class ConstraintWitnessSearch {
 public:
  ConstraintWitnessSearch(ProofContext& context, WitnessBuilder& witnesses, const Node& documents,
                          const Obligation& obligation, const Node& obstacle, const Position& scope)
      : context_(context),
        documents_(documents),
        obligation_(obligation),
        constraint_(*obligation.constraint),
        obstacle_(obstacle),
        scope_(scope),
        is_usual_only_(!obligation.risk && !scope.risk),
        attempts_(
            witnesses, [&](const validate::ElementFault& each) { return each.constraint == obligation.constraint; },
            is_usual_only_) {}

  Judgement run() {
    const std::vector<Position> selected_elements = selected_by({source_namesake()}, {&constraint_});
    const std::vector<KeySequence> entries = entries_of(selected_elements, constraint_);
    if (constraint_.kind == IdentityConstraint::Kind::kKeyref) {
      for (const KeySequence& each : entries) try_alone(each);
      try_source_keys(entries);
    } else {
      if (constraint_.kind == IdentityConstraint::Kind::kKey) try_without_fields(selected_elements);
      try_duplicates(entries);
      for (const KeySequence& each : entries) try_alone(each);
    }

    for (const Position& each : selected_elements) try_fields_of(each);
    attempts_.try_samples(context_.generator, scope_, sample::names_in(constraint_));
    return attempts_.result();
  }

 private:
  bool is_obstacle(const FieldNode& node) const {
    if (!obligation_.holder_of_field) return node.position.element == &obstacle_;
    return &node.type_node() == obligation_.holder_of_field && node.attribute == obligation_.subject;
  }

  bool holds_obstacle(const KeySequence& entry) const {
    return entry.selected.element == &obstacle_ ||
           std::ranges::any_of(entry.nodes, [&](const FieldNode* each) { return is_obstacle(*each); });
  }

  const IdentityConstraint* source_namesake() const {
    const std::vector<const IdentityConstraint*>& source = scope_.element->source->constraints;
    const auto found = std::ranges::find(source, constraint_.name, &IdentityConstraint::name);
    return found == source.end() ? nullptr : *found;
  }

  // The elements that `target` selects if it has a constraint, and first the ones that `source` does not select.
  std::vector<Position> selected_by(SelectorWalk::Selector source, SelectorWalk::Selector target) {
    const SelectorWalk& walk =
        selections_.emplace_back(context_, documents_, scope_, source, target, is_usual_only_, kPathsToSelected);
    std::vector<Position> selected_elements;
    for (const bool is_source : {false, true}) {
      for (const SelectorWalk::SelectedElement& each : walk.selected_elements()) {
        if (each.is_source == is_source && (each.is_target || !target.constraint))
          selected_elements.push_back(each.position);
      }
    }

    std::stable_partition(selected_elements.begin(), selected_elements.end(),
                          [&](const Position& each) { return each.element == &obstacle_; });
    selected_elements.resize(std::min(selected_elements.size(), kMostSelected));
    return selected_elements;
  }

  std::vector<const FieldNode*> nodes_of(const Position& selected, const schema::NodePaths& paths) {
    std::vector<const FieldNode*> nodes;
    for (const FieldNode& each : fields_.emplace_back(find_field(context_, selected, paths, is_usual_only_, 2)).nodes)
      nodes.push_back(&each);
    std::stable_partition(nodes.begin(), nodes.end(), [&](const FieldNode* each) { return is_obstacle(*each); });
    return nodes;
  }

  // For some nodes of each field, a key sequence whose other fields fit the type that this node gives the element.
  void add_entries(const Position& selected, const IdentityConstraint& constraint, std::vector<KeySequence>& entries) {
    std::vector<std::vector<const FieldNode*>> choices;
    for (const schema::NodePaths& paths : constraint.fields) choices.push_back(nodes_of(selected, paths));

    std::set<std::vector<const FieldNode*>> seen;
    for (size_t field = 0; field < choices.size(); ++field) {
      for (const FieldNode* chosen : std::span(choices[field]).first(std::min(choices[field].size(), kMostChoices))) {
        KeySequence entry{selected};
        for (const std::vector<const FieldNode*>& nodes : choices) {
          const auto fits = std::ranges::find_if(
              nodes, [&](const FieldNode* each) { return typing_at(*each, selected) == typing_at(*chosen, selected); });
          if (fits != nodes.end()) entry.nodes.push_back(&nodes == &choices[field] ? chosen : *fits);
        }
        if (entry.nodes.size() == choices.size() && seen.insert(entry.nodes).second)
          entries.push_back(std::move(entry));
      }
    }
  }

  std::vector<KeySequence> entries_of(const std::vector<Position>& selected_elements,
                                      const IdentityConstraint& constraint) {
    std::vector<KeySequence> entries;
    for (const Position& each : selected_elements) add_entries(each, constraint, entries);
    std::stable_partition(entries.begin(), entries.end(),
                          [&](const KeySequence& each) { return holds_obstacle(each); });
    entries.resize(std::min(entries.size(), kMostEntries));
    return entries;
  }

  void try_without_fields(const std::vector<Position>& selected_elements) {
    for (const Position& selected : selected_elements) {
      attempts_.try_together({{selected}});
      if (can_be_nil(*selected.element->source)) attempts_.try_together({{selected, sample::make_nil}});

      for (const Edge& choice : selected.element->edges) {
        for (const Edge& typing : std::span(choice.to->edges).first(std::min(choice.to->edges.size(), kMostChoices))) {
          Position typed = selected;
          typed.typing = &typing;
          if (!typed.risk) typed.risk = typing.risk;
          attempts_.try_together({{typed}});
        }
      }
    }
  }

  void try_alone(const KeySequence& entry) {
    for (size_t choice = 0; choice < kMostChoices && !attempts_.are_over(); ++choice) {
      std::vector<WitnessGoal> goals;
      for (const FieldNode* node : entry.nodes) {
        const std::vector<FieldText> texts = texts_for_field(context_.values, *node, *node);
        goals.push_back(texts.empty() ? WitnessGoal{node->position}
                                      : goal_for(*node, texts[std::min(choice, texts.size() - 1)]));
      }
      attempts_.try_together(goals);
    }
  }

  // Each node alone, and beside each other.
  void try_fields_of(const Position& selected) {
    for (const schema::NodePaths& paths : constraint_.fields) {
      if (attempts_.are_over()) return;
      std::vector<const FieldNode*> nodes = nodes_of(selected, paths);
      nodes.resize(std::min(nodes.size(), kMostChoices));

      const auto written = [&](const FieldNode& node) {
        const std::vector<FieldText> texts = texts_for_field(context_.values, node, node);
        return texts.empty() || node.attribute.empty() ? WitnessGoal{node.position} : goal_for(node, texts[0]);
      };
      for (const FieldNode* first : nodes) {
        attempts_.try_together({written(*first)});
        for (const FieldNode* second : nodes) {
          if (first < second) attempts_.try_together({written(*first), written(*second)});
          attempts_.try_apart({written(*first)}, {written(*second)}, second->position, selected.depth() + 1);
        }
      }
    }
  }

  // First the plainest pair of texts in every field, then each distinguishing pair in its field.
  void try_pair(const KeySequence& first, const KeySequence& second, const std::vector<std::vector<TextPair>>& pairs) {
    if (std::ranges::any_of(pairs, [](const auto& each) { return each.empty(); })) return;

    for (size_t varied = 0; varied < pairs.size(); ++varied) {
      for (size_t choice = varied == 0 ? 0 : 1; choice < pairs[varied].size(); ++choice) {
        Pair<std::vector<WitnessGoal>> goals;
        for (size_t field = 0; field < pairs.size(); ++field) {
          const TextPair& texts = pairs[field][field == varied ? choice : 0];
          goals[0].push_back(goal_for(*first.nodes[field], texts.first));
          goals[1].push_back(goal_for(*second.nodes[field], texts.second));
        }

        attempts_.try_apart(goals[0], goals[1], second.selected, scope_.depth() + 1);
        // One may lie inside the other.
        std::ranges::copy(goals[1], std::back_inserter(goals[0]));
        if (&first != &second) attempts_.try_together(goals[0]);
      }
    }
  }

  using PairFinder = std::vector<TextPair> (*)(datatypes::SimpleTypes&, const FieldNode&, const FieldNode&);

  void try_pair(const KeySequence& first, const KeySequence& second, PairFinder find_pairs) {
    if (attempts_.are_over() || first.nodes.size() != second.nodes.size()) return;
    std::vector<std::vector<TextPair>> pairs;
    for (size_t field = 0; field < first.nodes.size(); ++field)
      pairs.push_back(find_pairs(context_.values, *first.nodes[field], *second.nodes[field]));
    try_pair(first, second, pairs);
  }

  void try_duplicates(const std::vector<KeySequence>& entries) {
    for (size_t first = 0; first < entries.size(); ++first) {
      for (size_t second = first; second < entries.size(); ++second)
        try_pair(entries[first], entries[second], duplicate_texts);
    }
  }

  void try_source_keys(const std::vector<KeySequence>& references) {
    for (const IdentityConstraint* source : scope_.element->source->constraints) {
      const bool is_related = source->name == constraint_.name ||
                              schema::same_paths(source->selector, constraint_.selector) ||
                              scope_.element->source->constraints.size() < kMostEntries;
      if (attempts_.are_over() || !source->refers_to || !is_related) continue;

      const std::vector<KeySequence> keys =
          entries_of(selected_by({source->refers_to, SelectorWalk::Start::kAtEachHolder}, {}), *source->refers_to);
      for (const KeySequence& key : keys) {
        for (const KeySequence& reference : references) try_pair(reference, key, matching_texts);
      }
    }
  }

  ProofContext& context_;
  const Node& documents_;
  const Obligation& obligation_;
  const IdentityConstraint& constraint_;
  const Node& obstacle_;
  const Position& scope_;
  bool is_usual_only_;
  WitnessAttempts attempts_;

  // They hold the positions.
  std::deque<SelectorWalk> selections_;
  std::deque<FieldFindings> fields_;
};

}  // namespace

Judgement refute_constraint(ProofContext& context, WitnessBuilder& witnesses, const Node& documents,
                            const Obligation& obligation, const Node& obstacle, const Position& scope) {
  return ConstraintWitnessSearch(context, witnesses, documents, obligation, obstacle, scope).run();
}

}  // namespace xsdlift::prove
