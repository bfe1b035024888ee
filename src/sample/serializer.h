// A generated tree as an indented document, with all namespaces declared at its root.
#pragma once

#include "language/element_item.h"

namespace xsdlift::sample {

struct SerializedDocument {
  std::string text;
  int focus_first = 0;  // The lines of the item in focus.
  int focus_last = 0;
};

class Serializer {
 public:
  // Uses the prefixes that the schema's files use. With `move`, the schema was read as moved, and names go back.
  explicit Serializer(const Schema& schema, std::optional<schema::NamespaceMove> move = {});

  SerializedDocument serialize(const ElementItem& root) const;

 private:
  std::map<std::string, std::string> prefixes_;
  std::optional<schema::NamespaceMove> move_;
};

}  // namespace xsdlift::sample
