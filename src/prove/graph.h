// What a proof is made of. Documents are valid under one schema, the source, and are held against the other, the
// target. It is a simulation between two tree automata (Hosoya, Vouillon and Pierce, "Regular expression types for
// XML", 2005), which needs no backtracking because XSD gives each child one declaration.
//
// A node pairs the components that the two schemas apply to one part of a document, and an edge leads to a part inside:
//
//   documents -> element -> type choice -> type -> element ...
//                                              \-> wildcard -> element ...
//
// Each node has obligations. If all are met, every source document is valid under the target. docs/proof.md
// works one proof through.
#pragma once

#include "base/sides.h"
#include "sample/item_evaluator.h"
#include "schema/model.h"
#include "xpath/simple_tests.h"

namespace xsdlift::prove {

struct Node;

// Why a failed obligation is only `risky`: no usual document breaks it, or validators differ on whether one does.
enum class Risk : uint8_t {
  kNeedlessXsiType,
  kNameUnderLaxWildcard,
  kUndeclaredUnderStrictWildcard,
  kDefaultedIdref,
  kUnusualField,  // One of the first two among keys or IDs.
  kOnlyInLibrary,
  kUntypedKeyref,
  kDisputedValue,  // The obligation has the reason.
};

// An attribute's value or an element's text, as each side declares it.
struct ValuePair {
  struct Side {
    const Type* type = nullptr;
    const ValueConstraint* value_constraint = nullptr;
    const Type* declared = nullptr;  // It reads the value constraint, and differs from `type` under xsi:type.

    auto operator<=>(const Side&) const = default;
  };

  Side source, target;
  bool can_be_empty_element = false;  // Which takes the value constraint.

  auto operator<=>(const ValuePair&) const = default;
};

// A test that is to hold, or not to.
struct Demand {
  const xpath::Expr* test;
  bool is_true;
  bool is_of_source;
  sample::TestKind kind;
};
// The tests that make each side pick one of its type alternatives.
using Selection = std::vector<Demand>;
struct Case;

struct Obligation {
  enum class Kind {
    kInterpreted,  // What is not interpreted is the same on both sides.
    kDeclared,     // The element has a declaration that is not abstract.
    kNil,          // xsi:nil is allowed wherever it was.
    kConcrete,     // No xsi:type is needed where none was.
    kTypeName,     // xsi:type can still name the type `subject`.
    kGroupName,    // A library still has the group `subject`.
    kRequired,     // The attribute `subject` may be left out wherever it might.
    kAllowed,      // The attribute `subject` is allowed.
    kValue,        // Each text of the attribute `subject`, or else of the element, is accepted.
    kDefault,      // Left out, it means the same.
    kChildren,     // Each sequence of children is accepted.
    kAssertion,    // An assertion of the type holds.
    kInherited,    // The type alternatives inside see the attribute `subject` as they did.
    kUniqueId,     // A value that becomes an ID is unique.
    kReference,    // A value that becomes an IDREF has its ID.
    kReferredId,   // No IDREF needs a value that ceases to be an ID.
    kConstraint,   // An identity constraint holds.
  };

  Kind kind;
  const char* met_by = nullptr;  // The rule that proves it. Without one it is open.
  QName subject;
  std::optional<Risk> risk;
  std::string reason;         // For kInterpreted and kDefault, which no document refutes.
  bool looks_inside = false;  // What is not interpreted may bear on all inside the node.

  const Type* type = nullptr;  // The source type that a counterexample must have, where the position does not say.
  ValuePair value;
  const IdentityConstraint* constraint = nullptr;
  const schema::XPath* assertion = nullptr;
  const Node* scope =
      nullptr;  // The element that has the constraint, or the value that an assertion reads differently.
  const Node* holder_of_field = nullptr;  // The type, if the obligation is about one field or such a value.
  std::shared_ptr<const Case> example;    // It breaks the obligation, as far as the simple tests go.

  bool is_about_identity() const { return kind >= Kind::kUniqueId; }
};

// Which path to a part makes the better witness.
enum class Rank : uint8_t { kPlain, kNamedType, kInnerRoot, kUnusual };

struct Edge {
  Node* to = nullptr;
  const QName* name = nullptr;            // To an element.
  const Particle* source_leaf = nullptr;  // From a type.
  const Particle* target_leaf = nullptr;
  std::optional<Risk> risk;
  Rank rank = Rank::kPlain;
  bool names_type = false;   // To a type.
  bool is_any_name = false;  // From a wildcard: `name` stands for all that neither schema declares.
};

struct Node {
  enum class Kind { kDocuments, kElement, kTypeChoice, kType, kWildcard };

  Kind kind = Kind::kDocuments;
  // A type choice or a type is shared by all elements that are alike in what bears on it. These are the first.
  const Element* source = nullptr;
  const Element* target = nullptr;  // Null for a root that the target does not declare.
  const Type* source_type = nullptr;
  const Type* target_type = nullptr;
  const Wildcard* names = nullptr;  // Those that both wildcards admit.

  const Selection* selection = nullptr;  // For a type choice or a type, if an element has alternatives.
  Pair<const Type*> locally_declared{};  // By the source and the target, if a wildcard takes the element.

  std::vector<Edge> edges;
  std::vector<Obligation> failed;
};

// An element of a document, as far as a walk along edges has settled it.
struct Position {
  const Position* parent = nullptr;
  const Edge* entry = nullptr;  // From the parent's type.
  const QName* name = nullptr;
  const Node* element = nullptr;
  const Node* choice = nullptr;
  const Edge* typing = nullptr;
  Rank rank = Rank::kPlain;
  std::optional<Risk> risk;

  size_t depth() const { return parent ? parent->depth() + 1 : 0; }
  std::string path() const { return (parent ? parent->path() : "") + "/" + (name ? name->display() : ""); }
};

}  // namespace xsdlift::prove
