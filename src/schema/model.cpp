#include "schema/model.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "schema/builtins.h"

namespace xsdlift::schema {
namespace {

Wildcard complement(Wildcard wildcard) {
  wildcard.negated = !wildcard.negated;
  return wildcard;
}

void collect_leaves(const Particle& particle, std::vector<const Particle*>& leaves) {
  if (particle.is_leaf()) leaves.push_back(&particle);
  for (const Particle& child : particle.children) collect_leaves(child, leaves);
}

// In XSD 1.0, a union inside a union is replaced by its own members.
bool derives_from_member(const Type& type, const Type& all, unsigned forbidden) {
  return std::ranges::any_of(all.member_types, [&](const Type* member) {
    return member->member_types.empty() ? type.derives_from(*member, forbidden)
                                        : derives_from_member(type, *member, forbidden);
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

bool Wildcard::same_as(const Wildcard& other) const {
  return negated == other.negated && namespaces == other.namespaces && process_contents == other.process_contents;
}

bool Wildcard::includes(const Wildcard& other) const {
  const Wildcard both = united(other);
  return both.negated == negated && both.namespaces == namespaces;
}

Wildcard Wildcard::united(const Wildcard& other) const {
  Wildcard result = *this;
  result.negated = negated || other.negated;
  result.namespaces.insert(other.namespaces.begin(), other.namespaces.end());
  std::erase_if(result.namespaces,
                [&](const std::string& ns) { return (admits(ns) || other.admits(ns)) == result.negated; });
  return result;
}

Wildcard Wildcard::intersected(const Wildcard& other) const {
  return complement(complement(*this).united(complement(other)));
}

std::string Wildcard::text() const {
  std::vector<std::string> words;
  if (negated && (namespaces.empty() || (namespaces.size() <= 2 && namespaces.contains("")))) {
    words.emplace_back(namespaces.empty() ? "##any" : "##other");
  } else {
    if (negated) words.emplace_back("not");
    for (const std::string& ns : namespaces) words.push_back(ns.empty() ? "##local" : ns);
  }
  words.emplace_back(process_contents == ProcessContents::kSkip  ? "skip"
                     : process_contents == ProcessContents::kLax ? "lax"
                                                                 : "strict");
  return join(words, " ");
}

std::span<const Element* const> Particle::substitution_group() const {
  if (!element) return {};
  return element->substitution_group;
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

bool IdentityConstraint::same_as(const IdentityConstraint& other) const {
  if (kind != other.kind || selector != other.selector || fields != other.fields) return false;
  if (!refers_to || !other.refers_to) return refers_to == other.refers_to;
  return refers_to->selector == other.refers_to->selector && refers_to->fields == other.refers_to->fields;
}

std::string Uninterpreted::reason() const {
  if (is_defect)
    return fmt::format("the schema does not say what is valid here: {} at {}", name, source.location().text());
  return fmt::format("{} at {} is XSD 1.1, which is not interpreted", name, source.location().text());
}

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
  return name.ns == xml::kXsdNamespace ? builtin_type(name.local) : nullptr;
}

const Element* Schema::declaration_for(const Particle& leaf, const QName& name) const {
  if (leaf.element) {
    const auto found = std::ranges::find(leaf.element->substitution_group, name, &Element::name);
    return found == leaf.element->substitution_group.end() ? nullptr : *found;
  }
  if (!leaf.wildcard->admits(name.ns)) return nullptr;
  if (leaf.wildcard->process_contents == ProcessContents::kSkip) return &builtins().skipped_element;
  if (const Element* global = element(name)) return global->abstract ? nullptr : global;
  return leaf.wildcard->process_contents == ProcessContents::kLax ? &builtins().undeclared_element : nullptr;
}

std::vector<const Uninterpreted*> Schema::all_uninterpreted() const {
  std::vector<const Uninterpreted*> all;
  const auto add = [&](const std::vector<Uninterpreted>& constructs) {
    for (const Uninterpreted& each : constructs) {
      if (!each.is_defect) all.push_back(&each);
    }
  };
  for (const Type& each : all_types) add(each.uninterpreted);
  for (const Element& each : all_elements) add(each.uninterpreted);
  add(uninterpreted);
  return all;
}

bool can_name_type(const Element& element, const Type* type) {
  return type && !type->abstract && type->derives_from(*element.type, element.blocked | element.type->blocked);
}

std::vector<const Type*> alternative_types(const Element& element) {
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
