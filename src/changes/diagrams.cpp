#include "changes/diagrams.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::changes {
namespace {

constexpr size_t kShownWhole = 6;

Diagram draw(const AlignedParticle& slot, size_t side, int depth) {
  Diagram diagram{std::string(schema::name_of(slot.kind.at(side))),
                  slot.occurs.at(side).once() ? "" : slot.occurs.at(side).text()};
  if (slot.is_leaf()) {
    const Particle& leaf = *slot.particle.at(side);
    diagram.label = leaf.element ? leaf.element->name.display() : "any " + leaf.wildcard->text();
  }
  for (const size_t index : slot.order.at(side)) {
    if (slot.children[index].present.at(side) && depth > 0)
      diagram.children.push_back(draw(slot.children[index], side, depth - 1));
  }
  if (depth == 0 && !slot.is_leaf()) diagram.label += " …";
  trim_diagram(diagram);
  return diagram;
}

// `near` says which children stay.
void keep_near(Diagram& diagram, const std::vector<bool>& near) {
  if (diagram.children.size() <= kShownWhole) return;
  std::vector<Diagram> kept;
  size_t hidden = 0;
  for (size_t at = 0; at <= diagram.children.size(); ++at) {
    if (at < diagram.children.size() && !near[at]) {
      ++hidden;
      continue;
    }
    if (hidden == 1) kept.push_back(std::move(diagram.children[at - 1]));
    if (hidden > 1) kept.push_back({fmt::format("… {} more", hidden)});
    if (at < diagram.children.size()) kept.push_back(std::move(diagram.children[at]));
    hidden = 0;
  }
  diagram.children = std::move(kept);
}

}  // namespace

void trim_diagram(Diagram& diagram) {
  std::vector<bool> near(diagram.children.size() + 1);
  size_t marks = 0;
  for (size_t at = 0; at < diagram.children.size() && marks < kShownWhole; ++at) {
    if (!diagram.children[at].marked) continue;
    ++marks;
    near[at] = near[at + 1] = near[at > 0 ? at - 1 : 0] = true;
  }
  for (size_t at = 0; marks == 0 && at < std::min(near.size(), kShownWhole - 2); ++at) near[at] = true;
  keep_near(diagram, near);
}

Diagram diagram_of_edit(const Edit& edit, size_t side) {
  const bool about_group = !edit.parent || (!edit.slot->is_leaf() && edit.kind != Edit::Kind::kPresence);
  const AlignedParticle& group = about_group ? *edit.slot : *edit.parent;
  if (!group.present.at(side)) return {"nothing"};
  Diagram diagram = draw(group, side, 0);
  diagram.label = schema::name_of(group.kind.at(side));
  diagram.marked = about_group && edit.kind != Edit::Kind::kOrder;
  const std::vector<size_t>& order = group.order.at(side);
  const auto is_changed = [&](size_t at) {
    return edit.kind == Edit::Kind::kOrder ? group.order[kOld][at] != group.order[kNew][at]
                                           : &group.children[order[at]] == edit.slot;
  };
  std::vector<bool> near;
  size_t shown = 0;
  for (size_t at = 0; at < order.size(); ++at) {
    if (!group.children[order[at]].present.at(side)) continue;
    const bool close = diagram.marked || is_changed(at) || (at > 0 && is_changed(at - 1)) ||
                       (at + 1 < order.size() && is_changed(at + 1));
    near.push_back(close && ++shown <= kShownWhole + 2);
    diagram.children.push_back(near.back() || order.size() < 4 * kShownWhole ? draw(group.children[order[at]], side, 1)
                                                                             : Diagram{"…"});
    diagram.children.back().marked = is_changed(at);
  }
  keep_near(diagram, near);
  return diagram;
}

Diagram diagram_of_attributes(const std::string& element, const Type& type, const std::string& marked) {
  Diagram diagram{element};
  for (const Attribute& each : type.attributes)
    diagram.children.push_back({"@" + each.name.display(), each.required ? "" : "0..1"});
  if (type.any_attribute) diagram.children.push_back({"@*", type.any_attribute->text()});
  for (Diagram& child : diagram.children) child.marked = child.label == marked;
  trim_diagram(diagram);
  return diagram;
}

Diagram diagram_of_value(const std::string& name, const std::string& value) {
  Diagram diagram{name};
  if (!value.empty()) diagram.children.push_back({shorten(value, 60), "", true});
  return diagram;
}

}  // namespace xsdlift::changes
