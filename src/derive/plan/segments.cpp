#include "derive/plan/segments.h"

#include <algorithm>

namespace xsdlift::derive {
namespace {

bool same_names(const Particle& a, const Particle& b) {
  if (!a.wildcard || !b.wildcard) return a.element && b.element && a.element->name == b.element->name;
  const Wildcard shared = a.wildcard->intersected(*b.wildcard);
  return shared.negated || !shared.namespaces.empty();
}

void flatten(const Particle& particle, Segment around, std::vector<Segment>& segments) {
  if (particle.is_leaf() || particle.occurs.max > 1) {
    around.leaves = particle.leaves();
    around.is_group = !particle.is_leaf();
    around.occurs = particle.occurs;
    return segments.push_back(std::move(around));
  }
  if (particle.occurs.min == 0) around.required_with = particle.leaves();
  around.in_any_order = particle.kind == Particle::Kind::kAll;
  for (const Particle& child : particle.children) {
    if (particle.kind == Particle::Kind::kChoice && particle.children.size() > 1) around.required_with = child.leaves();
    flatten(child, around, segments);
  }
}

}  // namespace

bool Segment::takes(const QName& name) const {
  return std::ranges::any_of(leaves, [&](const Particle* leaf) {
    return leaf->element && std::ranges::count(leaf->element->substitution_group, name, &Element::name) > 0;
  });
}

bool Segment::has_leaf_like(const Particle& leaf) const {
  return std::ranges::any_of(leaves, [&](const Particle* each) { return same_names(*each, leaf); });
}

std::vector<Segment> segments_of(const Particle& content) {
  std::vector<Segment> segments;
  flatten(content, {}, segments);
  return segments;
}

std::vector<size_t> segments_that_take(const std::vector<Segment>& segments, const QName& name) {
  std::vector<size_t> ranks;
  for (size_t rank = 0; rank < segments.size(); ++rank) {
    if (segments[rank].takes(name)) ranks.push_back(rank);
  }
  return ranks;
}

void join_overlapping(std::vector<Segment>& segments,
                      const std::function<bool(const Segment&, const Segment&, const Particle&)>& is_split) {
  for (size_t first = 0; first < segments.size(); ++first) {
    for (size_t last = segments.size(); --last > first;) {
      const bool overlaps = std::ranges::any_of(segments[last].leaves, [&](const Particle* leaf) {
        return segments[first].has_leaf_like(*leaf) && !is_split(segments[first], segments[last], *leaf);
      });
      if (!overlaps) continue;
      for (size_t at = first + 1; at <= last; ++at)
        std::ranges::copy(segments[at].leaves, std::back_inserter(segments[first].leaves));
      segments[first].is_group = true;
      segments.erase(segments.begin() + static_cast<ptrdiff_t>(first) + 1,
                     segments.begin() + static_cast<ptrdiff_t>(last) + 1);
      last = segments.size();
    }
  }
}

}  // namespace xsdlift::derive
