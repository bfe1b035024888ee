// Decides whether one element can meet some tests and fail others, by trying all cases.
//
// A simple test (xpath/simple_tests.h) depends on few classes of each attribute, text or count of children, and one
// value stands for its class. Any other part of a test can come out either way, but comes out alike wherever it
// stands. For the premise "@n ge 5" and the goal "not @n gt 2", the cases of an xs:int are absent, 1, 2, 3, 5 and 6. In
// none do both hold, so the second test follows from the first.
//
// The search assigns a subject only when a test comes to it, and goes back as soon as a demand fails.
#pragma once

#include "datatypes/value_classes.h"
#include "prove/context.h"
#include "prove/graph.h"

#include <variant>

namespace xsdlift::prove {

struct CaseResult {
  bool is_impossible = false;  // That is proved.
  std::shared_ptr<const Case> example;
};

class CaseSearch {
 public:
  // Whether both schemas give a part of an assertion the same result. Not needed for alternatives.
  using IsReadAlike = std::function<bool(const xpath::Expr&)>;

  // `node` is that of a type.
  CaseSearch(ProofContext& context, const Node& node, IsReadAlike is_read_alike = {})
      : context_(context), values_(context.values), node_(node), is_read_alike_(std::move(is_read_alike)) {}

  // A premise counts only if it shares a subject with a goal, or with a premise that does.
  void add_premise(const Demand& demand) { premises_.push_back({demand, compiled(*demand.test, demand)}); }
  void add_goal(const Demand& demand);
  // More goals.
  void require_presence(const xpath::Subject& subject, bool is_present);
  void require_refused_value(const xpath::Subject& subject, const Type& target);
  void require_refused_children();

  bool has_premises() const { return !connected_premises().empty(); }
  CaseResult run();

 private:
  // What a variable can be.
  struct Option {
    Occurs count;  // 0 or 1 for an attribute and the text. For a part that is not simple, its xpath::Truth.
    std::string text;
  };
  // A subject, or a part of a test that is not simple.
  struct Variable {
    std::optional<xpath::Subject> subject;
    bool is_inherited = false;
    bool can_raise_error = true;
    std::function<bool(const Option&)> is_wanted;
    datatypes::Divisions divisions;
    std::set<uint64_t> first_counts{0, 1};  // Of the classes of a child's count.
    const Type* type_of_child = nullptr;    // Set if its value is read.
    std::vector<Option> options;
    const Option* chosen = nullptr;
  };
  struct Condition {
    const xpath::Expr* expr;
    std::vector<Condition> operands;  // Of not, and, or and if.
    std::vector<Variable*> variables;
    bool is_simple = false;
  };
  struct Requirement {
    Demand demand;
    Condition condition;
  };

  // In case_variables.cpp.
  Condition compiled(const xpath::Expr& expr, const Demand& demand);
  Variable& variable_for(const xpath::Subject& subject, bool is_inherited = false);
  Variable* simple_variable(const xpath::Comparison& comparison, const xpath::Expr& expr, const Demand& demand);
  bool add_child_comparison(const xpath::Comparison& comparison, const xpath::Expr& expr, const Demand& demand,
                            Variable& variable);
  const Type* reader_of(const xpath::Subject& subject, const Demand& demand);
  std::vector<Option> options_of(const Variable& variable);
  std::vector<Option> options_of_value(const Type& type, const Variable& variable);
  xpath::Truth truth_of_simple(const Condition& condition, const Demand& demand);

  static void collect_variables(const Condition& condition, std::set<const Variable*>& variables);
  std::vector<const Requirement*> connected_premises() const;
  // The truth, or the variable that it waits for.
  std::variant<xpath::Truth, Variable*> evaluate(const Condition& condition, const Demand& demand);
  bool solve(size_t requirement);
  bool solve_with(Variable& variable, size_t requirement);
  bool can_have_children();
  std::map<QName, Occurs> chosen_counts() const;
  std::shared_ptr<const Case> chosen_case();

  ProofContext& context_;
  datatypes::SimpleTypes& values_;
  const Node& node_;
  IsReadAlike is_read_alike_;
  std::map<std::string, Variable> variables_;
  std::deque<Requirement> goals_;
  std::deque<Requirement> premises_;
  std::vector<Variable*> required_;
  std::vector<const Requirement*> requirements_;
  std::optional<ChildSequences> children_;
  bool needs_refused_children_ = false;
  bool is_nil_ = false;
  bool is_exhaustive_ = true;
  int64_t steps_left_ = 20'000;
};

}  // namespace xsdlift::prove
