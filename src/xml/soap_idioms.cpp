//   ref="xs:schema", with an xs:any after it    A .NET DataSet: any schema, and then data that is not checked
//   wsdl:arrayType="xs:int[]"                   A sequence of any number of elements "item" of that type
//   a name of the SOAP encoding                 Its namespace is imported
#include "xml/soap_idioms.h"

#include <algorithm>

#include "base/text.h"
#include "xml/schema_files.h"

namespace xsdlift::xml {
namespace {

constexpr std::string_view kSoapEncodingNamespace = "http://schemas.xmlsoap.org/soap/encoding/";

void set(xmlNode* element, const char* name, const std::string& value) {
  xmlSetProp(element, xml_chars(name), xml_chars(value));
}

// An element of XSD that stands on the line of `model`. The caller gives it to the tree.
xmlNode* element_like(const xmlNode* model, const char* name) {
  xmlNode* made = xmlNewDocNode(model->doc, model->parent->ns, xml_chars(name), nullptr);
  if (!made) throw std::bad_alloc();
  made->_private = model->_private;  // See line_of.
  return made;
}

xmlNode* insert_before(xmlNode* sibling, const char* name) {
  return xmlAddPrevSibling(sibling, element_like(sibling, name));
}

std::optional<QName> name_in(const xmlNode* element, const char* attribute_name) {
  const std::optional<std::string> written = attribute(element, attribute_name);
  return written ? resolve_name(element, trim(*written)) : std::nullopt;
}

bool refers_to_schema_element(const xmlNode* node) {
  return is_xsd(node, "element") && name_in(node, "ref") == QName{std::string(kXsdNamespace), "schema"};
}

bool names_soap_encoding(const xmlNode* node) {
  return std::ranges::any_of(std::array{"type", "base", "ref"}, [&](const char* each) {
    return name_in(node, each).value_or(QName{}).ns == kSoapEncodingNamespace;
  });
}

bool imports_soap_encoding(const xmlNode* node) {
  return is_xsd(node, "import") && attribute(node, "namespace") == kSoapEncodingNamespace;
}

void rewrite_data_set(xmlNode* reference) {
  xmlNodeSetName(reference, xml_chars("any"));
  xmlUnsetProp(reference, xml_chars("ref"));
  set(reference, "namespace", std::string(kXsdNamespace));
  set(reference, "processContents", "skip");

  xmlNode* data = xmlNextElementSibling(reference);
  if (data && is_xsd(data, "any") && !attribute(data, "processContents")) set(data, "processContents", "skip");
}

const xmlAttr* array_type_of(const xmlNode* node) {
  return xmlHasNsProp(node, xml_chars("arrayType"), xml_chars(kWsdlNamespace.data()));
}

// If the restriction has particles of its own, they say what the items are.
void rewrite_array(xmlNode* declaration) {
  const auto is_particle = [](const xmlNode* each) {
    return is_xsd(each, "sequence") || is_xsd(each, "choice") || is_xsd(each, "all") || is_xsd(each, "group");
  };
  const std::vector<const xmlNode*> siblings = child_elements(declaration->parent);
  if (!is_xsd(declaration->parent, "restriction") || std::ranges::any_of(siblings, is_particle)) return;

  xmlNode* first = xmlFirstElementChild(declaration->parent);
  xmlNode* sequence = insert_before(is_xsd(first, "annotation") ? xmlNextElementSibling(first) : first, "sequence");
  xmlNode* item = xmlAddChild(sequence, element_like(declaration, "element"));
  for (const xmlNs* each = declaration->nsDef; each; each = each->next) xmlNewNs(item, each->href, each->prefix);

  // Arrays of other dimensions are other arrays: "[]" has item, and "[,]" or "[][]" has item2.
  const std::string type = collapse(value_of(array_type_of(declaration)));
  const auto dimensions = std::ranges::count(type, '[') + std::ranges::count(type, ',');
  set(item, "name", dimensions > 1 ? "item" + std::to_string(dimensions) : "item");
  set(item, "type", type.substr(0, type.find('[')));
  set(item, "form", "unqualified");
  set(item, "minOccurs", "0");
  set(item, "maxOccurs", "unbounded");
}

}  // namespace

bool declares_array_items(const xmlNode* node) { return is_xsd(node, "attribute") && array_type_of(node); }

void rewrite_soap_idioms(Document& schema) {
  xmlNode* root = xmlDocGetRootElement(schema.tree());
  const std::string own = attribute(root, "targetNamespace").value_or("");
  if (own == kXsdNamespace || own == kSoapEncodingNamespace) return;

  const bool may_encode = schema.text().find(kSoapEncodingNamespace) != std::string::npos;
  bool needs_import = false;
  for (xmlNode* node = root; node; node = const_cast<xmlNode*>(next_element(node))) {
    if (refers_to_schema_element(node)) rewrite_data_set(node);
    if (!may_encode) continue;
    if (declares_array_items(node)) rewrite_array(node);
    needs_import = needs_import || names_soap_encoding(node);
  }

  if (!needs_import || std::ranges::any_of(child_elements(root), imports_soap_encoding)) return;
  xmlNode* import = insert_before(xmlFirstElementChild(root), "import");
  set(import, "namespace", std::string(kSoapEncodingNamespace));
}

}  // namespace xsdlift::xml
