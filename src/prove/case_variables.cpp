// What the variables of a search of cases are, which values they can have, and what a simple test makes of those.
#include <fmt/format.h>

#include <cmath>

#include "prove/cases.h"
#include "prove/declarations.h"
#include "schema/members.h"

namespace xsdlift::prove {
namespace {

using NodeKind = xpath::Node::Kind;

// A test is evaluated on so many nodes.
constexpr double kGreatestCount = 20'000;

bool is_logical(const xpath::Expr& expr) {
  using enum xpath::Expr::Kind;
  return expr.kind == kAnd || expr.kind == kOr || expr.kind == kIf || expr.calls("not");
}

bool can_raise_error(const xpath::Expr& expr) {
  return expr.find_part([](const xpath::Expr& part) {
    using enum xpath::Expr::Kind;
    const bool finds_nodes =
        part.kind == kStep || part.kind == kContextItem ||
        ((part.kind == kPath || part.kind == kUnion) && std::ranges::none_of(part.operands, &xpath::Expr::function));
    return !finds_nodes && !part.calls("exists") && !part.calls("empty") && !part.calls("not");
  });
}

// The one declaration that governs the one child of that name, if its value is all that a test can see of it.
const Element* plain_single_child(const Particle& model, const QName& name) {
  const Element* found = nullptr;
  for (const Particle* leaf : model.leaves()) {
    if (!leaf->takes(name)) continue;
    if (found || leaf->substitution_group().size() != 1) return nullptr;
    found = leaf->substitution_group()[0];
  }
  const bool is_plain = found && !found->nillable && !found->value_constraint && found->alternatives.empty() &&
                        found->type->content == Type::Content::kSimple && !schema::is_untyped(found->type->text_type());
  return is_plain && schema::occurrences(model, name).max <= 1 ? found : nullptr;
}

}  // namespace

CaseSearch::Variable& CaseSearch::variable_for(const xpath::Subject& subject, bool is_inherited) {
  Variable& variable =
      variables_[fmt::format("{} {} {}", static_cast<int>(subject.kind), subject.name.expanded(), is_inherited)];
  variable.subject = subject;
  variable.is_inherited = is_inherited;
  return variable;
}

// Without its facets, since another obligation speaks of those. Null if the value is untyped.
const Type* CaseSearch::reader_of(const xpath::Subject& subject, const Demand& demand) {
  if (demand.kind == sample::TestKind::kAlternative) return nullptr;
  const Type& holder = demand.is_of_source ? *node_.source_type : *node_.target_type;
  const Schema& schema = demand.is_of_source ? context_.source : context_.target;
  const bool is_attribute = subject.kind == xpath::Subject::Kind::kAttribute;
  const Type& type = is_attribute ? use_of_attribute(schema, holder, subject.name).type() : holder.text_type();
  if (schema::is_untyped(type)) return nullptr;
  return type.primitive.empty() ? &type : &context_.without_facets(type);
}

bool CaseSearch::add_child_comparison(const xpath::Comparison& comparison, const xpath::Expr& expr,
                                      const Demand& demand, Variable& variable) {
  if (comparison.measure == xpath::Comparison::Measure::kCount) {
    const double count = std::max(std::floor(comparison.constant.as_double()), 0.0);
    if (count < kGreatestCount)
      variable.first_counts.insert({static_cast<uint64_t>(count), static_cast<uint64_t>(count) + 1});
    return count < kGreatestCount;
  }
  const Particle& model = model_of(*node_.source, *node_.source_type);
  if (std::ranges::none_of(model.leaves(), [&](const Particle* each) { return each->takes(comparison.subject.name); }))
    return true;
  const Element* child = plain_single_child(model, comparison.subject.name);
  if (!child || (!demand.is_of_source && !is_read_alike_(expr))) return false;
  variable.type_of_child = &child->type->text_type();
  return datatypes::add_divisions(values_, {comparison}, variable.type_of_child, variable.divisions);
}

// Null if no classes are known on which the comparison has one result.
CaseSearch::Variable* CaseSearch::simple_variable(const xpath::Comparison& comparison, const xpath::Expr& expr,
                                                  const Demand& demand) {
  const xpath::Subject& subject = comparison.subject;
  const bool is_of_alternative = demand.kind == sample::TestKind::kAlternative;
  if (subject.name.ns == xml::kXsiNamespace || (is_of_alternative && subject.kind != xpath::Subject::Kind::kAttribute))
    return nullptr;
  Variable& variable = variable_for(subject, is_of_alternative && context_.is_inheritable(subject.name));
  if (subject.kind == xpath::Subject::Kind::kChild)
    return add_child_comparison(comparison, expr, demand, variable) ? &variable : nullptr;

  const auto has_text = [](const Type* type) { return type->content == Type::Content::kSimple; };
  const bool is_text = subject.kind == xpath::Subject::Kind::kText;
  if (is_text &&
      !(has_text(node_.source_type) && has_text(demand.is_of_source ? node_.source_type : node_.target_type)))
    return nullptr;
  const Type* reader = reader_of(subject, demand);
  const bool reads_value = is_text || comparison.measure != xpath::Comparison::Measure::kCount;
  if (reader && reads_value && !demand.is_of_source && std::ranges::count(variable.divisions, reader) == 0)
    variable.divisions.push_back(reader);
  return datatypes::add_divisions(values_, {comparison}, reader, variable.divisions) ? &variable : nullptr;
}

CaseSearch::Condition CaseSearch::compiled(const xpath::Expr& expr, const Demand& demand) {
  Condition condition{&expr};
  if (is_logical(expr)) {
    for (const xpath::Expr& each : expr.operands) condition.operands.push_back(compiled(each, demand));
    return condition;
  }
  if (const std::optional<xpath::SimpleTest>& test = context_.simple_test(expr)) {
    for (const xpath::Comparison& each : *test) {
      Variable* variable = simple_variable(each, expr, demand);
      if (std::ranges::count(condition.variables, variable) == 0) condition.variables.push_back(variable);
    }
    condition.is_simple = std::ranges::count(condition.variables, nullptr) == 0;
    if (condition.is_simple) return condition;
  }

  const bool is_of_assertion = demand.kind == sample::TestKind::kAssertion;
  const bool is_apart = is_of_assertion && !demand.is_of_source && !is_read_alike_(expr);
  condition.variables = {&variables_[fmt::format("{} {} {}", expr.key(), is_of_assertion, is_apart)]};
  condition.variables[0]->can_raise_error = can_raise_error(expr);
  return condition;
}

std::vector<CaseSearch::Option> CaseSearch::options_of_value(const Type& type, const Variable& variable) {
  const datatypes::ValueClasses classes = datatypes::divide(values_, type, variable.divisions);
  if (!classes.is_complete) is_exhaustive_ = false;
  std::vector<Option> options;
  for (const std::vector<std::string>* texts : {&classes.texts, &classes.doubtful}) {
    for (const std::string& text : *texts) options.push_back({{1, 1}, text});
  }
  return options;
}

std::vector<CaseSearch::Option> CaseSearch::options_of(const Variable& variable) {
  const Option absent{{0, 0}};
  if (!variable.subject) {
    std::vector<Option> truths{absent, {{1, 1}}};
    if (variable.can_raise_error) truths.push_back({{2, 2}});
    return truths;
  }

  std::vector<Option> options;
  if (variable.subject->kind == xpath::Subject::Kind::kAttribute) {
    const AttributeUse use = variable.is_inherited
                                 ? AttributeUse{true}
                                 : use_of_attribute(context_.source, *node_.source_type, variable.subject->name);
    if (use.is_allowed)
      options = options_of_value(
          values_.with_value_constraint(use.type(), use.declaration ? use.declaration->value_constraint : std::nullopt),
          variable);
    if (!use.is_required()) options.insert(options.begin(), absent);
  } else if (is_nil_) {
    options = {absent};
  } else if (variable.subject->kind == xpath::Subject::Kind::kText) {
    // An empty element takes the default of each side.
    Variable with_empty = variable;
    if (node_.source->value_constraint || node_.target->value_constraint)
      with_empty.divisions.push_back(&schema::builtins().no_text);
    const Type& declared = node_.source->type->content == Type::Content::kSimple ? node_.source->type->text_type()
                                                                                 : node_.source_type->text_type();
    options = options_of_value(
        values_.with_value_constraint(node_.source_type->text_type(), node_.source->value_constraint, &declared),
        with_empty);
    if (node_.source->value_constraint) options.push_back({{1, 1}, ""});
  } else if (variable.type_of_child) {
    options = options_of_value(*variable.type_of_child, variable);
    options.insert(options.begin(), absent);
  } else {
    for (const uint64_t first : variable.first_counts) {
      if (!options.empty()) options.back().count.max = first - 1;
      options.push_back({{first, schema::kUnbounded}});
    }
  }
  return options;
}

xpath::Truth CaseSearch::truth_of_simple(const Condition& condition, const Demand& demand) {
  const Element& declaration = demand.is_of_source ? *node_.source : *node_.target;
  const Type& holder = demand.is_of_source ? *node_.source_type : *node_.target_type;
  xpath::Node element;
  uint64_t order = 0;
  const auto set_value = [&](xpath::Node& node, const Type* type, const std::string& text) {
    node.text = text;
    if (!type || !values_.accepts(*type, text)) return;
    node.type = type;
    node.value = values_.typed_value(*type, text);
  };

  for (const Variable* each : condition.variables) {
    const xpath::Subject& subject = *each->subject;
    const xml::NameView name{subject.name.ns, subject.name.local};
    const auto& [count, text] = *each->chosen;
    if (subject.kind == xpath::Subject::Kind::kChild) {
      for (uint64_t made = 0; made < count.min; ++made)
        set_value(element.add(NodeKind::kElement, name, ++order), each->type_of_child, text);
    } else if (subject.kind == xpath::Subject::Kind::kText) {
      const bool takes_default = text.empty() && declaration.value_constraint;
      if (!is_nil_)
        set_value(element, reader_of(subject, demand), takes_default ? declaration.value_constraint->value : text);
      if (!is_nil_ && !element.type) element.value = {xpath::Atom::untyped(element.text)};
    } else {
      const AttributeUse use =
          use_of_attribute(demand.is_of_source ? context_.source : context_.target, holder, subject.name);
      const ValueConstraint* given = demand.kind == sample::TestKind::kAssertion ? use.default_value() : nullptr;
      if (count.min > 0 || given)
        set_value(element.add(NodeKind::kAttribute, name, ++order), reader_of(subject, demand),
                  count.min > 0 ? text : given->value);
    }
  }
  element.type = nullptr;
  return values_.evaluator().truth_of(*condition.expr, {&element, element.value});
}

}  // namespace xsdlift::prove
