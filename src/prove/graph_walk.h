// A walk along the edges of a proof that carries a state, such as how far a selector has matched.
#pragma once

#include "prove/context.h"

namespace xsdlift::prove {

// Visits each node once for each state in which it can be reached: by the best rank, and then by the shortest path.
class GraphWalk {
 public:
  using State = uint64_t;
  static constexpr size_t kNotEntered = SIZE_MAX;

  struct Visit {
    const Node* node;
    State state;
    Position position;
    std::vector<std::pair<const Edge*, size_t>> next;  // With the index of the visit.
  };

  struct Options {
    // The state after an edge that leads to the position; none to leave the edge out. Without it, the state stays.
    std::function<std::optional<State>(const Visit& from, const Edge& edge, const Position& to)> step;
    // Called as each visit is made.
    std::function<void(const Visit& visit)> arrive;
    std::vector<schema::NodePath::NameTest>
        distinguished_names;  // Names that the states tell apart, though no schema may declare them.
    bool is_usual_only = false;
    size_t paths_per_node = 1;  // To each node and state.
  };

  // The positions point into this object, and to the parents of `start`.
  GraphWalk(ProofContext& context, const Node& node, const Position& start, State state, Options plan);
  GraphWalk(const GraphWalk&) = delete;

  const std::deque<Visit>& visits() const { return visits_; }

  // For each visit, bounds on the sum of the weights in one instance of it. 2 stands for any more than 1.
  using Weight = std::function<unsigned(size_t visit)>;
  std::vector<unsigned> most(const Weight& weight) const { return sums(weight, true); }
  std::vector<unsigned> least(const Weight& weight) const { return sums(weight, false); }

 private:
  struct Waiting {
    size_t from;
    size_t link;
    const QName* name;
    State state;
  };
  struct Known {
    size_t first = kNotEntered;
    size_t count = 0;
  };
  struct KeyHash {
    size_t operator()(const std::pair<const Node*, State>& key) const noexcept {
      return std::hash<const Node*>()(key.first) + key.second * 0x9E3779B97F4A7C15;
    }
  };

  void enter(const Node& node, const Position& position, State state);
  void follow(size_t from, const Edge& edge, const QName* name);
  std::vector<const QName*> names_for(const Node& wildcard, const Edge& edge);
  std::vector<unsigned> sums(const Weight& weight, bool is_most) const;

  ProofContext& context_;
  Options plan_;
  std::deque<Visit> visits_;
  std::array<std::deque<Waiting>, 4> waiting_;  // By rank.
  std::unordered_map<std::pair<const Node*, State>, Known, KeyHash> known_;
};

}  // namespace xsdlift::prove
