#include "derive/places.h"

#include <algorithm>

namespace xsdlift {
namespace {

void flatten(const Particle& particle, ContentPlace around, std::vector<ContentPlace>& places) {
  if (particle.is_leaf() || particle.occurs.max > 1) {
    around.leaves = particle.leaves();
    around.is_group = !particle.is_leaf();
    around.occurs = particle.occurs;
    return places.push_back(std::move(around));
  }
  if (particle.occurs.min == 0) around.required_with = particle.leaves();
  around.in_any_order = particle.kind == Particle::Kind::kAll;
  for (const Particle& child : particle.children) {
    if (particle.kind == Particle::Kind::kChoice && particle.children.size() > 1) around.required_with = child.leaves();
    flatten(child, around, places);
  }
}

}  // namespace

bool ContentPlace::takes(const QName& name) const {
  return std::ranges::any_of(leaves, [&](const Particle* leaf) {
    return leaf->element && std::ranges::count(leaf->element->stand_ins, name, &Element::name) > 0;
  });
}

bool same_names(const Particle& a, const Particle& b) {
  if (!a.wildcard || !b.wildcard) return a.element && b.element && a.element->name == b.element->name;
  const Wildcard shared = a.wildcard->intersected(*b.wildcard);
  return shared.negated || !shared.namespaces.empty();
}

std::vector<ContentPlace> places_of(const Particle& content) {
  std::vector<ContentPlace> places;
  flatten(content, {}, places);
  return places;
}

void join_overlapping(std::vector<ContentPlace>& places,
                      const std::function<bool(const ContentPlace&, const ContentPlace&, const Particle&)>& is_split) {
  for (size_t first = 0; first < places.size(); ++first) {
    for (size_t last = places.size(); --last > first;) {
      const bool overlaps = std::ranges::any_of(places[last].leaves, [&](const Particle* leaf) {
        return std::ranges::any_of(places[first].leaves,
                                   [&](const Particle* other) { return same_names(*leaf, *other); }) &&
               !is_split(places[first], places[last], *leaf);
      });
      if (!overlaps) continue;
      for (size_t at = first + 1; at <= last; ++at)
        std::ranges::copy(places[at].leaves, std::back_inserter(places[first].leaves));
      places[first].is_group = true;
      places.erase(places.begin() + static_cast<ptrdiff_t>(first) + 1,
                   places.begin() + static_cast<ptrdiff_t>(last) + 1);
      last = places.size();
    }
  }
}

}  // namespace xsdlift
