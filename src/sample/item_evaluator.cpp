#include "sample/item_evaluator.h"

namespace xsdlift::sample {

using NodeKind = xpath::Node::Kind;

void ItemEvaluator::set_value(xpath::Node& node, const Type* type, const std::string& text) {
  if (!type || kind_ == TestKind::kAlternative || !values_.accepts(*type, text)) {
    node.type = nullptr;
    return;
  }
  node.value = values_.typed_value(*type, text);
  if (!node.type) node.type = type;
}

void ItemEvaluator::fill(xpath::Node& node, ElementItem& item) {
  const auto add = [&](NodeKind kind, const QName& name, ElementItem& holder) -> xpath::Node& {
    xpath::Node& added = node.add(kind, {name.ns, name.local}, nodes_.size());
    nodes_.emplace_back(&added, &holder);
    return added;
  };
  const auto add_attribute = [&](const QName& name, const Type* type, const std::string& text) {
    xpath::Node& attribute = add(NodeKind::kAttribute, name, item);
    set_value(attribute, type, attribute.text = text);
  };
  for (const auto& [name, value] : item.attributes) add_attribute(name, value.type, value.text);
  if (kind_ == TestKind::kAlternative || !item.type) return;
  for (const Attribute& each : item.type->attributes) {
    if (each.value_constraint && !item.attribute(each.name))
      add_attribute(each.name, each.type, each.value_constraint->value);
  }

  node.type = item.type;
  node.is_nil = item.attribute(language::xsi("nil")) && item.attribute(language::xsi("nil"))->text == "true";
  const bool takes_default = item.content.text.empty() && item.declaration && item.declaration->value_constraint;
  const std::string& text =
      takes_default && !node.is_nil ? item.declaration->value_constraint->value : item.content.text;
  if (item.type->content == Type::Content::kSimple && !node.is_nil) set_value(node, &item.type->text_type(), text);
  if (!text.empty()) add(NodeKind::kText, {}, item).text = text;
  for (ElementItem& child : item.children) fill(add(NodeKind::kElement, child.name, child), child);
}

void ItemEvaluator::build_tree() {
  if (tree_) return;
  tree_ = std::make_unique<xpath::Node>();
  tree_->name = {root_.name.ns, root_.name.local};
  nodes_ = {{tree_.get(), &root_}};
  fill(*tree_, root_);
  context_ = {tree_.get(), std::exchange(tree_->value, {})};
  tree_->type = kind_ == TestKind::kAssertion ? &schema::builtins().any_type : nullptr;
}

const xpath::Node* ItemEvaluator::node_at(const Place& place) const {
  for (const auto& [node, item] : nodes_) {
    const bool is_there =
        place.attribute.empty() || (node->kind == NodeKind::kAttribute && node->name.is(place.attribute));
    if (item == place.item && is_there) return node;
  }
  return nullptr;
}

std::optional<xpath::Sequence> ItemEvaluator::value_of(const xpath::Expr& expr, const Place& context) {
  build_tree();
  xpath::Evaluator& evaluator = values_.evaluator();
  evaluator.begin(context_);
  for (const auto& [variable, place] : variables_) {
    const xpath::Node* node = node_at(place);
    evaluator.bind(variable, node ? xpath::Sequence{node} : xpath::Sequence{});
  }
  const xpath::Item item(node_at(context));
  try {
    return item.node ? std::optional(evaluator.evaluate(expr, {&item})) : std::nullopt;
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

std::optional<bool> ItemEvaluator::truth_of(const xpath::Expr& expr, const Place& context) try {
  const std::optional<xpath::Sequence> value = value_of(expr, context);
  return value ? std::optional(xpath::effective_boolean_value(*value)) : std::nullopt;
} catch (const xpath::DynamicError&) {
  return std::nullopt;
}

std::vector<Place> ItemEvaluator::places_of(const xpath::Expr& expr, const Place& context) {
  std::vector<Place> places;
  for (const xpath::Item& each : value_of(expr, context).value_or(xpath::Sequence{})) {
    if (each.node)
      places.push_back({nodes_[each.node->order].second,
                        each.node->kind == NodeKind::kAttribute ? each.node->name.owned() : QName{}});
  }
  return places;
}

ElementItem* ItemEvaluator::parent_of(const ElementItem& item) {
  ElementItem* parent = nullptr;
  root_.walk([&](ElementItem& each) {
    if (std::ranges::any_of(each.children, [&](const ElementItem& child) { return &child == &item; })) parent = &each;
  });
  return parent;
}

}  // namespace xsdlift::sample
