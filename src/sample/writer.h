// A generated tree as an indented document, with all namespaces declared at its root.
#pragma once

#include "language/instance.h"

namespace xsdlift {

struct Written {
  std::string text;
  int focus_first = 0;  // The lines of the item in focus.
  int focus_last = 0;
};

class Writer {
 public:
  // Uses the prefixes that the schema's files use. With `move`, the schema was read as moved, and names go back.
  explicit Writer(const Schema& schema, std::optional<NamespaceMove> move = {});

  Written write(const Item& root) const;

 private:
  std::map<std::string, std::string> prefixes_;
  std::optional<NamespaceMove> move_;
};

}  // namespace xsdlift
