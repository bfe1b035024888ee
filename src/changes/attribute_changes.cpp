// The part of ValueChanges that compares the attributes of two types.
#include <fmt/format.h>

#include "changes/diagrams.h"
#include "changes/test_changes.h"
#include "changes/value_changes.h"

namespace xsdlift::changes {
namespace {

void draw_attributes(Change& change, const Pair<const Type*>& types) {
  const std::string element = last_step(change.path.substr(0, change.path.rfind('/')));
  change.around = types[kNew]->source.location();
  for (const size_t side : {kOld, kNew})
    change.diagrams.at(side) = diagram_of_attributes(element, *types.at(side), last_step(change.path));
}

const Attribute* in_other_form(const Attribute& attribute, const Type& own, const Type& other) {
  const auto found = std::ranges::find_if(other.attributes, [&](const Attribute& each) {
    const bool is_xml = each.name.ns == xml::kXmlNamespace || attribute.name.ns == xml::kXmlNamespace;
    return each.name.local == attribute.name.local && each.name.ns.empty() != attribute.name.ns.empty() && !is_xml &&
           !own.attribute(each.name);
  });
  return found == other.attributes.end() ? nullptr : &*found;
}

}  // namespace

AttributeDelta ValueChanges::attribute(const Pair<const Attribute*>& attributes, const std::string& path) {
  const Attribute& before = *attributes[kOld];
  const Attribute& after = *attributes[kNew];
  AttributeDelta delta;
  if (before.required != after.required) {
    delta.use = recorder_.record("attribute", {{before.source.node, after.source.node}}, [&] {
      const auto use = [](const Attribute& each) { return each.required ? "required" : "optional"; };
      return Change{.path = path,
                    .message = fmt::format("the attribute {} is now {}", after.name.display(), use(after)),
                    .sides = {side_at(before.source, use(before)), side_at(after.source, use(after))}};
    });
  }
  if (before.inheritable != after.inheritable) {
    delta.inheritable = recorder_.record("attribute", {{before.source.node, after.source.node}, "inheritable"}, [&] {
      const auto state = [](const Attribute& each) { return each.inheritable ? "inheritable" : "not inheritable"; };
      return Change{.path = path,
                    .message = fmt::format("the attribute {} is now {}", after.name.display(), state(after)),
                    .sides = {side_at(before.source, state(before)), side_at(after.source, state(after))}};
    });
  }
  if (before.name != after.name) delta.use = form({before.name, after.name}, {before.source, after.source}, path);
  Pair<TypedDeclaration> typed{TypedDeclaration{before.type, before.value_constraint, before.source},
                               TypedDeclaration{after.type, after.value_constraint, after.source}};
  // A reference shares the changes of the global attribute.
  for (const size_t side : {kOld, kNew}) {
    const Attribute* global = schemas_.at(side)->attribute(attributes.at(side)->name);
    if (global && global->type == typed.at(side).type && global->value_constraint == typed.at(side).value_constraint)
      typed.at(side).source = global->source;
  }
  if (is_replaced({before.type, after.type})) {
    delta.value.type = retyped(typed, path);
  } else {
    delta.value.facets = facets({before.type, after.type}, path);
  }
  delta.value.value_constraint = value_constraint(typed, path);

  // The name of an attribute's type matters only to a document that names it in xsi:type elsewhere.
  if (before.type->name != after.type->name) {
    const bool was_unlisted = recorder_.set_unlisted_if_harmless(true);
    const ChangeId change = delta.value.facets.empty() ? retyped(typed, path) : delta.value.facets[0].change;
    recorder_.set_unlisted_if_harmless(was_unlisted);
    for (const size_t side : {kOld, kNew}) recorder_.note({change, side, attributes.at(side)->type});
  }
  return delta;
}

ChangeId ValueChanges::one_sided_attribute(const Attribute& attribute, size_t side, const Pair<const Type*>& types,
                                           const std::string& path) {
  const ChangeId id =
      recorder_.record("attribute", key_of_one_sided_part(attribute.source, attribute.origins, side, types), [&] {
        Change change{.path = path};
        change.sides.at(side) = side_at(attribute.source, attribute.name.display());
        change.message = fmt::format("the {} attribute {} was {}", attribute.required ? "required" : "optional",
                                     attribute.name.display(), change.action());
        draw_attributes(change, types);
        return change;
      });
  recorder_.note({id, side, attribute.type, attribute.name});
  return id;
}

ChangeId ValueChanges::any_attribute(const Pair<const Type*>& types, const std::string& path) {
  const std::optional<Wildcard>& before = types[kOld]->any_attribute;
  const std::optional<Wildcard>& after = types[kNew]->any_attribute;
  if (before && after ? before->same_as(*after) : !before && !after) return kNoChange;
  const size_t some = after ? kNew : kOld;
  const Wildcard& wildcard = after ? *after : *before;
  const ChangeKey key =
      before && after ? ChangeKey{{before->source.node, after->source.node}, before->text() + after->text()}
                      : key_of_one_sided_part(wildcard.source, types.at(some)->any_attribute_origins, some, types);
  return recorder_.record("any-attribute", key, [&] {
    Change change{.path = path + "/@*"};
    if (before) change.sides[kOld] = side_at(before->source, before->text());
    if (after) change.sides[kNew] = side_at(after->source, after->text());
    change.message = before && after ? fmt::format("anyAttribute {} became {}", before->text(), after->text())
                                     : fmt::format("anyAttribute {} was {}", wildcard.text(), change.action());
    draw_attributes(change, types);
    return change;
  });
}

void ValueChanges::attributes(const Pair<const Type*>& types, const std::string& path, TypeDelta& delta) {
  for (const size_t side : {kOld, kNew}) {
    for (const Attribute& each : types.at(side)->attributes) {
      if (delta.attributes.contains(each.name)) continue;
      const Attribute* other = types.at(1 - side)->attribute(each.name);
      if (!other) other = in_other_form(each, *types.at(side), *types.at(1 - side));
      const std::string place = path + "/@" + each.name.display();
      delta.attributes[each.name] = other ? attribute(as_pair(Direction{side}, &each, other), place)
                                          : AttributeDelta{one_sided_attribute(each, side, types, place)};
      if (other) delta.attributes[other->name] = delta.attributes[each.name];
    }
  }
  delta.any_attribute = any_attribute(types, path);
}

}  // namespace xsdlift::changes
