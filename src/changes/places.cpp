#include "changes/places.h"

#include <algorithm>

namespace xsdlift::changes {
namespace {

struct PlaceFinder {
  explicit PlaceFinder(const Deltas& found) : deltas(found) {}

  void add(ChangeId change, const Place& place) {
    if (change != kNoChange) places[deltas.listed_as(change)].push_back(place);
  }

  void add(const std::vector<FacetEdit>& facets, Place place) {
    for (const FacetEdit& each : facets) {
      place.facet = &each;
      add(each.change, place);
    }
  }

  void add(const AttributeDelta& delta, const Place& place) {
    for (const ChangeId each : {delta.use, delta.value.type, delta.value.value_constraint}) add(each, place);
    add(delta.value.facets, place);
  }

  void add(const TypeDelta& delta, const Place& place) {
    for (const ChangeId each : {delta.abstract, delta.blocked, delta.content, delta.any_attribute, delta.open_content})
      add(each, place);
    add(delta.facets, place);
    for (const ChangeId each : delta.all) {
      if (deltas.changes[each].kind == "assertion" && !places.contains(each)) add(each, place);
    }

    Place inside = place;
    inside.delta = &delta;
    for (const auto& [name, attribute] : delta.attributes) {
      inside.attribute = name;
      add(attribute, inside);
    }
    inside.attribute = {};
    for (size_t at = 0; at < delta.edits.size(); ++at) {
      inside.edit = &delta.alignment->edits()[at];
      add(delta.edits[at], inside);
    }
  }

  const Deltas& deltas;
  std::map<ChangeId, std::vector<Place>> places;
};

std::string step_of(const Edit& edit) {
  if (edit.kind == Edit::Kind::kMember) return "/" + edit.member.display();
  if (!edit.slot->is_leaf()) return "";
  const Element* element = edit.slot->particle.at(edit.slot->some_side())->element;
  return element ? "/" + element->name.display() : "/*";
}

}  // namespace

std::map<ChangeId, std::vector<Place>> places_of_changes(const Deltas& deltas) {
  PlaceFinder of_elements(deltas);
  for (const auto& [elements, delta] : deltas.elements) {
    const Pair<const Type*> types{elements[kOld]->type, elements[kNew]->type};
    const TypeDelta* inside = find_in(deltas.types, types);
    if (delta.all.empty() && (!inside || inside->all.empty())) continue;

    const Place place{elements, types, delta.path};
    for (const ChangeId each : delta.all) of_elements.add(each, place);
    if (inside) of_elements.add(*inside, place);
  }

  PlaceFinder of_others(deltas);
  for (const auto& [types, delta] : deltas.types) {
    if (!delta.all.empty()) of_others.add(delta, {.types = types, .path = delta.path});
  }
  for (const auto& [name, delta] : deltas.global_attributes) of_others.add(delta, {.path = "/", .attribute = name});

  of_elements.places.merge(of_others.places);
  for (auto& [change, places] : of_elements.places) {
    std::ranges::stable_sort(places, {}, [](const Place& each) {
      return std::pair<ptrdiff_t, std::string_view>(std::ranges::count(each.path, '/'), each.path);
    });
  }
  return std::move(of_elements.places);
}

std::vector<std::string> other_places_of(const Change& change, const std::vector<Place>& places) {
  std::vector<std::string> paths;
  std::set<std::string> seen{change.path};
  for (const Place& each : places) {
    std::string path = each.path;
    if (!each.attribute.empty()) {
      path += "/@" + each.attribute.display();
    } else if (change.kind == "any-attribute") {
      path += "/@*";
    } else if (each.edit) {
      path += step_of(*each.edit);
    }
    if (seen.insert(path).second) paths.push_back(std::move(path));
  }
  return paths;
}

}  // namespace xsdlift::changes
