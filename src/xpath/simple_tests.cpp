#include "xpath/simple_tests.h"

#include "xpath/functions.h"

#include <cmath>

namespace xsdlift::xpath {
namespace {

using Measure = Comparison::Measure;

constexpr int kGreatestSum = 12;

bool gives_boolean(const Expr& expr) {
  using enum Expr::Kind;
  return expr.kind == kOr || expr.kind == kAnd || expr.kind == kGeneralComparison || expr.calls("not") ||
         expr.calls("boolean") || expr.calls("exists") || expr.calls("empty") || expr.calls("true") ||
         expr.calls("false");
}

std::optional<Subject> subject_of(const Expr& expr) {
  if (expr.kind == Expr::Kind::kContextItem || (expr.kind == Expr::Kind::kVariable && expr.variable == 0))
    return Subject{};
  const NameTest& name = expr.test.name;
  if (expr.kind != Expr::Kind::kStep || !expr.operands.empty() || !name.ns || name.local.empty() ||
      !expr.test.type.empty() || !expr.test.schema_type.empty())
    return std::nullopt;
  if (expr.axis == Axis::kChild && expr.test.kind == ItemTest::Kind::kElement)
    return Subject{Subject::Kind::kChild, {*name.ns, name.local}};
  if (expr.axis != Axis::kAttribute || expr.test.kind != ItemTest::Kind::kAttribute) return std::nullopt;
  return Subject{Subject::Kind::kAttribute, {*name.ns, name.local}};
}

// Each function says whether the part is simple, and adds what it finds to the test.
class SimpleTestReader {
 public:
  explicit SimpleTestReader(Evaluator& evaluator) : evaluator_(evaluator) {}

  SimpleTest test;

  bool read_condition(const Expr& expr) {
    using enum Expr::Kind;
    if (constant_value(expr, evaluator_)) return true;
    if (expr.kind == kOr || expr.kind == kAnd || expr.kind == kIf || expr.calls("not") || expr.calls("boolean"))
      return std::ranges::all_of(expr.operands, [&](const Expr& each) { return read_condition(each); });
    if (expr.calls("exists") || expr.calls("empty")) return read_counted(expr.operands[0], 0);
    if (expr.calls("matches")) return read_match(expr);
    if (expr.kind == kGeneralComparison || expr.kind == kValueComparison) return read_comparison(expr);
    if (expr.kind == kVariable) {
      return read_subject(expr, {Measure::kValue, Atom::integer(0)}) &&
             read_subject(expr, {Measure::kValue, Atom::string("")}) &&
             read_subject(expr, {Measure::kValue, Atom::boolean(true)});
    }
    return read_counted(expr, 0);
  }

 private:
  bool read_subject(const Expr& expr, Comparison comparison) {
    const std::optional<Subject> subject = subject_of(expr);
    if (!subject) return false;
    comparison.subject = *subject;
    comparison.is_of_untyped = expr.kind == Expr::Kind::kContextItem;
    test.push_back(std::move(comparison));
    return true;
  }

  // Nodes whose number matters up to `most`.
  bool read_counted(const Expr& nodes, int most) {
    if (nodes.kind == Expr::Kind::kUnion)
      return std::ranges::all_of(nodes.operands, [&](const Expr& each) { return read_counted(each, most); });
    for (int count = 0; count <= most; ++count) {
      if (!read_subject(nodes, {Measure::kCount, Atom::integer(count)})) return false;
    }
    return true;
  }

  // "count(a | b) + count(c)"
  bool read_sum(const Expr& sum, int most) {
    if (sum.calls("count")) return read_counted(sum.operands[0], most);
    return sum.kind == Expr::Kind::kArithmetic && sum.operation == Operator::kPlus && read_sum(sum.operands[0], most) &&
           read_sum(sum.operands[1], most);
  }

  bool read_match(const Expr& call) {
    const Expr& regex = call.operands[1];
    const bool is_plain = call.operands.size() == 2 && regex.kind == Expr::Kind::kLiteral && regex.literal.is_text();
    const std::optional<std::string> pattern = is_plain ? as_xsd_pattern(regex.literal.text) : std::nullopt;
    return pattern && read_subject(call.operands[0], {Measure::kPattern, Atom::string(*pattern)});
  }

  bool read_comparison(const Expr& expr) {
    if (gives_boolean(expr.operands[0]) && gives_boolean(expr.operands[1]))
      return read_condition(expr.operands[0]) && read_condition(expr.operands[1]);
    const size_t side = constant_value(expr.operands[0], evaluator_) ? 1 : 0;
    const std::optional<Sequence> constants = constant_value(expr.operands[1 - side], evaluator_);
    if (!constants || constants->empty()) return false;

    const Expr* read = &expr.operands[side];
    Comparison comparison{.measure = Measure::kValue,
                          .needs_order = expr.operation != Operator::kEqual && expr.operation != Operator::kUnequal,
                          .is_general = expr.kind == Expr::Kind::kGeneralComparison};
    if (read->calls("count") || read->calls("string-length")) {
      comparison.measure = read->calls("count") ? Measure::kCount : Measure::kLength;
      read = read->operands.data();
      if (read->calls("string") && read->operands[0].kind == Expr::Kind::kContextItem) read = read->operands.data();
    }
    return std::ranges::all_of(*constants, [&](const Item& each) {
      comparison.constant = each.atom;
      if (!each.atom.type || (comparison.measure != Measure::kValue && !each.atom.is_number())) return false;
      if (read_subject(*read, comparison)) return true;
      const bool is_small = each.atom.is_number() && std::abs(each.atom.as_double()) <= kGreatestSum;
      return is_small && read_sum(expr.operands[side], static_cast<int>(std::abs(each.atom.as_double())));
    });
  }

  Evaluator& evaluator_;
};

}  // namespace

std::optional<Sequence> constant_value(const Expr& expr, Evaluator& evaluator) {
  const Expr* reading = expr.find_part([](const Expr& part) {
    return part.kind == Expr::Kind::kContextItem || part.kind == Expr::Kind::kVariable ||
           part.kind == Expr::Kind::kStep || part.function_name.starts_with("current-");
  });
  if (reading) return std::nullopt;
  try {
    static const Context nothing;
    evaluator.begin(nothing);
    return evaluator.evaluate(expr, {});
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

std::optional<SimpleTest> as_simple_test(const Expr& test, Evaluator& evaluator) {
  SimpleTestReader reader(evaluator);
  return reader.read_condition(test) ? std::optional(std::move(reader.test)) : std::nullopt;
}

}  // namespace xsdlift::xpath
