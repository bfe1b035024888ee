// An expression of XPath 2.0 as a tree, with its names resolved.
#pragma once

#include "xpath/operators.h"

namespace xsdlift::xpath {

using NameTest = schema::NodePath::NameTest;
inline bool matches_name(const NameTest& test, const xml::NameView& name) {
  return (test.local.empty() || test.local == name.local) && (!test.ns || *test.ns == name.ns);
}

// Those from kParent on run against document order.
enum class Axis : uint8_t {
  kChild,
  kAttribute,
  kSelf,
  kDescendant,
  kDescendantOrSelf,
  kFollowingSibling,
  kFollowing,
  kParent,
  kAncestor,
  kAncestorOrSelf,
  kPrecedingSibling,
  kPreceding,
};

// A node test, or the item type of a sequence type.
struct ItemTest {
  // kAbsent is for comments, processing instructions and documents, which no test of XSD sees.
  enum class Kind : uint8_t { kItem, kAtomic, kNode, kElement, kAttribute, kText, kAbsent };

  Kind kind = Kind::kNode;
  NameTest name;
  std::string type;  // The local name of a built-in type, or "untyped" or "untypedAtomic". Empty for any.
  bool takes_nil = true;
  QName schema_type;  // In place of `type`. XSD does not give a test these, but real schemas count on them.

  bool matches(const Node& node) const;
  bool matches(const Item& item) const;
};

bool is_or_derives_from(const Type* type, const QName& name);

struct Function;

struct Expr {
  enum class Kind : uint8_t {
    kLiteral,
    kVariable,
    kContextItem,
    kRoot,
    kSequence,
    kRange,
    kFor,  // The variable runs over the first operand. So it does in the next two.
    kSome,
    kEvery,
    kIf,
    kOr,
    kAnd,
    kGeneralComparison,
    kValueComparison,
    kNodeComparison,
    kArithmetic,
    kSign,
    kUnion,
    kIntersect,
    kExcept,
    kInstanceOf,
    kTreat,
    kCastable,
    kCast,
    kPath,    // The second operand, for each node of the first.
    kStep,    // The operands are its predicates.
    kFilter,  // The first operand, and its predicates.
    kCall,
  };

  Kind kind = Kind::kSequence;
  std::vector<Expr> operands;
  Operator operation = Operator::kNone;
  Atom literal;
  size_t variable = 0;  // Counted from the outermost, which is $value.
  Axis axis = Axis::kChild;
  ItemTest test;
  Occurs occurs;                       // Of a sequence type.
  const Function* function = nullptr;  // Null for one that we do not have.
  std::string function_name;
  std::string_view text;  // As it is written.
  int height = 1;

  bool calls(std::string_view name) const { return kind == Kind::kCall && function_name == name; }
  // Equal for expressions that differ only in blanks, comments, prefixes and the names of variables.
  std::string key() const;
  // The first of itself and the expressions inside it for which `is_wanted` holds. Null if there is none.
  const Expr* find_part(const std::function<bool(const Expr&)>& is_wanted) const;
  // Itself and all inside it.
  std::vector<const Expr*> parts() const;
};

// The operands of its outermost "and"s.
std::vector<const Expr*> conjuncts_of(const Expr& expr);

// Throws an Error with the test's place if it is no XPath 2.0. The result points into `test`.
Expr parse(const schema::XPath& test);

// A test on one line, without its comments.
std::string shown_text(std::string_view test);

}  // namespace xsdlift::xpath
