#include "changes/structure.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/content_changes.h"
#include "changes/value_changes.h"
#include "schema/builtins.h"
#include "schema/roots.h"

namespace xsdlift {
namespace {

using Content = Type::Content;

std::string methods(unsigned blocked) {
  std::vector<std::string> words;
  if ((blocked & kExtension) != 0) words.emplace_back("extension");
  if ((blocked & kRestriction) != 0) words.emplace_back("restriction");
  if ((blocked & kSubstitution) != 0) words.emplace_back("substitution");
  return words.empty() ? "nothing" : join(words, " ");
}

std::string content_name(const Type& type) {
  if (type.content == Content::kSimple) return "text of " + type.text_type().label();
  return type.content == Content::kMixed ? "mixed" : type.content == Content::kEmpty ? "empty" : "elements only";
}

std::string truth(bool value) { return value ? "true" : "false"; }

class Walk {
 public:
  Walk(Deltas& deltas, bool narrowed)
      : deltas_(deltas),
        schemas_(deltas.schemas),
        recorder_(deltas.changes),
        values_(recorder_, schemas_),
        narrowed_(narrowed) {}

  void run() {
    uninterpreted({&schemas_[kOld]->unsupported, &schemas_[kNew]->unsupported}, "/");
    std::vector<QName> likely;
    for (const Schema* schema : schemas_)
      std::ranges::transform(document_elements(*schema), std::back_inserter(likely), &Element::name);
    for (const std::vector<QName>* roots : {narrowed_ ? &deltas_.roots : &likely, &deltas_.roots}) {
      for (const QName& name : *roots) global_element(name, "");
      drain();
    }
    // Wildcards let documents reach global declarations that are not roots.
    for (size_t next = 0; next < element_openings_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      const auto [wildcard, path] = element_openings_[next];
      for (const QName& name : names_in(&Schema::elements)) {
        if (wildcard->admits(name.ns)) global_element(name, path);
      }
      drain();
    }
    for (const QName& name : names_in(&Schema::attributes)) global_attribute(name);
    if (!narrowed_) unused_types();
  }

  template <class Map>
  std::set<QName> names_in(Map Schema::*declarations) const {
    std::set<QName> names;
    for (const Schema* schema : schemas_) {
      for (const auto& entry : schema->*declarations) names.insert(entry.first);
    }
    return names;
  }

 private:
  void drain() {
    for (; !queue_.empty(); queue_.pop_front()) compare_elements(queue_.front());
  }

  void visit(const Pair<const Element*>& elements, const std::string& parent) {
    const auto [entry, is_new] = deltas_.elements.try_emplace(elements);
    if (!is_new) return;
    entry->second.path = path_below(parent, elements[kNew]->name.display());
    queue_.push_back(elements);
  }

  ChangeId global_element(const QName& name, const std::string& parent) {
    const Pair<const Element*> elements{schemas_[kOld]->element(name), schemas_[kNew]->element(name)};
    if (elements[kOld] && elements[kNew]) visit(elements, parent);
    if ((elements[kOld] == nullptr) == (elements[kNew] == nullptr)) return kNoChange;
    return deltas_.global_elements[name] =
               lone("element", elements[kOld] ? kOld : kNew, (elements[kOld] ? elements[kOld] : elements[kNew])->source,
                    name.display(), parent + "/" + name.display(), "the global element");
  }

  ChangeId lone(const std::string& kind, size_t side, const Source& source, const std::string& value,
                const std::string& path, const std::string& what) {
    return recorder_.record(kind, {as_pair<const void*>(Direction{side}, source.node, nullptr), what + value}, [&] {
      Change change{.path = path};
      change.states.at(side) = state_at(source, value);
      change.message = fmt::format("{} {} was {}", what, shorten(value, 160), change.action());
      return change;
    });
  }

  void global_attribute(const QName& name) {
    const auto admits = [&](const Wildcard* wildcard) { return wildcard->admits(name.ns); };
    if (narrowed_ && std::ranges::none_of(attribute_openings_, admits)) return;
    const Pair<const Attribute*> attributes{schemas_[kOld]->attribute(name), schemas_[kNew]->attribute(name)};
    const std::string path = "//@" + name.display();
    const size_t side = attributes[kOld] ? kOld : kNew;
    deltas_.global_attributes[name] = attributes[kOld] && attributes[kNew]
                                          ? values_.attribute(attributes, path)
                                          : AttributeDelta{lone("attribute", side, attributes.at(side)->source,
                                                                name.display(), path, "the global attribute")};
  }

  void unused_types() {
    for (const auto& [name, type] : schemas_[kOld]->types) {
      const Pair<const Type*> types{type, schemas_[kNew]->type(name)};
      if (!types[kNew] || deltas_.types.contains(types)) continue;
      deltas_.unused_types.push_back(types);
      compare_types(types, fmt::format("/*[@xsi:type='{}']", name.local));
      drain();
    }
  }

  template <class Component>
  ChangeId property(const char* kind, const Pair<const Component*>& pair, const Pair<std::string>& values,
                    const std::string& path, const std::string& subject = "") {
    if (values[kOld] == values[kNew]) return kNoChange;
    return recorder_.record(kind, {{pair[kOld], pair[kNew]}, "property"}, [&] {
      return Change{.path = path,
                    .message = fmt::format("{} changed from {} to {}", subject.empty() ? kind : subject, values[kOld],
                                           values[kNew]),
                    .states = {state_at(pair[kOld]->source, values[kOld]), state_at(pair[kNew]->source, values[kNew])}};
    });
  }

  template <class Component>
  ChangeId abstractness(const Pair<const Component*>& pair, const std::string& path) {
    return property("abstract", pair, {truth(pair[kOld]->abstract), truth(pair[kNew]->abstract)}, path);
  }

  template <class Component>
  ChangeId blocking(const Pair<const Component*>& pair, const std::string& path) {
    return property("block", pair, {methods(pair[kOld]->blocked), methods(pair[kNew]->blocked)}, path);
  }

  void uninterpreted(const Pair<const std::vector<Unsupported>*>& constructs, const std::string& path) {
    for (const size_t side : {kOld, kNew}) {
      for (const Unsupported& each : *constructs.at(side)) {
        if (std::ranges::count(*constructs.at(1 - side), each.text, &Unsupported::text) > 0) continue;
        deltas_.uninterpreted.push_back(lone("xsd-1.1", side, each.source, each.text, path, "the XSD 1.1 construct"));
      }
    }
  }

  void compare_elements(const Pair<const Element*>& elements) {
    ElementDelta& delta = deltas_.elements.at(elements);
    const Element& before = *elements[kOld];
    const Element& after = *elements[kNew];
    const Pair<const Type*> types{before.type, after.type};
    const Pair<Typed> typed{Typed{before.type, before.preset, before.source},
                            Typed{after.type, after.preset, after.source}};
    const bool open = before.type == &builtins().any_type || after.type == &builtins().any_type;
    const bool replaced_text = before.type->is_simple() && after.type->is_simple() && values_.is_replaced(types);
    const TypeDelta* inside = open || replaced_text ? nullptr : &compare_types(types, delta.path);
    if (open) note_openings(builtins().any_type, delta.path);

    recorder_.collect_in(&delta.all);
    // A built-in type that gets facets is a change of facets; that its name goes is part of that.
    const bool by_facets = inside && !inside->facets.empty() && (before.type->is_builtin() || after.type->is_builtin());
    const bool told = inside && inside->content != kNoChange && (before.type->name.empty() || after.type->name.empty());
    if (by_facets || told) {
      delta.type = told ? inside->content : inside->facets[0].change;
    } else if (before.type->name != after.type->name || replaced_text) {
      delta.type = values_.retyped(typed, delta.path);
    }
    delta.preset = values_.preset(typed, delta.path);
    delta.nillable = property("nillable", elements, {truth(before.nillable), truth(after.nillable)}, delta.path);
    delta.abstract = abstractness(elements, delta.path);
    delta.blocked = blocking(elements, delta.path);
    uninterpreted({&before.unsupported, &after.unsupported}, delta.path);
    compare_constraints(elements, delta);
    recorder_.collect_in(nullptr);
    compare_alternatives(elements, first_of({delta.type, delta.blocked, inside ? inside->blocked : kNoChange}), delta);
  }

  void compare_constraints(const Pair<const Element*>& elements, ElementDelta& delta) {
    for (const size_t side : {kOld, kNew}) {
      for (const Constraint* each : elements.at(side)->constraints) {
        const auto same = [&](const Constraint* other) { return each->same_as(*other); };
        if (std::ranges::any_of(elements.at(1 - side)->constraints, same)) continue;
        delta.constraints[each] = lone("identity", side, each->source, each->text, delta.path, "the constraint");
      }
    }
  }

  // `cause` is a change of the element that explains why a type can no longer be named.
  void compare_alternatives(const Pair<const Element*>& elements, ChangeId cause, ElementDelta& delta) {
    for (const size_t side : {kOld, kNew}) {
      for (const Type* type : alternative_types(*elements.at(side))) {
        const Type* other = schemas_.at(1 - side)->type(type->name);
        const std::string path = fmt::format("{}[@xsi:type='{}']", delta.path, type->name.local);
        const bool derives = other && other->derives_from(*elements.at(1 - side)->type);
        // A type that derives from a simple one is in use elsewhere, and gets its path there.
        if (derives && !elements[kNew]->type->is_simple()) compare_types(as_pair(Direction{side}, type, other), path);
        if (can_have_type(*elements.at(1 - side), other)) continue;
        if (derives && other->abstract) {
          delta.alternatives[type->name] = abstractness(as_pair(Direction{side}, type, other), path);
        } else if (other && cause != kNoChange) {
          delta.alternatives[type->name] = cause;
        } else {
          delta.alternatives[type->name] = lone("type", side, type->source, type->name.local, path,
                                                other ? "a base of the type" : "the derived type");
        }
      }
    }
  }

  void note_openings(const Type& type, const std::string& path) {
    const auto is_new = [](const Wildcard& wildcard, auto& seen) {
      return wildcard.process != Process::kSkip && seen.emplace(wildcard.negated, wildcard.namespaces).second;
    };
    if (!narrowed_) return;
    if (type.any_attribute && is_new(*type.any_attribute, seen_attribute_openings_))
      attribute_openings_.push_back(&*type.any_attribute);
    for (const Particle* leaf : type.particle.leaves()) {
      if (leaf->wildcard && is_new(*leaf->wildcard, seen_element_openings_))
        element_openings_.emplace_back(leaf->wildcard, path);
    }
  }

  const TypeDelta& compare_types(const Pair<const Type*>& types, const std::string& path) {
    const auto [entry, is_new] = deltas_.types.try_emplace(types);
    TypeDelta& delta = entry->second;
    if (!is_new || types[kOld] == types[kNew]) return delta;
    const Type& before = *types[kOld];
    const Type& after = *types[kNew];
    recorder_.collect_in(&delta.all);
    delta.abstract = abstractness(types, path);
    if (!before.is_simple() && !after.is_simple()) delta.blocked = blocking(types, path);
    uninterpreted({&before.unsupported, &after.unsupported}, path);
    values_.attributes(types, path, delta);
    const int texts = (before.content == Content::kSimple ? 1 : 0) + (after.content == Content::kSimple ? 1 : 0);
    const Pair<const Type*> values{&before.text_type(), &after.text_type()};
    if (texts == 2 && ValueChanges::are_alike(*values[kOld], *values[kNew])) {
      delta.facets = values_.facets(values, path);
    } else if (texts == 2) {
      const auto typed = [&](size_t side) { return Typed{values.at(side), {}, types.at(side)->source}; };
      delta.content = values_.retyped({typed(kOld), typed(kNew)}, path);
    } else if (texts == 1 || (before.content == Content::kMixed) != (after.content == Content::kMixed)) {
      delta.content = property(texts == 1 ? "type" : "mixed", types, {content_name(before), content_name(after)}, path,
                               "the content");
    }
    if (texts == 0) compare_content(types, path, delta);
    if (delta.content == kNoChange && delta.edits.empty() && before.content != after.content) {
      delta.content = property("content", types, {content_name(before), content_name(after)}, path, "the content");
    }
    recorder_.collect_in(nullptr);
    for (const Type* type : types) note_openings(*type, path);
    return delta;
  }

  void compare_content(const Pair<const Type*>& types, const std::string& path, TypeDelta& delta) {
    const Alignment& alignment = delta.alignment.emplace(types[kOld]->particle, types[kNew]->particle);
    for (const Edit& edit : alignment.edits()) {
      const auto& [before, after] = edit.slot->particle;
      if (edit.kind == Edit::Kind::kMember) {
        delta.edits.push_back(membership(edit, path));
      } else if (edit.kind == Edit::Kind::kLeaf && before->element) {
        delta.edits.push_back(values_.form({before->element->name, after->element->name},
                                           {before->source, after->source},
                                           path + "/" + after->element->name.display()));
        visit({before->element, after->element}, path);
      } else {
        delta.edits.push_back(record_edit(recorder_, edit, types, path));
      }
    }
    // By name, so that an element that moved to another group is still compared.
    std::multimap<QName, const Element*> old_children;
    for (const Particle* leaf : types[kOld]->particle.leaves()) {
      for (const Element* each : leaf->stand_ins()) old_children.emplace(each->name, each);
    }
    for (const Particle* leaf : types[kNew]->particle.leaves()) {
      if (!leaf->element) continue;
      const Particle* partner = alignment.slot_of(*leaf).particle[kOld];
      if (partner) visit({partner->element, leaf->element}, path);
      for (const Element* each : leaf->element->stand_ins) {
        if (partner && each == leaf->element) continue;
        const auto [first, last] = old_children.equal_range(each->name);
        for (auto other = first; other != last; ++other) visit({other->second, each}, path);
      }
    }
  }

  ChangeId membership(const Edit& edit, const std::string& parent) {
    const Pair<const Element*> heads{edit.slot->particle[kOld]->element, edit.slot->particle[kNew]->element};
    const size_t side = std::ranges::count(heads[kOld]->stand_ins, edit.member, &Element::name) > 0 ? kOld : kNew;
    const std::string path = parent + "/" + edit.member.display();
    if (edit.member == heads[kOld]->name) return abstractness(heads, path);
    if (const ChangeId global = global_element(edit.member, parent); global != kNoChange) return global;
    const Pair<const Element*> members{schemas_[kOld]->element(edit.member), schemas_[kNew]->element(edit.member)};
    if (const ChangeId abstract = abstractness(members, path); abstract != kNoChange) return abstract;
    if (const ChangeId blocked = blocking(heads, parent + "/" + heads[kNew]->name.display()); blocked != kNoChange)
      return blocked;
    return lone("substitution", side, members.at(side)->source,
                fmt::format("{} for {}", edit.member.display(), heads.at(side)->name.display()), path,
                "the substitution of");
  }

  Deltas& deltas_;
  const Pair<const Schema*>& schemas_;
  Recorder recorder_;
  ValueChanges values_;
  bool narrowed_;
  std::deque<Pair<const Element*>> queue_;
  std::vector<std::pair<const Wildcard*, std::string>> element_openings_;
  std::vector<const Wildcard*> attribute_openings_;
  std::set<std::pair<bool, std::set<std::string>>> seen_element_openings_, seen_attribute_openings_;
};

}  // namespace

bool can_have_type(const Element& element, const Type* type) {
  return type && !type->abstract && type->derives_from(*element.type, element.blocked | element.type->blocked);
}

Deltas find_deltas(const Pair<const Schema*>& schemas, const std::vector<QName>& roots) {
  Deltas deltas{schemas, roots};
  Walk walk(deltas, !roots.empty());
  if (roots.empty()) std::ranges::copy(walk.names_in(&Schema::elements), std::back_inserter(deltas.roots));
  walk.run();
  return deltas;
}

}  // namespace xsdlift
