#include "schema/model.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "schema/builtins.h"

namespace xsdlift::schema {
namespace {

// `first`, with the namespaces for which `combine` holds of what the two say.
template <class Combine>
Wildcard with_combined_namespaces(const Wildcard& first, const Wildcard& second, Combine combine) {
  Wildcard result = first;
  result.negated = combine(first.negated, second.negated);
  result.namespaces.insert(second.namespaces.begin(), second.namespaces.end());
  std::erase_if(result.namespaces,
                [&](const std::string& ns) { return combine(first.admits(ns), second.admits(ns)) == result.negated; });
  result.disallowed_names.insert(second.disallowed_names.begin(), second.disallowed_names.end());
  result.defined_names.insert(second.defined_names.begin(), second.defined_names.end());
  return result;
}

void collect_leaves(const Particle& particle, std::vector<const Particle*>& leaves) {
  if (particle.is_leaf()) leaves.push_back(&particle);
  for (const Particle& child : particle.children) collect_leaves(child, leaves);
  if (particle.open_content) leaves.push_back(&particle.open_content->wildcard);
}

// In XSD 1.0, a union inside a union is replaced by its own members. In 1.1, no union on the way may have facets.
bool derives_from_member(const Type& type, const Type& all, unsigned forbidden) {
  const bool has_facets = all.enumeration || !all.patterns.empty() || !all.assertions.empty();
  if (all.version == XsdVersion::k11 && has_facets) return false;
  return std::ranges::any_of(all.member_types, [&](const Type* member) {
    const bool is_replaced = !member->member_types.empty() && all.version == XsdVersion::k10;
    return is_replaced ? derives_from_member(type, *member, forbidden) : type.derives_from(*member, forbidden);
  });
}

std::string spell(const Particle& particle, bool outermost) {
  if (particle.element) return particle.element->name.display() + particle.occurs.suffix();
  if (particle.wildcard) return fmt::format("any({}){}", particle.wildcard->text(), particle.occurs.suffix());
  std::vector<std::string> parts;
  parts.reserve(particle.children.size());
  for (const Particle& child : particle.children) parts.push_back(spell(child, false));
  const char* separator = particle.kind == Particle::Kind::kSequence ? ", " : " | ";
  const std::string inside = join(parts, particle.kind == Particle::Kind::kAll ? " & " : separator);
  if (outermost && particle.occurs.once()) return parts.empty() ? "nothing" : inside;
  return "(" + inside + ")" + particle.occurs.suffix();
}

}  // namespace

std::string Occurs::text() const {
  return fmt::format("{}..{}", min, max == kUnbounded ? "unbounded" : std::to_string(max));
}

std::string Occurs::suffix() const {
  if (max == 1) return min == 0 ? "?" : "";
  if (max == kUnbounded && min <= 1) return min == 0 ? "*" : "+";
  if (min == max) return fmt::format("{{{}}}", min);
  return fmt::format("{{{},{}}}", min, max == kUnbounded ? "" : std::to_string(max));
}

const Type* Wildcard::locally_declared_type(const QName& name) const {
  const auto found = locally_declared_types.find(name);
  return found == locally_declared_types.end() ? nullptr : found->second;
}

bool Wildcard::same_as(const Wildcard& other) const {
  const auto written = [](const Wildcard& each) {
    return std::tie(each.negated, each.namespaces, each.process_contents, each.disallowed_names, each.disallows_defined,
                    each.disallows_siblings);
  };
  return written(*this) == written(other);
}

bool Wildcard::includes(const Wildcard& other) const {
  const Wildcard both = united(other);
  if (both.negated != negated || both.namespaces != namespaces) return false;
  if ((disallows_defined && !other.disallows_defined) || (disallows_siblings && !other.disallows_siblings))
    return false;
  return std::ranges::none_of(disallowed_names, [&](const QName& name) { return other.admits(name); });
}

Wildcard Wildcard::united(const Wildcard& other) const {
  Wildcard result = with_combined_namespaces(*this, other, std::logical_or());
  // cos-aw-union takes no account of ##defined here.
  const auto allows = [](const Wildcard& each, const QName& name) {
    return each.admits(name.ns) && !each.disallowed_names.contains(name);
  };
  std::erase_if(result.disallowed_names, [&](const QName& name) { return allows(*this, name) || allows(other, name); });
  result.disallows_defined = disallows_defined && other.disallows_defined;
  result.disallows_siblings = disallows_siblings && other.disallows_siblings;
  if (!result.disallows_defined) result.defined_names.clear();
  return result;
}

Wildcard Wildcard::intersected(const Wildcard& other) const {
  Wildcard result = with_combined_namespaces(*this, other, std::logical_and());
  std::erase_if(result.disallowed_names, [&](const QName& name) { return !result.admits(name.ns); });
  result.disallows_defined = disallows_defined || other.disallows_defined;
  return result;
}

std::string Wildcard::text() const {
  std::vector<std::string> words;
  const bool is_other = namespaces.size() <= 2 && namespaces.contains("") &&
                        !(source.node && xml::attribute(source.node, "notNamespace"));
  if (negated && (namespaces.empty() || is_other)) {
    words.emplace_back(namespaces.empty() ? "##any" : "##other");
  } else {
    if (negated) words.emplace_back("not");
    for (const std::string& ns : namespaces) words.push_back(ns.empty() ? "##local" : ns);
  }
  if (!disallowed_names.empty() || disallows_defined || disallows_siblings) words.emplace_back("except");
  for (const QName& name : disallowed_names) words.push_back(name.expanded());
  if (disallows_defined) words.emplace_back("##defined");
  if (disallows_siblings) words.emplace_back("##definedSibling");
  words.emplace_back(process_contents == ProcessContents::kSkip  ? "skip"
                     : process_contents == ProcessContents::kLax ? "lax"
                                                                 : "strict");
  return join(words, " ");
}

std::span<const Element* const> Particle::substitution_group() const {
  if (!element) return {};
  return element->substitution_group;
}

std::vector<const Element*> Particle::contained_declarations() const {
  if (!element) return {};
  std::vector<const Element*> all = element->substitution_group;
  all.insert(all.end(), element->abstract_substitutes.begin(), element->abstract_substitutes.end());
  return all;
}

bool Particle::takes(const QName& name) const {
  return wildcard ? wildcard->admits(name) : std::ranges::count(substitution_group(), name, &Element::name) > 0;
}

bool Particle::can_be_empty() const {
  if (occurs.min == 0) return true;
  if (is_leaf()) return false;
  return kind == Kind::kChoice ? std::ranges::any_of(children, &Particle::can_be_empty)
                               : std::ranges::all_of(children, &Particle::can_be_empty);
}

std::vector<const Particle*> Particle::leaves() const {
  std::vector<const Particle*> found;
  collect_leaves(*this, found);
  return found;
}

std::string Particle::text() const { return spell(*this, true); }

std::string_view name_of(Particle::Kind kind) {
  constexpr std::array<std::string_view, 5> kNames{"element", "wildcard", "sequence", "choice", "all"};
  return kNames.at(static_cast<size_t>(kind));
}

std::string OpenContent::text() const {
  return (mode == Mode::kSuffix ? "suffix " : "interleave ") + wildcard.wildcard->text();
}

bool IdentityConstraint::same_as(const IdentityConstraint& other) const {
  if (kind != other.kind || selector != other.selector || fields != other.fields) return false;
  if (!refers_to || !other.refers_to) return refers_to == other.refers_to;
  return refers_to->selector == other.refers_to->selector && refers_to->fields == other.refers_to->fields;
}

std::string Uninterpreted::reason() const {
  return fmt::format("the schema does not say what is valid here: {} at {}", name, source.location().text());
}

bool Element::is_affiliated_to(const Element& head) const {
  return std::ranges::any_of(substitution_heads,
                             [&](const Element* each) { return each == &head || each->is_affiliated_to(head); });
}

std::vector<const Element*> Element::selectable_declarations() const {
  if (alternatives.empty()) return {this};
  std::vector<const Element*> declarations(alternatives.size());
  std::ranges::transform(alternatives, declarations.begin(), &TypeAlternative::declaration);
  return declarations;
}

XsdVersion Facet::version() const { return owner ? owner->version : XsdVersion::k10; }

bool Type::may_hold_names() const {
  return has_part([](const Type& part) { return part.is_name(); });
}

bool Type::may_hold_entities() const {
  return has_part([](const Type& part) {
    return part.variety == Variety::kAtomic && part.builtin_ancestor().name.local == "ENTITY";
  });
}

const Facet* Type::facet(std::string_view facet) const {
  const auto found = facets.find(facet);
  return found == facets.end() ? nullptr : &found->second;
}

const Attribute* Type::attribute(const QName& wanted) const {
  const auto found = std::ranges::find(attributes, wanted, &Attribute::name);
  return found == attributes.end() ? nullptr : &*found;
}

const Type& Type::text_type() const {
  if (is_simple()) return *this;
  if (content == Content::kSimple) return *value;
  if (content == Content::kMixed) return builtins().string;
  return content == Content::kEmpty ? builtins().no_text : builtins().blank_text;
}

const Type& Type::builtin_ancestor() const {
  const Type* type = this;
  while (type->base && (!type->is_builtin() || type->name.empty())) type = type->base;
  return *type;
}

bool Type::derives_from(const Type& ancestor, unsigned forbidden) const {
  for (const Type* type = this; type; type = type->base) {
    if (type == &ancestor) return true;
    if (is_any_atomic_type(ancestor) && is_primitive(*type)) return (forbidden & kRestriction) == 0;
    if ((type->derivation & forbidden) != 0) return false;
  }
  return derives_from_member(*this, ancestor, forbidden);
}

std::string Type::label() const {
  if (!name.empty()) return name.display();
  if (variety == Variety::kComplex) return "an anonymous type";
  if (variety == Variety::kList) return "a list of " + item_type->label();
  if (variety == Variety::kAtomic) return base->name.empty() ? base->label() : "a restricted " + base->label();
  std::vector<std::string> labels;
  labels.reserve(member_types.size());
  for (const Type* member : member_types) labels.push_back(member->label());
  return "a union of " + join(labels, ", ");
}

const Element* Schema::element(const QName& name) const {
  const auto found = elements.find(name);
  return found == elements.end() ? nullptr : found->second;
}

const Attribute* Schema::attribute(const QName& name) const {
  const auto found = attributes.find(name);
  return found == attributes.end() ? nullptr : &found->second;
}

const Type* Schema::type(const QName& name) const {
  if (const auto found = types.find(name); found != types.end()) return found->second;
  return name.ns == xml::kXsdNamespace ? builtin_type(name.local, version) : nullptr;
}

const Element* Schema::declaration_for(const Particle& leaf, const QName& name) const {
  if (leaf.element) {
    const auto found = std::ranges::find(leaf.element->substitution_group, name, &Element::name);
    return found == leaf.element->substitution_group.end() ? nullptr : *found;
  }
  if (!leaf.wildcard->admits(name)) return nullptr;
  if (leaf.wildcard->process_contents == ProcessContents::kSkip) return &builtins().skipped_element;
  if (const Element* global = element(name)) return global->abstract ? nullptr : global;
  return leaf.wildcard->process_contents == ProcessContents::kLax ? &builtins().undeclared_element : nullptr;
}

bool can_name_type(const Element& element, const Type* type) {
  return type && !type->abstract && type->derives_from(*element.type, element.blocked | element.type->blocked);
}

std::vector<const Type*> nameable_types(const Element& element) {
  std::vector<const Type*> found = element.type->derived;
  for (size_t next = 0; next < found.size(); ++next) {
    const std::vector<const Type*>& further = found[next]->derived;
    found.insert(found.end(), further.begin(), further.end());
  }
  std::erase_if(found, [&](const Type* type) { return !can_name_type(element, type); });
  return found;
}

std::string NamespaceMove::original(const std::string& ns) const {
  if (ns == to) return from;
  for (const auto& [before, after] : imported) {
    if (after == ns) return before;
  }
  return ns == from && !ns.empty() ? to : ns;
}

std::string NamespaceMove::original(const Element& element) const {
  if (element.name.ns.empty() || !element.source.document) return original(element.name.ns);
  const std::string written = collapse(xml::attribute(element.source.document->root(), "targetNamespace").value_or(""));
  return imported.contains(written) ? written : original(element.name.ns);
}

}  // namespace xsdlift::schema
