// The grammar of XPath 2.0 (appendix A.1), by recursive descent, and by precedence climbing for the binary operators.
// Abbreviations are written out: "a//@b[1]" is path(path(child::a, descendant-or-self::node()), attribute::b[1]).
#include <fmt/format.h>

#include "base/text.h"
#include "xpath/functions.h"
#include "xpath/token_reader.h"

namespace xsdlift::xpath {
namespace {

using ExprKind = Expr::Kind;

// All that works on an expression recurses through it.
constexpr int kGreatestHeight = 200;

struct BinaryOperator {
  std::string_view token;
  int precedence;
  ExprKind kind;
  Operator operation = Operator::kNone;
};
constexpr int kComparisonPrecedence = 3;
constexpr auto kBinaryOperators = std::to_array<BinaryOperator>({
    {"or", 1, ExprKind::kOr},
    {"and", 2, ExprKind::kAnd},
    {"=", 3, ExprKind::kGeneralComparison, Operator::kEqual},
    {"!=", 3, ExprKind::kGeneralComparison, Operator::kUnequal},
    {"<", 3, ExprKind::kGeneralComparison, Operator::kLess},
    {"<=", 3, ExprKind::kGeneralComparison, Operator::kLessOrEqual},
    {">", 3, ExprKind::kGeneralComparison, Operator::kGreater},
    {">=", 3, ExprKind::kGeneralComparison, Operator::kGreaterOrEqual},
    {"eq", 3, ExprKind::kValueComparison, Operator::kEqual},
    {"ne", 3, ExprKind::kValueComparison, Operator::kUnequal},
    {"lt", 3, ExprKind::kValueComparison, Operator::kLess},
    {"le", 3, ExprKind::kValueComparison, Operator::kLessOrEqual},
    {"gt", 3, ExprKind::kValueComparison, Operator::kGreater},
    {"ge", 3, ExprKind::kValueComparison, Operator::kGreaterOrEqual},
    {"is", 3, ExprKind::kNodeComparison, Operator::kEqual},
    {"<<", 3, ExprKind::kNodeComparison, Operator::kLess},
    {">>", 3, ExprKind::kNodeComparison, Operator::kGreater},
    {"to", 4, ExprKind::kRange},
    {"+", 5, ExprKind::kArithmetic, Operator::kPlus},
    {"-", 5, ExprKind::kArithmetic, Operator::kMinus},
    {"*", 6, ExprKind::kArithmetic, Operator::kTimes},
    {"div", 6, ExprKind::kArithmetic, Operator::kDiv},
    {"idiv", 6, ExprKind::kArithmetic, Operator::kIdiv},
    {"mod", 6, ExprKind::kArithmetic, Operator::kMod},
    {"|", 7, ExprKind::kUnion},
    {"union", 7, ExprKind::kUnion},
    {"intersect", 8, ExprKind::kIntersect},
    {"except", 8, ExprKind::kExcept},
});

// In the order of Axis.
constexpr auto kAxisNames = std::to_array<std::string_view>(
    {"child", "attribute", "self", "descendant", "descendant-or-self", "following-sibling", "following", "parent",
     "ancestor", "ancestor-or-self", "preceding-sibling", "preceding"});

Atom number_literal(std::string_view text) {
  const char* type = text.find('.') == std::string_view::npos ? "integer" : "decimal";
  return Atom::of(builtin(text.find_first_of("eE") == std::string_view::npos ? type : "double"), std::string(text));
}

Atom string_literal(std::string_view text) {
  return Atom::string(replace_all(text.substr(1, text.size() - 2), std::string(2, text[0]), text.substr(0, 1)));
}

class Parser {
 public:
  explicit Parser(const schema::XPath& test) : in_(test) {
    const bool is_of_alternative = test.source.node && xml::is_xsd(test.source.node, "alternative");
    variables_.push_back({"", is_of_alternative ? "" : "value"});
  }

  Expr parse() {
    Expr expr = sequence();
    if (in_.peek().kind != Token::Kind::kEnd) in_.fail_expecting("an operator");
    return expr;
  }

 private:
  void add(Expr& expr, Expr operand) const {
    expr.height = std::max(expr.height, operand.height + 1);
    if (expr.height > kGreatestHeight) fail_for_depth();
    expr.operands.push_back(std::move(operand));
  }
  [[noreturn]] void fail_for_depth() const {
    in_.fail(fmt::format("it nests deeper than the limit of {}", kGreatestHeight));
  }

  // Makes `expr` the first operand of a new expression.
  void wrap(Expr& expr, ExprKind kind, Operator operation = Operator::kNone) const {
    Expr operand = std::exchange(expr, Expr{.kind = kind, .operation = operation});
    add(expr, std::move(operand));
  }

  Expr sequence() {
    const Token& first = in_.peek();
    Expr expr = single();
    if (in_.is_at(",")) wrap(expr, ExprKind::kSequence);
    while (in_.take(",")) add(expr, single());
    expr.text = in_.text_since(first);
    return expr;
  }

  Expr single() {
    if (++depth_ > kGreatestHeight / 2) fail_for_depth();
    const Token& first = in_.peek();
    const bool binds = in_.is_at("$", 1) && (in_.is_at("for") || in_.is_at("some") || in_.is_at("every"));
    Expr expr = binds ? binding(in_.next().text) : in_.is_at("if") && in_.is_at("(", 1) ? conditional() : binary(1);
    expr.text = in_.text_since(first);
    --depth_;
    return expr;
  }

  // "for $a in A, $b in B return C" is one inside another.
  Expr binding(std::string_view keyword) {
    if (variables_.size() > kGreatestHeight) fail_for_depth();
    Expr expr{.kind = keyword == "some" ? ExprKind::kSome : ExprKind::kEvery, .variable = variables_.size()};
    if (keyword == "for") expr.kind = ExprKind::kFor;
    in_.expect("$");
    const QName name = in_.read_name("");
    in_.expect("in");
    add(expr, single());

    variables_.push_back(name);
    if (in_.take(",")) {
      add(expr, binding(keyword));
    } else {
      in_.expect(keyword == "for" ? "return" : "satisfies");
      add(expr, single());
    }
    variables_.pop_back();
    return expr;
  }

  Expr conditional() {
    Expr expr{ExprKind::kIf};
    in_.expect("if");
    add(expr, parenthesized());
    for (const std::string_view keyword : {"then", "else"}) {
      in_.expect(keyword);
      add(expr, single());
    }
    return expr;
  }

  Expr binary(int least_precedence) {
    const Token& first = in_.peek();
    Expr expr = typed();
    for (int previous = 0;;) {
      expr.text = in_.text_since(first);
      const auto found = std::ranges::find(kBinaryOperators, in_.peek().text, &BinaryOperator::token);
      if (found == kBinaryOperators.end() || found->precedence < least_precedence) return expr;
      const bool continues = std::exchange(previous, found->precedence) == found->precedence;
      if (continues && (found->precedence == kComparisonPrecedence || found->kind == ExprKind::kRange))
        in_.fail(fmt::format("'{}' needs parentheses around its left side", found->token));

      // A long chain of these stays flat.
      const bool takes_more =
          found->kind == ExprKind::kOr || found->kind == ExprKind::kAnd || found->kind == ExprKind::kUnion;
      if (!continues || !takes_more) wrap(expr, found->kind, found->operation);
      in_.next();
      add(expr, binary(found->precedence + 1));
    }
  }

  bool take_pair(std::string_view first, std::string_view second) {
    return in_.is_at(second, 1) && in_.take(first) && in_.take(second);
  }

  Expr typed() {
    Expr expr = signed_path();
    for (const ExprKind kind : {ExprKind::kCast, ExprKind::kCastable}) {
      if (!take_pair(kind == ExprKind::kCast ? "cast" : "castable", "as")) continue;
      wrap(expr, kind);
      in_.read_single_type(expr);
      finish_cast(expr);
    }
    for (const ExprKind kind : {ExprKind::kTreat, ExprKind::kInstanceOf}) {
      if (!(kind == ExprKind::kTreat ? take_pair("treat", "as") : take_pair("instance", "of"))) continue;
      wrap(expr, kind);
      in_.read_sequence_type(expr);
    }
    return expr;
  }

  // A literal becomes a name here, where its prefix is known.
  void finish_cast(Expr& cast) const {
    if (cast.test.type == "NOTATION" || cast.test.type == "anyAtomicType")
      in_.fail(fmt::format("nothing can be cast to xs:{}", cast.test.type));
    Atom& literal = cast.operands[0].literal;
    const std::string written = collapse(literal.text);
    if (cast.test.type != "QName" || !literal.is_text() || !xml::is_qname(written)) return;
    const size_t colon = written.find(':');
    literal =
        Atom::name(in_.resolve(written, in_.default_namespace()), written.substr(0, colon == written.npos ? 0 : colon));
  }

  Expr signed_path() {
    std::optional<bool> is_negative;
    while (in_.is_at("-") || in_.is_at("+")) is_negative = is_negative.value_or(false) != (in_.next().text == "-");
    Expr expr = path();
    if (is_negative) wrap(expr, ExprKind::kSign, *is_negative ? Operator::kMinus : Operator::kPlus);
    return expr;
  }

  Expr path() {
    const Token& first = in_.peek();
    const auto starts_step = [](const Token& token) {
      return token.kind == Token::Kind::kSymbol ? token.text.find_first_of("@.($") == 0
                                                : token.kind != Token::Kind::kEnd;
    };
    if (in_.is_at("/") && !starts_step(in_.peek(1))) return {.kind = ExprKind::kRoot, .text = in_.next().text};

    Expr expr = in_.is_at("/") || in_.is_at("//") ? Expr{ExprKind::kRoot} : step();
    while (in_.is_at("/") || in_.is_at("//")) {
      if (in_.next().text == "//") {
        wrap(expr, ExprKind::kPath);
        add(expr, {.kind = ExprKind::kStep, .axis = Axis::kDescendantOrSelf});
      }
      // "./a" is "a".
      Expr next = step();
      if (expr.kind == ExprKind::kContextItem && next.kind == ExprKind::kStep) {
        expr = std::move(next);
      } else {
        wrap(expr, ExprKind::kPath);
        add(expr, std::move(next));
      }
      expr.text = in_.text_since(first);
    }
    return expr;
  }

  Expr step() {
    const Token& first = in_.peek();
    const bool is_call = in_.is_at("(", 1) && !in_.is_at_kind_test();
    const bool is_axis_step = in_.is_at("@") || in_.is_at("..") || (first.kind == Token::Kind::kName && !is_call);
    Expr expr = is_axis_step ? axis_step() : primary();
    expr.text = in_.text_since(first);
    if (in_.is_at("[") && !is_axis_step) wrap(expr, ExprKind::kFilter);
    while (in_.take("[")) {
      add(expr, sequence());
      in_.expect("]");
    }
    expr.text = in_.text_since(first);
    return expr;
  }

  Expr axis_step() {
    Expr expr{ExprKind::kStep};
    if (in_.take("..")) return {.kind = ExprKind::kStep, .axis = Axis::kParent};
    if (in_.is_at("::", 1)) {
      const auto axis = std::ranges::find(kAxisNames, in_.peek().text);
      if (axis == kAxisNames.end()) in_.fail_expecting("an axis");
      expr.axis = static_cast<Axis>(axis - kAxisNames.begin());
      take_pair(*axis, "::");
    } else if (in_.take("@") || (in_.is_at("attribute") && in_.is_at("(", 1))) {
      expr.axis = Axis::kAttribute;
    }
    expr.test = in_.read_node_test(expr.axis);
    return expr;
  }

  Expr parenthesized() {
    in_.expect("(");
    Expr expr = in_.is_at(")") ? Expr{} : sequence();
    in_.expect(")");
    return expr;
  }

  Expr primary() {
    const Token::Kind kind = in_.peek().kind;
    if (kind == Token::Kind::kNumber) return {.kind = ExprKind::kLiteral, .literal = number_literal(in_.next().text)};
    if (kind == Token::Kind::kString) return {.kind = ExprKind::kLiteral, .literal = string_literal(in_.next().text)};
    if (kind == Token::Kind::kName) return call();
    if (in_.take(".")) return {ExprKind::kContextItem};
    if (in_.is_at("(")) return parenthesized();
    if (!in_.take("$")) in_.fail_expecting("a name or a value");

    const QName name = in_.read_name("");
    const auto found = std::find(variables_.rbegin(), variables_.rend(), name);
    if (found == variables_.rend()) in_.fail(fmt::format("there is no variable ${}", name.local));
    return {.kind = ExprKind::kVariable, .variable = static_cast<size_t>(variables_.rend() - found - 1)};
  }

  Expr call() {
    const QName name = in_.read_name(kFunctionNamespace);
    Expr expr{ExprKind::kCall};
    in_.expect("(");
    while (!in_.take(")")) {
      if (!expr.operands.empty()) in_.expect(",");
      add(expr, single());
    }

    if (name.ns == xml::kXsdNamespace) {
      if (expr.operands.size() != 1) in_.fail(fmt::format("{}() takes one argument", name.display()));
      expr.kind = ExprKind::kCast;
      expr.test = {.kind = ItemTest::Kind::kAtomic, .type = in_.atomic_type_named(name)};
      expr.occurs = {0, 1};
      finish_cast(expr);
    } else if (name == QName{std::string(kFunctionNamespace), "static-base-uri"} && expr.operands.empty()) {
      return {.kind = ExprKind::kLiteral, .literal = file_uri(in_.file())};
    } else if (name.ns == kFunctionNamespace) {
      expr.function_name = name.local;
      bind_function(expr);
    } else {
      expr.function_name = name.expanded();
    }
    return expr;
  }

  void bind_function(Expr& call) const {
    const std::string& name = call.function_name;
    call.function = function_named(name);
    if (!call.function && !is_standard_function(name)) in_.fail(fmt::format("XPath 2.0 has no function {}()", name));
    if (!call.function) return;

    const size_t count = call.operands.size();
    if (!call.function->arguments.includes({count, count}))
      in_.fail(fmt::format("{}() does not take {}", name, counted(count, "argument")));
    if (count > 0 || call.function->arguments.max != 1 || name == "collection") return;
    Expr context{.kind = ExprKind::kContextItem, .text = "."};
    if (name == "string-length" || name == "normalize-space") {
      wrap(context, ExprKind::kCall);
      context.function = function_named(context.function_name = "string");
    }
    add(call, std::move(context));
  }

  TokenReader in_;
  std::vector<QName> variables_;
  int depth_ = 0;
};

}  // namespace

Expr parse(const schema::XPath& test) { return Parser(test).parse(); }

}  // namespace xsdlift::xpath
