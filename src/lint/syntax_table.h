// Which attributes and children each element of a schema file may have: what the schema for schemas says, as a table.
#pragma once

#include <string>
#include <vector>

#include "base/xsd_version.h"

namespace xsdlift::lint {

struct ElementSyntax;

struct AttributeSyntax {
  enum class Form {
    kText,
    kBuiltin,  // A value of the built-in type `words[0]`.
    kNames,    // A list of QNames, and any of `words`.
    kMaxOccurs,
    kOneOf,          // One of `words`.
    kSomeOf,         // Any of `words`, or "#all".
    kNamespaces,     // Those of a wildcard.
    kNamespaceList,  // The same without ##any and ##other, and not empty.

    kUriOr,  // A URI, or one of `words`.
  };

  std::string name;
  Form form = Form::kText;
  std::vector<std::string> words;
  bool required = false;
};

// A stretch of children, each of one of these kinds.
struct ChildSlot {
  std::vector<const ElementSyntax*> kinds;
  bool required = false;
  bool repeats = false;

  const ElementSyntax* kind_with_tag(std::string_view tag) const;
};

// One tag can be of several kinds: a top-level xs:element is not like a local one.
struct ElementSyntax {
  std::string tag;
  std::string description;  // "a top-level xs:element"
  std::vector<AttributeSyntax> attributes;
  std::vector<std::vector<ChildSlot>> contents;  // Alternatives. An xs:annotation may come first in each.
};

const ElementSyntax& syntax_of(const std::string& tag, XsdVersion version);

}  // namespace xsdlift::lint
