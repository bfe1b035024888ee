#include "xml/events.h"

#include <libxml/entities.h>

namespace xsdlift::xml {
namespace {

class TreeWalk {
 public:
  explicit TreeWalk(XmlEvents& events) : events_(events) {}

  void visit(const xmlNode* element) {
    attributes_.clear();
    for (const xmlAttr* each = element->properties; each; each = each->next) {
      attributes_.push_back({{namespace_of(each), local_name(each)}, value_view(each), prefix_of(each)});
    }
    const NodeScope scope(element);
    events_.start({{namespace_of(element), local_name(element)}, attributes_, {line_of(element)}, prefix_of(element)},
                  scope);

    for (const xmlNode* child = element->children; child; child = child->next) {
      if (is_element(child)) visit(child);
      if (is_text(child)) events_.text(view(child->content));
    }
    events_.end(scope);
  }

 private:
  std::string_view value_view(const xmlAttr* attribute) {
    if (attribute->children && !attribute->children->next) return view(attribute->children->content);
    return *joined_values_.emplace_back(std::make_unique<std::string>(value_of(attribute)));
  }

  XmlEvents& events_;
  std::vector<AttributeView> attributes_;
  std::vector<std::unique_ptr<std::string>> joined_values_;
};

}  // namespace

std::optional<std::string_view> NodeScope::namespace_of_prefix(std::string_view prefix) const {
  return bound_namespace(element_, prefix);
}

bool NodeScope::has_unparsed_entity(std::string_view name) const {
  return element_ && xml::has_unparsed_entity(element_->doc, name);
}

bool has_unparsed_entity(const xmlDoc* tree, std::string_view name) {
  const xmlEntity* entity = xmlGetDocEntity(tree, xml_chars(std::string(name)));
  return entity && entity->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY;
}

void walk_tree(const xmlDoc* tree, XmlEvents& events) {
  const xmlNode* root = xmlDocGetRootElement(tree);
  if (!root) throw Error("the stylesheet gives a result without a root element");
  TreeWalk(events).visit(root);
}

}  // namespace xsdlift::xml
