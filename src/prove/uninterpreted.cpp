// A construct of XSD 1.1 may look at anything inside its element, and at the global components that it names or that
// its wildcards reach. Whatever it means, it means the same on both sides if it is written the same, in the same place,
// and nothing that it can see differs. What an alternative or open content lets in may also hold keys and IDs, which
// meet those elsewhere in the document.
//
// A defect, such as a base type that is not found, stands for a part that is missing. Where both sides miss the same
// part, the rest can be compared as usual. Only an attribute that comes or goes might clash with one in that part.
#include "prove/uninterpreted.h"

#include <algorithm>

#include "prove/equality.h"
#include "prove/ids.h"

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

// An extension inherits open content and wildcards, and a restriction does not.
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
  if (node.sees_difference) return true;
  if (node.kind == Node::Kind::kElement) return !node.target || !same_element(*node.source, *node.target);
  if (node.kind == Node::Kind::kType)
    return !same_type(*node.source_type, *node.target_type) || !inherits_alike(node.source_type, node.target_type);
  return !node.failed.empty();
}

bool lets_content_in(const schema::Uninterpreted& construct) {
  return construct.name == "xs:alternative" || construct.name == "xs:openContent";
}

bool has_constraints(const Node& node) {
  if (node.kind != Node::Kind::kElement) return false;
  return !node.source->constraints.empty() || (node.target && !node.target->constraints.empty());
}

bool changes_ids(ProofContext& context, const Node& node) {
  const auto is_changed = [](const IdUse& use) { return use.source != use.target; };
  return node.kind == Node::Kind::kType && std::ranges::any_of(id_uses(context, node), is_changed);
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

  bool reach_from_outside(const Node& node) {
    const auto is_different = [&](const Node* seen) { return lie_inside(*seen); };
    if (node.sees_difference || std::ranges::any_of(node.visible_globals, is_different)) return true;
    return std::ranges::any_of(*constructs_at(context_, node)[0], lets_content_in) && touch_keys_or_ids();
  }

 private:
  bool touch_keys_or_ids() {
    const auto touches = [&](const Node& each) {
      return (has_constraints(each) && lie_inside(each)) || changes_ids(context_, each);
    };
    if (!touch_keys_or_ids_) touch_keys_or_ids_ = std::ranges::any_of(nodes_, touches);
    return *touch_keys_or_ids_;
  }

  ProofContext& context_;
  const std::deque<Node>& nodes_;
  std::optional<std::unordered_set<const Node*>> leading_there_;
  std::optional<bool> touch_keys_or_ids_;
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
      const auto is_found = [&](const Node* each) { return found.contains(each); };
      if (is_found(&*node)) continue;
      if (std::ranges::any_of(node->edges, leads_there) || std::ranges::any_of(node->visible_globals, is_found))
        found.insert(&*node);
    }
  }
  return found;
}

std::vector<const schema::Uninterpreted*> source_constructs_at(ProofContext& context, const Node& node) {
  std::vector<const schema::Uninterpreted*> all;
  const auto add = [&](const Constructs& constructs) {
    for (const schema::Uninterpreted& each : constructs) all.push_back(&each);
  };
  add(*constructs_at(context, node)[0]);
  if (node.kind != Node::Kind::kType || is_skipped(*node.target)) return all;

  if (!node.source_type->is_simple()) add(node.source_type->text_type().uninterpreted);
  for (const Attribute& each : node.source_type->attributes) add(each.type->uninterpreted);
  return all;
}

void add_uninterpreted(ProofContext& context, std::deque<Node>& nodes) {
  Differences differences(context, nodes);
  for (Node& node : nodes) {
    if (differences.reach_from_outside(node)) {
      context.record(node, {.kind = Obligation::Kind::kInterpreted,
                            .reason = source_constructs_at(context, node)[0]->reason(),
                            .looks_inside = true});
      continue;
    }

    const auto [source, target] = constructs_at(context, node);
    if (source->empty() && target->empty()) continue;

    Obligation obligation{.kind = Obligation::Kind::kInterpreted,
                          .reason = (source->empty() ? target : source)->front().reason()};
    const bool is_same = same_constructs(*source, *target);
    const auto are_defects = [](const Constructs* each) {
      return std::ranges::all_of(*each, &schema::Uninterpreted::is_defect);
    };
    obligation.looks_inside = node.kind != Node::Kind::kType || !are_defects(source) || !are_defects(target);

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
