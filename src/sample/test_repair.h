// Makes a generated tree meet the tests of XSD 1.1, as far as guessing can. It leaves what is pinned.
#pragma once

#include "sample/generator.h"

namespace xsdlift::sample {

// Gives the number of rounds that it took.
int meet_assertions(ElementItem& root, Generator& generator, Random& random);

// An attribute that an element has only for its alternatives moves to the nearest ancestor that can hand it down.
void move_inherited_attributes(ElementItem& root, const Schema& schema);

}  // namespace xsdlift::sample
