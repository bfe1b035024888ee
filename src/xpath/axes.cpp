#include "xpath/axes.h"

namespace xsdlift::xpath {
namespace {

using Nodes = std::span<const std::unique_ptr<Node>>;

class AxisWalk {
 public:
  AxisWalk(const ItemTest& test, Budget& budget) : test_(test), budget_(budget) {}

  Sequence along(Axis axis, const Node& start) && {
    if (axis == Axis::kSelf || axis == Axis::kDescendantOrSelf || axis == Axis::kAncestorOrSelf) visit(start);
    if (axis == Axis::kChild || axis == Axis::kAttribute)
      visit(axis == Axis::kChild ? start.children : start.attributes, false);
    if (axis == Axis::kDescendant || axis == Axis::kDescendantOrSelf) visit(start.children, true);
    if (axis == Axis::kParent && start.parent) visit(*start.parent);
    if (axis == Axis::kAncestor || axis == Axis::kAncestorOrSelf) {
      for (const Node* each = start.parent; each; each = each->parent) visit(*each);
    }
    const bool has_siblings = start.parent && start.kind != Node::Kind::kAttribute;
    if (axis == Axis::kFollowingSibling && has_siblings) visit(siblings(start, true), false);
    if (axis == Axis::kPrecedingSibling && has_siblings) visit(siblings(start, false), false);
    if (axis == Axis::kFollowing || axis == Axis::kPreceding) {
      for (const Node* each = &start; each->parent; each = each->parent)
        visit(siblings(*each, axis == Axis::kFollowing), true);
    }
    if (axis >= Axis::kPrecedingSibling)
      std::ranges::sort(found_, std::greater(), [](const Item& each) { return each.node->order; });
    return std::move(found_);
  }

 private:
  // For an attribute, all children of its element follow.
  static Nodes siblings(const Node& node, bool following) {
    const Nodes all = node.parent->children;
    const auto is_before = [&](const std::unique_ptr<Node>& each) {
      return each->order < node.order + (following ? 1 : 0);
    };
    const auto count = static_cast<size_t>(std::ranges::partition_point(all, is_before) - all.begin());
    return following ? all.subspan(count) : all.first(count);
  }

  void visit(const Node& node) {
    budget_.spend(1);
    if (test_.matches(node)) found_.emplace_back(&node);
  }

  void visit(Nodes nodes, bool with_descendants) {
    for (const std::unique_ptr<Node>& each : nodes) {
      visit(*each);
      if (with_descendants) visit(each->children, true);
    }
  }

  const ItemTest& test_;
  Budget& budget_;
  Sequence found_;
};

}  // namespace

Sequence nodes_along(Axis axis, const Node& start, const ItemTest& test, Budget& budget) {
  return AxisWalk(test, budget).along(axis, start);
}

void sort_in_document_order(Sequence& nodes) {
  if (!std::ranges::all_of(nodes, &Item::node)) throw DynamicError("XPTY0004", "a value stands where nodes are needed");
  const auto order = [](const Item& each) { return each.node->order; };
  if (!std::ranges::is_sorted(nodes, {}, order)) std::ranges::sort(nodes, {}, order);
  const auto is_same = [](const Item& a, const Item& b) { return a.node == b.node; };
  nodes.erase(std::unique(nodes.begin(), nodes.end(), is_same), nodes.end());
}

}  // namespace xsdlift::xpath
