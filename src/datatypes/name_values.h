// Names as values of generated documents. What "p:x" means depends on the bindings around it, so a generated text holds
// the namespace with each name: "{ns}x" leaves the prefix to the writer, "{ns}p:x" asks for the prefix p, and "{ns}:x"
// for none.
#pragma once

#include "schema/model.h"

namespace xsdlift::datatypes {

struct NameValue {
  QName name;
  std::optional<std::string> prefix;

  static NameValue from(std::string_view word);
};

// A text as it stands in a document, with the bindings that it needs there.
struct WrittenValue {
  std::string text;
  schema::PrefixBindings prefixes;
};

WrittenValue as_written(const Type& type, const std::string& text);
// Gives this prefix to each name that leaves it open. An empty one asks for none.
std::string with_prefix(const std::string& text, const std::string& prefix);
// Puts each word of a written text that could be a name into the namespace.
std::string in_namespace(const std::string& written, const std::string& ns);

}  // namespace xsdlift::datatypes
