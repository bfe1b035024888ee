// Shortcuts: whether two components of different schemas say the same.
#pragma once

#include "schema/model.h"

namespace xsdlift::prove {

bool same_constructs(const std::vector<schema::Uninterpreted>& a, const std::vector<schema::Uninterpreted>& b);
bool same_simple_type(const Type& a, const Type& b);

// These three look at one level, and not into the declarations of child elements or the types of an element.
bool same_model(const Particle& a, const Particle& b);
bool same_type(const Type& a, const Type& b);
bool same_element(const Element& a, const Element& b);

bool same_global_attributes(const Schema& a, const Schema& b);

// Whether both allow the same attributes, whatever their values.
bool same_attribute_names(const Type& a, const Type& b);

}  // namespace xsdlift::prove
