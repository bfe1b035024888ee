#include "changes/notes/value_notes.h"
#include "schema/builtins.h"
#include "schema/members.h"

#include <fmt/format.h>
#include <algorithm>

namespace xsdlift::changes {
namespace {

// "may now be a, and may no longer be b"; empty unless both types list their values, and these differ.
std::string edit_of_values(const Pair<const Type*>& types) {
  if (!types[kOld]->enumeration || !types[kNew]->enumeration) return "";
  std::vector<std::string> clauses;
  for (const size_t side : {kNew, kOld}) {
    const std::vector<std::string>& listed = types.at(1 - side)->enumeration->values;
    const std::set<std::string> others(listed.begin(), listed.end());
    std::vector<std::string> lone = types.at(side)->enumeration->values;
    std::erase_if(lone, [&](const std::string& each) { return others.contains(each); });
    if (!lone.empty()) clauses.push_back(may(side) + " be " + join_choices(each_as_code(lone), SIZE_MAX));
  }
  return join(clauses, ", and ");
}

// Empty if the words for both are the same.
std::string edit_of_text(const Pair<const Type*>& types, const Contents& contents) {
  if (std::string values = edit_of_values(types); !values.empty()) return values;
  const Pair<std::string> values{contents.value_of(*types[kOld]), contents.value_of(*types[kNew])};
  return values[kOld] == values[kNew] ? ""
                                      : fmt::format("will now hold {}, in place of {}", values[kNew], values[kOld]);
}

// ", without a and b"
std::string lost_members(const Pair<const Type*>& types) {
  std::vector<std::string> lost;
  const schema::Members kept = schema::members_of(*types[kNew]);
  for (const schema::Member& each : schema::members_of(*types[kOld])) {
    if (std::ranges::count(kept, each.step(), &schema::Member::step) == 0)
      lost.push_back(as_code(each.name().display()));
  }
  return lost.empty() ? "" : ", without " + all_of(lost);
}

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

Note note_of_declaration(size_t side, const char* noun, const std::string& name) {
  return {section_of(side),
          {{"", "the schema"}},
          side == kNew ? "now declares the" : "no longer declares the",
          noun,
          {as_code(name)}};
}

Note note_of_type_name(const std::string& edit) {
  return {.subjects = {{"", "the schema"}},
          .verb = fmt::format("changes types in a way that only shows with {}:", as_code("xsi:type")),
          .objects = {edit}};
}

Note note_of_type_name(const Pair<const Type*>& types) {
  const auto name = [](const Type* type) { return type->name.empty() ? "an anonymous type" : as_code(type->label()); };
  return note_of_type_name(fmt::format("{} becomes {}", name(types[kOld]), name(types[kNew])));
}

Note note_of_other_type(const Pair<const Type*>& types, const Element* element, Contents& contents) {
  const auto [before, after] = types;
  if (after == &schema::builtins().any_type) return {.verb = "may now have any content and any attributes"};

  const bool hold_text = before->content == Type::Content::kSimple && after->content == Type::Content::kSimple;
  const std::string text_edit = hold_text ? edit_of_text({&before->text_type(), &after->text_type()}, contents) : "";
  if (!text_edit.empty()) return {.verb = text_edit + lost_members(types)};
  if (before->is_simple() && after->is_simple())
    return before->name != after->name && before->whitespace == after->whitespace ? note_of_type_name(types) : Note{};
  if (after->is_simple()) return {.verb = "will now hold only " + contents.value_of(*after) + lost_members(types)};

  Note note{.verb = "will now have other content" + lost_members(types)};
  if (element) {
    contents.describe(*element, nullptr, note.details);
  } else {
    contents.describe(*after, note.details);
  }
  return note;
}

Note note_of_attribute(const Pair<const Attribute*>& attributes, bool is_global, Contents& contents) {
  const auto [before, after] = attributes;
  const size_t side = after ? kNew : kOld;
  const QName& name = attributes.at(side)->name;

  Note note{section_of(side), {}, may(side) + " have the", "attribute", {as_code(name.display())}, !after};
  if (after && after->required) note.verb = "must now have the";
  if (before && after && !after->required) note.verb = "may now leave out the";
  if (before && after) note.section = Note::Section::kChanged;
  if (is_global) note = note_of_declaration(side, "top-level attribute", name.display());

  note.is_implied = is_global && name.ns == xml::kXmlNamespace;
  if (!before) contents.describe(*after, note.details);
  return note;
}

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
  if (change.kind == "assertion") {
    const std::string& quoted = change.sides.at(after ? kNew : kOld)->value;
    return {.verb = after ? "must now meet" : "need no longer meet",
            .objects = {as_code(quoted.substr(1, quoted.size() - 2))}};
  }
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
