#include "validate/child_messages.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/near_miss.h"
#include "base/text.h"

namespace xsdlift::validate {
namespace {

constexpr const char* kContentClause = "cvc-complex-type.2.4";
constexpr size_t kMostNamesShown = 10;
// A larger substitution group goes by its head, or else each fault would take as long as the group is.
constexpr size_t kMostMembersSearched = 1000;

std::span<const Element* const> named_members(const Particle& leaf) {
  return leaf.substitution_group().size() > kMostMembersSearched ? std::span<const Element* const>()
                                                                 : leaf.substitution_group();
}

std::string quoted_name(const QName& name) { return "'" + name.display() + "'"; }
std::string namespace_phrase(const std::string& ns) {
  return ns.empty() ? "no namespace" : "the namespace '" + ns + "'";
}

std::string wildcard_phrase(const Wildcard& wildcard) {
  std::vector<std::string> namespaces;
  for (const std::string& ns : wildcard.namespaces) namespaces.push_back(namespace_phrase(ns));
  const bool has_exceptions = !wildcard.disallowed_names.empty() || !wildcard.defined_names.empty();
  const std::string exceptions = has_exceptions ? " that notQName does not exclude" : "";
  if (!wildcard.negated) return "an element in " + join_choices(namespaces, kMostNamesShown) + exceptions;
  return (namespaces.empty() ? "any element" : "an element of another namespace") + exceptions;
}

std::vector<QName> names_of(const std::vector<const Particle*>& leaves) {
  std::vector<QName> names;
  for (const Particle* leaf : leaves) {
    for (const Element* each : named_members(*leaf)) names.push_back(each->name);
  }
  return names;
}

std::vector<std::string> phrases_for(const std::vector<const Particle*>& leaves) {
  std::vector<std::string> phrases;
  std::set<std::string> seen;
  const auto add = [&](const std::string& phrase) {
    if (seen.insert(phrase).second) phrases.push_back(phrase);
  };

  for (const Particle* leaf : leaves) {
    if (leaf->wildcard) add(wildcard_phrase(*leaf->wildcard));
    if (leaf->element && named_members(*leaf).empty()) add("a substitute for " + quoted_name(leaf->element->name));
    for (const Element* each : named_members(*leaf)) add(quoted_name(each->name));
  }
  return phrases;
}

std::string expectation(const ExpectedChildren& around) {
  std::vector<std::string> phrases = phrases_for(around.expected);
  if (around.could_end) phrases.push_back("the end of " + quoted_name(around.parent));
  return phrases.empty() ? "nothing is valid there" : "expected is " + join_choices(phrases, kMostNamesShown);
}

schema::Source source_of_demand(const ExpectedChildren& around) {
  if (around.expected.size() == 1 && !around.could_end) return around.expected[0]->source;
  return around.type.particle.source.node ? around.type.particle.source : around.type.source;
}

const Element* head_among(const Element* member, const std::vector<const Particle*>& leaves) {
  for (const Particle* leaf : leaves) {
    if (member && leaf->element && member->is_affiliated_to(*leaf->element)) return leaf->element;
  }
  return nullptr;
}

}  // namespace

std::string suggestion_for(const QName& given, const std::vector<QName>& candidates) {
  std::vector<std::string> locals;
  for (const QName& each : candidates) {
    if (each.local == given.local && each.ns != given.ns) {
      return fmt::format("; it is in {}, and belongs in {}", namespace_phrase(given.ns), namespace_phrase(each.ns));
    }
    locals.push_back(each.local);
  }

  const auto near = near_miss(given.local, locals);
  return near ? fmt::format("; did you mean '{}'?", *near) : "";
}

Fault unknown_child(const InternedName& child, const ExpectedChildren& around) {
  std::string hint = suggestion_for(child.name, names_of(around.expected));
  if (hint.empty()) hint = suggestion_for(child.name, names_of(around.type.particle.leaves()));
  if (const Element* head = head_among(child.global, around.expected)) {
    hint = fmt::format("; {} blocks this substitute", quoted_name(head->name));
  }

  const std::string message = fmt::format("{} is not allowed in {}; {}{}", quoted_name(child.name),
                                          quoted_name(around.parent), expectation(around), hint);
  return {Fault::Kind::kChild, kContentClause, message, source_of_demand(around)};
}

Fault misplaced_child(const QName& child, const std::vector<const Particle*>& missing, const ExpectedChildren& around) {
  std::string message = fmt::format("{} is not expected here; {}", quoted_name(child), expectation(around));
  const bool is_plain = around.expected.size() == 1 && missing == around.expected;
  if (!missing.empty() && !around.could_end && !is_plain) {
    message += fmt::format("; it could follow {}", join_some(phrases_for(missing), kMostNamesShown));
  }
  return {.kind = Fault::Kind::kChild,
          .clause = kContentClause,
          .message = message,
          .demanded_by = source_of_demand(around),
          .missing_before = missing};
}

Fault surplus_child(const QName& child, const Particle& leaf, const ExpectedChildren& around) {
  const uint64_t most = leaf.occurs.max;
  const bool is_own_limit = around.type.particle.occurs.max == 1 &&
                            std::ranges::count(around.type.particle.children, leaf.source.node,
                                               [](const Particle& each) { return each.source.node; }) > 0;
  const std::string limit = is_own_limit ? fmt::format(" (maxOccurs is {})", most) : "";
  return {Fault::Kind::kChild, kContentClause,
          fmt::format("{} occurs too often{}; {}", quoted_name(child), limit, expectation(around)), leaf.source};
}

Fault missing_children(const std::vector<std::vector<const Particle*>>& missing, const Type& type) {
  if (missing.empty()) return {Fault::Kind::kChildren, kContentClause, "no content is valid here", type.source};

  std::vector<std::string> phrases;
  for (const std::vector<const Particle*>& choices : missing) {
    const std::vector<std::string> each = phrases_for(choices);
    const std::string phrase = (each.size() > 1 ? "one of " : "") + join_choices(each, kMostNamesShown);
    if (phrases.empty() || phrases.back() != phrase) phrases.push_back(phrase);
  }

  const Particle& first = *missing[0][0];
  const std::string count = first.occurs.min > 1 ? fmt::format(" (minOccurs is {})", first.occurs.min) : "";
  const std::string message =
      fmt::format("{} missing: expected is {}{}", missing.size() > 1 ? "children are" : "a child is",
                  join_some(phrases, kMostNamesShown), phrases.size() == 1 ? count : "");
  return {Fault::Kind::kChildren, kContentClause, message, first.source};
}

Fault undeclared_element(const QName& name, const Schema& schema, const Wildcard* strict_wildcard) {
  std::vector<QName> names;
  std::vector<std::string> phrases;
  for (const Element* each : schema.elements_in_order) {
    if (each->abstract || (strict_wildcard && !strict_wildcard->admits(each->name))) continue;
    names.push_back(each->name);
    phrases.push_back(quoted_name(each->name));
  }

  const std::string hint = suggestion_for(name, names);
  if (strict_wildcard) {
    return {Fault::Kind::kChild, kContentClause,
            fmt::format("the schema does not declare '{}', and the wildcard that takes it is strict{}", name.expanded(),
                        hint),
            strict_wildcard->source};
  }

  const std::string expected = phrases.empty() ? "" : "; expected is " + join_choices(phrases, 5);
  const Document& main = schema.files->main().document;
  return {Fault::Kind::kElement,
          "cvc-elt.1",
          fmt::format("the schema does not declare {} as a root element{}", quoted_name(name),
                      hint.empty() ? expected : hint),
          {&main, main.root()}};
}

Fault abstract_element(const Element& declaration) {
  std::vector<std::string> phrases;
  phrases.reserve(declaration.substitution_group.size());
  for (const Element* each : declaration.substitution_group) phrases.push_back(quoted_name(each->name));

  const std::string advice =
      phrases.empty() ? "" : "; write " + join_choices(phrases, kMostNamesShown) + " in its place";
  return {Fault::Kind::kElement, "cvc-elt.2", quoted_name(declaration.name) + " is abstract" + advice,
          declaration.source};
}

}  // namespace xsdlift::validate
