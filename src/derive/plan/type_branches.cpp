// xsi:type comes first, and then the first type alternative whose test holds. Tests of presence and of equality with
// constants mean the same in XPath 1.0. With any other test, the element gets the rule of its declared type, and the
// checks of `migrate` stop a document for which that is wrong.
#include "derive/plan/type_branches.h"

#include <fmt/format.h>

#include "base/text.h"
#include "schema/builtins.h"
#include "xpath/expression.h"
#include "xpath/written_tests.h"

namespace xsdlift::derive {
namespace {

using schema::TypeAlternative;

class Xpath1Writer {
 public:
  explicit Xpath1Writer(XPathNames& names) : names_(names) {}

  // Throws Undecided.
  std::string condition(const xpath::Expr& test) {
    using enum xpath::Expr::Kind;
    if (test.calls("true") || test.calls("false")) return test.function_name + "()";
    if (test.calls("not") || test.calls("empty")) return fmt::format("not({})", condition(test.operands[0]));
    if (test.calls("exists")) return attribute(test.operands[0]);
    if (test.kind == kGeneralComparison || test.kind == kValueComparison) return comparison(test);
    if (test.kind != kAnd && test.kind != kOr) return attribute(test);

    std::vector<std::string> parts;
    parts.reserve(test.operands.size());
    for (const xpath::Expr& each : test.operands) parts.push_back(condition(each));
    return "(" + join(parts, test.kind == kAnd ? " and " : " or ") + ")";
  }

 private:
  std::string attribute(const xpath::Expr& step) {
    const xpath::NameTest& name = step.test.name;
    const bool is_plain = step.axis == xpath::Axis::kAttribute && step.operands.empty() && name.ns;
    if (!is_plain || name.local.empty()) throw xpath::Undecided("it is no attribute");
    const Attribute named{{*name.ns, name.local}};
    const std::string test = names_.step_test({nullptr, &named});
    const bool is_inherited = names_.source_schema().inheritable_attributes.contains(named.name);
    return is_inherited ? fmt::format("ancestor-or-self::*[{0}][1]/{0}", test) : test;
  }

  std::string comparison(const xpath::Expr& test) {
    if (test.operation != xpath::Operator::kEqual && test.operation != xpath::Operator::kUnequal)
      throw xpath::Undecided("it compares by order");
    const bool is_reversed = test.operands[0].kind != xpath::Expr::Kind::kStep;
    const std::string subject = attribute(test.operands[is_reversed ? 1 : 0]);
    const xpath::Expr& constants = test.operands[is_reversed ? 0 : 1];

    std::vector<std::string> parts;
    for (const xpath::Expr& each :
         constants.kind == xpath::Expr::Kind::kSequence ? std::span(constants.operands) : std::span(&constants, 1)) {
      if (each.kind != xpath::Expr::Kind::kLiteral) throw xpath::Undecided("it is no constant");
      parts.push_back(
          fmt::format("{} {} {}", subject, test.operation == xpath::Operator::kEqual ? "=" : "!=",
                      each.literal.is_number() ? xpath::string_of(each.literal) : xpath_literal(each.literal.text)));
    }
    return parts.size() == 1 ? parts[0] : "(" + (parts.empty() ? "false()" : join(parts, " or ")) + ")";
  }

  XPathNames& names_;
};

// The type that takes the place of the one that `own` gives.
const Type* counterpart_of(const TypeAlternative& own, const Element& other) {
  const std::vector<TypeAlternative>& others = other.alternatives;
  const auto test_of = [](const TypeAlternative& each) { return xpath::key_of(each.test); };
  auto found = std::ranges::find(others, test_of(own), test_of);
  if (found == others.end() && !own.type->name.empty())
    found = std::ranges::find(others, own.type->name, [](const TypeAlternative& each) { return each.type->name; });
  return found != others.end() ? found->type : others.empty() ? other.type : others.back().type;
}

std::vector<TypeBranch> branches_by_alternative(const Element& from, const Element& to, XPathNames& names) try {
  const bool are_old = !from.alternatives.empty();
  std::vector<TypeBranch> branches;
  std::string earlier_fail;
  for (const TypeAlternative& each : (are_old ? from : to).alternatives) {
    const std::string test = each.test ? Xpath1Writer(names).condition(xpath::parse(*each.test)) : "";
    const TypeBranch branch{earlier_fail + (each.test ? "[" + test + "]" : ""), are_old ? each.type : from.type,
                            are_old ? counterpart_of(each, to) : each.type};
    if (!schema::is_error_type(*branch.from) && !schema::is_error_type(*branch.to)) branches.push_back(branch);
    earlier_fail += fmt::format("[not({})]", test);
  }
  return branches;
} catch (const std::runtime_error&) {
  return {};
}

std::string predicate_for(const Type& type) {
  return fmt::format("[contains(concat(':', normalize-space(@xsi:type), ' '), ':{} ')]", type.name.local);
}

}  // namespace

std::vector<TypeBranch> type_branches(const schema::Member& from, const schema::Member& to, const Type& to_type,
                                      XPathNames& names) {
  const bool are_elements = from.element && to.element;
  std::vector<TypeBranch> branches;
  if (are_elements && &to_type == &to.type()) branches = branches_by_alternative(*from.element, *to.element, names);
  if (branches.empty()) branches = {{"", &from.type(), &to_type}};

  std::vector<const Type*> named;
  if (are_elements && !from.type().is_simple()) named = schema::nameable_types(*from.element);
  std::erase_if(named, [&](const Type* each) { return !names.target_schema().type(each->name); });
  if (named.empty()) return branches;

  for (TypeBranch& each : branches) each.predicate.insert(0, "[not(@xsi:type)]");
  if (!from.type().name.empty()) branches.push_back({predicate_for(from.type()), &from.type(), &to_type});
  for (const Type* each : named)
    branches.push_back({predicate_for(*each), each, names.target_schema().type(each->name)});
  return branches;
}

}  // namespace xsdlift::derive
