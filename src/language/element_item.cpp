#include "language/element_item.h"

#include <algorithm>
#include <functional>

#include "schema/path_matcher.h"

namespace xsdlift {
namespace {

using MatchVisitor = std::function<void(ElementItem& item, const PathMatcher::Match& match)>;

void visit_matches(PathMatcher& matcher, PathMatcher::State state, ElementItem& item, const MatchVisitor& visit) {
  if (state == PathMatcher::kDead) return;
  for (const PathMatcher::Match& match : matcher.matches(state)) visit(item, match);
  for (ElementItem& child : item.children) visit_matches(matcher, matcher.after(state, &child.name), child, visit);
}

}  // namespace

ElementItem ElementItem::from(const xmlNode* element) {
  ElementItem item{.name = name_of(element), .content = {own_text(element)}, .node = element};
  for (const xmlAttr* each = element->properties; each; each = each->next) {
    item.attributes.emplace_back(name_of(each), SimpleValue{value_of(each)});
  }
  for (const xmlNode* child : child_elements(element)) item.children.push_back(from(child));
  return item;
}

SimpleValue* ElementItem::attribute(const QName& wanted) {
  const auto found = std::ranges::find(attributes, wanted, &std::pair<QName, SimpleValue>::first);
  return found == attributes.end() ? nullptr : &found->second;
}

std::vector<ElementItem*> select_items(ElementItem& scope, const NodePaths& selector) {
  std::vector<ElementItem*> items;
  PathMatcher matcher(selector);
  visit_matches(matcher, matcher.start(), scope,
                [&](ElementItem& item, const PathMatcher::Match&) { items.push_back(&item); });
  return items;
}

std::vector<SimpleValue*> select_values(ElementItem& item, const NodePaths& field) {
  std::vector<SimpleValue*> values;
  const auto add = [&](SimpleValue& value) {
    if (std::ranges::count(values, &value) == 0) values.push_back(&value);
  };
  PathMatcher matcher(field);
  visit_matches(matcher, matcher.start(), item, [&](ElementItem& each, const PathMatcher::Match& match) {
    if (!match.attribute) return add(each.content);
    for (auto& [name, value] : each.attributes) {
      if (match.attribute->matches(name)) add(value);
    }
  });
  return values;
}

}  // namespace xsdlift
