// Whether one content model restricts another in form, as XSD 1.0 demands (cos-particle-restrict).
#pragma once

#include "lint/diagnostic.h"

namespace xsdlift::lint {

// The diagnostic has no fix. Throws an Error past a budget of work.
std::optional<Diagnostic> check_particle_restriction(const Particle& derived, const Particle& base);

// Whether a declaration keeps the fixed value of the one that it restricts.
bool keeps_fixed_value(const Type& type, const std::optional<ValueConstraint>& value_constraint, const Type& base_type,
                       const std::optional<ValueConstraint>& base_constraint);

}  // namespace xsdlift::lint
