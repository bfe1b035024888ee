// The source-preserving writer: gives a document's own bytes, edited as little as it takes to spell another tree.
#pragma once

#include "splice/tag_writer.h"

namespace xsdlift {

struct Spliced {
  std::string bytes;
  Document document;                 // `bytes`, parsed again and found to be the wanted tree.
  std::vector<std::string> changes;  // In words; filled only on request.
};

// Throws if the edited bytes would not parse to `wanted`.
Spliced splice(const Document& input, const xmlDoc* wanted, bool describe_changes);

}  // namespace xsdlift
