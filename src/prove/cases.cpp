#include "prove/cases.h"

#include "prove/declarations.h"

namespace xsdlift::prove {
namespace {

using xpath::Truth;
using SubjectKind = xpath::Subject::Kind;

constexpr int64_t kStepsPerSearchOfChildren = 40;

}  // namespace

void CaseSearch::add_goal(const Demand& demand) { goals_.push_back({demand, compiled(*demand.test, demand)}); }

void CaseSearch::require_presence(const xpath::Subject& subject, bool is_present) {
  required_.push_back(&variable_for(subject));
  required_.back()->is_wanted = [is_present](const Option& option) { return (option.count.min > 0) == is_present; };
}

void CaseSearch::require_refused_value(const xpath::Subject& subject, const Type& target) {
  Variable& variable = *required_.emplace_back(&variable_for(subject));
  variable.is_wanted = [this, &target](const Option& option) {
    return option.count.min > 0 && !values_.accepts(target, option.text);
  };
  variable.divisions.push_back(&datatypes::without_assertions(values_, target));
  for (const xpath::Expr* each : values_.conditions_of(target)) {
    const std::optional<xpath::SimpleTest>& test = context_.simple_test(*each);
    if (!test || !datatypes::add_divisions(values_, *test, &target, variable.divisions)) is_exhaustive_ = false;
  }
}

void CaseSearch::require_refused_children() { needs_refused_children_ = true; }

void CaseSearch::collect_variables(const Condition& condition, std::set<const Variable*>& variables) {
  for (const Variable* each : condition.variables) {
    // The content model ties all children together, so they count as one.
    variables.insert(each->subject && each->subject->kind == SubjectKind::kChild ? nullptr : each);
  }
  for (const Condition& each : condition.operands) collect_variables(each, variables);
}

std::vector<const CaseSearch::Requirement*> CaseSearch::connected_premises() const {
  std::set<const Variable*> reached;
  collect_variables({.variables = required_}, reached);
  if (needs_refused_children_) reached.insert(nullptr);
  for (const Requirement& each : goals_) collect_variables(each.condition, reached);

  std::vector<const Requirement*> connected;
  for (size_t known = SIZE_MAX; std::exchange(known, connected.size()) != connected.size();) {
    for (const Requirement& each : premises_) {
      std::set<const Variable*> own;
      collect_variables(each.condition, own);
      const bool shares_one =
          own.empty() || std::ranges::any_of(own, [&](const Variable* one) { return reached.contains(one); });
      if (!shares_one || std::ranges::count(connected, &each) > 0) continue;
      connected.push_back(&each);
      reached.merge(own);
    }
  }
  return connected;
}

std::variant<Truth, CaseSearch::Variable*> CaseSearch::evaluate(const Condition& condition, const Demand& demand) {
  for (Variable* each : condition.variables) {
    if (!each->chosen) return each;
  }
  if (condition.is_simple) return truth_of_simple(condition, demand);
  if (condition.operands.empty()) return static_cast<Truth>(condition.variables[0]->chosen->count.min);

  const xpath::Expr::Kind kind = condition.expr->kind;
  const Truth goes_on = kind == xpath::Expr::Kind::kOr ? Truth::kFalse : Truth::kTrue;
  for (const Condition& operand : condition.operands) {
    const std::variant<Truth, Variable*> result = evaluate(operand, demand);
    const Truth* truth = std::get_if<Truth>(&result);
    if (!truth || *truth == Truth::kError) return result;
    if (kind == xpath::Expr::Kind::kIf) return evaluate(condition.operands[*truth == Truth::kTrue ? 1 : 2], demand);
    if (condition.expr->calls("not")) return *truth == Truth::kTrue ? Truth::kFalse : Truth::kTrue;
    if (*truth != goes_on) return result;
  }
  return goes_on;
}

std::map<QName, Occurs> CaseSearch::chosen_counts() const {
  std::map<QName, Occurs> counts;
  for (const auto& [key, each] : variables_) {
    if (each.chosen && each.subject && each.subject->kind == SubjectKind::kChild)
      counts[each.subject->name] = each.chosen->count;
  }
  return counts;
}

bool CaseSearch::can_have_children() {
  if (is_nil_) return true;
  steps_left_ -= kStepsPerSearchOfChildren;
  return !children_->children_with(chosen_counts(), needs_refused_children_, ChildSequences::Extent::kAll).none();
}

bool CaseSearch::solve_with(Variable& variable, size_t requirement) {
  if (variable.options.empty()) variable.options = options_of(variable);
  const bool is_child = variable.subject && variable.subject->kind == SubjectKind::kChild;
  for (const Option& option : variable.options) {
    if (--steps_left_ < 0) break;
    variable.chosen = &option;
    if ((!variable.is_wanted || variable.is_wanted(option)) && (!is_child || can_have_children()) && solve(requirement))
      return true;
  }
  variable.chosen = nullptr;
  return false;
}

bool CaseSearch::solve(size_t requirement) {
  for (Variable* each : required_) {
    if (!each->chosen) return solve_with(*each, requirement);
  }
  for (; requirement < requirements_.size(); ++requirement) {
    const auto& [demand, condition] = *requirements_[requirement];
    const std::variant<Truth, Variable*> result = evaluate(condition, demand);
    if (std::holds_alternative<Variable*>(result)) return solve_with(*std::get<Variable*>(result), requirement);
    if ((std::get<Truth>(result) == Truth::kTrue) != demand.is_true) return false;
  }
  return true;
}

std::shared_ptr<const Case> CaseSearch::chosen_case() {
  Case found{.is_nil = is_nil_};
  for (const auto& [key, each] : variables_) {
    if (!each.chosen || !each.subject) continue;
    const bool has_text =
        each.chosen->count.min > 0 && (each.subject->kind != SubjectKind::kChild || each.type_of_child);
    found.texts[*each.subject] = has_text ? std::optional(each.chosen->text) : std::nullopt;
  }
  for (const auto extent : {ChildSequences::Extent::kUsual, ChildSequences::Extent::kAll}) {
    if (found.children || is_nil_ || (chosen_counts().empty() && !needs_refused_children_)) break;
    const language::SearchResult finding = children_->children_with(chosen_counts(), needs_refused_children_, extent);
    if (finding.found()) found.children = children_->children_for(finding.word, extent);
  }
  return std::make_shared<Case>(std::move(found));
}

CaseResult CaseSearch::run() try {
  for (const Requirement& each : goals_) requirements_.push_back(&each);
  std::ranges::copy(connected_premises(), std::back_inserter(requirements_));

  std::set<QName> names;
  bool is_about_content = false;
  for (const auto& [key, each] : variables_) {
    if (each.subject && each.subject->kind == SubjectKind::kChild) names.insert(each.subject->name);
    if (each.subject && each.subject->kind != SubjectKind::kAttribute) is_about_content = true;
  }
  if (!names.empty() || needs_refused_children_) {
    children_.emplace(context_.generator, context_.target, model_of(*node_.source, *node_.source_type),
                      model_of(*node_.target, *node_.target_type), std::move(names));
  }
  if (solve(0)) return {.example = chosen_case()};

  if (is_about_content && can_be_nil(*node_.source) && !needs_refused_children_) {
    is_nil_ = true;
    for (auto& [key, each] : variables_) each.options.clear();
    if (solve(0)) return {.example = chosen_case()};
  }
  return {.is_impossible = is_exhaustive_ && steps_left_ >= 0};
} catch (const xpath::Undecided&) {
  return {};
}

}  // namespace xsdlift::prove
