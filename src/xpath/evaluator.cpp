// Walks the tree of an expression, and makes each sequence whole. "and" and "or" run from the left, and stop as soon as
// the result is known; so does "=", over the pairs of its two sides. An error before that point is the result.
#include "xpath/evaluator.h"

#include <fmt/format.h>

#include "base/text.h"
#include "xpath/axes.h"
#include "xpath/calendar.h"
#include "xpath/functions.h"

namespace xsdlift::xpath {
namespace {

constexpr uint64_t kLeastBudget = 60'000'000;
constexpr uint64_t kBudgetPerNode = 100;
// An item that is made from nothing takes memory too.
constexpr uint64_t kStepsPerItemOfRange = 32;
constexpr size_t kMostRegexesKept = 2000;

const Item& context_item(const Focus& focus) {
  if (!focus.item) throw DynamicError("XPDY0002", "there is no context item; write $value");
  return *focus.item;
}

void append(Sequence& items, Sequence more) {
  if (items.empty()) {
    items = std::move(more);
  } else {
    std::ranges::move(more, std::back_inserter(items));
  }
}

Sequence only(Item item) {
  Sequence items;
  items.push_back(std::move(item));
  return items;
}

Sequence only(bool truth) { return only(Atom::boolean(truth)); }

}  // namespace

const Expr& Evaluator::parsed(const schema::XPath& test) {
  const auto known = parsed_.find(&test);
  return known != parsed_.end() ? known->second : parsed_[&test] = parse(test);
}

void Evaluator::begin(const Context& context) {
  context_ = &context;
  variables_.clear();
  bind(0, context.value);
  budget_.reset(kLeastBudget + kBudgetPerNode * (context.size + context.value.size()));
  now_.reset();
}

void Evaluator::bind(size_t variable, Sequence value) {
  if (variables_.size() <= variable) variables_.resize(variable + 1);
  variables_[variable] = std::move(value);
}

Truth Evaluator::truth_of(const Expr& expr, const Context& context) {
  begin(context);
  const Item element(context.element);
  try {
    return is_true(expr, {context.element ? &element : nullptr}) ? Truth::kTrue : Truth::kFalse;
  } catch (const DynamicError&) {
    return Truth::kError;
  }
}

bool Evaluator::holds(const schema::XPath& test, const Context& context) try {
  return truth_of(parsed(test), context) == Truth::kTrue;
} catch (const Undecided& undecided) {
  throw schema::UnusableSchema(
      test.source.location(),
      fmt::format("the test '{}' cannot be decided: {}", shorten(shown_text(test.text), 100), undecided.what()));
}

const Regex& Evaluator::regex(const std::string& expression, const std::string& flags) {
  if (regexes_.size() > kMostRegexesKept) regexes_.clear();
  return regexes_.try_emplace({expression, flags}, expression, flags).first->second;
}

const Atom& Evaluator::now() {
  if (!now_) now_ = DateTime::now().as_atom(builtin("dateTime"));
  return *now_;
}

Sequence Evaluator::evaluate(const Expr& expr, const Focus& focus) {
  Sequence items = compute(expr, focus);
  budget_.spend(1 + items.size());
  for (const Item& each : items) budget_.spend_on(each.atom.text);
  return items;
}

Sequence Evaluator::compute(const Expr& expr, const Focus& focus) {
  using enum Expr::Kind;
  const auto is_met = [&](const Expr& operand) { return is_true(operand, focus); };
  switch (expr.kind) {
    case kLiteral:
      return only(expr.literal);
    case kVariable:
      // A part of a test can be evaluated without the loop around it.
      return expr.variable < variables_.size() ? variables_[expr.variable] : Sequence{};
    case kContextItem:
      return only(context_item(focus));
    case kRoot:
      throw DynamicError("XPDY0050", "a test sees only its own element, so a path cannot start with '/'");
    case kSequence: {
      Sequence items;
      for (const Expr& each : expr.operands) append(items, evaluate(each, focus));
      return items;
    }
    case kRange:
      return range(expr, focus);
    case kFor:
    case kSome:
    case kEvery:
      return loop(expr, focus);
    case kIf:
      return evaluate(expr.operands[is_met(expr.operands[0]) ? 1 : 2], focus);
    case kOr:
      return only(std::ranges::any_of(expr.operands, is_met));
    case kAnd:
      return only(std::ranges::all_of(expr.operands, is_met));
    case kGeneralComparison:
      return only(compare_sequences(expr, focus));
    case kValueComparison:
    case kNodeComparison:
      return compare_items(expr, focus);
    case kArithmetic:
    case kSign:
      return arithmetic(expr, focus);
    case kUnion:
    case kIntersect:
    case kExcept:
      return combine_nodes(expr, focus);
    case kInstanceOf:
    case kTreat:
    case kCastable:
      return check_type(expr, focus);
    case kCast:
      return cast(expr, evaluate(expr.operands[0], focus));
    case kPath:
      return path(expr, focus);
    case kStep:
      return step(expr, focus);
    case kFilter:
      return filtered(evaluate(expr.operands[0], focus), std::span(expr.operands).subspan(1));
    case kCall:
      break;
  }
  return call(expr, focus);
}

std::optional<Atom> Evaluator::number_of(const Expr& expr, const Focus& focus, std::string_view type_of_untyped) {
  std::optional<Atom> atom = atom_of(expr, focus);
  return atom && !atom->type ? caster_.cast(*atom, &builtin(type_of_untyped)) : atom;
}

Sequence Evaluator::range(const Expr& expr, const Focus& focus) {
  const std::optional<Atom> first = number_of(expr.operands[0], focus, "integer");
  const std::optional<Atom> last = number_of(expr.operands[1], focus, "integer");
  if (!first || !last) return {};
  if (!first->is_a("integer") || !last->is_a("integer")) throw DynamicError("XPTY0004", "'to' needs whole numbers");
  Sequence items;
  for (int64_t number = Decimal::parse(first->text).floor(), end = Decimal::parse(last->text).floor(); number <= end;
       ++number) {
    budget_.spend(kStepsPerItemOfRange);
    items.emplace_back(Atom::integer(number));
  }
  return items;
}

Sequence Evaluator::loop(const Expr& expr, const Focus& focus) {
  const bool deciding_truth = expr.kind == Expr::Kind::kSome;
  Sequence results;
  for (Item& each : evaluate(expr.operands[0], focus)) {
    bind(expr.variable, only(std::move(each)));
    if (expr.kind == Expr::Kind::kFor) {
      append(results, evaluate(expr.operands[1], focus));
    } else if (is_true(expr.operands[1], focus) == deciding_truth) {
      return only(deciding_truth);
    }
  }
  return expr.kind == Expr::Kind::kFor ? results : only(!deciding_truth);
}

bool Evaluator::compare_sequences(const Expr& expr, const Focus& focus) {
  const Sequence left = atomized(evaluate(expr.operands[0], focus));
  const Sequence right = atomized(evaluate(expr.operands[1], focus));
  for (const Item& a : left) {
    budget_.spend(right.size());
    for (const Item& b : right) {
      if (compare_generally(caster_, a.atom, expr.operation, b.atom)) return true;
    }
  }
  return false;
}

Sequence Evaluator::compare_items(const Expr& expr, const Focus& focus) {
  if (expr.kind == Expr::Kind::kValueComparison) {
    const std::optional<Atom> a = atom_of(expr.operands[0], focus);
    const std::optional<Atom> b = atom_of(expr.operands[1], focus);
    return a && b ? only(compare_values(*a, expr.operation, *b)) : Sequence{};
  }
  const Sequence a = evaluate(expr.operands[0], focus);
  const Sequence b = evaluate(expr.operands[1], focus);
  if (a.empty() || b.empty()) return {};
  if (a.size() > 1 || b.size() > 1 || !a[0].node || !b[0].node)
    throw DynamicError("XPTY0004", "a comparison of nodes needs one on each side");
  return only(holds_for(expr.operation, a[0].node->order <=> b[0].node->order));
}

Sequence Evaluator::arithmetic(const Expr& expr, const Focus& focus) {
  const std::optional<Atom> a = number_of(expr.operands[0], focus, "double");
  if (expr.kind == Expr::Kind::kSign) {
    if (a && !a->is_number()) throw DynamicError("XPTY0004", fmt::format("an {} has no sign", a->type_name()));
    return a ? only(calculate(*a, Operator::kTimes, Atom::integer(expr.operation == Operator::kMinus ? -1 : 1)))
             : Sequence{};
  }
  const std::optional<Atom> b = number_of(expr.operands[1], focus, "double");
  return a && b ? only(calculate(*a, expr.operation, *b)) : Sequence{};
}

Sequence Evaluator::combine_nodes(const Expr& expr, const Focus& focus) {
  Sequence nodes = evaluate(expr.operands[0], focus);
  Sequence others;
  for (const Expr& each : std::span(expr.operands).subspan(1))
    append(expr.kind == Expr::Kind::kUnion ? nodes : others, evaluate(each, focus));
  sort_in_document_order(nodes);
  sort_in_document_order(others);
  if (expr.kind == Expr::Kind::kUnion) return nodes;

  std::erase_if(nodes, [&](const Item& each) {
    const bool is_in_both =
        std::ranges::binary_search(others, each.node->order, {}, [](const Item& other) { return other.node->order; });
    return is_in_both == (expr.kind == Expr::Kind::kExcept);
  });
  return nodes;
}

Sequence Evaluator::cast(const Expr& expr, Sequence operand) {
  const std::optional<Atom> atom = at_most_one_atom(std::move(operand));
  if (!atom && expr.occurs.min > 0) throw DynamicError("XPTY0004", "there is no value to cast to xs:" + expr.test.type);
  return atom ? only(caster_.cast(*atom, schema::builtin_type(expr.test.type, XsdVersion::k11))) : Sequence{};
}

Sequence Evaluator::check_type(const Expr& expr, const Focus& focus) {
  Sequence items = evaluate(expr.operands[0], focus);
  if (expr.kind == Expr::Kind::kCastable) {
    try {
      cast(expr, std::move(items));
      return only(true);
    } catch (const DynamicError&) {
      return only(false);
    }
  }
  const bool matches = expr.occurs.includes({items.size(), items.size()}) &&
                       std::ranges::all_of(items, [&](const Item& each) { return expr.test.matches(each); });
  if (expr.kind == Expr::Kind::kInstanceOf) return only(matches);
  if (!matches) throw DynamicError("XPDY0050", "a value does not have the type that it is treated as");
  return items;
}

Sequence Evaluator::path(const Expr& expr, const Focus& focus) {
  const Sequence starts = evaluate(expr.operands[0], focus);
  Sequence results;
  for (size_t at = 0; at < starts.size(); ++at) {
    if (!starts[at].node) throw DynamicError("XPTY0019", "a value stands before '/', where nodes are needed");
    append(results, evaluate(expr.operands[1], {&starts[at], at + 1, starts.size()}));
  }
  if (std::ranges::any_of(results, &Item::node)) sort_in_document_order(results);
  return results;
}

Sequence Evaluator::step(const Expr& expr, const Focus& focus) {
  const Node* start = context_item(focus).node;
  if (!start) throw DynamicError("XPTY0020", "a step starts from a value, where a node is needed");
  Sequence nodes = filtered(nodes_along(expr.axis, *start, expr.test, budget_), expr.operands);
  if (expr.axis >= Axis::kParent) std::ranges::reverse(nodes);
  return nodes;
}

Sequence Evaluator::filtered(Sequence items, std::span<const Expr> predicates) {
  for (const Expr& predicate : predicates) {
    Sequence kept;
    for (size_t at = 0; at < items.size(); ++at) {
      const Sequence result = evaluate(predicate, {&items[at], at + 1, items.size()});
      const bool is_position = result.size() == 1 && result[0].atom.is_number();
      if (is_position ? result[0].atom.as_double() == static_cast<double>(at + 1) : effective_boolean_value(result))
        kept.push_back(std::move(items[at]));
    }
    items = std::move(kept);
  }
  return items;
}

Sequence Evaluator::call(const Expr& expr, const Focus& focus) {
  if (!expr.function) throw Undecided(fmt::format("xsdlift does not have the function {}()", expr.function_name));
  Call call{*this, focus, expr.function_name};
  call.arguments.reserve(expr.operands.size());
  for (const Expr& each : expr.operands) call.arguments.push_back(evaluate(each, focus));
  return expr.function->run(call);
}

}  // namespace xsdlift::xpath
