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

// In XSD 1.1, an element and a wildcard are no rivals.
Ambiguities find_ambiguities(const Particle& content, XsdVersion version = XsdVersion::k10);

// A name that both leaves take. Empty if there is none.
QName shared_name(const Particle& a, const Particle& b);

}  // namespace xsdlift::language
