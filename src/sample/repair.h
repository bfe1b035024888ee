// Makes IDs, references and keys right in a generated tree, and makes such a tree smaller.
#pragma once

#include "sample/generator.h"
#include "validate/item_validator.h"

namespace xsdlift {

// Leaves what is pinned as it is. Gives false if the tree is still invalid.
bool repair(Item& root, Generator& generator, ItemValidator& validator, Random& random);

// Removes each element and attribute that is not pinned, if `holds` is still true without it.
void shrink(Item& root, const std::function<bool()>& holds);

// The local names on the way to a constraint's fields.
std::set<std::string> names_in(const Constraint& constraint);

}  // namespace xsdlift
