// Makes IDs, references, keys and assertions right in a generated tree, and makes such a tree smaller.
#pragma once

#include "sample/generator.h"
#include "validate/tree_validator.h"

namespace xsdlift::sample {

// Leaves what is pinned as it is. Gives false if the tree is still invalid.
bool repair(ElementItem& root, Generator& generator, validate::TreeValidator& validator, Random& random);

// Removes each element and attribute that is not pinned, if `holds` is still true without it.
void shrink(ElementItem& root, const std::function<bool()>& holds);

// The local names on the way to a constraint's fields.
std::set<std::string> names_in(const IdentityConstraint& constraint);

}  // namespace xsdlift::sample
