// Finds the changes of simple types, defaults and attributes.
#pragma once

#include "changes/recorder.h"

namespace xsdlift::changes {

// A declaration that has a type and maybe a default: an element or an attribute.
struct TypedDeclaration {
  const Type* type;
  std::optional<ValueConstraint> value_constraint;
  schema::Source source;
};

class ValueChanges {
 public:
  ValueChanges(Recorder& recorder, const Pair<const Schema*>& schemas) : recorder_(recorder), schemas_(schemas) {}

  // Whether one type took the place of another that still exists, or of one with another built-in base.
  bool is_replaced(const Pair<const Type*>& types) const;
  // Whether two simple types differ by facets at most.
  static bool are_alike(const Type& a, const Type& b);
  std::vector<FacetEdit> facets(const Pair<const Type*>& types, const std::string& path);
  ChangeId retyped(const Pair<TypedDeclaration>& declarations, const std::string& path);
  ChangeId value_constraint(const Pair<TypedDeclaration>& declarations, const std::string& path);
  AttributeDelta attribute(const Pair<const Attribute*>& attributes, const std::string& path);
  void attributes(const Pair<const Type*>& types, const std::string& path, TypeDelta& delta);
  // One change stands for all the local declarations that gained or lost the namespace.
  ChangeId form(const Pair<QName>& names, const Pair<schema::Source>& sources, const std::string& path);

 private:
  void single_facet(const std::string& name, const Pair<const Type*>& types, const std::string& path,
                    std::vector<FacetEdit>& edits);
  void patterns(const Pair<const Type*>& types, const std::string& path, std::vector<FacetEdit>& edits);
  void assertions(const Pair<const Type*>& types, const std::string& path, std::vector<FacetEdit>& edits);
  void enumeration(const Pair<const Type*>& types, const std::string& path, std::vector<FacetEdit>& edits);
  ChangeId facet(const std::string& name, const Pair<const Facet*>& facets, const Pair<const Type*>& types,
                 const std::string& path);
  ChangeId one_sided_attribute(const Attribute& attribute, size_t side, const Pair<const Type*>& types,
                               const std::string& path);
  ChangeId any_attribute(const Pair<const Type*>& types, const std::string& path);

  Recorder& recorder_;
  Pair<const Schema*> schemas_;
};

}  // namespace xsdlift::changes
