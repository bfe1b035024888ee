// Evaluates the tests of assertions and type alternatives (XSD 1.1 part 1, 3.12.4 and 3.13.4).
#pragma once

#include "xpath/budget.h"
#include "xpath/expression.h"
#include "xpath/regex.h"

namespace xsdlift::xpath {

// What a test is about.
struct Context {
  const Node* element = nullptr;          // The root of its own tree. Null for a facet, which has no context item.
  Sequence value;                         // $value
  const xml::NameScope* scope = nullptr;  // That of the element.
  uint64_t size = 0;                      // The nodes in the tree. A larger one gets a larger budget.
  std::string_view base_file;             // Empty if the base URI is not known.
};

enum class Truth : uint8_t { kFalse, kTrue, kError };

struct Focus {
  const Item* item = nullptr;
  size_t position = 1;
  size_t size = 1;
};

// Not for sharing between threads. The tests must outlive it.
class Evaluator {
 public:
  // Throws UnusableSchema if the test is no XPath.
  const Expr& parsed(const schema::XPath& test);

  // An error counts as false. Throws UnusableSchema if it cannot tell.
  bool holds(const schema::XPath& test, const Context& context);
  // For a test that does not hold: the error that it raised. Empty if it is just false.
  std::string error_in(const schema::XPath& test, const Context& context);
  // That, and the values that it read, such as "@min is 5; @max is 3".
  std::string explain(const schema::XPath& test, const Context& context);

  // The rest is for parts of a test. It throws Undecided.
  void begin(const Context& context);
  Truth truth_of(const Expr& expr, const Context& context);
  // Also throws DynamicError.
  Sequence evaluate(const Expr& expr, const Focus& focus);
  void bind(size_t variable, Sequence value);

  // For the functions.
  Caster& caster() { return caster_; }
  Budget& budget() { return budget_; }
  const Regex& regex(const std::string& expression, const std::string& flags);
  const Context& context() const { return *context_; }
  // The same throughout one test.
  const Atom& now();

 private:
  bool is_true(const Expr& expr, const Focus& focus) { return effective_boolean_value(evaluate(expr, focus)); }
  std::optional<Atom> atom_of(const Expr& expr, const Focus& focus) { return at_most_one_atom(evaluate(expr, focus)); }
  std::optional<Atom> number_of(const Expr& expr, const Focus& focus, std::string_view type_of_untyped);
  Sequence compute(const Expr& expr, const Focus& focus);
  Sequence range(const Expr& expr, const Focus& focus);
  Sequence loop(const Expr& expr, const Focus& focus);
  bool compare_sequences(const Expr& expr, const Focus& focus);
  Sequence compare_items(const Expr& expr, const Focus& focus);
  Sequence arithmetic(const Expr& expr, const Focus& focus);
  Sequence combine_nodes(const Expr& expr, const Focus& focus);
  Sequence cast(const Expr& expr, Sequence operand);
  Sequence check_type(const Expr& expr, const Focus& focus);
  Sequence path(const Expr& expr, const Focus& focus);
  Sequence step(const Expr& expr, const Focus& focus);
  Sequence filtered(Sequence items, std::span<const Expr> predicates);
  Sequence call(const Expr& expr, const Focus& focus);

  std::unordered_map<const schema::XPath*, Expr> parsed_;
  std::map<std::pair<std::string, std::string>, Regex> regexes_;
  Caster caster_;
  Budget budget_;
  const Context* context_ = nullptr;
  std::vector<Sequence> variables_;
  std::optional<Atom> now_;
};

}  // namespace xsdlift::xpath
