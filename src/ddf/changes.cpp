#include "ddf/changes.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/shapes.h"
#include "ddf/model.h"

namespace xsdlift {
namespace {

// A Path can put a node anywhere, so nodes are found by where they stand in the tree, not in the file.
class PlacedNodes {
 public:
  explicit PlacedNodes(const Document& document) : roots_(read_ddf(document)) {
    for (const DdfNode& root : roots_) add(root, "", "");
  }

  struct Placed {
    const DdfNode* node;
    std::string key;
    std::string parent;
  };
  const std::vector<Placed>& all() const { return all_; }
  const DdfNode* find(const std::string& key) const { return by_key_.contains(key) ? by_key_.at(key) : nullptr; }
  std::vector<const DdfNode*> children(const std::string& key) const {
    return children_.contains(key) ? children_.at(key) : std::vector<const DdfNode*>{};
  }

 private:
  void add(const DdfNode& node, std::string parent, const std::string& parent_path) {
    const std::string folder = node.path.substr(0, node.path.size() - node.name.size());
    if (parent.empty() || folder != parent_path + "/") {
      parent = folder.substr(std::min(folder.find_first_not_of("./"), folder.size()));
      if (!parent.empty()) parent.pop_back();
    }
    std::string key = parent.empty() ? node.name : parent + "/" + node.name;
    while (!by_key_.emplace(key, &node).second) key += "\n";
    all_.push_back({&node, key, parent});
    children_[parent].push_back(&node);
    for (const DdfNode& child : node.children) add(child, key, node.path);
  }

  std::vector<DdfNode> roots_;
  std::vector<Placed> all_;
  std::map<std::string, const DdfNode*> by_key_;
  std::map<std::string, std::vector<const DdfNode*>> children_;
};

std::vector<std::string> lost(const DdfProperty& own, const DdfProperty& other) {
  std::vector<std::string> values;
  std::ranges::set_difference(own.values, other.values, std::back_inserter(values));
  return values;
}

std::string shown(const DdfProperty& property) {
  return property.values.empty() ? "none" : shorten(property.text(), 100);
}

Judgement by_occurrence(const DdfNode& own, const DdfNode& other) {
  if (other.occurs.includes(own.occurs)) return {};
  return {Verdict::kBreaking,
          own.occurs.min < other.occurs.min
              ? "a tree may lack this node, which the other version requires"
              : fmt::format("a tree may have more of this node than the {} that the other version allows",
                            other.occurs.max)};
}

Judgement by_format(const DdfNode& own, const DdfNode& other) {
  return {Verdict::kBreaking, fmt::format("a tree has this node as {}, where the other version expects {}",
                                          shown(own.format), shown(other.format))};
}

Judgement by_access(const DdfNode& own, const DdfNode& other) {
  const std::vector<std::string> commands = lost(own.access, other.access);
  if (commands.empty()) return {};
  if (std::ranges::count(commands, "Add") + std::ranges::count(commands, "Replace") > 0) {
    return {Verdict::kBreaking, fmt::format("the other version refuses {}, so the node cannot be provisioned as before",
                                            join(commands, " and "))};
  }
  return {Verdict::kRisky,
          fmt::format("the tree still fits, but the other version refuses {} here", join(commands, " and "))};
}

Judgement by_type(const DdfNode& own, const DdfNode& other) {
  const auto names_mime = [](const DdfNode& node) {
    return !node.is_interior() && node.type.text().find("MIME ") != std::string::npos;
  };
  const std::vector<std::string> types = lost(own.type, other.type);
  if (!own.is_interior() && (other.type.values.empty() || (types.empty() && !own.type.values.empty()))) return {};
  if (names_mime(own) && names_mime(other)) {
    return {Verdict::kBreaking,
            fmt::format("a value may be of the type {}, which the other version does not list", join(types, ", "))};
  }
  return {Verdict::kRisky, fmt::format("the tree still fits, but the node is described as {} instead of {}",
                                       shown(other.type), shown(own.type))};
}

Judgement by_default(const DdfNode& own, const DdfNode& other) {
  return {Verdict::kRisky, fmt::format("the tree still fits, but a value that is not set becomes {} instead of {}",
                                       shown(other.default_value), shown(own.default_value))};
}

Judgement by_scope(const DdfNode& own, const DdfNode& other) {
  return {Verdict::kRisky,
          fmt::format("the tree still fits, but who creates and deletes the node changes: {} instead of {}",
                      shown(other.scope), shown(own.scope))};
}

struct PropertyRule {
  const char* kind;
  const char* name;
  DdfProperty DdfNode::*property;
  Judgement (*judge)(const DdfNode& own, const DdfNode& other);
};

constexpr std::array<PropertyRule, 6> kProperties{{
    {"occurs", "Occurrence", &DdfNode::occurrence, by_occurrence},
    {"format", "DFFormat", &DdfNode::format, by_format},
    {"access", "AccessType", &DdfNode::access, by_access},
    {"type", "DFType", &DdfNode::type, by_type},
    {"default", "DefaultValue", &DdfNode::default_value, by_default},
    {"scope", "Scope", &DdfNode::scope, by_scope},
}};

void compare_properties(const Pair<const DdfNode*>& nodes, std::vector<Change>& changes) {
  for (const PropertyRule& rule : kProperties) {
    const Pair<const DdfProperty*> values{&(nodes[kOld]->*rule.property), &(nodes[kNew]->*rule.property)};
    const bool counts = rule.property == &DdfNode::occurrence;
    if (counts ? nodes[kOld]->occurs == nodes[kNew]->occurs : values[kOld]->values == values[kNew]->values) continue;
    Change change{.kind = rule.kind, .path = nodes[kNew]->path};
    const auto value = [&](size_t side) {
      return counts && values.at(side)->values.empty() ? "One" : values.at(side)->text();
    };
    for (const size_t side : {kOld, kNew}) {
      if (!value(side).empty()) change.states.at(side) = State{value(side), values.at(side)->source.location()};
      change.shapes.at(side) = shape_of_value(nodes.at(side)->name, value(side));
      change.judgements.at(side) = rule.judge(*nodes.at(side), *nodes.at(1 - side));
    }
    change.message =
        change.action() == "changed"
            ? fmt::format("{} {} became {}", rule.name, shorten(value(kOld), 100), shorten(value(kNew), 100))
            : fmt::format("{} {} was {}", rule.name, shorten(value(kOld) + value(kNew), 100), change.action());
    changes.push_back(std::move(change));
  }
}

size_t count_below(const DdfNode& node) {
  size_t count = node.children.size();
  for (const DdfNode& child : node.children) count += count_below(child);
  return count;
}

Change lone_node(const PlacedNodes::Placed& placed, size_t side, const Pair<const PlacedNodes*>& trees) {
  const DdfNode& node = *placed.node;
  Change change{.kind = "node", .path = node.path};
  change.states.at(side) = State{node.name, node.source.location()};
  change.message =
      fmt::format("the {} {} {} was {}{}", node.occurs.min > 0 ? "mandatory" : "optional",
                  node.is_interior() ? "node" : "leaf", node.name, change.action(),
                  node.children.empty() ? "" : fmt::format(", with {} below it", counted(count_below(node), "node")));
  for (const size_t each : {kOld, kNew}) {
    const DdfNode* parent = trees.at(each)->find(placed.parent);
    if (parent && each == kNew) change.around = parent->source.location();
    Shape& shape = change.shapes.at(each).emplace(Shape{parent ? parent->name : "MgmtTree"});
    for (const DdfNode* child : trees.at(each)->children(placed.parent)) {
      shape.children.push_back({child->name, child->occurs.once() ? "" : child->occurs.text(), child == &node});
    }
    trim_shape(shape);
  }
  const auto could_take_it = [&](const DdfNode* other) {
    return other->is_unnamed() && other->format.values == node.format.values;
  };
  change.judgements.at(side) =
      std::ranges::any_of(trees.at(1 - side)->children(placed.parent), could_take_it)
          ? Judgement{Verdict::kUnknown,
                      "the other version does not name this node, but may take it as its unnamed sibling"}
          : Judgement{Verdict::kBreaking, "a tree may have this node, which the other version does not describe"};
  if (node.occurs.min > 0)
    change.judgements.at(1 - side) = {Verdict::kBreaking, "a tree lacks this node, which the other version requires"};
  return change;
}

}  // namespace

std::vector<Change> compare_ddf(const Document& before, const Document& after) {
  const PlacedNodes old_nodes(before);
  const PlacedNodes new_nodes(after);
  const Pair<const PlacedNodes*> trees{&old_nodes, &new_nodes};
  std::vector<Change> changes;
  for (const size_t side : {kOld, kNew}) {
    for (const PlacedNodes::Placed& placed : trees.at(side)->all()) {
      const DdfNode* other = trees.at(1 - side)->find(placed.key);
      const bool goes_with_parent = trees.at(side)->find(placed.parent) && !trees.at(1 - side)->find(placed.parent);
      if (other && side == kNew) compare_properties({other, placed.node}, changes);
      if (!other && !goes_with_parent) changes.push_back(lone_node(placed, side, trees));
    }
  }
  return changes;
}

}  // namespace xsdlift
