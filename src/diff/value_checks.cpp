#include "diff/value_checks.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "diff/identity_checks.h"
#include "language/content.h"
#include "schema/builtins.h"

namespace xsdlift {
namespace {

// How a type takes an attribute of some name.
struct Binding {
  bool allowed = false;
  const Attribute* declared = nullptr;  // Null: any value will do.
  bool by_wildcard = false;
};

Binding binding_of(const Schema& schema, const Type& type, const QName& name) {
  if (const Attribute* own = type.attribute(name)) return {true, own};
  if (!type.any_attribute || !type.any_attribute->admits(name.ns)) return {};
  const Attribute* global = type.any_attribute->process == Process::kSkip ? nullptr : schema.attribute(name);
  return {global || type.any_attribute->process != Process::kStrict, global, true};
}

}  // namespace

Type only_facet(const std::string& facet, const Type& own, const Type& other) {
  Type made = restriction_of(facet == "whiteSpace" ? own : other);
  made.whitespace = other.whitespace;
  if (facet == "whiteSpace") return made;
  made.item = own.item;
  made.members = own.members;
  std::erase_if(made.limits, [&](const auto& entry) { return entry.first != facet; });
  std::erase_if(made.patterns, [&](const Facet& each) { return facet != "pattern" && !each.owner->is_builtin(); });
  if (facet != "enumeration") made.enumeration.reset();
  return made;
}

const ValueGap& ValueChecks::gap(const Type& own, const Type& other, bool empty_is_accepted) {
  const auto [entry, is_new] = gaps_.try_emplace({&own, &other, empty_is_accepted});
  if (is_new) entry->second = find_value_gap(values_, own, other, empty_is_accepted);
  return entry->second;
}

Item ValueChecks::carrying(const Site& site, const QName& name, Value value) {
  Item item = hearing_.witnesses.smallest(site);
  value.pinned = true;
  if (!name.empty() && !item.attribute(name)) item.attributes.emplace_back(name, Value{});
  (name.empty() ? item.content : *item.attribute(name)) = std::move(value);
  return item;
}

// Says whether the gap is one.
bool ValueChecks::report(const Subject& subject, ChangeId change, const ValueGap& found) {
  for (const std::string& text : found.texts) {
    if (hearing_.is_settled(subject.site, change, !subject.unusual.empty())) break;
    hearing_.show(subject.site, change, carrying(subject.site, subject.name, {text, subject.own}), subject.unusual);
  }
  if (!found.undecided.empty())
    hearing_.rule(subject.site, change, {Verdict::kUnknown, found.undecided}, subject.unusual);
  return !found.none();
}

ValueGap ValueChecks::gap_by_facet(const FacetEdit& edit, const Type& declared, const Type& own, const Type& other,
                                   bool empty_is_accepted) {
  const Type& part = *edit.types.at(hearing_.direction);
  const Type& demand = values_.keep(only_facet(edit.facet, part, *edit.types.at(1 - hearing_.direction)));
  ValueGap found = &part == &declared ? gap(own, demand, empty_is_accepted) : gap(part, demand, false);
  if (found.none()) return found;
  // The facet may be that of a list's items, or of one member of a union while another takes the text.
  if (!declared.members.empty() && &part != &declared && gap(part, other, empty_is_accepted).none()) return {};
  if (declared.item && &part != &declared) {
    const size_t length = std::max<size_t>(split_words(values_.example(own).value_or("")).size(), 1);
    for (std::string& text : found.texts) text = join(std::vector(length, text), " ");
  }
  std::erase_if(found.texts,
                [&](const std::string& text) { return !values_.accepts(own, text) || values_.accepts(other, text); });
  return found.texts.empty() && found.undecided.empty() ? gap(own, other, empty_is_accepted) : found;
}

void ValueChecks::check_value(const Subject& subject) {
  const ValueDelta& delta = subject.delta;
  const ChangeId some_facet = delta.facets.empty() ? kNoChange : delta.facets[0].change;
  for (const Type* type : {subject.own, subject.other}) {
    if (type->unsupported.empty()) continue;
    const Judgement unknown{Verdict::kUnknown, uninterpreted(type->unsupported[0])};
    for (const FacetEdit& edit : delta.facets) hearing_.rule(subject.site, edit.change, unknown);
    if (delta.type != kNoChange) hearing_.rule(subject.site, delta.type, unknown);
  }
  const Type& own = values_.with_preset(*subject.own, subject.own_preset);
  const Type& other = values_.with_preset(*subject.other, subject.other_preset);
  const bool empty_is_accepted = subject.name.empty() && subject.other_preset;
  const ValueGap& overall = gap(own, other, empty_is_accepted);
  if (!overall.none()) {
    bool explained = false;
    const auto try_blaming = [&](ChangeId change, const ValueGap& found) {
      explained = (report(subject, change, found) && (found.undecided.empty() || overall.texts.empty())) || explained;
    };
    for (const FacetEdit& edit : delta.facets) {
      if (edit.can_narrow.at(hearing_.direction))
        try_blaming(edit.change, gap_by_facet(edit, *subject.own, own, other, empty_is_accepted));
    }
    if (delta.type != kNoChange && delta.facets.empty())
      try_blaming(delta.type, gap(own, *subject.other, empty_is_accepted));
    if (delta.preset != kNoChange && &other != subject.other) {
      try_blaming(delta.preset, gap(own, values_.with_preset(*subject.own, subject.other_preset), empty_is_accepted));
    }
    if (!explained) report(subject, first_of({some_facet, delta.type, delta.preset}), overall);
  }
  if (identity_of(own) != identity_of(other) &&
      !hearing_.is_settled(subject.site, delta.type, !subject.unusual.empty())) {
    check_identity_of_value(hearing_, subject.site, subject.name, {identity_of(own), identity_of(other)}, delta.type,
                            subject.unusual);
  }
}

void ValueChecks::check_meaning(const Subject& subject) {
  if (subject.delta.preset == kNoChange) return;
  const auto meaning = [&](const std::optional<Preset>& preset) {
    if (!preset) return std::string();
    const std::string text = values_.text_of(*subject.own, *preset);
    return values_.accepts(*subject.own, text) ? values_.canonical(*subject.own, text) : "?" + text;
  };
  if (meaning(subject.own_preset) == meaning(subject.other_preset)) return;
  const auto shown = [](const std::optional<Preset>& preset) {
    return preset ? "'" + shorten(preset->value, 60) + "'" : "no value";
  };
  hearing_.rule(subject.site, subject.delta.preset,
                {Verdict::kRisky, fmt::format("a document that leaves it {} stays valid, but gets {} instead of {}",
                                              subject.name.empty() ? "empty" : "out", shown(subject.other_preset),
                                              shown(subject.own_preset))});
}

void ValueChecks::check_text(const Site& site, const ValueDelta& delta) {
  const Subject subject{site,
                        {},
                        &site.own_type->text_type(),
                        &site.other_type->text_type(),
                        site.child.declaration->preset,
                        site.other->preset,
                        delta};
  check_value(subject);
  if (subject.own_preset && !subject.other_preset && !values_.accepts(*subject.other, ""))
    report(subject, delta.preset, {{""}});
  if (delta.preset != kNoChange && (subject.own_preset || values_.accepts(*subject.own, ""))) check_meaning(subject);
}

void ValueChecks::check_attribute(const Site& site, const QName& name, const TypeDelta* delta) {
  const Binding own = binding_of(hearing_.own, *site.own_type, name);
  const Binding other = binding_of(hearing_.other, *site.other_type, name);
  const AttributeDelta* local = delta ? find_in(delta->attributes, name) : nullptr;
  const AttributeDelta* global =
      delta || site.owner == kNoChange ? find_in(hearing_.deltas.global_attributes, name) : nullptr;
  const ChangeId by_wildcard = delta ? delta->any_attribute : kNoChange;
  const ChangeId by_global = global ? global->use : kNoChange;
  const bool admitted = site.other_type->any_attribute && site.other_type->any_attribute->admits(name.ns);
  const bool same_process = admitted && site.own_type->any_attribute &&
                            site.own_type->any_attribute->process == site.other_type->any_attribute->process;
  const ChangeId cause = local ? local->use : same_process ? first_of({by_global, by_wildcard}) : by_wildcard;

  if (other.declared && other.declared->required && !(own.declared && own.declared->required)) {
    Item item = hearing_.witnesses.smallest(site);
    std::erase_if(item.attributes, [&](const auto& each) { return each.first == name; });
    hearing_.show(site, cause, std::move(item));
  }
  const Type& own_type = own.declared ? *own.declared->type : builtins().string;
  if (!own.allowed || hearing_.generator.costs().of_value(own_type) == kImpossible) return;
  const std::optional<Preset> own_preset = own.declared ? own.declared->preset : std::nullopt;
  const bool lax = !own.declared && site.own_type->any_attribute->process == Process::kLax;
  const std::string unusual = lax && (other.declared || hearing_.other.attribute(name)) ? kUnusualName : "";
  if (!other.allowed && !hearing_.is_settled(site, cause, !unusual.empty())) {
    hearing_.show(site, cause, carrying(site, name, hearing_.generator.plain_value(own_type, own_preset)), unusual);
  }
  if (other.allowed && !other.declared && identity_of(own_type) == Identity::kId && !hearing_.is_settled(site, cause)) {
    check_identity_of_value(hearing_, site, name, {Identity::kId, Identity::kNone}, cause, "");
  }
  if (!other.declared) return;
  const AttributeDelta* paired = own.by_wildcard != other.by_wildcard || !own.declared ? nullptr
                                 : own.by_wildcard                                     ? global
                                                                                       : local;
  const ValueDelta unpaired{cause};
  const Subject subject{site,
                        name,
                        &own_type,
                        other.declared->type,
                        own_preset,
                        other.declared->preset,
                        paired ? paired->value : unpaired,
                        unusual};
  check_value(subject);
  if (own.declared && !own.by_wildcard && !own.declared->required) check_meaning(subject);
}

void ValueChecks::check_attributes(const Site& site, const TypeDelta* delta) {
  std::set<QName> declared;
  for (const Type* type : {site.own_type, site.other_type}) {
    for (const Attribute& each : type->attributes) {
      if (declared.insert(each.name).second) check_attribute(site, each.name, delta);
    }
  }
  const std::optional<Wildcard>& own = site.own_type->any_attribute;
  const std::optional<Wildcard>& other = site.other_type->any_attribute;
  if (!own) return;
  // Many types have the same two wildcards, and the same holds for them all.
  const ChangeId cause = first_of({delta ? delta->any_attribute : kNoChange, site.owner});
  const auto is_global = [&](const QName& name) { return hearing_.deltas.global_attributes.contains(name); };
  if (other && std::ranges::none_of(declared, is_global) &&
      !seen_wildcards_
           .emplace(own->negated, own->namespaces, own->process, other->negated, other->namespaces, other->process,
                    cause)
           .second) {
    return;
  }
  for (const std::string& ns : namespace_classes(other ? std::vector{&*own, &*other} : std::vector{&*own})) {
    check_attribute(site,
                    undeclared_name(ns, [&](const QName& name) { return declared.contains(name) || is_global(name); }),
                    delta);
  }
  for (const auto& [name, global] : hearing_.deltas.global_attributes) {
    if (!declared.contains(name) && name.ns != kXsiNamespace) check_attribute(site, name, delta);
  }
}

}  // namespace xsdlift
