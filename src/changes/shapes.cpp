#include "changes/shapes.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift {
namespace {

constexpr size_t kShownWhole = 6;

Shape draw(const Slot& slot, size_t side, int depth) {
  Shape shape{std::string(name_of(slot.kind.at(side))), slot.occurs.at(side).once() ? "" : slot.occurs.at(side).text()};
  if (slot.is_leaf()) {
    const Particle& leaf = *slot.particle.at(side);
    shape.label = leaf.element ? leaf.element->name.display() : "any " + leaf.wildcard->text();
  }
  for (const size_t index : slot.order.at(side)) {
    if (slot.children[index].present.at(side) && depth > 0)
      shape.children.push_back(draw(slot.children[index], side, depth - 1));
  }
  if (depth == 0 && !slot.is_leaf()) shape.label += " …";
  trim_shape(shape);
  return shape;
}

// `near` says which children stay.
void keep_near(Shape& shape, const std::vector<bool>& near) {
  if (shape.children.size() <= kShownWhole) return;
  std::vector<Shape> kept;
  size_t hidden = 0;
  for (size_t at = 0; at <= shape.children.size(); ++at) {
    if (at < shape.children.size() && !near[at]) {
      ++hidden;
      continue;
    }
    if (hidden == 1) kept.push_back(std::move(shape.children[at - 1]));
    if (hidden > 1) kept.push_back({fmt::format("… {} more", hidden)});
    if (at < shape.children.size()) kept.push_back(std::move(shape.children[at]));
    hidden = 0;
  }
  shape.children = std::move(kept);
}

}  // namespace

void trim_shape(Shape& shape) {
  std::vector<bool> near(shape.children.size() + 1);
  size_t marks = 0;
  for (size_t at = 0; at < shape.children.size() && marks < kShownWhole; ++at) {
    if (!shape.children[at].marked) continue;
    ++marks;
    near[at] = near[at + 1] = near[at > 0 ? at - 1 : 0] = true;
  }
  for (size_t at = 0; marks == 0 && at < std::min(near.size(), kShownWhole - 2); ++at) near[at] = true;
  keep_near(shape, near);
}

Shape shape_of_edit(const Edit& edit, size_t side) {
  const bool about_group = !edit.parent || (!edit.slot->is_leaf() && edit.kind != Edit::Kind::kPresence);
  const Slot& group = about_group ? *edit.slot : *edit.parent;
  if (!group.present.at(side)) return {"nothing"};
  Shape shape = draw(group, side, 0);
  shape.label = name_of(group.kind.at(side));
  shape.marked = about_group && edit.kind != Edit::Kind::kOrder;
  const std::vector<size_t>& order = group.order.at(side);
  const auto is_changed = [&](size_t at) {
    return edit.kind == Edit::Kind::kOrder ? group.order[kOld][at] != group.order[kNew][at]
                                           : &group.children[order[at]] == edit.slot;
  };
  std::vector<bool> near;
  size_t shown = 0;
  for (size_t at = 0; at < order.size(); ++at) {
    if (!group.children[order[at]].present.at(side)) continue;
    const bool close = shape.marked || is_changed(at) || (at > 0 && is_changed(at - 1)) ||
                       (at + 1 < order.size() && is_changed(at + 1));
    near.push_back(close && ++shown <= kShownWhole + 2);
    shape.children.push_back(near.back() || order.size() < 4 * kShownWhole ? draw(group.children[order[at]], side, 1)
                                                                           : Shape{"…"});
    shape.children.back().marked = is_changed(at);
  }
  keep_near(shape, near);
  return shape;
}

Shape shape_of_attributes(const std::string& element, const Type& type, const std::string& marked) {
  Shape shape{element};
  for (const Attribute& each : type.attributes)
    shape.children.push_back({"@" + each.name.display(), each.required ? "" : "0..1"});
  if (type.any_attribute) shape.children.push_back({"@*", type.any_attribute->text()});
  for (Shape& child : shape.children) child.marked = child.label == marked;
  trim_shape(shape);
  return shape;
}

Shape shape_of_value(const std::string& name, const std::string& value) {
  Shape shape{name};
  if (!value.empty()) shape.children.push_back({shorten(value, 60), "", true});
  return shape;
}

}  // namespace xsdlift
