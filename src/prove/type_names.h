// The types that a document can name in xsi:type.
#pragma once

#include <unordered_map>
#include "prove/graph.h"

namespace xsdlift::prove {

// Naming an extension of the declared type is an ordinary use, and so is naming any type in place of an abstract one.
std::optional<Risk> risk_of_naming(const Element& element, const Type& type);

class TypeNames {
 public:
  explicit TypeNames(const Schema& schema) : schema_(schema) {}

  // The declared type comes first, if it has a name.
  std::vector<const Type*> for_element(const Element& element);

 private:
  const std::vector<const Type*>& derived_from(const Type& declared);

  const Schema& schema_;
  std::unordered_map<const Type*, std::vector<const Type*>> derived_;
};

}  // namespace xsdlift::prove
