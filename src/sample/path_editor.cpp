#include "sample/path_editor.h"

#include "language/content.h"
#include "schema/attribute_use.h"
#include "schema/members.h"
#include "xpath/footprint.h"

namespace xsdlift::sample {
namespace {

using xpath::Axis;
using ExprKind = xpath::Expr::Kind;

constexpr size_t kMostTypesSearched = 2000;

// The predicates of the path's last step.
std::span<const xpath::Expr> last_predicates(const xpath::Expr& path) {
  if (path.kind == ExprKind::kPath) return last_predicates(path.operands[1]);
  if (path.kind == ExprKind::kFilter) return std::span(path.operands).subspan(1);
  return path.kind == ExprKind::kStep ? std::span(path.operands) : std::span<const xpath::Expr>();
}

}  // namespace

// An assertion is not met by giving the element another type.
bool PathEditor::may_change(const Place& attribute) {
  const SimpleValue* value = attribute.item->attribute(attribute.attribute);
  if ((value && value->pinned) || attribute.attribute.ns == xml::kXsiNamespace) return false;
  const Element* declaration = attribute.item->declaration;
  if (kind_ == TestKind::kAlternative || !declaration || !declaration->selected_from) return true;
  xpath::Footprint footprint;
  for (const schema::TypeAlternative& each : declaration->selected_from->alternatives) {
    if (each.test) footprint.add(generator_.values().evaluator().parsed(*each.test));
  }
  return !footprint.attributes.has(attribute.attribute);
}

SimpleValue* PathEditor::value_at(const Place& place) {
  ElementItem& item = *place.item;
  if (place.attribute.empty()) {
    const bool is_fixed =
        item.declaration && item.declaration->value_constraint && item.declaration->value_constraint->fixed;
    if (!item.type || is_fixed || item.content.pinned || item.attribute(language::xsi("nil"))) return nullptr;
    item.content.type = &item.type->text_type();
    return &item.content;
  }

  const Attribute* declared = item.type ? item.type->attribute(place.attribute) : nullptr;
  if (!may_change(place) || (declared && declared->value_constraint && declared->value_constraint->fixed))
    return nullptr;
  // It may be there only by its default.
  if (!item.attribute(place.attribute)) add_attribute(item, {place.attribute.ns, place.attribute.local});
  return item.attribute(place.attribute);
}

std::optional<Place> PathEditor::add_attribute(ElementItem& item, const xpath::NameTest& test) {
  if (!item.type) return std::nullopt;
  std::vector<QName> names{{test.ns.value_or(language::kForeignNamespace), test.local.empty() ? "extra" : test.local}};
  for (const Attribute& each : item.type->attributes) names.push_back(each.name);
  for (const QName& name : names) {
    const schema::AttributeUse use = schema::use_of_attribute(generator_.schema(), *item.type, name);
    // `repair` moves an inheritable one to the ancestor that can have it.
    const bool is_inherited =
        kind_ == TestKind::kAlternative && generator_.schema().inheritable_attributes.contains(name);
    if (!test.matches(name) || item.attribute(name) || !(use.is_allowed || is_inherited) || !may_change({&item, name}))
      continue;
    item.attributes.emplace_back(
        name, generator_.plain_value(use.type(), use.declaration ? use.declaration->value_constraint : std::nullopt));
    evaluator_.forget_tree();
    return Place{&item, name};
  }
  return std::nullopt;
}

ElementItem* PathEditor::add_child(ElementItem& parent, const xpath::NameTest& test) {
  if (!parent.type) return nullptr;
  std::vector<QName> names;
  for (const Element* each : schema::declared_children(parent.type->particle)) {
    if (test.matches(each->name)) names.push_back(each->name);
  }
  if (names.empty())
    names.push_back({test.ns.value_or(language::kForeignNamespace), test.local.empty() ? "extra" : test.local});
  ElementItem* child = children_.add(parent, random_.pick(names));
  evaluator_.forget_tree();
  return child;
}

ElementItem* PathEditor::add_descendant(ElementItem& ancestor, const xpath::NameTest& test) {
  if (!ancestor.type) return nullptr;
  std::vector<std::pair<const Type*, std::vector<QName>>> ways{{ancestor.type, {}}};
  std::set<const Type*> seen;
  for (size_t next = 0; next < ways.size() && next < kMostTypesSearched; ++next) {
    for (const Element* each : schema::declared_children(ways[next].first->particle)) {
      std::vector<QName> way = ways[next].second;
      way.push_back(each->name);
      if (seen.insert(each->type).second) ways.emplace_back(each->type, way);
      if (!test.matches(each->name)) continue;

      ElementItem* item = &ancestor;
      for (const QName& name : way) {
        const auto there = std::ranges::find(item->children, name, &ElementItem::name);
        item =
            there != item->children.end() && &name != &way.back() ? &*there : add_child(*item, {name.ns, name.local});
        if (!item) return nullptr;
      }
      return item;
    }
  }
  return nullptr;
}

std::optional<Place> PathEditor::add_step(const xpath::Expr& step, const Place& context) {
  const xpath::NameTest& name = step.test.name;
  if (step.axis == Axis::kAttribute) {
    const std::optional<Place> added = add_attribute(*context.item, name);
    return added || name.local.empty() || step.operands.empty()
               ? added
               : Place{context.item, {name.ns.value_or(""), name.local}};
  }
  if (step.axis == Axis::kSelf || step.test.kind == xpath::ItemTest::Kind::kText) return context;
  if (kind_ == TestKind::kAlternative) return std::nullopt;

  const bool is_sibling = step.axis == Axis::kFollowingSibling || step.axis == Axis::kPrecedingSibling;
  ElementItem* parent = is_sibling ? evaluator_.parent_of(*context.item) : context.item;
  if (!parent || (step.axis > Axis::kFollowingSibling && !is_sibling)) return std::nullopt;
  ElementItem* added =
      step.axis == Axis::kChild || is_sibling ? add_child(*parent, name) : add_descendant(*parent, name);
  // If there is no room for another, the predicates can still be made to hold for one that is there.
  for (ElementItem& each : parent->children) {
    if (!added && !step.operands.empty() && name.matches(each.name)) added = &each;
  }
  return added ? std::optional(Place{added}) : std::nullopt;
}

std::optional<Place> PathEditor::reach(const xpath::Expr& path, const Place& context) {
  const std::vector<Place> found = evaluator_.places_of(path, context);
  return found.empty() ? add(path, context) : random_.pick(found);
}

std::optional<Place> PathEditor::add(const xpath::Expr& path, const Place& context) {
  if (path.kind == ExprKind::kUnion || (path.kind == ExprKind::kSequence && !path.operands.empty()))
    return add(path.operands[random_.below(path.operands.size())], context);
  if (path.kind == ExprKind::kPath) {
    const xpath::Expr& start = path.operands[0];
    const xpath::Expr& last = path.operands[1];
    const bool is_double_slash = start.kind == ExprKind::kPath && start.operands[1].axis == Axis::kDescendantOrSelf;
    if (is_double_slash && last.kind == ExprKind::kStep && last.axis == Axis::kChild) {
      xpath::Expr below = last;
      below.axis = Axis::kDescendant;
      const std::optional<Place> top = reach(start.operands[0], context);
      return top ? add(below, *top) : std::nullopt;
    }
    for (const bool is_new : {false, true}) {
      const std::optional<Place> inner = is_new ? add(start, context) : reach(start, context);
      if (std::optional<Place> found = inner ? add(last, *inner) : std::nullopt) return found;
    }
    return std::nullopt;
  }

  std::optional<Place> found;
  if (path.kind == ExprKind::kStep) found = add_step(path, context);
  if (path.kind == ExprKind::kFilter) found = add(path.operands[0], context);
  for (const xpath::Expr& predicate : last_predicates(path)) {
    if (found && !predicate.literal.is_number()) steer_(predicate, true, *found);
  }
  return found;
}

void PathEditor::remove(const xpath::Expr& path, const Place& found, const Place& context) {
  ElementItem& item = *found.item;
  const std::span<const xpath::Expr> predicates = last_predicates(path);
  const Attribute* declared = item.type ? item.type->attribute(found.attribute) : nullptr;
  bool is_gone = false;
  if (predicates.empty() || random_.chance(50)) {
    const bool is_optional = !found.attribute.empty() && may_change(found) && !(declared && declared->required);
    is_gone = is_optional &&
              std::erase_if(item.attributes, [&](const auto& each) { return each.first == found.attribute; }) > 0;
    for (ElementItem* inner = &item; !is_gone && inner && inner != context.item; inner = evaluator_.parent_of(*inner)) {
      ElementItem* parent = evaluator_.parent_of(*inner);
      is_gone = parent && children_.remove(*parent, *inner);
    }
    evaluator_.forget_tree();
  }
  if (!is_gone && !predicates.empty()) steer_(predicates[random_.below(predicates.size())], false, found);
}

void PathEditor::duplicate(const Place& place) {
  ElementItem* item = place.item;
  for (ElementItem* parent = evaluator_.parent_of(*item); parent; parent = evaluator_.parent_of(*item)) {
    if (children_.add(*parent, *item)) break;
    item = parent;
  }
  evaluator_.forget_tree();
}

}  // namespace xsdlift::sample
