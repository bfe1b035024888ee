#include "support/oracle/unusual_parts.h"

#include <algorithm>

#include "schema/builtins.h"
#include "validate/tree_validator.h"

namespace xsdlift {
namespace {

bool names_type_needlessly(const ElementItem& item) {
  if (!item.attribute(language::xsi("type"))) return false;
  if (!item.type || schema::is_undeclared(*item.declaration) || item.declaration->type == &schema::builtins().any_type)
    return true;
  return !item.declaration->type->abstract && item.type->derives_from(*item.declaration->type, schema::kExtension);
}

class UnusualParts {
 public:
  UnusualParts(const Schema& source, const Schema& target) {
    for (const Schema* schema : {&source, &target}) {
      for (const Element& each : schema->all_elements) element_names_.insert(each.name);
    }
    for (const auto& [name, global] : target.attributes) attribute_names_.insert(name);
    for (const Type& type : target.all_types) {
      for (const Attribute& each : type.attributes) attribute_names_.insert(each.name);
    }
  }

  // From a tree that was validated under the source. Gives how many there were.
  size_t remove_from(ElementItem& item) const {
    const bool is_lax = item.type && item.type->any_attribute &&
                        item.type->any_attribute->process_contents == schema::ProcessContents::kLax;
    const bool drops_type = names_type_needlessly(item);
    size_t count = std::erase_if(item.attributes, [&](const std::pair<QName, SimpleValue>& each) {
      if (each.first == language::xsi("type")) return drops_type;
      return is_lax && !each.second.type && attribute_names_.contains(each.first);
    });

    count += item.children.remove_if([&](const ElementItem& child) {
      return child.declaration == &schema::builtins().undeclared_element && element_names_.contains(child.name);
    });
    for (ElementItem& child : item.children) count += remove_from(child);
    return count;
  }

 private:
  std::set<QName> element_names_;
  std::set<QName> attribute_names_;
};

bool is_of_defaulted_reference(const validate::ElementFault& fault) {
  const bool is_about_ids = fault.kind == validate::Fault::Kind::kIdentity && !fault.constraint;
  return is_about_ids && !fault.subject.empty() && !fault.item->attribute(fault.subject);
}

}  // namespace

bool breaks_only_by_unusual_parts(const Schema& source, const Schema& target, const std::string& document) {
  datatypes::SimpleTypes values;
  validate::TreeValidator under_source(source, values);
  validate::TreeValidator under_target(target, values);
  const Document parsed = Document::parse(document, "d.xml");
  ElementItem root = ElementItem::from(parsed.root());

  under_source.validate(root);
  // Once a child is gone, the next may come under the wildcard.
  while (UnusualParts(source, target).remove_from(root) > 0) {
    if (!under_source.validate(root).empty()) return true;
  }
  return std::ranges::all_of(under_target.validate(root), is_of_defaulted_reference);
}

}  // namespace xsdlift
