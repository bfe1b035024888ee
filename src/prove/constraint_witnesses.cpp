// Each way to break a constraint needs at most two selected elements. These are tried, at the obstacle first:
//
//   - one element that lacks a field, has one twice, or has one that is not simple or finds no key;
//   - two elements whose fields are equal under the target, such as "1" and "01" where a token became an int;
//   - a reference, and the key that it has under the source.
#include "prove/constraint_witnesses.h"

#include <algorithm>

#include "prove/attempts.h"
#include "prove/field_texts.h"
#include "prove/selector_walk.h"
#include "sample/repair.h"

namespace xsdlift {
namespace {

constexpr size_t kWaysToTargets = 3;
constexpr size_t kMostTargets = 24;
constexpr size_t kMostChoices = 4;
constexpr size_t kMostEntries = 10;

// A selected element with one node for each field.
struct Entry {
  Position target;
  std::vector<const FieldNode*> nodes;
};

Wish wish_for(const FieldNode& node, const FieldText& text) {
  return Wish::for_value(node.position, node.attribute,
                         text.text ? std::optional(Value{*text.text, node.own.type}) : std::nullopt);
}

const Edge* typing_at(const FieldNode& node, const Position& target) {
  const Position* position = &node.position;
  for (size_t steps = position->depth() - target.depth(); steps > 0; --steps) position = position->parent;
  return position->typing;
}

class ConstraintRefuter {
 public:
  ConstraintRefuter(ProofContext& context, Witnesses& witnesses, const Node& documents, const Obligation& obligation,
                    const Node& obstacle, const Position& scope)
      : context_(context),
        documents_(documents),
        obligation_(obligation),
        constraint_(*obligation.constraint),
        obstacle_(obstacle),
        scope_(scope),
        is_usual_only_(!obligation.unusual && !scope.unusual),
        attempts_(
            witnesses, [&](const ItemFault& each) { return each.constraint == obligation.constraint; },
            is_usual_only_) {}

  Judgement run() {
    const std::vector<Position> targets = targets_of({own_namesake()}, {&constraint_});
    const std::vector<Entry> entries = entries_of(targets, constraint_);
    if (constraint_.kind == Constraint::Kind::kKeyref) {
      for (const Entry& each : entries) try_alone(each);
      try_own_keys(entries);
    } else {
      if (constraint_.kind == Constraint::Kind::kKey) try_without_fields(targets);
      try_duplicates(entries);
      for (const Entry& each : entries) try_alone(each);
    }

    for (const Position& each : targets) try_fields_of(each);
    attempts_.try_samples(context_.generator, scope_, names_in(constraint_));
    return attempts_.result();
  }

 private:
  bool is_obstacle(const FieldNode& node) const {
    if (!obligation_.holder_of_field) return node.position.element == &obstacle_;
    return &node.type_node() == obligation_.holder_of_field && node.attribute == obligation_.subject;
  }

  bool holds_obstacle(const Entry& entry) const {
    return entry.target.element == &obstacle_ ||
           std::ranges::any_of(entry.nodes, [&](const FieldNode* each) { return is_obstacle(*each); });
  }

  const Constraint* own_namesake() const {
    const std::vector<const Constraint*>& own = scope_.element->own->constraints;
    const auto found = std::ranges::find(own, constraint_.name, &Constraint::name);
    return found == own.end() ? nullptr : *found;
  }

  // The elements that `target` selects if it has a constraint, and first the ones that `source` does not select.
  std::vector<Position> targets_of(SelectorWalk::Selector own, SelectorWalk::Selector other) {
    const SelectorWalk& walk =
        selections_.emplace_back(context_, documents_, scope_, own, other, is_usual_only_, kWaysToTargets);
    std::vector<Position> targets;
    for (const bool is_own : {false, true}) {
      for (const SelectorWalk::Target& each : walk.targets()) {
        if (each.is_own == is_own && (each.is_other || !other.constraint)) targets.push_back(each.position);
      }
    }

    std::stable_partition(targets.begin(), targets.end(),
                          [&](const Position& each) { return each.element == &obstacle_; });
    targets.resize(std::min(targets.size(), kMostTargets));
    return targets;
  }

  std::vector<const FieldNode*> nodes_of(const Position& target, const NodePaths& paths) {
    std::vector<const FieldNode*> nodes;
    for (const FieldNode& each : fields_.emplace_back(find_field(context_, target, paths, is_usual_only_, 2)).nodes)
      nodes.push_back(&each);
    std::stable_partition(nodes.begin(), nodes.end(), [&](const FieldNode* each) { return is_obstacle(*each); });
    return nodes;
  }

  // For some nodes of each field, a key sequence whose other fields fit the type that this node gives the element.
  void add_entries(const Position& target, const Constraint& constraint, std::vector<Entry>& entries) {
    std::vector<std::vector<const FieldNode*>> choices;
    for (const NodePaths& paths : constraint.fields) choices.push_back(nodes_of(target, paths));

    std::set<std::vector<const FieldNode*>> seen;
    for (size_t field = 0; field < choices.size(); ++field) {
      for (const FieldNode* chosen : std::span(choices[field]).first(std::min(choices[field].size(), kMostChoices))) {
        Entry entry{target};
        for (const std::vector<const FieldNode*>& nodes : choices) {
          const auto fits = std::ranges::find_if(
              nodes, [&](const FieldNode* each) { return typing_at(*each, target) == typing_at(*chosen, target); });
          if (fits != nodes.end()) entry.nodes.push_back(&nodes == &choices[field] ? chosen : *fits);
        }
        if (entry.nodes.size() == choices.size() && seen.insert(entry.nodes).second)
          entries.push_back(std::move(entry));
      }
    }
  }

  std::vector<Entry> entries_of(const std::vector<Position>& targets, const Constraint& constraint) {
    std::vector<Entry> entries;
    for (const Position& each : targets) add_entries(each, constraint, entries);
    std::stable_partition(entries.begin(), entries.end(), [&](const Entry& each) { return holds_obstacle(each); });
    entries.resize(std::min(entries.size(), kMostEntries));
    return entries;
  }

  void try_without_fields(const std::vector<Position>& targets) {
    for (const Position& target : targets) {
      attempts_.try_together({{target}});
      if (can_be_nil(*target.element->own)) attempts_.try_together({{target, make_nil}});

      for (const Edge& choice : target.element->edges) {
        for (const Edge& typing : std::span(choice.to->edges).first(std::min(choice.to->edges.size(), kMostChoices))) {
          Position typed = target;
          typed.typing = &typing;
          if (!typed.unusual) typed.unusual = typing.unusual;
          attempts_.try_together({{typed}});
        }
      }
    }
  }

  void try_alone(const Entry& entry) {
    for (size_t choice = 0; choice < kMostChoices && !attempts_.are_over(); ++choice) {
      std::vector<Wish> wishes;
      for (const FieldNode* node : entry.nodes) {
        const std::vector<FieldText> texts = texts_for_field(context_.values, *node, *node);
        wishes.push_back(texts.empty() ? Wish{node->position}
                                       : wish_for(*node, texts[std::min(choice, texts.size() - 1)]));
      }
      attempts_.try_together(wishes);
    }
  }

  // Each node alone, and beside each other.
  void try_fields_of(const Position& target) {
    for (const NodePaths& paths : constraint_.fields) {
      if (attempts_.are_over()) return;
      std::vector<const FieldNode*> nodes = nodes_of(target, paths);
      nodes.resize(std::min(nodes.size(), kMostChoices));

      const auto written = [&](const FieldNode& node) {
        const std::vector<FieldText> texts = texts_for_field(context_.values, node, node);
        return texts.empty() || node.attribute.empty() ? Wish{node.position} : wish_for(node, texts[0]);
      };
      for (const FieldNode* first : nodes) {
        attempts_.try_together({written(*first)});
        for (const FieldNode* second : nodes) {
          if (first < second) attempts_.try_together({written(*first), written(*second)});
          attempts_.try_apart({written(*first)}, {written(*second)}, second->position, target.depth() + 1);
        }
      }
    }
  }

  // First the plainest pair of texts in every field, then each distinguishing pair in its field.
  void try_pair(const Entry& first, const Entry& second, const std::vector<std::vector<TextPair>>& pairs) {
    if (std::ranges::any_of(pairs, [](const auto& each) { return each.empty(); })) return;

    for (size_t varied = 0; varied < pairs.size(); ++varied) {
      for (size_t choice = varied == 0 ? 0 : 1; choice < pairs[varied].size(); ++choice) {
        Pair<std::vector<Wish>> wishes;
        for (size_t field = 0; field < pairs.size(); ++field) {
          const TextPair& texts = pairs[field][field == varied ? choice : 0];
          wishes[0].push_back(wish_for(*first.nodes[field], texts.first));
          wishes[1].push_back(wish_for(*second.nodes[field], texts.second));
        }

        attempts_.try_apart(wishes[0], wishes[1], second.target, scope_.depth() + 1);
        // One may lie inside the other.
        std::ranges::copy(wishes[1], std::back_inserter(wishes[0]));
        if (&first != &second) attempts_.try_together(wishes[0]);
      }
    }
  }

  using PairFinder = std::vector<TextPair> (*)(Values&, const FieldNode&, const FieldNode&);

  void try_pair(const Entry& first, const Entry& second, PairFinder find_pairs) {
    if (attempts_.are_over() || first.nodes.size() != second.nodes.size()) return;
    std::vector<std::vector<TextPair>> pairs;
    for (size_t field = 0; field < first.nodes.size(); ++field)
      pairs.push_back(find_pairs(context_.values, *first.nodes[field], *second.nodes[field]));
    try_pair(first, second, pairs);
  }

  void try_duplicates(const std::vector<Entry>& entries) {
    for (size_t first = 0; first < entries.size(); ++first) {
      for (size_t second = first; second < entries.size(); ++second)
        try_pair(entries[first], entries[second], duplicate_texts);
    }
  }

  void try_own_keys(const std::vector<Entry>& references) {
    for (const Constraint* own : scope_.element->own->constraints) {
      const bool is_related = own->name == constraint_.name || same_paths(own->selector, constraint_.selector) ||
                              scope_.element->own->constraints.size() < kMostEntries;
      if (attempts_.are_over() || !own->refers_to || !is_related) continue;

      const std::vector<Entry> keys =
          entries_of(targets_of({own->refers_to, SelectorWalk::Start::kAtEachHolder}, {}), *own->refers_to);
      for (const Entry& key : keys) {
        for (const Entry& reference : references) try_pair(reference, key, matching_texts);
      }
    }
  }

  ProofContext& context_;
  const Node& documents_;
  const Obligation& obligation_;
  const Constraint& constraint_;
  const Node& obstacle_;
  const Position& scope_;
  bool is_usual_only_;
  Attempts attempts_;

  // They hold the positions.
  std::deque<SelectorWalk> selections_;
  std::deque<FieldFindings> fields_;
};

}  // namespace

Judgement refute_constraint(ProofContext& context, Witnesses& witnesses, const Node& documents,
                            const Obligation& obligation, const Node& obstacle, const Position& scope) {
  return ConstraintRefuter(context, witnesses, documents, obligation, obstacle, scope).run();
}

}  // namespace xsdlift
