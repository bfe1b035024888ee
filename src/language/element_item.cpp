#include "language/element_item.h"

#include <algorithm>
#include <functional>

#include "schema/path_matcher.h"

namespace xsdlift::language {
namespace {

using MatchVisitor = std::function<void(ElementItem& item, const schema::PathMatcher::Match& match)>;

void visit_matches(schema::PathMatcher& matcher, schema::PathMatcher::State state, ElementItem& item,
                   const MatchVisitor& visit) {
  if (state == schema::PathMatcher::kDead) return;
  for (const schema::PathMatcher::Match& match : matcher.matches(state)) visit(item, match);
  for (ElementItem& child : item.children) visit_matches(matcher, matcher.after(state, &child.name), child, visit);
}

}  // namespace

ElementItem ElementItem::from(const xmlNode* element) {
  ElementItem item{.name = xml::name_of(element), .content = {xml::own_text(element)}, .node = element};
  for (const xmlAttr* each = element->properties; each; each = each->next) {
    item.attributes.emplace_back(xml::name_of(each), SimpleValue{xml::value_of(each)});
  }
  for (const xmlNode* child : xml::child_elements(element)) item.children.push_back(from(child));
  return item;
}

SimpleValue* ElementItem::attribute(const QName& wanted) {
  const auto found = std::ranges::find(attributes, wanted, &std::pair<QName, SimpleValue>::first);
  return found == attributes.end() ? nullptr : &found->second;
}

std::vector<ElementItem*> select_items(ElementItem& scope, const schema::NodePaths& selector) {
  std::vector<ElementItem*> items;
  schema::PathMatcher matcher(selector);
  visit_matches(matcher, matcher.start(), scope,
                [&](ElementItem& item, const schema::PathMatcher::Match&) { items.push_back(&item); });
  return items;
}

std::vector<SimpleValue*> select_values(ElementItem& item, const schema::NodePaths& field) {
  std::vector<SimpleValue*> values;
  const auto add = [&](SimpleValue& value) {
    if (std::ranges::count(values, &value) == 0) values.push_back(&value);
  };
  schema::PathMatcher matcher(field);
  visit_matches(matcher, matcher.start(), item, [&](ElementItem& each, const schema::PathMatcher::Match& match) {
    if (!match.attribute) return add(each.content);
    for (auto& [name, value] : each.attributes) {
      if (match.attribute->matches(name)) add(value);
    }
  });
  return values;
}

}  // namespace xsdlift::language
