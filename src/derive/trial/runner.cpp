#include "derive/trial/runner.h"

#include <algorithm>

#include "base/text.h"
#include "derive/folder.h"

namespace xsdlift::derive {

bool Attempt::has_reason(migrate::FailureReason::Kind kind) const {
  return std::ranges::count(outcome.failure_reasons, kind, &migrate::FailureReason::kind) > 0;
}

std::string Attempt::cause() const {
  const std::string cause = outcome.error.substr(outcome.error.find(": ") + 2);
  return shorten(cause.substr(0, cause.find("; nothing is written")), 300);
}

schema::PathSteps steps_of_reason(const migrate::FailureReason& reason) {
  std::string path = reason.path;
  for (size_t open = path.find('{'); open != std::string::npos; open = path.find('{'))
    path.erase(open, path.find('}', open) + 1 - open);

  schema::PathSteps steps = schema::steps_of_path(path);
  if (!steps.empty() && steps.back().ends_with(')')) steps.pop_back();
  return steps;
}

TrialRunner::TrialRunner(Session& session, const std::string& folder, const Derivation& derivation)
    : folder_(folder),
      drafts_(session.files),
      migrations_(session, {.folders = {folder}}),
      fields_(derivation.fields) {}

void TrialRunner::use(const Derivation& derivation) {
  const DerivedFolder folder = derived_stylesheets(migrations_.session().files, derivation, folder_);
  const migrate::MigrationPlan& plan = migrations_.all()[0].plan;
  drafts_.files = {{plan.up, folder.files.at("up.xsl")}, {plan.down, folder.files.at("down.xsl")}};
  migrations_.reload_stylesheets(drafts_, {account::accept_list_text({}) + derivation.accepted, "accept.txt"});
  fields_ = derivation.fields;
}

Attempt TrialRunner::attempt(const std::string& bytes, const std::string& name) {
  migrate::OperatorValues answers(migrations_);
  const migrate::Pipeline pipeline{
      .migrations = migrations_, .operator_values = answers, .keep_invalid = true, .gives_failure_reasons = true};
  Attempt result{{}, pipeline.run(bytes, {name, name, name})};

  // The values differ where the type allows it, since some may be IDs or keys.
  std::set<std::string> used;
  sample::Random random(1);
  const auto is_free = [&](const std::string& value) {
    return !value.empty() && !used.contains(value) && bytes.find(value) == std::string::npos;
  };
  for (const migrate::MissingValue& question : result.outcome.missing) {
    result.asked.insert(question.field);
    const auto field = fields_.find(question.field);
    if (field == fields_.end() || !values_.example(*field->second.type)) continue;
    const Type& type = *field->second.type;
    const std::string value = sample::free_value(values_, type, random, is_free).value_or(*values_.example(type));
    answers.add({question, *used.insert(value).first, {name}, true, true});
  }
  if (!used.empty()) result.outcome = pipeline.run(bytes, {name, name, name});
  return result;
}

}  // namespace xsdlift::derive
