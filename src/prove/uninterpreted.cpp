// A defect, such as a base type that is not found, stands for a part that is missing. Where both sides miss the same
// part of a type, the rest can be compared as usual. Only an attribute that comes or goes might clash with one in that
// part. Any other defect may bear on all inside its element. It means the same on both sides if nothing there differs.
#include "prove/uninterpreted.h"

#include <algorithm>

#include "prove/equality.h"

namespace xsdlift::prove {
namespace {

using Constructs = std::vector<schema::Uninterpreted>;

Pair<const Constructs*> constructs_at(ProofContext& context, const Node& node) {
  if (node.kind == Node::Kind::kDocuments) return {&context.source.uninterpreted, &context.target.uninterpreted};

  const bool is_checked = node.target && !is_skipped(*node.target);
  if (is_checked && node.kind == Node::Kind::kElement)
    return {&node.source->uninterpreted, &node.target->uninterpreted};
  if (is_checked && node.kind == Node::Kind::kType)
    return {&node.source_type->uninterpreted, &node.target_type->uninterpreted};
  return {&schema::builtins().string.uninterpreted, &schema::builtins().string.uninterpreted};
}

// An extension inherits wildcards, and a restriction does not.
bool inherits_alike(const Type* a, const Type* b) {
  if (a->is_simple() || b->is_simple() || (a->base ? a->base : a)->uninterpreted.empty()) return true;
  return a->derivation == b->derivation && b->base && same_constructs(a->base->uninterpreted, b->base->uninterpreted) &&
         inherits_alike(a->base, b->base);
}

bool checks_global_attributes(const Node& node) {
  if (node.kind != Node::Kind::kType || !node.source_type->any_attribute) return false;
  return node.source_type->any_attribute->process_contents != schema::ProcessContents::kSkip;
}

bool differs(const Node& node) {
  if (node.kind == Node::Kind::kElement) return !node.target || !same_element(*node.source, *node.target);
  if (node.kind == Node::Kind::kType)
    return !same_type(*node.source_type, *node.target_type) || !inherits_alike(node.source_type, node.target_type);
  return !node.failed.empty();
}

// Each answer is worked out on first use, since most schemas have no such construct.
class Differences {
 public:
  Differences(ProofContext& context, const std::deque<Node>& nodes) : context_(context), nodes_(nodes) {}

  bool lie_inside(const Node& node) {
    if (!leading_there_) {
      const bool in_attributes = !same_global_attributes(context_.source, context_.target);
      leading_there_ = nodes_leading_to(
          nodes_, [&](const Node& each) { return differs(each) || (in_attributes && checks_global_attributes(each)); });
    }
    return leading_there_->contains(&node);
  }

 private:
  ProofContext& context_;
  const std::deque<Node>& nodes_;
  std::optional<std::unordered_set<const Node*>> leading_there_;
};

}  // namespace

std::unordered_set<const Node*> nodes_leading_to(const std::deque<Node>& nodes,
                                                 const std::function<bool(const Node&)>& test) {
  std::unordered_set<const Node*> found;
  for (const Node& node : nodes) {
    if (test(node)) found.insert(&node);
  }

  // Most edges lead to a later node, so few passes are needed.
  for (size_t known = 0; std::exchange(known, found.size()) < found.size();) {
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {  // NOLINT(modernize-loop-convert)
      const auto leads_there = [&](const Edge& edge) { return found.contains(edge.to); };
      if (!found.contains(&*node) && std::ranges::any_of(node->edges, leads_there)) found.insert(&*node);
    }
  }
  return found;
}

void add_uninterpreted(ProofContext& context, std::deque<Node>& nodes) {
  Differences differences(context, nodes);
  for (Node& node : nodes) {
    const auto [source, target] = constructs_at(context, node);
    if (source->empty() && target->empty()) continue;

    Obligation obligation{.kind = Obligation::Kind::kInterpreted,
                          .reason = (source->empty() ? target : source)->front().reason()};
    const bool is_same = same_constructs(*source, *target);
    const auto has_test = [](const Constructs* each) {
      return std::ranges::any_of(*each, &schema::Uninterpreted::is_test);
    };
    obligation.looks_inside = node.kind != Node::Kind::kType || has_test(source) || has_test(target);

    if (is_same && !obligation.looks_inside) {
      if (same_attribute_names(*node.source_type, *node.target_type))
        obligation.met_by = "both sides miss the same part";
    } else if (is_same && !differences.lie_inside(node)) {
      obligation.met_by = "nothing differs here or inside";
    }
    context.record(node, std::move(obligation));
  }
}

}  // namespace xsdlift::prove
