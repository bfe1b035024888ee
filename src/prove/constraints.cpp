// A large schema has thousands of constraints that may select at any depth, and walking the graph for each would take
// too long. So a quick rule goes first: a constraint that the source element has too holds if each element that bears a
// name it could select is seen by both sides or neither, and both find the same values in it.
//
// Otherwise constraint_rules.cpp is tried with each source constraint that could serve as a premise. If all fail, and
// the constraint itself is unchanged, each obstacle becomes an obligation at its own place, since that is where the
// schemas differ.
#include "prove/constraints.h"

#include <algorithm>

#include "prove/constraint_rules.h"

namespace xsdlift::prove {
namespace {

constexpr size_t kMostPremises = 12;

bool is_written_alike(const IdentityConstraint& a, const IdentityConstraint& b) {
  return a.kind == b.kind && schema::same_paths(a.selector, b.selector) && a.fields == b.fields;
}

bool are_equivalent(const IdentityConstraint& a, const IdentityConstraint& b) {
  if (!is_written_alike(a, b)) return false;
  if (!a.refers_to || !b.refers_to) return a.refers_to == b.refers_to;
  return schema::same_paths(a.refers_to->selector, b.refers_to->selector) && a.refers_to->fields == b.refers_to->fields;
}

bool could_select_alike(const IdentityConstraint& a, const IdentityConstraint& b) {
  for (const schema::NodePath& x : a.selector) {
    for (const schema::NodePath& y : b.selector) {
      if (x.steps.empty() || y.steps.empty()) return true;
      const std::string& first = x.steps.back().local;
      const std::string& second = y.steps.back().local;
      if (first.empty() || second.empty() || first == second) return true;
    }
  }
  return false;
}

class ConstraintProof {
 public:
  ConstraintProof(ProofContext& context, std::deque<Node>& nodes)
      : context_(context), nodes_(nodes), fields_(context), values_(context.values) {
    for (Node& node : nodes) {
      if (node.kind != Node::Kind::kElement || !node.target) continue;
      elements_[schema::is_undeclared(*node.source) ? node.target->name.local : node.source->name.local].push_back(
          &node);
      for (const IdentityConstraint* each : node.source->constraints) holders_[each].insert(&node);
      for (const IdentityConstraint* each : node.target->constraints) holders_[each].insert(&node);
    }
  }

  void add(const Position& scope, const IdentityConstraint& constraint) {
    const std::vector<const IdentityConstraint*>& beside = scope.element->source->constraints;
    const auto is_equivalent = [&](const IdentityConstraint* each) {
      return are_equivalent(*each, constraint) && has_same_key_holders(*each, constraint);
    };
    const auto found_equivalent = std::ranges::find_if(beside, is_equivalent);
    const IdentityConstraint* equivalent = found_equivalent == beside.end() ? nullptr : *found_equivalent;

    Obligation obligation{.kind = Obligation::Kind::kConstraint, .constraint = &constraint, .scope = scope.element};
    std::vector<Obstacle> found;
    if (equivalent && is_untouched(scope, constraint)) {
      obligation.met_by = "nothing that it could select differs";
    } else if (holds(scope, constraint, false)) {
      if (constraint.refers_to) found = rules(scope, constraint, false).untyped_references(equivalent);
      obligation.risk = Risk::kUntypedKeyref;
      if (found.empty()) obligation.met_by = "it follows from the structure or from a constraint of the source";
    } else {
      if (holds(scope, constraint, true)) obligation.risk = Risk::kUnusualField;
      if (equivalent) found = rules(scope, constraint, !obligation.risk).obstacles(equivalent);
    }

    if (!equivalent || found.empty()) found = {{scope.element}};
    for (const Obstacle& each : std::set(found.begin(), found.end())) {
      obligation.subject = each.attribute;
      obligation.holder_of_field = each.type;
      context_.record(writable(*each.element), obligation);
    }
  }

 private:
  static Node& writable(const Node& node) { return const_cast<Node&>(node); }

  ConstraintRules rules(const Position& scope, const IdentityConstraint& constraint, bool is_usual_only) {
    return {context_, fields_, values_, nodes_.front(), scope, constraint, is_usual_only};
  }

  bool has_same_key_holders(const IdentityConstraint& source, const IdentityConstraint& target) {
    return !source.refers_to || holders_[source.refers_to] == holders_[target.refers_to];
  }

  bool is_untouched(const Node& element, const IdentityConstraint& constraint) {
    if (is_skipped(*element.source) || is_skipped(*element.target)) return element.source == element.target;

    const auto is_same = [&](const FieldNode& node) {
      const bool has_same_form = node.source.is_nillable == node.target.is_nillable;
      return has_same_form && !node.can_appear() && !node.can_lose_value() && values_.is_read_alike(node);
    };
    return std::ranges::all_of(constraint.fields, [&](const schema::NodePaths& paths) {
      return std::ranges::all_of(fields_.of({.element = &element}, paths, false).nodes, is_same);
    });
  }

  // Elements that neither side declares are filed under the empty name.
  bool is_untouched(const schema::NodePath::NameTest& step, const IdentityConstraint& constraint) {
    const auto are_untouched = [&](const std::vector<const Node*>& elements) {
      return std::ranges::all_of(elements, [&](const Node* each) { return is_untouched(*each, constraint); });
    };
    if (step.local.empty())
      return std::ranges::all_of(elements_, [&](const auto& each) { return are_untouched(each.second); });
    return are_untouched(elements_[step.local]) && (is_declared_on_both_sides(step) || are_untouched(elements_[""]));
  }

  bool is_declared_on_both_sides(const schema::NodePath::NameTest& step) const {
    const QName name{step.ns.value_or(""), step.local};
    return context_.source.element(name) && context_.target.element(name);
  }

  bool is_untouched(const Position& scope, const IdentityConstraint& constraint) {
    const auto picks_untouched = [&](const schema::NodePath& path) {
      if (!path.steps.empty()) return is_untouched(path.steps.back(), constraint);
      return path.any_depth ? is_untouched(schema::NodePath::NameTest{}, constraint)
                            : is_untouched(*scope.element, constraint);
    };
    if (!std::ranges::all_of(constraint.selector, picks_untouched)) return false;
    if (!constraint.refers_to) return true;

    return std::ranges::all_of(holders_[constraint.refers_to], [&](const Node* holder) {
      return is_untouched(Position{.element = holder}, *constraint.refers_to);
    });
  }

  // The likeliest first. The last is none at all.
  std::vector<const IdentityConstraint*> premises(const Position& scope, const IdentityConstraint& constraint) const {
    std::vector<const IdentityConstraint*> found;
    for (const IdentityConstraint& each : context_.source.all_constraints) {
      const auto is_shared = [&](const schema::NodePaths& paths) { return has_field(constraint, paths); };
      if (std::ranges::any_of(each.fields, is_shared) && could_select_alike(each, constraint)) found.push_back(&each);
    }

    std::ranges::stable_sort(found, {}, [&](const IdentityConstraint* each) {
      return std::tuple(std::ranges::count(scope.element->source->constraints, each) == 0,
                        !are_equivalent(*each, constraint), each->name != constraint.name);
    });
    found.resize(std::min(found.size(), kMostPremises));
    found.push_back(nullptr);
    return found;
  }

  bool holds(const Position& scope, const IdentityConstraint& constraint, bool is_usual_only) {
    ConstraintRules attempt = rules(scope, constraint, is_usual_only);
    return std::ranges::any_of(premises(scope, constraint),
                               [&](const IdentityConstraint* each) { return attempt.obstacles(each).empty(); });
  }

  ProofContext& context_;
  std::deque<Node>& nodes_;
  FieldCache fields_;
  FieldValues values_;
  std::map<std::string, std::vector<const Node*>> elements_;  // By local name.
  std::map<const IdentityConstraint*, std::set<const Node*>> holders_;
};

}  // namespace

void add_constraints(ProofContext& context, std::deque<Node>& nodes, const GraphWalk& everything) {
  if (context.target.all_constraints.empty()) return;

  ConstraintProof proof(context, nodes);
  for (const GraphWalk::Visit& visit : everything.visits()) {
    if (visit.node->kind != Node::Kind::kElement || !visit.node->target) continue;
    for (const IdentityConstraint* each : visit.node->target->constraints) proof.add(visit.position, *each);
  }
}

}  // namespace xsdlift::prove
