#include "validate/type_selector.h"

namespace xsdlift::validate {

const Element* TypeSelector::select(const Element& declaration, const xml::StartTag& tag, const xml::NameScope& scope) {
  // A test sees the element without its content, and no value has a type.
  xpath::Node element{.name = tag.name, .prefix = std::string(tag.prefix)};
  const auto add = [&](const xml::AttributeView& each) {
    if (std::ranges::count(element.attributes, each.name, &xpath::Node::name) > 0) return;
    xpath::Node& attribute = element.add(xpath::Node::Kind::kAttribute, each.name, element.attributes.size() + 1);
    attribute.prefix = each.prefix;
    attribute.text = each.value;
  };
  std::ranges::for_each(tag.attributes, add);
  std::for_each(inherited_.rbegin(), inherited_.rend(), [&](const Inherited& each) {
    add({{each.name->ns, each.name->local}, each.value});
  });

  const xpath::Context context{.element = &element, .scope = &scope, .base_file = state_.base_file};
  for (const schema::TypeAlternative& each : declaration.alternatives) {
    try {
      if (!each.test || evaluator_.holds(*each.test, context)) return each.declaration;
    } catch (const schema::UnusableSchema& undecided) {
      state_.report({Fault::Kind::kSchema, "", undecided.cause(), each.source});
      break;
    }
  }
  return nullptr;
}

}  // namespace xsdlift::validate
