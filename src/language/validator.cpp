#include "language/validator.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "language/content.h"
#include "schema/builtins.h"

namespace xsdlift {
namespace {

bool is_true(const Value* value) { return value && (trim(value->text) == "true" || trim(value->text) == "1"); }

std::optional<QName> name_in(const Item& item, const std::string& text) {
  return item.node ? resolve_name(item.node, text) : QName::from_expanded(trim(text));
}

std::string refusal(const std::string& text, const Type& type, const std::optional<Preset>& preset) {
  const std::string shown = shorten(text, 60);
  if (preset && preset->fixed) return fmt::format("'{}' is not the fixed value '{}'", shown, preset->value);
  if (&type == &builtins().no_text || &type == &builtins().blank_text) return "no text is allowed here";
  return fmt::format("'{}' is not a valid value of {}", shown, type.label());
}

}  // namespace

std::vector<Fault> Validator::validate(Item& root) {
  faults_.clear();
  root.walk([](Item& each) {
    each.declaration = nullptr;
    each.type = each.content.type = nullptr;
    for (auto& [name, value] : each.attributes) value.type = nullptr;
  });
  if (const Element* declaration = schema_.element(root.name)) {
    check(root, *declaration);
    check_ids(root);
  } else {
    faults_.push_back({Fault::Kind::kElement, &root, "the schema does not declare it as a root element"});
  }
  return std::move(faults_);
}

const Validator::Model& Validator::model_of(const Type& type) {
  const auto [entry, is_new] = models_.try_emplace(&type);
  Model& model = entry->second;
  if (!is_new) return model;
  model.term = content_term(values_.terms(), type.particle, [&](const Particle& leaf) {
    const auto symbol = static_cast<Symbol>(model.leaves.size());
    model.leaves.push_back(&leaf);
    if (leaf.wildcard) model.wildcards += symbol;
    for (const Element* each : leaf.stand_ins()) model.named.emplace(each->name, symbol);
    return values_.terms().literal({symbol});
  });
  return model;
}

const Type& Validator::actual_type(Item& item) {
  const Type& declared = *item.declaration->type;
  const Value* written = item.attribute(xsi("type"));
  if (!written) return declared;
  const auto name = name_in(item, written->text);
  const Type* named = name ? schema_.type(*name) : nullptr;
  if (named && named->derives_from(declared, item.declaration->blocked | declared.blocked)) return *named;
  faults_.push_back(
      {Fault::Kind::kAttribute, &item, fmt::format("xsi:type cannot name '{}' here", written->text), xsi("type")});
  return declared;
}

void Validator::check(Item& item, const Element& declaration) {
  item.declaration = &declaration;
  if (&declaration == &builtins().skipped_element) return;
  const Type& type = *(item.type = &actual_type(item));
  if (declaration.abstract || type.abstract)
    faults_.push_back({Fault::Kind::kElement, &item, "it is abstract, or its type is"});
  check_attributes(item);
  const Value* nil = item.attribute(xsi("nil"));
  if (nil && !declaration.nillable)
    faults_.push_back({Fault::Kind::kAttribute, &item, "it is not nillable", xsi("nil")});
  const bool empty = item.children.empty() && item.content.text.empty();
  if (is_true(nil) && !is_undeclared(declaration)) {
    if (!empty || (declaration.preset && declaration.preset->fixed)) {
      faults_.push_back({Fault::Kind::kElement, &item, "it is nil, but has content or a fixed value"});
    }
  } else {
    check_children(item);
    if (!(empty && declaration.preset) && !fits(item, item.content, type.text_type(), declaration.preset)) {
      faults_.push_back({Fault::Kind::kText, &item, refusal(item.content.text, type.text_type(), declaration.preset)});
    }
  }
  for (const Constraint* constraint : declaration.constraints) check_constraint(item, *constraint);
}

bool Validator::fits(const Item& item, Value& value, const Type& type, const std::optional<Preset>& preset) {
  value.type = &type;
  if (!values_.accepts(type, value.text) && type.primitive != "QName" && type.primitive != "NOTATION") return false;
  if (type.primitive != "QName" && type.primitive != "NOTATION")
    return !preset || values_.accepts(values_.with_preset(type, preset), value.text);
  const auto name = name_in(item, value.text);
  const bool is_fixed = preset && preset->fixed;
  return name && values_.accepts(type, name->expanded()) && (!is_fixed || preset->value.ends_with(name->local));
}

void Validator::check_attributes(Item& item) {
  const Type& type = *item.type;
  for (auto& [name, value] : item.attributes) {
    if (name.ns == kXsiNamespace &&
        (name.local == "type" || name.local == "nil" || name.local.ends_with("chemaLocation")))
      continue;
    const Attribute* declared = type.attribute(name);
    bool allowed = declared != nullptr;
    if (!declared && type.any_attribute && type.any_attribute->admits(name.ns)) {
      if (type.any_attribute->process != Process::kSkip) declared = schema_.attribute(name);
      allowed = declared || type.any_attribute->process != Process::kStrict;
    }
    if (!allowed) {
      faults_.push_back(
          {Fault::Kind::kAttribute, &item, fmt::format("the attribute '{}' is not allowed", name.display()), name});
    } else if (declared && !fits(item, value, *declared->type, declared->preset)) {
      const std::string cause = refusal(value.text, *declared->type, declared->preset);
      faults_.push_back(
          {Fault::Kind::kAttribute, &item, fmt::format("attribute '{}': {}", name.display(), cause), name});
    }
  }
  for (const Attribute& each : type.attributes) {
    if (!each.required || item.attribute(each.name)) continue;
    faults_.push_back({Fault::Kind::kAttribute, &item,
                       fmt::format("the attribute '{}' is required", each.name.display()), each.name});
  }
}

std::string Validator::expected(const Model& model, Term state) {
  std::vector<std::string> names;
  for (Symbol symbol = 0; symbol < model.leaves.size(); ++symbol) {
    const Particle& leaf = *model.leaves[symbol];
    if (values_.terms().derive(state, symbol) == kNothing) continue;
    names.push_back(leaf.element ? leaf.element->name.display()
                                 : fmt::format("any element ({})", leaf.wildcard->text()));
  }
  return names.empty() ? "nothing more is expected"
                       : (names.size() > 1 ? "expected is one of " : "expected is ") + join_some(names, 10);
}

// In an ambiguous model several declarations may apply. The child then counts for each under which it is valid.
Term Validator::take_child(const Model& model, Term state, Item& child) {
  Word symbols;
  const auto [first, last] = model.named.equal_range(child.name);
  for (auto each = first; each != last; ++each) symbols += each->second;
  std::vector<std::pair<const Element*, std::vector<Term>>> ways;
  const Element* out_of_place = nullptr;
  for (const Symbol symbol : symbols + model.wildcards) {
    const Particle& leaf = *model.leaves[symbol];
    const Element* declaration = schema_.declaration_for(leaf, child.name);
    const bool brings_type = leaf.wildcard && leaf.wildcard->admits(child.name.ns) && child.attribute(xsi("type"));
    if (!declaration && brings_type && !schema_.element(child.name)) declaration = &builtins().undeclared_element;
    if (!declaration) continue;
    if (!out_of_place) out_of_place = declaration;
    const Term next = values_.terms().derive(state, symbol);
    if (next == kNothing) continue;
    auto way = std::ranges::find(ways, declaration, [](const auto& each) { return each.first; });
    if (way == ways.end()) way = ways.insert(way, {declaration, {}});
    way->second.push_back(next);
  }
  const Element* chosen = ways.empty() ? out_of_place : ways[0].first;
  std::vector<Term> next;
  for (size_t at = ways.size(); ways.size() > 1 && at-- > 0;) {
    const size_t before = faults_.size();
    check(child, *ways[at].first);
    if (faults_.size() == before) {
      chosen = ways[at].first;
      next.insert(next.end(), ways[at].second.begin(), ways[at].second.end());
      if (at == 0) return values_.terms().choice(next);
    }
    faults_.resize(before);
  }
  if (chosen) check(child, *chosen);
  return values_.terms().choice(next.empty() && !ways.empty() ? ways[0].second : next);
}

void Validator::check_children(Item& item) {
  const Model& model = model_of(*item.type);
  Term state = model.term;
  for (Item& child : item.children) {
    const Term next = take_child(model, state, child);
    if (next == kNothing && state != kNothing) {
      faults_.push_back({Fault::Kind::kChildren, &item,
                         fmt::format("'{}' is not expected here; {}", child.name.display(), expected(model, state))});
    }
    state = next;
  }
  if ((state != kNothing || model.term == kNothing) && !values_.terms()[state].nullable) {
    faults_.push_back({Fault::Kind::kChildren, &item, "a child is missing; " + expected(model, state)});
  }
}

std::optional<std::string> Validator::key_of(Item& item, const Constraint& constraint) {
  std::string key;
  for (const NodePaths& field : constraint.fields) {
    const std::vector<Value*> found = select_values(item, field);
    const Attribute* absent = nullptr;
    if (found.empty() && item.type && field.size() == 1 && field[0].steps.empty() && field[0].attribute) {
      absent = item.type->attribute({field[0].attribute->ns.value_or(""), field[0].attribute->local});
    }
    if (found.size() != 1 && !(absent && absent->preset)) return std::nullopt;
    const Value value = absent ? Value{absent->preset->value, absent->type} : *found[0];
    key += value.type && values_.accepts(*value.type, value.text) ? values_.canonical(*value.type, value.text)
                                                                  : value.text;
    key += '\0';
  }
  return key;
}

void Validator::check_constraint(Item& scope, const Constraint& constraint) {
  std::unordered_set<std::string> keys;
  if (constraint.refers_to) {
    scope.walk([&](Item& inner) {
      if (!inner.declaration || std::ranges::count(inner.declaration->constraints, constraint.refers_to) == 0) return;
      for (Item* each : select_items(inner, constraint.refers_to->selector)) {
        if (auto key = key_of(*each, *constraint.refers_to)) keys.insert(std::move(*key));
      }
    });
  }
  for (Item* each : select_items(scope, constraint.selector)) {
    const auto key = key_of(*each, constraint);
    const char* cause = nullptr;
    if (std::ranges::any_of(constraint.fields,
                            [&](const NodePaths& field) { return select_values(*each, field).size() > 1; })) {
      cause = "a field has several values";
    } else if (!key) {
      if (constraint.kind == Constraint::Kind::kKey) cause = "a field is missing";
    } else if (constraint.refers_to) {
      if (!keys.contains(*key)) cause = "no key has this value";
    } else if (!keys.insert(*key).second) {
      cause = "the value is used twice";
    }
    if (cause)
      faults_.push_back({Fault::Kind::kIdentity, each, fmt::format("{}: {}", constraint.text, cause), {}, &constraint});
  }
}

void Validator::check_ids(Item& root) {
  std::unordered_set<std::string> ids;
  for (const Identity pass : {Identity::kId, Identity::kReference}) {
    root.walk([&](Item& item) {
      const auto look_at = [&](const QName& name, const Value& value) {
        const Type* type =
            value.type && !value.type->members.empty() ? values_.member_for(*value.type, value.text) : value.type;
        if (!type || identity_of(*type) != pass) return;
        for (const std::string& id : split_words(value.text)) {
          if (pass == Identity::kId ? ids.insert(id).second : ids.contains(id)) continue;
          const std::string cause = pass == Identity::kId ? fmt::format("the ID '{}' is used twice", id)
                                                          : fmt::format("no element has the ID '{}'", id);
          faults_.push_back({Fault::Kind::kIdentity, &item, cause, name});
        }
      };
      look_at({}, item.content);
      for (const auto& [name, value] : item.attributes) look_at(name, value);
    });
  }
}

}  // namespace xsdlift
