// Whether both schemas show a test the same tree. The nodes are those of the document, so only types and defaults can
// differ. The graph is walked as far as the test's footprint reaches.
#pragma once

#include "prove/context.h"

namespace xsdlift::prove {

// An attribute or a text that the two sides read differently.
struct Difference {
  const Node* element = nullptr;  // Null for the test's own element.
  const Node* type = nullptr;
  QName attribute;
};

// `node` is that of the type which has the test.
std::vector<Difference> differences_in_reading(ProofContext& context, const Node& node, const xpath::Expr& test);

}  // namespace xsdlift::prove
