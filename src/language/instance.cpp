#include "language/instance.h"

#include <algorithm>
#include <functional>

#include "schema/path_matcher.h"

namespace xsdlift {
namespace {

using MatchVisitor = std::function<void(Item& item, const PathMatcher::Match& match)>;

void visit_matches(PathMatcher& matcher, PathMatcher::State state, Item& item, const MatchVisitor& visit) {
  if (state == PathMatcher::kDead) return;
  for (const PathMatcher::Match& match : matcher.matches(state)) visit(item, match);
  for (Item& child : item.children) visit_matches(matcher, matcher.after(state, &child.name), child, visit);
}

}  // namespace

Item Item::from(const xmlNode* element) {
  Item item{.name = name_of(element), .content = {own_text(element)}, .node = element};
  for (const xmlAttr* each = element->properties; each; each = each->next) {
    item.attributes.emplace_back(name_of(each), Value{value_of(each)});
  }
  for (const xmlNode* child : child_elements(element)) item.children.push_back(from(child));
  return item;
}

Value* Item::attribute(const QName& wanted) {
  const auto found = std::ranges::find(attributes, wanted, &std::pair<QName, Value>::first);
  return found == attributes.end() ? nullptr : &found->second;
}

std::vector<Item*> select_items(Item& scope, const NodePaths& selector) {
  std::vector<Item*> items;
  PathMatcher matcher(selector);
  visit_matches(matcher, matcher.start(), scope,
                [&](Item& item, const PathMatcher::Match&) { items.push_back(&item); });
  return items;
}

std::vector<Value*> select_values(Item& item, const NodePaths& field) {
  std::vector<Value*> values;
  const auto add = [&](Value& value) {
    if (std::ranges::count(values, &value) == 0) values.push_back(&value);
  };
  PathMatcher matcher(field);
  visit_matches(matcher, matcher.start(), item, [&](Item& each, const PathMatcher::Match& match) {
    if (!match.attribute) return add(each.content);
    for (auto& [name, value] : each.attributes) {
      if (match.attribute->matches(name)) add(value);
    }
  });
  return values;
}

}  // namespace xsdlift
