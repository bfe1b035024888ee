#include "ddf/changes.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/diagrams.h"
#include "ddf/allowed_values.h"
#include "ddf/placed_nodes.h"

namespace xsdlift::ddf {
namespace {

// A MIME type is the same in any case.
std::string meaning_of(const std::string& value) { return value.starts_with("MIME ") ? lower_case(value) : value; }

std::vector<std::string> lost(const DdfProperty& own, const DdfProperty& other) {
  std::vector<std::string> values = own.values;
  std::erase_if(values, [&](const std::string& each) {
    return std::ranges::count(other.values, meaning_of(each), meaning_of) > 0;
  });
  return values;
}

std::string shown(const DdfProperty& property) {
  return property.values.empty() ? "none" : shorten(property.text(), 100);
}

prove::Judgement by_occurrence(const DdfNode& own, const DdfNode& other) {
  if (other.occurs.includes(own.occurs)) return {};
  return {prove::Verdict::kBreaking,
          own.occurs.min < other.occurs.min
              ? "a tree may lack this node, which the other version requires"
              : fmt::format("a tree may have more of this node than the {} that the other version allows",
                            other.occurs.max)};
}

prove::Judgement by_format(const DdfNode& own, const DdfNode& other) {
  return {prove::Verdict::kBreaking, fmt::format("a tree has this node as {}, where the other version expects {}",
                                                 shown(own.format), shown(other.format))};
}

prove::Judgement by_access(const DdfNode& own, const DdfNode& other) {
  const std::vector<std::string> commands = lost(own.access, other.access);
  if (commands.empty()) return {};
  if (std::ranges::count(commands, "Add") + std::ranges::count(commands, "Replace") > 0) {
    return {prove::Verdict::kBreaking,
            fmt::format("the other version refuses {}, so the node cannot be provisioned as before",
                        join(commands, " and "))};
  }
  return {prove::Verdict::kRisky,
          fmt::format("the tree still fits, but the other version refuses {} here", join(commands, " and "))};
}

prove::Judgement by_type(const DdfNode& own, const DdfNode& other) {
  const auto names_mime = [](const DdfNode& node) {
    return !node.is_interior() && node.type.text().find("MIME ") != std::string::npos;
  };
  const std::vector<std::string> types = lost(own.type, other.type);
  if (!own.is_interior() && (other.type.values.empty() || (types.empty() && !own.type.values.empty()))) return {};
  if (names_mime(own) && names_mime(other)) {
    return {prove::Verdict::kBreaking,
            fmt::format("a value may be of the type {}, which the other version does not list", join(types, ", "))};
  }
  return {prove::Verdict::kRisky, fmt::format("the tree still fits, but the node is described as {} instead of {}",
                                              shown(other.type), shown(own.type))};
}

prove::Judgement by_default(const DdfNode& own, const DdfNode& other) {
  return {prove::Verdict::kRisky,
          fmt::format("the tree still fits, but a value that is not set becomes {} instead of {}",
                      shown(other.default_value), shown(own.default_value))};
}

prove::Judgement by_scope(const DdfNode& own, const DdfNode& other) {
  return {prove::Verdict::kRisky,
          fmt::format("the tree still fits, but who creates and deletes the node changes: {} instead of {}",
                      shown(other.scope), shown(own.scope))};
}

prove::Judgement by_value(const DdfNode& own, const DdfNode& other) {
  return {prove::Verdict::kRisky,
          fmt::format("the tree still fits, but the node starts with the value {} instead of {}", shown(other.value),
                      shown(own.value))};
}

prove::Judgement by_case(const DdfNode& /*own*/, const DdfNode& other) {
  if (other.ignores_case) return {};
  return {prove::Verdict::kRisky,
          "the tree still fits, but a server that spells a name in another case no longer finds the node"};
}

struct PropertyRule {
  const char* kind;
  const char* name;
  DdfProperty DdfNode::*property;
  prove::Judgement (*judge)(const DdfNode& own, const DdfNode& other);
};

constexpr std::array<PropertyRule, 9> kProperties{{
    {"occurs", "Occurrence", &DdfNode::occurrence, by_occurrence},
    {"format", "DFFormat", &DdfNode::format, by_format},
    {"access", "AccessType", &DdfNode::access, by_access},
    {"type", "DFType", &DdfNode::type, by_type},
    {"default", "DefaultValue", &DdfNode::default_value, by_default},
    {"scope", "Scope", &DdfNode::scope, by_scope},
    {"value", "Value", &DdfNode::value, by_value},
    {"case", "CaseSense", &DdfNode::case_sense, by_case},
    {"values", "the rule", &DdfNode::allowed_values, judge_allowed_values},
}};

// Scope and Occurrence have defaults, and CaseSense is inherited.
bool means_the_same(const PropertyRule& rule, const DdfNode& before, const DdfNode& after) {
  const auto scope = [](const DdfNode& node) { return node.scope.values.empty() ? "Dynamic" : node.scope.text(); };
  if (rule.property == &DdfNode::occurrence) return before.occurs == after.occurs;
  if (rule.property == &DdfNode::scope) return scope(before) == scope(after);
  if (rule.property == &DdfNode::case_sense && before.ignores_case == after.ignores_case) return true;
  return lost(before.*rule.property, after.*rule.property).empty() &&
         lost(after.*rule.property, before.*rule.property).empty();
}

changes::Change property_change(const char* kind, const std::string& name, const Pair<const DdfNode*>& nodes,
                                const Pair<DdfProperty>& values) {
  changes::Change change{.kind = kind, .path = nodes[kNew]->path};
  for (const size_t side : {kOld, kNew}) {
    const DdfProperty& value = values.at(side);
    if (!value.values.empty()) change.sides.at(side) = changes::ChangeSide{value.text(), value.source.location()};
    change.diagrams.at(side) = changes::diagram_of_value(nodes.at(side)->name, value.text());
  }

  change.message =
      change.action() == "changed"
          ? fmt::format("{} {} became {}", name, shown(values[kOld]), shown(values[kNew]))
          : fmt::format("{} {} was {}", name, shown(values.at(change.sides[kOld] ? kOld : kNew)), change.action());
  return change;
}

void compare_properties(const Pair<const DdfNode*>& nodes, std::vector<DdfChange>& changes) {
  const DdfNode& before = *nodes[kOld];
  const DdfNode& after = *nodes[kNew];
  for (const PropertyRule& rule : kProperties) {
    if (means_the_same(rule, before, after)) continue;

    Pair<DdfProperty> values{before.*rule.property, after.*rule.property};
    for (DdfProperty& each : values) {
      if (rule.property == &DdfNode::occurrence && each.values.empty()) each.values = {"One"};
    }
    changes.push_back(
        {property_change(rule.kind, rule.name, nodes, values), {rule.judge(before, after), rule.judge(after, before)}});
  }
}

void compare_unknown_properties(const Pair<const DdfNode*>& nodes, std::vector<DdfChange>& changes) {
  std::map<std::string, Pair<DdfProperty>> properties;
  for (const size_t side : {kOld, kNew}) {
    for (const auto& [name, property] : nodes.at(side)->unknown) properties[name].at(side) = property;
  }

  for (const auto& [name, values] : properties) {
    if (values[kOld].values == values[kNew].values) continue;
    const prove::Judgement unknown{prove::Verdict::kUnknown, fmt::format("the property {} is not understood", name)};
    changes.push_back({property_change("property", "the property", nodes, values), {unknown, unknown}});
  }
}

size_t count_below(const DdfNode& node) {
  size_t count = node.children.size();
  for (const DdfNode& child : node.children) count += count_below(child);
  return count;
}

DdfChange lone_node(const PlacedNodes::Placed& placed, size_t side, const Pair<const PlacedNodes*>& trees) {
  const DdfNode& node = *placed.node;
  changes::Change change{.kind = "node", .path = node.path};
  change.sides.at(side) = changes::ChangeSide{node.name, node.source.location()};
  change.message =
      fmt::format("the {} {} {} was {}{}", node.occurs.min > 0 ? "mandatory" : "optional",
                  node.is_interior() ? "node" : "leaf", node.name, change.action(),
                  node.children.empty() ? "" : fmt::format(", with {} below it", counted(count_below(node), "node")));
  for (const size_t each : {kOld, kNew}) {
    const DdfNode* parent = trees.at(each)->find(placed.parent);
    if (parent && each == kNew) change.around = parent->source.location();
    changes::Diagram& shape = change.diagrams.at(each).emplace(changes::Diagram{parent ? parent->name : "MgmtTree"});
    for (const DdfNode* child : trees.at(each)->children(placed.parent)) {
      shape.children.push_back({child->name, child->occurs.once() ? "" : child->occurs.text(), child == &node});
    }
    changes::trim_diagram(shape);
  }
  const auto could_take_it = [&](const DdfNode* other) {
    return other->is_unnamed() && other->format.values == node.format.values;
  };
  Pair<prove::Judgement> judgements;
  judgements.at(side) =
      std::ranges::any_of(trees.at(1 - side)->children(placed.parent), could_take_it)
          ? prove::Judgement{prove::Verdict::kUnknown,
                             "the other version does not name this node, but may take it as its unnamed sibling"}
          : prove::Judgement{prove::Verdict::kBreaking,
                             "a tree may have this node, which the other version does not describe"};
  if (node.occurs.min > 0)
    judgements.at(1 - side) = {prove::Verdict::kBreaking, "a tree lacks this node, which the other version requires"};
  return {change, judgements};
}

}  // namespace

std::vector<DdfChange> compare_ddf(const Document& before, const Document& after) {
  const PlacedNodes old_nodes(before);
  const PlacedNodes new_nodes(after, &old_nodes);
  const Pair<const PlacedNodes*> trees{&old_nodes, &new_nodes};
  std::vector<DdfChange> changes;
  for (const size_t side : {kOld, kNew}) {
    for (const PlacedNodes::Placed& placed : trees.at(side)->all()) {
      const DdfNode* other = trees.at(1 - side)->find(placed.key);
      const bool goes_with_parent = trees.at(side)->find(placed.parent) && !trees.at(1 - side)->find(placed.parent);
      if (other && side == kNew) compare_properties({other, placed.node}, changes);
      if (other && side == kNew) compare_unknown_properties({other, placed.node}, changes);
      if (!other && !goes_with_parent) changes.push_back(lone_node(placed, side, trees));
    }
  }
  return changes;
}

}  // namespace xsdlift::ddf
