#include "sample/repair.h"

#include <algorithm>

#include "base/text.h"
#include "sample/child_editor.h"
#include "sample/random_values.h"
#include "sample/test_repair.h"
#include "schema/builtins.h"

namespace xsdlift::sample {
namespace {

constexpr int kMaxRounds = 60;
constexpr int kMaxGrowths = 6;
constexpr int kMaxSteerings = 4;

template <class Visit>
void each_value(ElementItem& root, Visit visit) {
  root.walk([&](ElementItem& item) {
    for (auto& [name, value] : item.attributes) visit(value);
    visit(item.content);
  });
}

void shrink_inside(ElementItem& item, const std::function<bool()>& holds) {
  for (auto child = item.children.begin(); child != item.children.end();) {
    const auto current = child++;
    if (has_pinned_part(*current)) continue;
    std::list<ElementItem> taken;
    taken.splice(taken.begin(), item.children, current);
    if (!holds()) item.children.splice(child, taken);
  }
  for (auto at = std::ssize(item.attributes); at-- > 0;) {
    auto taken = *(item.attributes.begin() + at);
    if (taken.second.pinned) continue;
    item.attributes.erase(item.attributes.begin() + at);
    if (!holds()) item.attributes.insert(item.attributes.begin() + at, std::move(taken));
  }
  for (ElementItem& child : item.children) shrink_inside(child, holds);
}

class Repair {
 public:
  Repair(ElementItem& root, Generator& generator, validate::TreeValidator& validator, Random& random)
      : root_(root), generator_(generator), values_(generator.values()), validator_(validator), random_(random) {}

  bool run() {
    const bool is_valid = mend();
    int& wasted = generator_.steering_record().wasted_rounds;
    if (steering_rounds_ > 0) wasted = is_valid ? wasted / 2 : wasted + steering_rounds_;
    return is_valid;
  }

 private:
  bool mend() {
    for (int round = 0; round < kMaxRounds; ++round) {
      may_name_types_ = growths_ >= kMaxGrowths;
      settle_ids();
      const std::vector<validate::ElementFault> faults = validator_.validate(root_);
      if (faults.empty()) return true;
      if (has_structural(faults)) return false;
      if (std::ranges::any_of(faults, &validate::ElementFault::assertion)) {
        if (++steerings_ > kMaxSteerings) return false;
        steering_rounds_ += meet_assertions(root_, generator_, random_);
        continue;
      }
      // Mending a value leaves the other faults' items in place; anything else does not.
      const auto mended =
          std::ranges::count_if(faults, [&](const validate::ElementFault& each) { return repair_values(each); });
      if (mended > 0 || drop_cause(faults[0]) || grow(faults[0].constraint)) continue;
      if (may_name_types_) return false;
      growths_ = kMaxGrowths;
    }
    return false;
  }

  static bool has_structural(const std::vector<validate::ElementFault>& faults) {
    return std::ranges::any_of(faults, [](const validate::ElementFault& each) {
      return each.kind != validate::Fault::Kind::kIdentity && !each.assertion;
    });
  }

  bool has(const SimpleValue& value, schema::IdRole identity) const {
    if (!value.type || !schema::may_hold(*value.type, identity)) return false;
    const Type* member = values_.member_for(*value.type, value.text);
    return !member || schema::may_hold(*member, identity);
  }

  void settle_ids() {
    std::set<std::string> ids;
    for (const bool pinned : {true, false}) {
      each_value(root_, [&](SimpleValue& value) {
        if (!has(value, schema::IdRole::kId) || value.pinned != pinned || ids.insert(collapse(value.text)).second ||
            pinned)
          return;
        const auto is_free = [&](const std::string& text) { return ids.insert(text).second; };
        value.text = free_value(values_, *value.type, random_, is_free).value_or(value.text);
      });
    }
    std::vector<std::string> wanted;
    each_value(root_, [&](SimpleValue& value) {
      if (!has(value, schema::IdRole::kReference)) return;
      std::vector<std::string> words = split_words(value.text);
      for (std::string& word : words) {
        if (!ids.contains(word) && !value.pinned && !ids.empty())
          word = *std::next(ids.begin(), static_cast<int>(random_.below(ids.size())));
      }
      if (!value.pinned && values_.accepts(*value.type, join(words, " "))) value.text = join(words, " ");
      for (const std::string& word : split_words(value.text)) {
        if (ids.insert(word).second) wanted.push_back(word);
      }
    });
    for (const std::string& id : wanted) give_id(id);
  }

  void give_id(const std::string& id) {
    bool given = false;
    for (const bool replaces : {false, true}) {
      root_.walk([&](ElementItem& item) {
        for (const Attribute& each : item.type ? item.type->attributes : std::vector<Attribute>{}) {
          if (given || schema::id_role_of(*each.type) != schema::IdRole::kId || !values_.accepts(*each.type, id))
            continue;
          SimpleValue* present = item.attribute(each.name);
          if (!present) item.attributes.emplace_back(each.name, SimpleValue{id, each.type});
          if (present && replaces && !present->pinned) *present = {id, each.type, true};
          given = !present || present->text == id;
        }
      });
    }

    each_value(root_, [&](SimpleValue& value) {
      if (given || value.pinned || !has({id, value.type}, schema::IdRole::kId) || !values_.accepts(*value.type, id))
        return;
      value = {id, value.type, true};
      given = true;
    });
    root_.walk([&](ElementItem& item) { given = given || name_id_type(item, id); });
  }

  // The last resort: an element of text becomes an ID by xsi:type.
  bool name_id_type(ElementItem& item, const std::string& id) const {
    const Type* type = schema::builtin_type("ID", generator_.schema().version);
    const bool is_free = !item.pinned && item.attributes.empty() && item.children.empty();
    if (!is_free || !item.declaration || item.declaration->value_constraint ||
        !schema::can_name_type(*item.declaration, type) || !may_name_types_)
      return false;

    name_type(item, *type);
    item.content = {id, type, true};
    return true;
  }

  // The field's value, after adding it if it is an optional attribute of the item itself.
  SimpleValue* field_of(ElementItem& item, const schema::NodePaths& field) {
    const schema::NodePath& path = field[0];
    if (language::select_values(item, field).empty() && path.steps.empty() && path.attribute && item.type) {
      const auto declared = std::ranges::find_if(
          item.type->attributes, [&](const Attribute& each) { return path.attribute->matches(each.name); });
      if (declared != item.type->attributes.end())
        item.attributes.emplace_back(declared->name,
                                     generator_.plain_value(*declared->type, declared->value_constraint));
    }
    const std::vector<SimpleValue*> found = language::select_values(item, field);
    return found.size() == 1 && found[0]->type ? found[0] : nullptr;
  }

  // The items that `constraint` selects from the nearest scope around `item`.
  std::vector<ElementItem*> selected_near(const ElementItem& item, const IdentityConstraint& scoping,
                                          const IdentityConstraint& constraint) {
    std::vector<ElementItem*> found;
    root_.walk([&](ElementItem& scope) {
      if (!scope.declaration || std::ranges::count(scope.declaration->constraints, &scoping) == 0) return;
      if (std::ranges::count(language::select_items(scope, scoping.selector), &item) == 0) return;
      scope.walk([&](ElementItem& inner) {
        if (!inner.declaration || std::ranges::count(inner.declaration->constraints, &constraint) == 0) return;
        std::ranges::copy(language::select_items(inner, constraint.selector), std::back_inserter(found));
      });
    });
    return found;
  }

  bool repair_values(const validate::ElementFault& fault) {
    if (!fault.constraint) return false;
    ElementItem& item = const_cast<ElementItem&>(*fault.item);
    const IdentityConstraint& constraint = *fault.constraint;
    if (constraint.refers_to) return point_at_key(item, constraint);
    const bool was_whole = validator_.key_of(item, constraint).has_value();
    for (const schema::NodePaths& field : constraint.fields) {
      SimpleValue* value = field_of(item, field);
      if (!value || !was_whole || value->pinned) continue;
      const std::string before = value->text;
      const auto is_free = [&](const std::string& text) {
        return text != before && used_[&constraint].insert(text).second;
      };
      const auto fresh = free_value(values_, *value->type, random_, is_free);
      if (fresh) value->text = *fresh;
      if (fresh) return true;
    }
    return !was_whole && validator_.key_of(item, constraint);
  }

  bool point_at_key(ElementItem& item, const IdentityConstraint& keyref) {
    const IdentityConstraint& key = *keyref.refers_to;
    const std::vector<ElementItem*> targets = selected_near(item, keyref, key);
    if (targets.empty() || key.fields.size() != keyref.fields.size()) return false;
    ElementItem& target = *random_.pick(targets);
    for (size_t at = 0; at < key.fields.size(); ++at) {
      SimpleValue* from = field_of(target, key.fields[at]);
      SimpleValue* to = field_of(item, keyref.fields[at]);
      if (!from || !to) return false;
      if (to->pinned || !values_.accepts(*to->type, from->text)) std::swap(from, to);
      if (to->pinned || !values_.accepts(*to->type, from->text)) return false;
      to->text = from->text;
    }
    return validator_.key_of(item, keyref) == validator_.key_of(target, key);
  }

  // Takes out the offending attribute or the nearest element around it that is optional.
  bool drop_cause(const validate::ElementFault& fault) {
    ElementItem& item = const_cast<ElementItem&>(*fault.item);
    const Attribute* declared = item.type ? item.type->attribute(fault.subject) : nullptr;
    const SimpleValue* value = item.attribute(fault.subject);
    if (declared && !declared->required && value && !value->pinned) {
      return std::erase_if(item.attributes, [&](const auto& each) { return each.first == fault.subject; }) > 0;
    }
    for (ElementItem* inner = &item; inner != &root_ && !has_pinned_part(*inner);) {
      ElementItem* parent = nullptr;
      const auto is_inner = [&](const ElementItem& each) { return &each == inner; };
      root_.walk([&](ElementItem& each) { parent = std::ranges::any_of(each.children, is_inner) ? &each : parent; });
      const auto place = std::ranges::find_if(parent->children, is_inner);
      const auto after = std::next(place);
      std::list<ElementItem> taken;
      taken.splice(taken.begin(), parent->children, place);
      if (!has_structural(validator_.validate(root_))) return true;
      parent->children.splice(after, taken);
      validator_.validate(root_);
      inner = parent;
    }
    return false;
  }

  // Adds an optional element that may bring the missing key, ID or field.
  bool grow(const IdentityConstraint* constraint) {
    if (++growths_ > kMaxGrowths) return false;
    std::vector<std::pair<ElementItem*, const Particle*>> places;
    Variation variation{
        random_, 30, 20,
        constraint ? names_in(constraint->refers_to ? *constraint->refers_to : *constraint) : std::set<std::string>{}};
    root_.walk([&](ElementItem& item) {
      for (const Particle* leaf : item.type ? item.type->particle.leaves() : std::vector<const Particle*>{}) {
        if (leaf->element && generator_.costs().of_one(*leaf) < kTooLargeToBuild) places.emplace_back(&item, leaf);
      }
    });
    const auto is_plain = [&](const auto& place) {
      return !variation.favoured.contains(place.second->element->name.local);
    };
    if (growths_ < kMaxGrowths / 2 && !std::ranges::all_of(places, is_plain)) std::erase_if(places, is_plain);
    for (int attempt = 0; attempt < 8 && !places.empty(); ++attempt) {
      const auto [parent, leaf] = random_.pick(places);
      const ElementItem child = generator_.varied(generator_.costs().cheapest_child(*leaf), variation);
      for (auto at = parent->children.begin();; ++at) {
        const auto added = parent->children.insert(at, child);
        if (!has_structural(validator_.validate(root_))) return true;
        parent->children.erase(added);
        if (at == parent->children.end()) break;
      }
    }
    return false;
  }

  ElementItem& root_;
  Generator& generator_;
  datatypes::SimpleTypes& values_;
  validate::TreeValidator& validator_;
  Random& random_;
  std::map<const IdentityConstraint*, std::set<std::string>> used_;
  int growths_ = 0;
  int steerings_ = 0;
  int steering_rounds_ = 0;
  bool may_name_types_ = false;
};

}  // namespace

bool repair(ElementItem& root, Generator& generator, validate::TreeValidator& validator, Random& random) {
  move_inherited_attributes(root, generator.schema());
  bool concerned = !generator.schema().all_tests.empty();
  root.walk([&](const ElementItem& item) {
    concerned = concerned || (item.declaration && !item.declaration->constraints.empty());
  });
  each_value(root, [&](const SimpleValue& value) {
    concerned = concerned || (value.type && schema::may_hold_ids(*value.type));
  });
  return !concerned || Repair(root, generator, validator, random).run();
}

void shrink(ElementItem& root, const std::function<bool()>& holds) {
  // A key can go only after the references to it.
  for (int pass = 0; pass < 2; ++pass) shrink_inside(root, holds);
}

std::set<std::string> names_in(const IdentityConstraint& constraint) {
  std::set<std::string> names;
  std::vector<schema::NodePaths> parts = constraint.fields;
  parts.push_back(constraint.selector);
  for (const schema::NodePaths& part : parts) {
    for (const schema::NodePath& path : part) {
      for (const schema::NodePath::NameTest& step : path.steps) names.insert(step.local);
      if (path.attribute) names.insert(path.attribute->local);
    }
  }
  return names;
}

}  // namespace xsdlift::sample
