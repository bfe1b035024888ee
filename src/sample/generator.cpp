#include "sample/generator.h"

#include <algorithm>

#include "language/content.h"
#include "sample/random_values.h"
#include "sample/steering.h"
#include "schema/builtins.h"

namespace xsdlift::sample {
namespace {

constexpr uint64_t kMaxVariedDepth = 12;
constexpr Cost kMaxOptionalCost = 2000;
// Wide models get fewer of their optional parts, so that the first few do not use up the document.
constexpr size_t kNarrowModel = 8;

bool is_favoured(const Particle& particle, const Variation& variation) {
  if (variation.favoured.empty()) return false;
  return std::ranges::any_of(particle.leaves(), [&](const Particle* leaf) {
    return leaf->element && variation.favoured.contains(leaf->element->name.local);
  });
}

}  // namespace

void make_nil(ElementItem& item) {
  item.attributes.emplace_back(language::xsi("nil"), SimpleValue{"true"});
  item.content = {};
  item.children.clear();
}

void name_type(ElementItem& item, const Type& type) {
  if (!item.attribute(language::xsi("type")))
    item.attributes.insert(item.attributes.begin(), {language::xsi("type"), {type.name.expanded()}});
}

SimpleValue Generator::plain_value(const Type& type, const std::optional<ValueConstraint>& value_constraint) {
  if (&type == &schema::builtins().no_text || &type == &schema::builtins().blank_text) return {};
  if (value_constraint && value_constraint->fixed) {
    // A pattern may ask for a name with a certain prefix.
    const std::string written = values_.text_of(type, *value_constraint);
    const bool needs_prefix = type.may_hold_names() && !type.patterns.empty();
    const std::string text =
        needs_prefix ? values_.example(values_.with_value_constraint(type, value_constraint)).value_or(written)
                     : written;
    const Type* member = values_.member_for(type, text);
    const Type& actual = member ? *member : type;
    return {text, &actual, schema::id_role_of(actual) != schema::IdRole::kNone};
  }
  // An empty list needs no ID to refer to.
  if (schema::id_role_of(type) == schema::IdRole::kReference && values_.accepts(type, "")) return {"", &type};
  return {values_.example(type).value_or(""), &type};
}

ElementItem Generator::without_children(const Child& child, const Type& type) {
  ElementItem item{.name = child.name, .declaration = child.declaration, .type = &type};
  if (&type != child.declaration->type) name_type(item, type);
  if (child.needs_xsi_type) name_type(item, type);
  for (const Attribute& each : type.attributes) {
    if (each.required) item.attributes.emplace_back(each.name, plain_value(*each.type, each.value_constraint));
  }
  if (!type.holds_elements()) item.content = plain_value(type.text_type(), child.declaration->value_constraint);
  return item;
}

void Generator::add_smallest_children(ElementItem& item) {
  // No document may be deeper, so what is cut off here is refused later, with the reason.
  if (depth_ > xml::kMaxDepth) return;
  ++depth_;
  const auto route = costs_.route(item.type->particle);
  for (const Particle* leaf : route ? route->leaves : std::vector<const Particle*>{}) {
    item.children.push_back(smallest(costs_.cheapest_child(*leaf)));
  }
  --depth_;
}

ElementItem Generator::smallest_alternative(const Child& child) {
  // Of those that cost the same, the last needs no attribute.
  std::vector<const Element*> declarations = child.declaration->selectable_declarations();
  std::ranges::reverse(declarations);
  std::ranges::stable_sort(declarations, {}, [&](const Element* each) { return costs_.of(*each); });
  Random random(1);
  for (const Element* each : declarations) {
    if (costs_.of(*each) >= kTooLargeToBuild) break;
    // If the cheapest cannot be selected, the next may contain this element again.
    if (steering_record_.unselectable.contains(each) || !open_alternatives_.insert(each).second) continue;
    ElementItem item = smallest({child.name, each, child.needs_xsi_type});
    open_alternatives_.erase(each);
    if (select_alternative(item, *child.declaration, *each, *this, random)) return item;
    steering_record_.unselectable.insert(each);
  }
  return without_children({child.name, declarations[0]}, *declarations[0]->type);
}

ElementItem Generator::varied_alternative(const Child& child, Variation& variation, uint64_t depth) {
  const Element& selected = *variation.random.pick(child.declaration->selectable_declarations());
  if (costs_.of(selected) > kMaxOptionalCost || steering_record_.unselectable.contains(&selected))
    return smallest(child);
  ElementItem item = varied({child.name, &selected}, variation, depth);
  return select_alternative(item, *child.declaration, selected, *this, variation.random) ? item : smallest(child);
}

ElementItem Generator::smallest(const Child& child) {
  if (!child.declaration->alternatives.empty()) return smallest_alternative(child);
  const Costs::Form form = costs_.cheapest_form(*child.declaration);
  ElementItem item = without_children(child, *form.type);
  if (form.nil) make_nil(item);
  if (!form.nil && form.cost < kTooLargeToBuild) add_smallest_children(item);
  return item;
}

ElementItem Generator::varied(const Child& child, Variation& variation, uint64_t depth) {
  const Element& declaration = *child.declaration;
  if (!declaration.alternatives.empty()) return varied_alternative(child, variation, depth);
  Costs::Form form = costs_.cheapest_form(declaration);
  if (--variation.items_left < 0 || depth > kMaxVariedDepth || form.nil || schema::is_undeclared(declaration))
    return smallest(child);
  Random& random = variation.random;
  if (!declaration.type->is_simple() && !declaration.value_constraint &&
      (declaration.type->abstract || random.chance(15))) {
    std::vector<const Type*> others = schema::nameable_types(declaration);
    std::erase_if(others, [&](const Type* each) { return costs_.of(*each) > kMaxOptionalCost; });
    if (!others.empty()) form.type = random.pick(others);
  }
  const Type& type = *form.type;
  ElementItem item = without_children(child, type);
  vary_attributes(item, variation);
  if (declaration.nillable && !declaration.value_constraint && variation.favoured.empty() && random.chance(10)) {
    make_nil(item);
  } else if (!type.holds_elements()) {
    vary_value(item.content, declaration.value_constraint, variation);
  } else if (!declaration.value_constraint) {
    const uint64_t width = std::max(type.particle.children.size(), kNarrowModel);
    add_varied(item, type.particle, std::max<uint64_t>(variation.richness * kNarrowModel / width, 2), variation, depth);
    // At the end it fits both modes.
    if (type.particle.open_content)
      add_varied(item, type.particle.open_content->wildcard, variation.richness / 3, variation, depth);
    if (type.content == Type::Content::kMixed && random.chance(50))
      item.content = {random_value(values_, schema::builtins().string, random)};
  }
  return item;
}

void Generator::vary_value(SimpleValue& value, const std::optional<ValueConstraint>& value_constraint,
                           Variation& variation) {
  if (!value.type || variation.plain_values || (value_constraint && value_constraint->fixed)) return;
  value.text = random_value(values_, *value.type, variation.random);
}

void Generator::vary_attributes(ElementItem& item, Variation& variation) {
  const Type& type = *item.type;
  const uint64_t chance = variation.richness * kNarrowModel / std::max(type.attributes.size(), kNarrowModel);
  for (const Attribute& each : type.attributes) {
    const bool wanted = variation.random.chance(variation.favoured.contains(each.name.local) ? 85 : chance);
    if (!each.required && wanted && costs_.of_value(*each.type) < kTooLargeToBuild) {
      item.attributes.emplace_back(each.name, plain_value(*each.type, each.value_constraint));
    }
    if (SimpleValue* value = item.attribute(each.name)) vary_value(*value, each.value_constraint, variation);
  }
  const QName foreign{language::kForeignNamespace, "extra"};
  const bool open = type.any_attribute && type.any_attribute->process_contents != schema::ProcessContents::kStrict;
  if (open && type.any_attribute->admits(foreign) && !schema_.attribute(foreign) &&
      variation.random.chance(chance / 5)) {
    item.attributes.emplace_back(foreign,
                                 SimpleValue{random_value(values_, schema::builtins().string, variation.random)});
  }
}

void Generator::add_varied(ElementItem& parent, const Particle& particle, uint64_t chance, Variation& variation,
                           uint64_t depth) {
  uint64_t rounds = particle.occurs.min;
  const uint64_t most = std::min(particle.occurs.max, schema::saturating_add(rounds, particle.is_leaf() ? 3 : 5));
  // A repeated choice holds all of a type's variety, so it gets more rounds than an element.
  const uint64_t odds = is_favoured(particle, variation) ? 80 : particle.is_leaf() ? chance : (chance + 100) / 2;
  if (variation.items_left > 0 && costs_.of_one(particle) <= kMaxOptionalCost && !needs_foreign_type(particle)) {
    while (rounds < most && variation.random.chance(odds)) ++rounds;
  }
  for (uint64_t round = 0; round < rounds; ++round) {
    if (variation.items_left <= 0 && costs_.of_one(particle) == 0) break;
    add_varied_once(parent, particle, chance, variation, depth);
  }
}

void Generator::add_varied_once(ElementItem& parent, const Particle& particle, uint64_t chance, Variation& variation,
                                uint64_t depth) {
  if (particle.is_leaf())
    return parent.children.push_back(varied(varied_child(particle, variation), variation, depth + 1));
  std::vector<const Particle*> parts;
  for (const Particle& child : particle.children) parts.push_back(&child);
  if (particle.kind == Particle::Kind::kChoice) {
    const Cost limit = std::max(costs_.of_one(particle), variation.items_left > 0 ? kMaxOptionalCost : 0);
    std::erase_if(parts, [&](const Particle* each) { return costs_.of(*each) > limit; });
    const auto is_exotic = [&](const Particle* each) { return needs_foreign_type(*each) && !each->can_be_empty(); };
    if (!std::ranges::all_of(parts, is_exotic)) std::erase_if(parts, is_exotic);
    const auto plain = [&](const Particle* each) { return !is_favoured(*each, variation); };
    if (!std::ranges::all_of(parts, plain) && variation.random.chance(85)) std::erase_if(parts, plain);
    parts = {variation.random.pick(parts)};
  }
  for (size_t left = parts.size(); particle.kind == Particle::Kind::kAll && left > 1; --left) {
    std::swap(parts[left - 1], parts[variation.random.below(left)]);
  }
  for (const Particle* part : parts) add_varied(parent, *part, chance, variation, depth);
}

// libxml2 refuses an undeclared element under a strict wildcard, even one that names its type.
bool Generator::needs_foreign_type(const Particle& particle) {
  if (particle.wildcard) return costs_.cheapest_child(particle).needs_xsi_type;
  const auto needs = [&](const Particle& child) { return child.occurs.min > 0 && needs_foreign_type(child); };
  return particle.kind == Particle::Kind::kSequence && std::ranges::any_of(particle.children, needs);
}

Child Generator::varied_child(const Particle& leaf, Variation& variation) {
  const bool takes_globals =
      leaf.wildcard && leaf.wildcard->process_contents != schema::ProcessContents::kSkip && !schema_.elements.empty();
  if (leaf.element || (takes_globals && (leaf.wildcard->process_contents == schema::ProcessContents::kStrict ||
                                         variation.random.chance(30)))) {
    const Element* picked =
        variation.random.pick(leaf.element ? leaf.element->substitution_group : schema_.elements_in_order);
    const bool fits = (leaf.element || leaf.wildcard->admits(picked->name)) && costs_.of(*picked) <= kMaxOptionalCost;
    // A whole document inside an extension point is valid, but like no real one.
    const bool nests = leaf.wildcard && std::ranges::count(variation.roots, picked) > 0;
    if (fits && !nests && variation.items_left > 0) return {picked->name, picked};
  }
  return costs_.cheapest_child(leaf);
}

}  // namespace xsdlift::sample
