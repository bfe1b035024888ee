// The walk is breadth first, with one queue for each rank.
//
// A sum is found from zero upwards until nothing moves, which ends because sums stop at 2. An element has one type and
// a child one name, so alternatives give the greatest or least of their sums. A content model adds up along its
// particles.
//
// With the weight 1 on a, the model "a?, (a | b)" has the greatest sum 2 and the least 0.
#include "prove/graph_walk.h"

#include <algorithm>

namespace xsdlift::prove {
namespace {

constexpr uint64_t kMany = 2;

Position position_after(const GraphWalk::Visit& from, const Edge& edge, const QName* name) {
  Position next = from.position;
  if (from.node->kind == Node::Kind::kType)
    next = {.parent = &from.position, .entry = &edge, .rank = next.rank, .risk = next.risk};

  if (edge.to->kind == Node::Kind::kElement) {
    next.element = edge.to;
    next.name = name;
  }
  if (edge.to->kind == Node::Kind::kTypeChoice) next.choice = edge.to;
  if (edge.to->kind == Node::Kind::kType) next.typing = &edge;

  if (!next.risk) next.risk = edge.risk;
  next.rank = next.risk ? Rank::kUnusual : std::max(next.rank, edge.rank);
  return next;
}

uint64_t sum_over(const Particle& particle, const std::map<const Particle*, unsigned>& by_leaf, bool is_most) {
  const auto found = by_leaf.find(&particle);
  uint64_t one = found == by_leaf.end() ? 0 : found->second;
  for (const Particle& child : particle.children) {
    const uint64_t part = sum_over(child, by_leaf, is_most);
    if (particle.kind != Particle::Kind::kChoice || &child == particle.children.data()) {
      one += part;
    } else {
      one = is_most ? std::max(one, part) : std::min(one, part);
    }
  }
  return std::min(kMany, schema::saturating_multiply(one, is_most ? particle.occurs.max : particle.occurs.min));
}

uint64_t sum_inside(const GraphWalk::Visit& visit, const std::vector<unsigned>& sums, bool is_most) {
  const auto sum_of = [&](size_t index) { return index == GraphWalk::kNotEntered ? 0 : sums[index]; };
  if (std::ranges::none_of(visit.next, [&](const auto& link) { return sum_of(link.second) > 0; })) return 0;

  // Only a type's edges have a leaf.
  const bool is_type = visit.node->kind == Node::Kind::kType;
  std::map<const Particle*, unsigned> by_leaf;
  for (const auto& [edge, index] : visit.next) {
    unsigned& known = by_leaf.try_emplace(edge->source_leaf, sum_of(index)).first->second;
    known = is_most ? std::max(known, sum_of(index)) : std::min(known, sum_of(index));
  }
  if (!is_type) return by_leaf.begin()->second;

  if (!is_most && can_be_nil(*visit.node->source)) return 0;
  const auto& open = visit.node->source_type->particle.open_content;
  if (open && sum_over(open->wildcard, by_leaf, is_most) > 0) return kMany;
  return sum_over(visit.node->source_type->particle, by_leaf, is_most);
}

}  // namespace

GraphWalk::GraphWalk(ProofContext& context, const Node& node, const Position& start, State state, Options plan)
    : context_(context), plan_(std::move(plan)) {
  enter(node, start, state);

  for (std::deque<Waiting>& queue : waiting_) {
    for (; !queue.empty(); queue.pop_front()) {
      const Waiting next = queue.front();
      auto& [edge, index] = visits_[next.from].next[next.link];
      const Known known = known_[{edge->to, next.state}];
      index = known.count < plan_.paths_per_node ? visits_.size() : known.first;
      if (known.count < plan_.paths_per_node)
        enter(*edge->to, position_after(visits_[next.from], *edge, next.name), next.state);
    }
  }
  known_ = {};
}

void GraphWalk::enter(const Node& node, const Position& position, State state) {
  const size_t index = visits_.size();
  visits_.push_back({&node, state, position});
  Known& known = known_[{&node, state}];
  if (known.count++ == 0) known.first = index;
  if (plan_.arrive) plan_.arrive(visits_[index]);

  for (const Edge& edge : node.edges) {
    if (plan_.is_usual_only && edge.risk) continue;
    follow(index, edge, edge.name);
    if (!edge.is_any_name) continue;
    for (const QName* name : names_for(node, edge)) follow(index, edge, name);
  }
}

void GraphWalk::follow(size_t from, const Edge& edge, const QName* name) {
  Visit& visit = visits_[from];
  const Position position = position_after(visit, edge, name);
  const std::optional<State> state = plan_.step ? plan_.step(visit, edge, position) : visit.state;
  visit.next.emplace_back(&edge, kNotEntered);
  if (state) waiting_.at(static_cast<size_t>(position.rank)).push_back({from, visit.next.size() - 1, name, *state});
}

std::vector<const QName*> GraphWalk::names_for(const Node& wildcard, const Edge& edge) {
  std::vector<const QName*> names;
  const auto is_taken = [&](const QName& name) {
    return context_.source.element(name) || context_.target.element(name) || !wildcard.names->admits(name);
  };
  const auto add = [&](const QName& name) {
    if (!is_taken(name) && name != *edge.name) names.push_back(context_.keep(name));
  };

  for (const schema::NodePath::NameTest& step : plan_.distinguished_names) {
    if (step.ns && wildcard.names->admits(*step.ns))
      add(step.local.empty() ? language::undeclared_name(*step.ns, is_taken) : QName{*step.ns, step.local});
  }
  // The edge's own name may be one that a step picks out.
  for (const std::string& ns :
       plan_.distinguished_names.empty() ? std::vector<std::string>{} : language::namespace_classes({wildcard.names})) {
    if (wildcard.names->admits(ns)) add(language::undeclared_name(ns, is_taken));
  }
  return names;
}

std::vector<unsigned> GraphWalk::sums(const Weight& weight, bool is_most) const {
  std::vector<unsigned> weights(visits_.size());
  for (size_t at = 0; at < visits_.size(); ++at) weights[at] = weight(at);

  std::vector<unsigned> found(visits_.size());
  for (bool has_moved = true; has_moved;) {
    has_moved = false;
    for (size_t at = visits_.size(); at-- > 0;) {
      if (found[at] == kMany) continue;
      const auto sum = static_cast<unsigned>(std::min(kMany, weights[at] + sum_inside(visits_[at], found, is_most)));
      has_moved = std::exchange(found[at], sum) != sum || has_moved;
    }
  }
  return found;
}

}  // namespace xsdlift::prove
