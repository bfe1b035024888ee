// The values that made a test fail, for its message.
#include <fmt/format.h>

#include "base/text.h"
#include "xpath/evaluator.h"

namespace xsdlift::xpath {
namespace {

constexpr size_t kMostPartsExplained = 6;
constexpr size_t kMostValuesExplained = 3;

// The paths and counts that have the test's own element as their context.
void collect_read_parts(const Expr& expr, std::vector<const Expr*>& parts) {
  using enum Expr::Kind;
  const bool is_path = expr.kind == kStep || expr.kind == kPath || expr.kind == kFilter || expr.kind == kContextItem;
  if (is_path || expr.kind == kVariable || expr.calls("count") || expr.calls("sum")) {
    if (std::ranges::count(parts, expr.text, &Expr::text) == 0) parts.push_back(&expr);
    return;
  }
  const bool binds = expr.kind == kFor || expr.kind == kSome || expr.kind == kEvery;
  for (const Expr& each : std::span(expr.operands).first(binds ? 1 : expr.operands.size()))
    collect_read_parts(each, parts);
}

std::string state_of(const Sequence& items) {
  if (items.empty()) return "is absent";
  std::vector<std::string> values;
  for (const Item& each : std::span(items).first(std::min(items.size(), kMostValuesExplained))) {
    // The validator keeps no text that the test does not read.
    const bool is_bare_element = each.node && each.node->kind == Node::Kind::kElement && each.node->value.empty() &&
                                 (each.node->children.size() != 1 || each.node->children[0]->text.empty());
    if (is_bare_element) return items.size() == 1 ? "is there" : fmt::format("is there {} times", items.size());
    const std::string text = shorten(each.node ? each.node->string_value() : string_of(each.atom), 40);
    values.push_back(each.atom.is_number() ? text : "'" + text + "'");
  }
  return fmt::format("is {}{}", join(values, ", "), items.size() > values.size() ? ", ..." : "");
}

}  // namespace

std::string Evaluator::error_in(const schema::XPath& test, const Context& context) {
  const Item element(context.element);
  try {
    begin(context);
    is_true(parsed(test), {context.element ? &element : nullptr});
    return "";
  } catch (const DynamicError& error) {
    return error.what();
  }
}

std::string Evaluator::explain(const schema::XPath& test, const Context& context) {
  std::vector<std::string> facts{error_in(test, context)};
  std::erase(facts, "");

  const Item element(context.element);
  const Focus focus{&element};
  std::vector<const Expr*> parts;
  collect_read_parts(parsed(test), parts);
  for (const Expr* each : std::span(parts).first(std::min(parts.size(), kMostPartsExplained))) {
    try {
      begin(context);
      facts.push_back(shorten(shown_text(each->text), 80) + " " + state_of(evaluate(*each, focus)));
    } catch (const std::runtime_error&) {
      // The test may never have come to this part.
    }
  }

  return join(facts, "; ");
}

}  // namespace xsdlift::xpath
