#include "changes/declaration_walk.h"

#include <fmt/format.h>

#include <algorithm>

#include "changes/constraint_changes.h"
#include "changes/content_changes.h"
#include "changes/named_components.h"
#include "changes/properties.h"
#include "changes/test_changes.h"
#include "schema/builtins.h"
#include "schema/roots.h"

namespace xsdlift::changes {
namespace {

template <class Map>
std::set<QName> names_in(const Pair<const Schema*>& schemas, Map Schema::*declarations) {
  std::set<QName> names;
  for (const Schema* schema : schemas) {
    for (const auto& entry : schema->*declarations) names.insert(entry.first);
  }
  return names;
}

bool has_text(const Type* type) { return type->content == Type::Content::kSimple; }

// Whether one version has a copy of its own of a namespace's schema, and the other leaves it to the built-in one.
bool is_built_in_on_one_side(const Pair<const Schema*>& schemas, const std::string& ns) {
  std::set<bool> built_in;
  for (const Schema* schema : schemas) {
    for (const auto& [name, attribute] : schema->attributes) {
      if (name.ns == ns) built_in.insert(is_builtin_path(attribute.source.location().file));
    }
  }
  return built_in.size() == 2;
}

}  // namespace

DeclarationWalk::DeclarationWalk(Recorder& recorder, const std::vector<QName>& roots, Order order)
    : recorder_(recorder),
      deltas_(recorder.deltas()),
      schemas_(deltas_.schemas),
      roots_(roots),
      order_(order),
      values_(recorder, schemas_) {}

bool DeclarationWalk::run() {
  walk_from_roots();
  for (const QName& name : names_in(schemas_, &Schema::attributes)) global_attribute(name);

  // Under --root, the rest matters only where xsi:type leads to it.
  recorder_.set_unlisted_if_harmless(!roots_.empty());
  unreached_types();
  if (roots_.empty()) unused_groups();
  for (const QName& name : roots_.empty() ? std::set<QName>{} : names_in(schemas_, &Schema::elements))
    global_element(name, "");
  compare_queued();
  compare_indirect_paths();
  recorder_.set_unlisted_if_harmless(false);
  return has_indirect_paths_;
}

void DeclarationWalk::walk_from_roots() {
  for (const Schema* schema : schemas_) {
    for (const Element* each : roots_.empty() ? schema::document_elements(*schema) : std::vector<const Element*>{})
      global_element(each->name, "");
  }
  compare_queued();
  for (const QName& name :
       roots_.empty() ? names_in(schemas_, &Schema::elements) : std::set(roots_.begin(), roots_.end()))
    global_element(name, "");
  compare_queued();
  compare_indirect_paths();

  for (size_t next = 0; next < element_wildcards_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    const auto [wildcard, path] = element_wildcards_[next];
    for (const QName& name : names_in(schemas_, &Schema::elements)) {
      if (wildcard->admits(name)) global_element(name, path);
    }
    compare_queued();
    compare_indirect_paths();
  }
}

void DeclarationWalk::compare_queued() {
  for (; !queue_.empty(); queue_.pop_front()) compare_elements(queue_.front());
}

void DeclarationWalk::compare_indirect_paths() {
  while (!named_types_.empty() || !abstract_elements_.empty()) {
    for (const auto& compare : std::exchange(named_types_, {})) compare();
    if (queue_.empty()) queue_ = std::exchange(abstract_elements_, {});
    compare_queued();
  }
}

void DeclarationWalk::visit(const Pair<const Element*>& elements, const std::string& parent) {
  const auto [entry, is_new] = deltas_.elements.try_emplace(elements);
  if (!is_new) return;
  entry->second.path = path_below(parent, elements[kNew]->name.display());

  const bool is_abstract = elements[kOld]->abstract && elements[kNew]->abstract;
  has_indirect_paths_ = has_indirect_paths_ || is_abstract;
  (is_abstract && order_ == Order::kPlainestFirst ? abstract_elements_ : queue_).push_back(elements);
}

ChangeId DeclarationWalk::global_element(const QName& name, const std::string& parent) {
  const Pair<const Element*> elements{schemas_[kOld]->element(name), schemas_[kNew]->element(name)};
  if (elements[kOld] && elements[kNew]) visit(elements, parent);
  if ((elements[kOld] == nullptr) == (elements[kNew] == nullptr)) return kNoChange;

  const size_t side = elements[kOld] ? kOld : kNew;
  const ChangeId change = recorder_.record_one_sided("element", side, elements.at(side)->source, name.display(),
                                                     parent + "/" + name.display(), "the global element");
  recorder_.note({change, side, elements.at(side)->type, name});
  recorder_[change].diagrams =
      as_pair<std::optional<Diagram>>(Direction{side}, Diagram{name.display(), "", true}, Diagram{"nothing"});
  return deltas_.global_elements[name] = change;
}

void DeclarationWalk::global_attribute(const QName& name) {
  const auto admits = [&](const Wildcard* wildcard) { return wildcard->admits(name); };
  const bool is_out_of_reach = !roots_.empty() && std::ranges::none_of(attribute_wildcards_, admits);
  recorder_.set_unlisted_if_harmless(is_out_of_reach || is_built_in_on_one_side(schemas_, name.ns));

  const Pair<const Attribute*> attributes{schemas_[kOld]->attribute(name), schemas_[kNew]->attribute(name)};
  const std::string path = "//@" + name.display();
  if (attributes[kOld] && attributes[kNew]) {
    deltas_.global_attributes[name] = values_.attribute(attributes, path);
    return;
  }

  const size_t side = attributes[kOld] ? kOld : kNew;
  const ChangeId change = recorder_.record_one_sided("attribute", side, attributes.at(side)->source, name.display(),
                                                     path, "the global attribute");
  recorder_.note({change, side, attributes.at(side)->type, name});
  deltas_.global_attributes[name] = {change};
}

void DeclarationWalk::unreached_types() {
  for (const auto& [name, type] : schemas_[kOld]->types) {
    const Pair<const Type*> types{type, schemas_[kNew]->type(name)};
    if (!types[kNew] || deltas_.types.contains(types)) continue;
    compare_types(types, path_of_type(name));
    compare_queued();
    compare_indirect_paths();
  }
}

void DeclarationWalk::unused_groups() {
  const Pair<std::set<std::string>> used{schema::used_groups(*schemas_[kOld]), schema::used_groups(*schemas_[kNew])};
  for (const auto& [label, group] : schemas_[kOld]->named_groups) {
    const Type* other = find_in(schemas_[kNew]->named_groups, label);
    if (!other || (used[kOld].contains(label) && used[kNew].contains(label))) continue;

    // Any element could have the group, so the path does not say which it is.
    const std::string remark = ", in " + name_of_group(label);
    for (const ChangeId change : compare_types({&group, other}, "/*").all) {
      Change& made = recorder_[change];
      if (made.path.starts_with("/*/") && made.message.find(", in the ") == std::string::npos) made.message += remark;
    }
    compare_queued();
  }
}

void DeclarationWalk::note_wildcards(const Type& type, const std::string& path) {
  const auto is_new = [](const Wildcard& wildcard, auto& seen) {
    return wildcard.process_contents != schema::ProcessContents::kSkip &&
           seen.emplace(wildcard.negated, wildcard.namespaces).second;
  };
  if (roots_.empty()) return;

  if (type.any_attribute && is_new(*type.any_attribute, seen_attribute_wildcards_))
    attribute_wildcards_.push_back(&*type.any_attribute);
  for (const Particle* leaf : type.particle.leaves()) {
    if (leaf->wildcard && is_new(*leaf->wildcard, seen_element_wildcards_))
      element_wildcards_.emplace_back(leaf->wildcard, path);
  }
}

void DeclarationWalk::compare_elements(const Pair<const Element*>& elements) {
  ElementDelta& delta = deltas_.elements.at(elements);
  const Element& before = *elements[kOld];
  const Element& after = *elements[kNew];
  const Pair<const Type*> types{before.type, after.type};

  const bool is_open = before.type == &schema::builtins().any_type || after.type == &schema::builtins().any_type;
  const bool is_replaced_text = before.type->is_simple() && after.type->is_simple() && values_.is_replaced(types);
  const TypeDelta* inside = is_open || is_replaced_text ? nullptr : &compare_types(types, delta.path);
  if (is_open) note_wildcards(schema::builtins().any_type, delta.path);

  recorder_.collect_in(&delta.all);
  delta.type = compare_element_types(elements, inside, delta.path);
  delta.value_constraint =
      values_.value_constraint({TypedDeclaration{before.type, before.value_constraint, before.source},
                                TypedDeclaration{after.type, after.value_constraint, after.source}},
                               delta.path);
  delta.nillable = record_nillable(recorder_, elements, delta.path);
  delta.abstract = record_abstract(recorder_, elements, delta.path);
  delta.blocked = record_block(recorder_, elements, delta.path);
  const std::vector<AlternativePair> alternatives = record_alternatives(recorder_, elements, delta.path);
  record_constraints(recorder_, elements, delta.path);
  recorder_.collect_in(nullptr);
  for (const AlternativePair& each : alternatives) compare_types(each.types, each.path);

  const bool has_own_cause = first_of({delta.type, delta.blocked, inside ? inside->blocked : kNoChange}) != kNoChange;
  const auto compare = [this, elements, has_own_cause, &delta] {
    compare_nameable_types(elements, has_own_cause, delta.path);
  };
  if (before.type->derived.empty() && after.type->derived.empty()) return;
  has_indirect_paths_ = true;
  if (order_ == Order::kPlainestFirst) {
    named_types_.emplace_back(compare);
  } else {
    compare();
  }
}

ChangeId DeclarationWalk::compare_element_types(const Pair<const Element*>& elements, const TypeDelta* inside,
                                                const std::string& path) {
  const Element& before = *elements[kOld];
  const Element& after = *elements[kNew];

  // A built-in type that gets facets is a change of facets; that its name goes is part of that.
  const bool is_by_facets =
      inside && !inside->facets.empty() && (before.type->is_builtin() || after.type->is_builtin());
  const bool is_told =
      inside && inside->content != kNoChange && (before.type->name.empty() || after.type->name.empty());
  const bool is_replaced_text = !inside && before.type->is_simple() && after.type->is_simple();

  ChangeId change = kNoChange;
  if (is_by_facets || is_told) {
    change = is_told ? inside->content : inside->facets[0].change;
  } else if (before.type->name != after.type->name || is_replaced_text) {
    change = values_.retyped({TypedDeclaration{before.type, before.value_constraint, before.source},
                              TypedDeclaration{after.type, after.value_constraint, after.source}},
                             path);
  }

  for (const size_t side : {kOld, kNew}) {
    if (change != kNoChange) recorder_.note({change, side, elements.at(side)->type});
  }
  return change;
}

// With `has_own_cause`, a change of the element explains why a type that both sides have can no longer be named.
void DeclarationWalk::compare_nameable_types(const Pair<const Element*>& elements, bool has_own_cause,
                                             const std::string& element_path) {
  for (const size_t side : {kOld, kNew}) {
    for (const Type* type : schema::nameable_types(*elements.at(side))) {
      const Type* other = schemas_.at(1 - side)->type(type->name);
      const std::string path = fmt::format("{}[@xsi:type='{}']", element_path, type->name.local);
      const bool derives = other && other->derives_from(*elements.at(1 - side)->type);

      // A type that derives from a simple one is in use elsewhere, and gets its path there.
      if (derives && !elements[kNew]->type->is_simple()) compare_types(as_pair(Direction{side}, type, other), path);
      if (schema::can_name_type(*elements.at(1 - side), other)) continue;

      if (derives && other->abstract) {
        record_abstract(recorder_, as_pair(Direction{side}, type, other), path);
      } else if (!other || !has_own_cause) {
        const char* what = other ? "a base of the type" : "the derived type";
        deltas_.named_types[type->name] =
            recorder_.record_one_sided("type", side, type->source, type->name.local, path, what);
      }
    }
  }
}

const TypeDelta& DeclarationWalk::compare_types(const Pair<const Type*>& types, const std::string& path) {
  const auto [entry, is_new] = deltas_.types.try_emplace(types);
  TypeDelta& delta = entry->second;
  if (!is_new || types[kOld] == types[kNew]) return delta;
  const Type& before = *types[kOld];
  const Type& after = *types[kNew];

  delta.path = path;
  recorder_.collect_in(&delta.all);
  delta.abstract = record_abstract(recorder_, types, path);
  if (!before.is_simple() && !after.is_simple()) delta.blocked = record_block(recorder_, types, path);
  if (!before.is_simple() || !after.is_simple()) record_assertions(recorder_, types, path);
  delta.open_content = record_open_content(recorder_, types, path);
  values_.attributes(types, path, delta);
  compare_text(types, path, delta);
  if (std::ranges::none_of(types, has_text)) compare_content(types, path, delta);

  const bool is_unexplained = delta.content == kNoChange && delta.edits.empty() && delta.open_content == kNoChange &&
                              before.content != after.content;
  if (is_unexplained) delta.content = record_content(recorder_, "content", types, path);
  recorder_.collect_in(nullptr);

  for (const Type* type : types) note_wildcards(*type, path);
  return delta;
}

void DeclarationWalk::compare_text(const Pair<const Type*>& types, const std::string& path, TypeDelta& delta) {
  const Pair<const Type*> values{&types[kOld]->text_type(), &types[kNew]->text_type()};
  const auto is_mixed = [&](size_t side) { return types.at(side)->content == Type::Content::kMixed; };

  if (has_text(types[kOld]) != has_text(types[kNew])) {
    delta.content = record_content(recorder_, "type", types, path);
  } else if (!has_text(types[kOld])) {
    if (is_mixed(kOld) != is_mixed(kNew)) delta.content = record_content(recorder_, "mixed", types, path);
  } else if (ValueChanges::are_alike(*values[kOld], *values[kNew])) {
    delta.facets = values_.facets(values, path);
  } else {
    const auto typed = [&](size_t side) { return TypedDeclaration{values.at(side), {}, types.at(side)->source}; };
    delta.content = values_.retyped({typed(kOld), typed(kNew)}, path);
  }
}

void DeclarationWalk::compare_content(const Pair<const Type*>& types, const std::string& path, TypeDelta& delta) {
  const Alignment& alignment = delta.alignment.emplace(types[kOld]->particle, types[kNew]->particle);
  const auto visit_child = [&](const Pair<const Element*>& elements) {
    if (!elements[kOld]->global || !elements[kNew]->global) delta.children.push_back(elements);
    visit(elements, path);
  };

  for (const Edit& edit : alignment.edits()) {
    const auto& [before, after] = edit.slot->particle;
    if (edit.kind == Edit::Kind::kMember) {
      delta.edits.push_back(membership(edit, path));
    } else if (edit.kind == Edit::Kind::kLeaf && before->element) {
      delta.edits.push_back(values_.form({before->element->name, after->element->name}, {before->source, after->source},
                                         path + "/" + after->element->name.display()));
      visit_child({before->element, after->element});
    } else {
      delta.edits.push_back(record_edit(recorder_, edit, types, path));
    }
  }

  // By name, so that an element that moved to another group is still compared.
  std::multimap<QName, const Element*> old_children;
  for (const Particle* leaf : types[kOld]->particle.leaves()) {
    for (const Element* each : leaf->substitution_group()) old_children.emplace(each->name, each);
  }
  for (const Particle* leaf : types[kNew]->particle.leaves()) {
    if (!leaf->element) continue;
    const Particle* partner = alignment.slot_of(*leaf).particle[kOld];
    if (partner) visit_child({partner->element, leaf->element});
    for (const Element* each : leaf->element->substitution_group) {
      if (partner && each == leaf->element) continue;
      const auto [first, last] = old_children.equal_range(each->name);
      for (auto other = first; other != last; ++other) visit_child({other->second, each});
    }
  }

  // Most models of a large schema are unchanged.
  if (delta.edits.empty()) delta.alignment.reset();
}

ChangeId DeclarationWalk::membership(const Edit& edit, const std::string& parent) {
  const Pair<const Element*> heads{edit.slot->particle[kOld]->element, edit.slot->particle[kNew]->element};
  const std::string path = parent + "/" + edit.member.display();
  if (edit.member == heads[kOld]->name) return record_abstract(recorder_, heads, path);
  if (const ChangeId global = global_element(edit.member, parent); global != kNoChange) return global;

  const Pair<const Element*> members{schemas_[kOld]->element(edit.member), schemas_[kNew]->element(edit.member)};
  if (const ChangeId abstract = record_abstract(recorder_, members, path); abstract != kNoChange) return abstract;
  const ChangeId blocked = record_block(recorder_, heads, parent + "/" + heads[kNew]->name.display());
  if (blocked != kNoChange) return blocked;

  const size_t side =
      members[kOld] && std::ranges::count(members[kOld]->substitutes_for, heads[kOld]) > 0 ? kOld : kNew;
  const std::string value = fmt::format("{} for {}", edit.member.display(), heads.at(side)->name.display());
  return recorder_.record_one_sided("substitution", side, members.at(side)->source, value, path, "the substitution of");
}

}  // namespace xsdlift::changes
