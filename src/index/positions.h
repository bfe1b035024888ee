// Paths with positions, such as /order/line[2]/@unit, to and from the nodes of one document.
#pragma once

#include <map>
#include <unordered_map>

#include "index/indexed_document.h"

namespace xsdlift::index {

// Spells paths as `Paths` does for a tree, and so leads from a tree's node to the index. Counts each list once.
class Positions {
 public:
  explicit Positions(const IndexedDocument& document) : document_(document) {}

  // Empty for the document node.
  std::string path_of(const IndexNode& element);
  // The element at `path`, or else the nearest around that place.
  const IndexNode& element_at(std::string_view path);

 private:
  const IndexNodes& children_named(const IndexNode& parent, std::string_view local);

  const IndexedDocument& document_;
  std::unordered_map<const IndexNode*, std::map<std::string, IndexNodes, std::less<>>> children_;
};

}  // namespace xsdlift::index
