// Elements and attributes, as the steps of a path name them.
#pragma once

#include "schema/model.h"

namespace xsdlift::schema {

// Local names; "@unit" for an attribute.
using PathSteps = std::vector<std::string>;

// Prefixes and predicates are left out.
PathSteps steps_of_path(const std::string& path);

// A child or an attribute.
struct Member {
  const Element* element = nullptr;
  const Attribute* attribute = nullptr;

  auto operator<=>(const Member&) const = default;
  const QName& name() const { return element ? element->name : attribute->name; }
  const Type& type() const { return element ? *element->type : *attribute->type; }
  const std::optional<ValueConstraint>& value_constraint() const {
    return element ? element->value_constraint : attribute->value_constraint;
  }
  const xmlNode* declaration() const { return element ? element->source.node : attribute->source.node; }
  std::string step() const { return (element ? "" : "@") + name().local; }
};
using Members = std::vector<Member>;

// The elements that can be children, each name once.
std::vector<const Element*> declared_children(const Particle& content);
// How often a name can occur in all.
Occurs occurrences(const Particle& particle, const QName& name);

// How often a member of the type can occur.
Occurs occurrences(const Type& type, const Member& member);
// Whether `from` admits a namespace that `to` does not.
bool is_narrowed(const std::optional<Wildcard>& from, const std::optional<Wildcard>& to);

Members members_of(const Type& type);
Members global_elements(const Schema& schema);
// One member for each step, starting among `first`. Empty if there is no such path.
Members follow(const Members& first, const PathSteps& steps);
// All that the path can end at. It may lead through wildcards and derived types.
Members members_at(const Schema& schema, const PathSteps& steps, bool starts_anywhere);

}  // namespace xsdlift::schema
