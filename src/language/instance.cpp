#include "language/instance.h"

#include <algorithm>
#include <unordered_set>

namespace xsdlift {
namespace {

std::vector<Item*> follow(Item& start, const NodePath& path) {
  std::vector<Item*> reached;
  path.any_depth ? start.walk([&](Item& each) { reached.push_back(&each); }) : reached.push_back(&start);
  for (const NodePath::Step& step : path.steps) {
    std::vector<Item*> next;
    for (Item* parent : reached) {
      for (Item& child : parent->children) {
        if (step.matches(child.name)) next.push_back(&child);
      }
    }
    reached = std::move(next);
  }
  return reached;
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
  std::unordered_set<const Item*> seen;
  for (const NodePath& path : selector) {
    std::ranges::copy_if(follow(scope, path), std::back_inserter(items),
                         [&](Item* each) { return seen.insert(each).second; });
  }
  return items;
}

std::vector<Value*> select_values(Item& item, const NodePaths& field) {
  std::vector<Value*> values;
  const auto add = [&](Value& value) {
    if (std::ranges::count(values, &value) == 0) values.push_back(&value);
  };
  for (const NodePath& path : field) {
    for (Item* each : follow(item, path)) {
      if (!path.attribute) add(each->content);
      for (auto& [name, value] : each->attributes) {
        if (path.attribute && path.attribute->matches(name)) add(value);
      }
    }
  }
  return values;
}

}  // namespace xsdlift
