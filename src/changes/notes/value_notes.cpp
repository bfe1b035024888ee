#include "changes/notes/value_notes.h"

#include <fmt/format.h>

#include "changes/notes/phrases.h"

namespace xsdlift::changes {
namespace {

Note of_enumeration(const Change& change, const Pair<const Type*>& types) {
  const size_t side = change.sides[kNew] ? kNew : kOld;
  Note note{.section = section_of(side),
            .verb = may(side) + " be",
            .objects = each_as_code(change.values),
            .are_alternatives = true};
  if (!types.at(1 - side)->enumeration) {
    note.section = Note::Section::kChanged;
    note.verb = side == kNew ? "must now be" : "need no longer be";
  }
  if (side == kNew) add_documented_values(*types[kNew]->enumeration, change.values, note.details);
  return note;
}

Note of_abstract(const Place& place, bool is_abstract) {
  const bool is_of_element = place.elements[kNew] && place.elements[kOld]->abstract != place.elements[kNew]->abstract;
  if (is_of_element) return {.verb = may(is_abstract ? kOld : kNew) + " appear under that name"};
  return {.verb = fmt::format("{} name a derived type in {}", is_abstract ? "must now" : "need no longer",
                              as_code("xsi:type"))};
}

// Those of its selector, or of its fields.
std::string paths_of(const IdentityConstraint& constraint, std::string_view part) {
  std::vector<std::string> paths;
  for (const xmlNode* each : xml::child_elements(constraint.source.node)) {
    if (xml::local_name(each) == part) paths.push_back(as_code(collapse(xml::attribute(each, "xpath").value_or(""))));
  }
  return all_of(paths);
}

Note of_default(const Change& change) {
  constexpr std::string_view kFixed = "fixed ";
  const auto is_fixed = [&](size_t side) { return change.sides.at(side)->value.starts_with(kFixed); };
  const auto value = [&](size_t side) {
    return as_code(change.sides.at(side)->value.substr(is_fixed(side) ? kFixed.size() : 0));
  };
  if (!change.sides[kNew])
    return {.verb = (is_fixed(kOld) ? "need no longer be " : "will no longer default to ") + value(kOld)};

  const std::string before =
      change.sides[kOld] ? fmt::format(" (before: {} {})", is_fixed(kOld) ? "always" : "by default", value(kOld)) : "";
  return {.verb = (is_fixed(kNew) ? "must now be " : "will now default to ") + value(kNew) + before};
}

}  // namespace

Note note_of_facet(const Change& change, const FacetEdit& edit) {
  if (edit.facet == "enumeration") return of_enumeration(change, edit.types);

  // A side is the facet's name and its value.
  const auto value = [&](size_t side) { return change.sides.at(side)->value.substr(edit.facet.size() + 1); };
  if (!change.sides[kNew]) return {.verb = "need no longer", .objects = {demand_of_facet(edit.facet, value(kOld))}};
  const std::string before = change.sides[kOld] ? fmt::format(" (before: {})", as_code(value(kOld))) : "";
  return {.verb = "must now", .objects = {demand_of_facet(edit.facet, value(kNew)) + before}};
}

Note note_of_property(const Change& change, const Place& place) {
  const std::optional<ChangeSide>& after = change.sides[kNew];
  const size_t side_with_it = after && (after->value == "true" || after->value == "mixed") ? kNew : kOld;
  if (change.kind == "nillable") return {.verb = may(side_with_it) + " be marked as nil with " + as_code("xsi:nil")};
  if (change.kind == "mixed") return {.verb = may(side_with_it) + " have text between the children"};
  if (change.kind == "default") return of_default(change);
  if (change.kind == "abstract") return of_abstract(place, side_with_it == kNew);
  if (change.kind == "block")
    return {.verb = fmt::format("will now block {} (before: {})", as_code(after->value),
                                as_code(change.sides[kOld]->value))};
  if (change.kind == "xsd-1.1")
    return {.verb = after ? "must now meet" : "need no longer meet",
            .objects = {as_code(change.sides.at(after ? kNew : kOld)->value)}};
  if (change.kind != "any-attribute") return {};

  const size_t side = after ? kNew : kOld;
  Note note{.verb = may(side) + " have " + names_admitted_by(*place.types.at(side)->any_attribute, "attributes")};
  if (change.action() != "changed") note.section = section_of(side);
  if (change.action() == "changed")
    note.verb += ", in place of " + names_admitted_by(*place.types[kOld]->any_attribute, "attributes");
  return note;
}

Note note_of_constraint(const IdentityConstraint& constraint, size_t side) {
  const std::string fields = paths_of(constraint, "field");
  const std::string selector = paths_of(constraint, "selector");
  std::string demand = fmt::format("have a different {} for each {}", fields, selector);
  if (constraint.kind == IdentityConstraint::Kind::kKey) demand += ", and none without";
  if (const IdentityConstraint* key = constraint.refers_to)
    demand = fmt::format("have the {} of each {} as the {} of some {}", fields, selector, paths_of(*key, "field"),
                         paths_of(*key, "selector"));
  return {.verb = (side == kNew ? "must now " : "need no longer ") + demand};
}

}  // namespace xsdlift::changes
