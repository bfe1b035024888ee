// Unique Particle Attribution: whether a child can belong to two particles of one content model.
//
// In "a?, a" both particles can take the first a. The condition is one-unambiguity (Brüggemann-Klein and Wood, 1998).
#pragma once

#include "schema/model.h"

namespace xsdlift::language {

struct Ambiguity {
  const Particle* first;
  const Particle* second;
  std::vector<QName> children;  // The shortest sequence; either particle can take the last child.
  bool counts_shortened = false;
};

struct Ambiguities {
  std::vector<Ambiguity> found;  // At most one for each wildcard or later particle.
  bool complete = true;
};

Ambiguities find_ambiguities(const Particle& content);

}  // namespace xsdlift::language
