// The component model: what a schema says, with references resolved, groups expanded and derivations applied.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "base/sides.h"
#include "xml/schema_files.h"

namespace xsdlift::schema {

struct Element;
struct Type;

// Where a component is written. Empty for built-in ones.
struct Source {
  const Document* document = nullptr;
  const xmlNode* node = nullptr;

  Location location() const { return document ? document->locate(node) : Location{}; }
};

constexpr uint64_t kUnbounded = UINT64_MAX;
constexpr uint64_t saturating_add(uint64_t a, uint64_t b) { return a > kUnbounded - b ? kUnbounded : a + b; }
constexpr uint64_t saturating_multiply(uint64_t a, uint64_t b) {
  return b != 0 && a > kUnbounded / b ? kUnbounded : a * b;
}

struct Occurs {
  uint64_t min = 1;
  uint64_t max = 1;

  bool operator==(const Occurs&) const = default;
  bool once() const { return min == 1 && max == 1; }
  bool includes(const Occurs& other) const { return min <= other.min && other.max <= max; }
  std::string text() const;    // "0..1", "1..unbounded"
  std::string suffix() const;  // "", "?", "*", "+", "{2,5}"
};

enum class ProcessContents { kSkip, kLax, kStrict };

struct Wildcard {
  bool negated = true;               // Admits every namespace but those listed.
  std::set<std::string> namespaces;  // "" is no namespace.
  ProcessContents process_contents = ProcessContents::kStrict;
  Source source;

  // XSD 1.1.
  std::set<QName> disallowed_names;  // Those that notQName lists.
  bool disallows_defined = false;
  bool disallows_siblings = false;
  std::set<QName> defined_names;  // Those that ##defined and ##definedSibling stand for here.
  // An element that it takes under such a name must have this type, or a derived one (cvc-complex-type.5).
  std::map<QName, const Type*> locally_declared_types;
  bool is_open_content = false;

  bool admits(const std::string& ns) const { return namespaces.contains(ns) != negated; }
  bool admits(const QName& name) const {
    return admits(name.ns) && !disallowed_names.contains(name) && !defined_names.contains(name);
  }
  const Type* locally_declared_type(const QName& name) const;  // Null if there is none.
  bool same_as(const Wildcard& other) const;                   // As they are written.
  bool includes(const Wildcard& other) const;                  // By the names that they admit.
  Wildcard united(const Wildcard& other) const;
  Wildcard intersected(const Wildcard& other) const;
  std::string text() const;  // "##other lax"
};

// The named groups and base types through which a type got one of its parts, innermost first.
using Origins = std::vector<const std::string*>;

struct OpenContent;

struct Particle {
  enum class Kind { kElement, kWildcard, kSequence, kChoice, kAll };

  Kind kind = Kind::kSequence;
  Occurs occurs;
  const Element* element = nullptr;
  const Wildcard* wildcard = nullptr;
  std::vector<Particle> children;
  Source source;
  Origins origins;
  std::shared_ptr<const OpenContent> open_content;  // Only on a type's whole content.

  bool is_leaf() const { return kind == Kind::kElement || kind == Kind::kWildcard; }
  // The declared elements that this particle takes; none for a wildcard or a group.
  std::span<const Element* const> substitution_group() const;
  // The same, with the abstract ones of XSD 1.1.
  std::vector<const Element*> contained_declarations() const;
  // For a leaf.
  bool takes(const QName& name) const;
  bool can_be_empty() const;
  std::vector<const Particle*> leaves() const;  // That of the open content comes last.
  std::string text() const;                     // "a, (b | c)*"
};
std::string_view name_of(Particle::Kind kind);

// It takes the children that the content model has no place for.
struct OpenContent {
  enum class Mode { kInterleave, kSuffix };

  Mode mode;
  Particle wildcard;  // Any number of times.

  std::string text() const;  // "interleave ##other lax"
};

// The namespaces of the prefixes in a value, in case it holds names. "" is the default namespace.
using PrefixBindings = std::map<std::string, std::string, std::less<>>;

// The test of an assertion or a type alternative, with what gives meaning to its names.
struct XPath {
  std::string text;
  PrefixBindings prefixes;  // "" is the namespace of elements and types without a prefix.
  Source source;
};

// A default, or a fixed value (XSD 1.0 part 1, {value constraint}).
struct ValueConstraint {
  std::string value;
  bool fixed = false;
  PrefixBindings prefixes;

  bool operator==(const ValueConstraint& other) const { return value == other.value && fixed == other.fixed; }
};

struct Attribute {
  QName name;
  const Type* type = nullptr;
  bool required = false;
  std::optional<ValueConstraint> value_constraint;
  Source source;
  Origins origins;
  bool inheritable = false;  // The type alternatives of elements inside can see it.
};

// Ways of deriving or substituting, as bits.
enum DerivationMethod : unsigned { kExtension = 1, kRestriction = 2, kSubstitution = 4, kList = 8, kUnion = 16 };

// One alternative of a selector or field.
struct NodePath {
  struct NameTest {
    std::optional<std::string> ns;  // None: any.
    std::string local;              // Empty: any.

    bool operator==(const NameTest&) const = default;
    bool matches(const QName& name) const { return (!ns || *ns == name.ns) && (local.empty() || local == name.local); }
  };
  bool any_depth = false;
  std::vector<NameTest> steps;
  std::optional<NameTest> attribute;

  bool operator==(const NodePath&) const = default;
};
using NodePaths = std::vector<NodePath>;

struct IdentityConstraint {
  enum class Kind { kUnique, kKey, kKeyref };

  Kind kind = Kind::kUnique;
  QName name;
  NodePaths selector;
  std::vector<NodePaths> fields;
  const IdentityConstraint* refers_to = nullptr;
  std::string text;
  Source source;

  // Names do not matter.
  bool same_as(const IdentityConstraint& other) const;
};

// What has no known meaning because of a defect, such as a name that refers to nothing.
struct Uninterpreted {
  std::string name;
  std::string text;  // Equal for those that say the same.
  Source source;
  bool is_test = false;  // An assertion may look at all inside its element.

  // Why a verdict that it touches is unknown.
  std::string reason() const;
};

struct TypeAlternative {
  const XPath* test = nullptr;  // Null for the last, which is taken if no test holds.
  const Type* type = nullptr;
  Source source;
  const Element* declaration = nullptr;  // The element, as if it were declared with this type.
};

struct Element {
  QName name;
  const Type* type = nullptr;
  bool global = false;
  bool nillable = false;
  bool abstract = false;
  unsigned blocked = 0;
  unsigned final_for = 0;
  std::optional<ValueConstraint> value_constraint;
  std::vector<const Element*> substitution_heads;
  // The elements that may stand in its place: itself unless it is abstract, and the members that it does not block.
  std::vector<const Element*> substitution_group;
  // XSD 1.1 counts the abstract ones too, where it asks whether a content model is legal.
  std::vector<const Element*> abstract_substitutes;
  std::vector<const Element*> substitutes_for;  // The heads in whose substitution group it is.
  std::vector<const IdentityConstraint*> constraints;
  std::vector<Uninterpreted> uninterpreted;
  Source source;
  std::vector<TypeAlternative> alternatives;
  const Element* selected_from = nullptr;  // Set in the declaration of an alternative.

  // Whether `head` is its head, or a head of that, however they block each other.
  bool is_affiliated_to(const Element& head) const;
  // Those of its alternatives, or else itself.
  std::vector<const Element*> selectable_declarations() const;
};

struct Facet {
  std::string value;
  const Type* owner = nullptr;
  Source source;

  XsdVersion version() const;
};

struct Enumeration {
  std::vector<std::string> values;  // Those of an atomic QName or NOTATION are held expanded.
  const Type* owner = nullptr;
  Source source;
  std::vector<PrefixBindings> prefixes;  // For each value, or none at all.
};

enum class Whitespace { kPreserve, kReplace, kCollapse };

struct Type {
  enum class Variety { kAtomic, kList, kUnion, kComplex };
  enum class Content { kEmpty, kSimple, kElements, kMixed };

  QName name;  // Empty if anonymous.
  Variety variety = Variety::kAtomic;
  const Type* base = nullptr;
  DerivationMethod derivation = kRestriction;
  unsigned final_for = 0;
  std::vector<const Type*> derived;  // The named types that derive from it directly. Not kept for built-in types.
  std::vector<Uninterpreted> uninterpreted;
  Source source;
  XsdVersion version = XsdVersion::k10;  // The two differ in some values, such as the year 0000.
  std::vector<const XPath*> assertions;  // With the inherited ones.

  // Simple types. Facets include the inherited ones.
  std::string primitive;  // "decimal"; empty for lists and unions
  const Type* item_type = nullptr;
  std::vector<const Type*> member_types;
  Whitespace whitespace = Whitespace::kPreserve;
  std::map<std::string, Facet, std::less<>> facets;  // Lengths, bounds, digits and explicitTimezone, by facet name.
  std::vector<Facet> patterns;                       // A value must match each.
  std::shared_ptr<const Enumeration> enumeration;

  // Complex types.
  Content content = Content::kSimple;
  const Type* value = nullptr;  // For simple content.
  Particle particle;
  bool is_all_group = false;  // Also if it has too few members for `particle` to show it.
  std::vector<Attribute> attributes;
  std::optional<Wildcard> any_attribute;
  Origins any_attribute_origins;
  bool abstract = false;
  unsigned blocked = 0;
  std::set<std::string> built_from;  // Every label that can appear in the origins of its parts.

  bool is_simple() const { return variety != Variety::kComplex; }
  bool is_builtin() const { return source.node == nullptr; }
  bool holds_elements() const { return content == Content::kElements || content == Content::kMixed; }
  bool is_name() const { return primitive == "QName" || primitive == "NOTATION"; }
  // Whether `test` holds for the type itself, or for an item or member type at any depth.
  template <class Test>
  bool has_part(const Test& test) const {
    const auto has_it = [&](const Type* part) { return part->has_part(test); };
    return test(*this) || (item_type && has_it(item_type)) ||
           std::any_of(member_types.begin(), member_types.end(), has_it);
  }
  // Also in a list or a union.
  bool may_hold_names() const;
  bool may_hold_entities() const;
  const Facet* facet(std::string_view facet) const;
  const Attribute* attribute(const QName& wanted) const;
  // The simple type that the text directly inside an element of this type must fit.
  const Type& text_type() const;
  const Type& builtin_ancestor() const;
  // Whether it is `ancestor`, or derives from it by none of the `forbidden` methods.
  bool derives_from(const Type& ancestor, unsigned forbidden = 0) const;
  std::string label() const;  // For people: its name, or what it is made of.
};

// Something wrong with a schema.
struct Defect {
  std::string rule;
  std::string clause;  // Of XSD 1.0, such as "src-resolve".
  Source source;
  std::string message;
  std::string fix;
  bool fatal = true;  // The model is not to be trusted.
  // For a reference that does not resolve: the name as it is written, and the declared one that must be meant. They are
  // equal if only the import is missing.
  std::optional<Pair<QName>> meant;
};

// A part of the schema that is needed has no meaning.
class UnusableSchema : public Error {
  using Error::Error;
};

// A named attribute group or model group, read as if it were a type's content.
struct Group {
  Type content;
  std::optional<Type> restricted;  // The original, if it is a redefinition that does not refer to that.
};

using NamespacePairs = std::map<std::string, std::string>;

// The schema is read as if its target namespace were another one.
struct NamespaceMove {
  std::string from;
  std::string to;
  bool qualify_locals = false;  // Only when `from` is no namespace.
  NamespacePairs imported;      // The imported namespaces that move too. Several may become one.

  // The namespace that the schema's own documents have. Where several became one, the main or the first.
  std::string original(const std::string& ns) const;
  // The same for the name of an element, which its declaration settles.
  std::string original(const Element& element) const;
};

struct Schema {
  std::shared_ptr<const xml::SchemaFiles> files;
  XsdVersion version = XsdVersion::k10;
  std::map<QName, const Element*> elements;
  std::map<QName, Attribute> attributes;
  std::map<QName, const Type*> types;
  std::vector<const Element*> elements_in_order;  // The main file's first.
  std::set<QName> notations;
  std::deque<Group> groups;                  // Attribute groups, and redefined model groups.
  std::map<std::string, Type> named_groups;  // All of both kinds, by label.
  std::vector<Defect> defects;
  bool has_defects_set_aside = false;
  std::vector<Uninterpreted> uninterpreted;  // The defects that bear on the whole schema.

  std::deque<Element> all_elements;
  std::deque<Type> all_types;
  std::deque<Wildcard> all_wildcards;
  std::deque<IdentityConstraint> all_constraints;
  std::deque<XPath> all_tests;
  std::deque<Element> declarations_of_alternatives;
  std::set<QName> inheritable_attributes;
  std::set<std::string> labels;

  Schema() = default;
  Schema(Schema&&) = default;
  Schema(const Schema&) = delete;

  const Element* element(const QName& name) const;
  const Attribute* attribute(const QName& name) const;
  const Type* type(const QName& name) const;  // Built-in types too.
  // The declaration that governs a child that `leaf` takes under this name; null if `leaf` does not take it.
  const Element* declaration_for(const Particle& leaf, const QName& name) const;
  bool is_11() const { return version == XsdVersion::k11; }
  const std::string& file() const { return files->main().document.file(); }
};

// Whether xsi:type may name the type, which may be null (cvc-elt.4.3 and cvc-type.2).
bool can_name_type(const Element& element, const Type* type);
// The types, other than its declared one, that `element` may name in xsi:type. None for a built-in declared type.
std::vector<const Type*> nameable_types(const Element& element);

}  // namespace xsdlift::schema

// Every folder speaks of the standard's components, so they need no qualifier.
namespace xsdlift {
using schema::Attribute, schema::Element, schema::Facet, schema::IdentityConstraint, schema::Occurs, schema::Particle,
    schema::Schema, schema::Type, schema::ValueConstraint, schema::Wildcard;
}  // namespace xsdlift
