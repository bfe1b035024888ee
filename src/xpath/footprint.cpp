#include "xpath/footprint.h"

#include "xpath/functions.h"

namespace xsdlift::xpath {
namespace {

constexpr size_t kAnyDepth = Footprint::kAnyDepth;

// The nodes that an expression can give.
struct Reach {
  bool has_own_element = false;
  Footprint::Names elements;
  Footprint::Names attributes;
  size_t depth = 0;

  void add(const Reach& other) {
    has_own_element = has_own_element || other.has_own_element;
    for (const NameTest& each : other.elements.tests) elements.add(each);
    for (const NameTest& each : other.attributes.tests) attributes.add(each);
    depth = std::max(depth, other.depth);
  }
};

class FootprintWalk {
 public:
  explicit FootprintWalk(Footprint& footprint) : footprint_(footprint) {}

  Reach reach_of(const Expr& expr, const Reach& context) {
    using enum Expr::Kind;
    switch (expr.kind) {
      case kContextItem:
        return context;
      case kVariable:
        if (expr.variable == 0) footprint_.reads_value = true;
        return variables_[expr.variable];
      case kFor:
      case kSome:
      case kEvery:
        variables_[expr.variable] = reach_of(expr.operands[0], context);
        return reach_of(expr.operands[1], context);
      case kPath:
        return path(expr, context);
      case kStep:
        return filtered(step(expr, context), expr.operands);
      case kFilter:
        return filtered(reach_of(expr.operands[0], context), std::span(expr.operands).subspan(1));
      case kCall:
        return call(expr, context);
      case kOr:
      case kAnd:
      case kNodeComparison:
        reach_of_all(expr.operands, context);
        return {};
      case kIf:
        reach_of(expr.operands[0], context);
        return reach_of_all(std::span(expr.operands).subspan(1), context);
      case kSequence:
      case kUnion:
      case kIntersect:
      case kExcept:
        return reach_of_all(expr.operands, context);
      default:
        break;
    }
    if (expr.kind == kInstanceOf || expr.kind == kTreat || expr.kind == kRange) footprint_.tells_derived_types = true;
    Reach operands = reach_of_all(expr.operands, context);
    read_values(operands);
    return expr.kind == kTreat ? operands : Reach{};
  }

 private:
  Reach reach_of_all(std::span<const Expr> operands, const Reach& context) {
    Reach all;
    for (const Expr& each : operands) all.add(reach_of(each, context));
    return all;
  }

  Reach filtered(Reach items, std::span<const Expr> predicates) {
    reach_of_all(predicates, items);
    return items;
  }

  void read_values(const Reach& nodes) {
    footprint_.reads_own_text = footprint_.reads_own_text || nodes.has_own_element;
    for (const NameTest& each : nodes.elements.tests) footprint_.element_values.add(each);
    for (const NameTest& each : nodes.attributes.tests) footprint_.attribute_values.add(each);
  }

  Reach path(const Expr& expr, const Reach& context) {
    // In "a//b", the elements between matter only as ancestors of b.
    const Expr& start = expr.operands[0];
    const Expr& last = expr.operands[1];
    const bool is_child_step =
        last.kind == Expr::Kind::kStep && last.axis == Axis::kChild && last.test.kind == ItemTest::Kind::kElement;
    if (!is_child_step || start.kind != Expr::Kind::kPath || !is_double_slash(start.operands[1]))
      return reach_of(last, reach_of(start, context));
    reach_of(start.operands[0], context);
    return reach_of(last, {.depth = kAnyDepth});
  }

  static bool is_double_slash(const Expr& step) {
    return step.kind == Expr::Kind::kStep && step.axis == Axis::kDescendantOrSelf &&
           step.test.kind == ItemTest::Kind::kNode && step.operands.empty();
  }

  Reach step(const Expr& expr, const Reach& context) {
    const Axis axis = expr.axis;
    if (!expr.test.type.empty()) return everything();
    if (axis == Axis::kSelf) return context;
    Reach nodes{.depth = context.depth};
    if (axis == Axis::kAttribute) {
      nodes.attributes.add(expr.test.name);
      footprint_.attributes.add(expr.test.name);
      return nodes;
    }

    const bool goes_up = axis >= Axis::kParent && axis <= Axis::kAncestorOrSelf;
    if (goes_up) nodes.has_own_element = true;
    if (axis == Axis::kAncestorOrSelf || axis == Axis::kDescendantOrSelf) nodes.add(context);
    if (axis == Axis::kChild) ++nodes.depth;
    if (axis == Axis::kDescendant || axis == Axis::kDescendantOrSelf || axis == Axis::kFollowing ||
        axis == Axis::kPreceding)
      nodes.depth = kAnyDepth;
    const bool sees_text =
        !goes_up && (expr.test.kind == ItemTest::Kind::kNode || expr.test.kind == ItemTest::Kind::kText);
    if (sees_text) footprint_.reads_own_text = true;

    nodes.elements.add(expr.test.name);
    footprint_.elements.add(expr.test.name);
    footprint_.depth = std::max(footprint_.depth, nodes.depth);
    return nodes;
  }

  Reach call(const Expr& expr, const Reach& context) {
    const Function::Reads reads = expr.function ? expr.function->reads : Function::Reads::kEverything;
    if (expr.calls("remove") || expr.calls("codepoints-to-string") || expr.calls("round-half-to-even"))
      footprint_.tells_derived_types = true;
    if (reads == Function::Reads::kNothing) {
      read_values(reach_of_all(std::span(expr.operands).subspan(1), context));
      return reach_of(expr.operands[0], context);
    }
    const Reach arguments = reach_of_all(expr.operands, context);
    if (reads == Function::Reads::kValues) read_values(arguments);
    return reads == Function::Reads::kEverything ? everything() : Reach{};
  }

  Reach everything() {
    const Footprint::Names any{{NameTest{}}};
    footprint_ = {any, any, any, any, kAnyDepth, true, true, true};
    return {true, any, any, kAnyDepth};
  }

  Footprint& footprint_;
  std::map<size_t, Reach> variables_;
};

}  // namespace

void Footprint::Names::add(const NameTest& test) {
  if (std::ranges::count(tests, test) == 0) tests.push_back(test);
}

bool Footprint::Names::has(const xml::NameView& name) const {
  return std::ranges::any_of(tests, [&](const NameTest& each) { return matches_name(each, name); });
}

void Footprint::add(const Expr& test) {
  FootprintWalk(*this).reach_of(test, {.has_own_element = true});
  for (const Expr* part : test.parts()) {
    if (!part->test.schema_type.empty()) schema_types.insert(part->test.schema_type);
  }
}

}  // namespace xsdlift::xpath
