// xsi:type on a declaration is a legal foreign attribute, which gives no type.
#include <fmt/format.h>

#include "lint/checks.h"

namespace xsdlift::lint {
namespace {

bool is_untyped_declaration(const xmlNode* node) {
  const bool is_declaration = xml::is_xsd(node, "element") || xml::is_xsd(node, "attribute");
  return is_declaration && xml::attribute(node, "name") && !xml::attribute(node, "type") &&
         !xml::first_child(node, "complexType") && !xml::first_child(node, "simpleType");
}

const xmlAttr* xsi_type_of(const xmlNode* node) {
  const xmlAttr* found = node->properties;
  while (found && !xml::is_xsi_type(found)) found = found->next;
  return found;
}

}  // namespace

Diagnostics check_instance_types(const Schema& schema) {
  Diagnostics diagnostics;
  for (const xml::SchemaFile& file : schema.files->files) {
    for (const xmlNode* node = file.document.root(); node; node = xml::next_element(node)) {
      const xmlAttr* mistaken = is_untyped_declaration(node) ? xsi_type_of(node) : nullptr;
      if (!mistaken) continue;

      const std::string type = xml::value_of(mistaken);
      diagnostics.push_back({{&file.document, node},
                             "",
                             fmt::format("xsi:type gives the {} {} no type, so it accepts anything",
                                         xml::local_name(node), xml::attribute(node, "name").value_or("")),
                             {fmt::format(R"(write type="{}")", type), [node, mistaken, type](splice::Editor& editor) {
                                editor.remove_attribute(node, mistaken);
                                editor.set_attribute(node, "type", type);
                              }}});
    }
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
