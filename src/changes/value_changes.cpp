#include "changes/value_changes.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/test_changes.h"
#include "changes/type_messages.h"
#include "datatypes/simple_types.h"
#include "language/primitives.h"

namespace xsdlift::changes {
namespace {

bool same_limit(const std::string& name, const Type& type, const std::string& a, const std::string& b) {
  return a == b || std::is_eq(language::compare_values(datatypes::is_bound(name) ? type.primitive : "decimal", a, b,
                                                       type.version));
}

// A facet on one side only is shared by all that inherit it, if they inherit from its owner on both sides.
ChangeKey key_of_facet(const Pair<const schema::Source*>& sources, const Type* owner, const Pair<const Type*>& types) {
  ChangeKey key{{sources[kOld] ? sources[kOld]->node : nullptr, sources[kNew] ? sources[kNew]->node : nullptr}};
  if (key.places[kOld] && key.places[kNew]) return key;
  for (const Type* other = types.at(key.places[kOld] ? kNew : kOld); other; other = other->base) {
    if (!owner->name.empty() && other->name == owner->name) return key;
  }
  key.subject = fmt::format("{} {}", fmt::ptr(types[kOld]), fmt::ptr(types[kNew]));
  return key;
}

// For ids, which hold it whole.
std::string made_of(const Type& type) {
  if (type.is_builtin()) return type.label();
  if (type.item_type) return "a list of " + made_of(*type.item_type);
  std::vector<std::string> members(type.member_types.size());
  std::ranges::transform(type.member_types, members.begin(), [](const Type* each) { return made_of(*each); });
  return members.empty() ? "a restricted " + type.builtin_ancestor().label() : "a union of " + join(members, ", ");
}

std::string describe(const std::optional<ValueConstraint>& value_constraint) {
  return fmt::format("{} '{}'", value_constraint->fixed ? "fixed value" : "default",
                     shorten(value_constraint->value, 60));
}

// With the namespaces of its prefixes.
std::string meaning_of(const std::string& text, const schema::PrefixBindings& prefixes) {
  std::vector<std::string> words = split_words(text);
  for (std::string& word : words) {
    const size_t colon = word.find(':');
    const std::string* ns = find_in(prefixes, colon == std::string::npos ? "" : word.substr(0, colon));
    if (ns && xml::is_qname(word)) word = QName{*ns, word.substr(colon + 1)}.expanded();
  }
  return join(words, " ");
}

std::string meaning_of(const schema::Enumeration& listed, size_t at) {
  return listed.prefixes.empty() ? listed.values[at] : meaning_of(listed.values[at], listed.prefixes[at]);
}

// 1.50 and 01.5 are one decimal.
bool has_equal_value(const Type& type, const std::string& value) {
  return type.primitive == "decimal" && std::ranges::any_of(type.enumeration->values, [&](const std::string& each) {
           return std::is_eq(language::compare_values(type.primitive, collapse(each), collapse(value)));
         });
}

std::optional<ValueConstraint> with_names_expanded(const TypedDeclaration& declaration) {
  if (!declaration.value_constraint || !declaration.type->text_type().may_hold_names())
    return declaration.value_constraint;
  return ValueConstraint{meaning_of(declaration.value_constraint->value, declaration.value_constraint->prefixes),
                         declaration.value_constraint->fixed};
}

}  // namespace

bool ValueChanges::are_alike(const Type& a, const Type& b) {
  // A type that is not declared stands in with a name, and nothing else.
  const auto is_missing = [](const Type& type) {
    return !type.uninterpreted.empty() && !type.uninterpreted[0].is_test;
  };
  if (is_missing(a) != is_missing(b)) return false;
  if (a.variety != b.variety || a.builtin_ancestor().name != b.builtin_ancestor().name) return false;
  if (a.item_type) return are_alike(*a.item_type, *b.item_type);
  return std::ranges::equal(a.member_types, b.member_types,
                            [](const Type* x, const Type* y) { return are_alike(*x, *y); });
}

bool ValueChanges::is_replaced(const Pair<const Type*>& types) const {
  const auto survives = [&](size_t side) {
    return !types.at(side)->is_builtin() && !types.at(side)->name.empty() &&
           schemas_.at(1 - side)->type(types.at(side)->name);
  };
  if (types[kOld]->name != types[kNew]->name && survives(kOld) && survives(kNew)) return true;
  const bool texts = types[kOld]->content == Type::Content::kSimple && types[kNew]->content == Type::Content::kSimple;
  return texts && !are_alike(types[kOld]->text_type(), types[kNew]->text_type());
}

ChangeId ValueChanges::facet(const std::string& name, const Pair<const Facet*>& facets, const Pair<const Type*>& types,
                             const std::string& path) {
  const Facet& some = *(facets[kNew] ? facets[kNew] : facets[kOld]);
  ChangeKey key =
      key_of_facet({facets[kOld] ? &facets[kOld]->source : nullptr, facets[kNew] ? &facets[kNew]->source : nullptr},
                   some.owner, types);
  key.subject += name;
  return recorder_.record("facet", key, [&] {
    Change change{.kind = "facet", .path = path, .around = types[kNew]->source.location()};
    for (const size_t side : {kOld, kNew}) {
      const Facet* each = facets.at(side);
      if (each)
        change.sides.at(side) =
            side_at(each->source.node ? each->source : types.at(side)->source, name + " " + each->value);
    }
    change.fix_identity();

    // A facet of a built-in type is written in neither file.
    for (const size_t side : {kOld, kNew}) {
      const bool is_unwritten = facets.at(side) && facets.at(side)->owner->is_builtin() && name != "whiteSpace";
      if (is_unwritten && change.sides.at(1 - side)) change.sides.at(side).reset();
    }
    const std::string value = shorten(facets.at(change.sides[kNew] ? kNew : kOld)->value, 80);
    change.message = change.action() == "changed"
                         ? fmt::format("{} {} became {}", name, shorten(facets[kOld]->value, 80), value)
                         : fmt::format("{} {} was {}", name, value, change.action());
    return change;
  });
}

void ValueChanges::single_facet(const std::string& name, const Pair<const Type*>& types, const std::string& path,
                                std::vector<FacetEdit>& edits) {
  const Pair<const Facet*> facets{types[kOld]->facet(name), types[kNew]->facet(name)};
  if (facets[kOld] && facets[kNew] && same_limit(name, *types[kOld], facets[kOld]->value, facets[kNew]->value)) return;
  edits.push_back({facet(name, facets, types, path), name, types, {facets[kNew] != nullptr, facets[kOld] != nullptr}});
  const auto node = [&](size_t side) { return facets.at(side) ? facets.at(side)->source.node : nullptr; };
  if (datatypes::is_timezone(name)) add_former_identity(recorder_[edits.back().change], {node(kOld), node(kNew)});
}

void ValueChanges::patterns(const Pair<const Type*>& types, const std::string& path, std::vector<FacetEdit>& edits) {
  Pair<std::vector<const Facet*>> lone;
  for (const size_t side : {kOld, kNew}) {
    for (const Facet& each : types.at(side)->patterns) {
      if (std::ranges::count(types.at(1 - side)->patterns, each.value, &Facet::value) == 0)
        lone.at(side).push_back(&each);
    }
  }
  for (size_t at = 0; at < std::max(lone[kOld].size(), lone[kNew].size()); ++at) {
    const Pair<const Facet*> facets{at < lone[kOld].size() ? lone[kOld][at] : nullptr,
                                    at < lone[kNew].size() ? lone[kNew][at] : nullptr};
    edits.push_back(
        {facet("pattern", facets, types, path), "pattern", types, {facets[kNew] != nullptr, facets[kOld] != nullptr}});
  }
}

void ValueChanges::enumeration(const Pair<const Type*>& types, const std::string& path, std::vector<FacetEdit>& edits) {
  const Pair<const schema::Enumeration*> lists{types[kOld]->enumeration.get(), types[kNew]->enumeration.get()};
  for (const size_t side : {kOld, kNew}) {
    const schema::Enumeration* own = lists.at(side);
    const schema::Enumeration* other = lists.at(1 - side);
    if (!own) continue;
    std::set<std::string> known;
    for (size_t at = 0; other && at < other->values.size(); ++at) known.insert(meaning_of(*other, at));
    std::vector<std::string> lone;
    for (size_t at = 0; at < own->values.size(); ++at) {
      if (!known.insert(meaning_of(*own, at)).second) continue;
      if (!other || !has_equal_value(*types.at(1 - side), own->values[at])) lone.push_back(own->values[at]);
    }
    if (lone.empty()) continue;
    ChangeKey key =
        key_of_facet(as_pair<const schema::Source*>(Direction{side}, &own->source, other ? &other->source : nullptr),
                     own->owner, types);
    key.subject += fmt::format("enumeration {}", side);
    const ChangeId change = recorder_.record("facet", key, [&] {
      Change made{.path = path, .around = types[kNew]->source.location(), .values = lone};
      made.sides.at(side) = side_at(own->source, "enumeration " + join(lone, ", "));
      for (std::string& value : lone) value = "'" + shorten(value, 40) + "'";
      made.message =
          other
              ? fmt::format("the enumeration {} {}", side == kOld ? "lost" : "gained", join_some(lone, kMostInAMessage))
              : fmt::format("an enumeration of {} was {}", join_some(lone, kMostInAMessage), made.action());
      return made;
    });
    // A value that one side lacks breaks documents of the other; a whole list breaks those of the side without.
    const bool backward = (side == kOld) == (other != nullptr);
    edits.push_back({change, "enumeration", types, {backward, !backward}});
  }
}

void ValueChanges::assertions(const Pair<const Type*>& types, const std::string& path, std::vector<FacetEdit>& edits) {
  record_assertions(recorder_, types, path);
  for (const size_t side : {kOld, kNew}) {
    for (const schema::XPath* each : types.at(side)->assertions) {
      const ChangeId change = change_in(recorder_.deltas().assertions, {each, types});
      if (change != kNoChange)
        edits.push_back({change,
                         "assertion",
                         types,
                         {side == kNew, side == kOld},
                         as_pair<const schema::XPath*>(Direction{side}, each, nullptr)});
    }
  }
}

std::vector<FacetEdit> ValueChanges::facets(const Pair<const Type*>& types, const std::string& path) {
  std::vector<FacetEdit> edits;
  const Type& before = *types[kOld];
  const Type& after = *types[kNew];
  if (&before == &after) return edits;
  std::set<std::string> names;
  for (const Type* type : types) {
    for (const auto& [name, facet] : type->facets) names.insert(name);
  }
  for (const std::string& name : names) single_facet(name, types, path, edits);
  patterns(types, path, edits);
  enumeration(types, path, edits);
  assertions(types, path, edits);
  if (before.whitespace != after.whitespace) {
    constexpr std::array<const char*, 3> kNames{"preserve", "replace", "collapse"};
    const Facet was{kNames.at(static_cast<size_t>(before.whitespace)), &before, before.source};
    const Facet is{kNames.at(static_cast<size_t>(after.whitespace)), &after, after.source};
    edits.push_back({facet("whiteSpace", {&was, &is}, types, path), "whiteSpace", types});
  }
  if (before.item_type) std::ranges::move(facets({before.item_type, after.item_type}, path), std::back_inserter(edits));
  for (size_t at = 0; at < before.member_types.size(); ++at) {
    std::ranges::move(facets({before.member_types[at], after.member_types[at]}, path), std::back_inserter(edits));
  }
  return edits;
}

ChangeId ValueChanges::retyped(const Pair<TypedDeclaration>& declarations, const std::string& path) {
  const Pair<const Type*> types{declarations[kOld].type, declarations[kNew].type};
  const auto is_gone = [&](size_t side) {
    return !types.at(side)->name.empty() && !schemas_.at(1 - side)->type(types.at(side)->name);
  };
  const bool renamed = is_gone(kOld) && is_gone(kNew) && !is_replaced(types);
  const bool redefined = types[kOld]->name == types[kNew]->name;
  const auto source = [&](size_t side) {
    return renamed || redefined ? types.at(side)->source : declarations.at(side).source;
  };
  const auto label = [&](size_t side) {
    const Type& type = *types.at(side);
    const bool by_content = redefined || (type.name.empty() && type.content == Type::Content::kSimple);
    return by_content                                    ? made_of(type.text_type())
           : type.label() == types.at(1 - side)->label() ? type.name.expanded()
                                                         : type.label();
  };
  const auto shown = [&](size_t side) {
    return types.at(side)->name.empty() ? brief_name_of(*types.at(side)) : label(side);
  };
  const auto message = [&] {
    if (renamed) return fmt::format("the type {} was renamed to {}", label(kOld), label(kNew));
    return redefined ? redefinition_message(types)
                     : fmt::format("the type changed from {} to {}", shown(kOld), shown(kNew));
  };

  return recorder_.record("type", {{source(kOld).node, source(kNew).node}}, [&] {
    return Change{.path = path,
                  .message = message(),
                  .sides = {side_at(source(kOld), label(kOld)), side_at(source(kNew), label(kNew))}};
  });
}

ChangeId ValueChanges::value_constraint(const Pair<TypedDeclaration>& declarations, const std::string& path) {
  const auto& [before, after] = declarations;
  const bool is_written_alike = before.value_constraint == after.value_constraint;
  const bool holds_names = before.type->text_type().may_hold_names() && after.type->text_type().may_hold_names();
  if (is_written_alike && (!holds_names || with_names_expanded(before) == with_names_expanded(after))) return kNoChange;

  return recorder_.record("default", {{before.source.node, after.source.node}}, [&] {
    Change change{.path = path};
    for (const size_t side : {kOld, kNew}) {
      const TypedDeclaration& each = declarations.at(side);
      if (each.value_constraint)
        change.sides.at(side) =
            side_at(each.source, (each.value_constraint->fixed ? "fixed " : "") + each.value_constraint->value);
    }
    const std::optional<ValueConstraint> was =
        is_written_alike ? with_names_expanded(declarations[kOld]) : declarations[kOld].value_constraint;
    const std::optional<ValueConstraint> is =
        is_written_alike ? with_names_expanded(declarations[kNew]) : declarations[kNew].value_constraint;
    change.message = was && is ? fmt::format("the {} became the {}", describe(was), describe(is))
                               : fmt::format("the {} was {}", describe(was ? was : is), change.action());
    return change;
  });
}

ChangeId ValueChanges::form(const Pair<QName>& names, const Pair<schema::Source>& sources, const std::string& path) {
  const char* what = last_step(path).starts_with('@') ? "attribute" : "element";
  return recorder_.record("namespace", {{}, fmt::format("{} {} {}", what, names[kOld].ns, names[kNew].ns)}, [&] {
    const auto form = [&](size_t side) { return names.at(side).ns.empty() ? "unqualified" : "qualified"; };
    return Change{.path = path,
                  .message = fmt::format("local {}s such as {} are now {}", what, names[kNew].local, form(kNew)),
                  .sides = {side_at(sources[kOld], form(kOld)), side_at(sources[kNew], form(kNew))}};
  });
}

}  // namespace xsdlift::changes
