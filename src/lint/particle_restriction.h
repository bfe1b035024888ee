// Whether one content model restricts another in form, as XSD 1.0 demands (cos-particle-restrict).
#pragma once

#include "lint/finding.h"

namespace xsdlift {

// The complaint has no remedy. Throws an Error past a budget of work.
std::optional<Complaint> check_particle_restriction(const Particle& derived, const Particle& base);

// Whether a declaration keeps the fixed value of the one that it restricts.
bool keeps_fixed_value(const Type& type, const std::optional<Preset>& preset, const Type& base_type,
                       const std::optional<Preset>& base_preset);

}  // namespace xsdlift
