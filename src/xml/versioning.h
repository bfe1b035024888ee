// Which version of XSD a schema file needs, and which of its parts that version reads (XSD 1.1 part 1, 4.2.2).
#pragma once

#include <optional>

#include "base/xsd_version.h"
#include "xml/document.h"

namespace xsdlift::xml {

struct NewerConstruct {
  const xmlNode* node;
  std::string name;  // "xs:assert"
};
// The first that XSD 1.0 does not have. A vc:minVersion past 1.0 is one.
std::optional<NewerConstruct> find_newer_construct(const Document& schema);
bool is_element_of_xsd_11(std::string_view tag);
bool is_attribute_of_xsd_11(std::string_view tag, std::string_view name);

// Takes out each element that its vc: attributes exclude, and gives their lines. The root only loses its children.
// Throws if such an attribute has no meaning.
std::vector<int> apply_conditional_inclusion(Document& schema, XsdVersion version);

}  // namespace xsdlift::xml
