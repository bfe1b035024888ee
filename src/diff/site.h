// A place in a document of one side ("own"), with the declarations that the two sides hold it against.
#pragma once

#include "changes/deltas.h"
#include "sample/costs.h"

namespace xsdlift {

// The children of an element, one of which is singled out.
struct Siblings {
  std::vector<Child> children;
  size_t position = SIZE_MAX;
};

struct Site {
  const Site* parent = nullptr;
  std::function<std::optional<Siblings>()> siblings;  // How it stands in its parent.
  Child child;
  const Element* other = nullptr;
  const Type* own_type = nullptr;
  const Type* other_type = nullptr;
  // The change that brought together two declarations that are not versions of each other.
  ChangeId owner = kNoChange;
  std::string unusual;  // Why only an unusual document has this place, if so.
  const Unsupported* taint = nullptr;

  std::string path() const { return (parent ? parent->path() : "") + "/" + child.name.display(); }
};

constexpr const char* kUnusualType = "only a document that names a type in xsi:type without need breaks";
constexpr const char* kUnusualName = "only a document that carries this name under a lax wildcard breaks";

}  // namespace xsdlift
