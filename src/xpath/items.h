// The data model of XPath 2.0: sequences of atomic values and nodes.
#pragma once

#include <memory>

#include "schema/builtins.h"
#include "xml/events.h"

namespace xsdlift::xpath {

// An error of XPath itself. A test that raises one does not hold.
class DynamicError : public std::runtime_error {
 public:
  DynamicError(std::string_view code, const std::string& cause)
      : std::runtime_error(cause + " (" + std::string(code) + ")") {}
};

// We cannot tell what the expression gives. This is never taken as true or false.
class Undecided : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Atom {
  // Values of one family can be compared. The three of numbers are in the order of promotion.
  enum class Family : uint8_t {
    kUntyped,
    kString,  // With xs:anyURI.
    kBoolean,
    kDecimal,
    kFloat,
    kDouble,
    kDuration,
    kDateTime,
    kBinary,
    kName
  };

  Family family = Family::kUntyped;
  const Type* type = nullptr;  // A built-in type. Null for xs:untypedAtomic.
  // A valid, normalised spelling; none for a boolean, float or double. A name is "{namespace}prefix:local".
  std::string text;
  double number = 0;  // A boolean, float or double.

  // `text` is valid for the atomic type, and normalised.
  static Atom of(const Type& atomic, std::string text);
  static Atom untyped(std::string text) { return {.text = std::move(text)}; }
  static Atom string(std::string text);
  static Atom boolean(bool value);
  static Atom integer(int64_t value);
  static Atom real(double value, Family family = Family::kDouble);
  static Atom name(const QName& name, std::string_view prefix);

  bool is_number() const { return family >= Family::kDecimal && family <= Family::kDouble; }
  bool is_text() const { return family <= Family::kString; }
  bool is_a(std::string_view builtin) const;
  double as_double() const;
  QName as_name() const;
  std::string prefix() const;
  std::string type_name() const { return type ? type->label() : "xs:untypedAtomic"; }
};

// A built-in type of XSD 1.1 that is known to exist.
inline const Type& builtin(std::string_view local) { return *schema::builtin_type(local, XsdVersion::k11); }

struct Node;

struct Item {
  Item(Atom value) : atom(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  Item(const Node* value) : node(value) {}      // NOLINT(google-explicit-constructor)

  const Node* node = nullptr;
  Atom atom;  // Unless it is a node.
};
using Sequence = std::vector<Item>;

struct Node {
  enum class Kind : uint8_t { kElement, kAttribute, kText };

  Kind kind = Kind::kElement;
  xml::NameView name;  // Its texts must outlive the node.
  std::string prefix;
  std::string text;            // Of an attribute or a text node.
  const Type* type = nullptr;  // Null if it has none, or is not valid.
  Sequence value;              // If the type has simple content.
  bool is_nil = false;
  uint64_t order = 0;  // Grows in document order.
  Node* parent = nullptr;
  std::vector<std::unique_ptr<Node>> attributes;
  std::vector<std::unique_ptr<Node>> children;

  Node& add(Kind child_kind, const xml::NameView& child_name, uint64_t child_order);
  std::string string_value() const;
};

// Each node gives way to its typed value.
Sequence atomized(Sequence items);
bool effective_boolean_value(const Sequence& items);
// None for the empty sequence. Raises an error for a longer one.
std::optional<Atom> at_most_one_atom(Sequence items);

}  // namespace xsdlift::xpath
