// A document that shows one change also holds all that every document must, and that may fail by another change. So
// each reason for a failure is assigned to the changes whose paths fit it best. A failure at /order/date counts against
// the change at /order/date, even in the witness of /order/zip. A reason that fits no change counts against the one
// being tried.
#include "derive/trial.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/recorder.h"
#include "derive/order_guard.h"
#include "derive/trial_documents.h"
#include "migrate/pipeline.h"
#include "sample/random_values.h"

namespace xsdlift::derive {
namespace {

constexpr uint64_t kTrialSamples = 100;

// Without the name and line of a document that the user never sees.
std::string cause_of(const migrate::MigrationResult& outcome) {
  const std::string cause = outcome.error.substr(outcome.error.find(": ") + 2);
  return shorten(cause.substr(0, cause.find("; nothing is written")), 300);
}

schema::PathSteps steps_of_objection(const migrate::FailureReason& objection) {
  std::string path = objection.path;
  for (size_t open = path.find('{'); open != std::string::npos; open = path.find('{'))
    path.erase(open, path.find('}', open) + 1 - open);

  schema::PathSteps steps = schema::steps_of_path(path);
  if (!steps.empty() && steps.back().ends_with(')')) steps.pop_back();
  return steps;
}

bool starts_with_steps(const schema::PathSteps& path, const schema::PathSteps& start) {
  return start.size() <= path.size() && std::equal(start.begin(), start.end(), path.begin());
}

// How well the change explains the failure; 0 if not at all.
size_t fit_of(const diff::JudgedChange& change, const schema::PathSteps& own, const migrate::FailureReason& objection,
              const schema::PathSteps& place) {
  if (own.empty() || place.empty() || change.kind == "identity") return 0;

  const schema::PathSteps parent(own.begin(), own.end() - 1);
  const bool is_named = objection.cause.find("'" + own.back() + "'") != std::string::npos;
  const bool is_for_any_name =
      own.back().ends_with('*') && own.size() == place.size() && starts_with_steps(place, parent);
  if (objection.is_about_children && parent == place && !own.back().starts_with('@'))
    return 4 * place.size() + (is_named ? 3 : 1);
  if (starts_with_steps(place, own)) return 4 * own.size() + 2;
  if (is_for_any_name) return 4 * own.size();

  // A change in a shared type is listed at one of its paths only.
  return own.back() == place.back() || (objection.is_about_children && is_named) ? 1 : 0;
}

class TrialRun {
 public:
  TrialRun(Session& session, const std::string& folder, const AskedFields& fields,
           const std::vector<diff::JudgedChange>& changes)
      : fields_(fields), migrations_(session, {.folders = {folder}}), documents_(migrations_.all()[0].from) {
    for (const diff::JudgedChange& each : changes) {
      if (each.verdict(kBackward) != prove::Verdict::kCompatible)
        paths_.emplace(&each, schema::steps_of_path(each.path));
    }
  }

  Trial::Entry judge(const diff::JudgedChange& change) {
    const prove::Judgement& judgement = change.judgements[kBackward];
    if (judgement.witness.empty())
      return {&change, Trial::Status::kNeedsPerson, "there is no witness to try: " + judgement.reason};

    std::vector<std::string> documents = documents_.filled_witnesses(change);
    documents.insert(documents.begin(), judgement.witness);
    std::set<std::string> asked;
    for (const std::string& document : documents) {
      const Attempt tried = attempt(document);
      const std::string cause = own_cause(change, tried.outcome, &document == documents.data());
      if (!cause.empty()) return {&change, Trial::Status::kNeedsPerson, cause};
      if (&document == documents.data()) asked = tried.asked;
    }

    std::vector<std::string> own;
    for (const std::string& name : asked) {
      const AskedField* field = changes::find_in(fields_, name);
      if (!field || (change.kind != "compositor" && !field->for_names.contains(changes::last_step(change.path))))
        continue;
      own.push_back(name +
                    (field->suggestion.empty() ? "" : fmt::format(" (the schema suggests '{}')", field->suggestion)));
    }
    if (!own.empty()) return {&change, Trial::Status::kNeedsValues, "the worksheet asks for " + join_some(own, 6)};
    return {&change, Trial::Status::kHandled, "the stylesheet takes care of it"};
  }

  void try_samples(Trial& trial, const validate::SecondOpinion& second_opinion) {
    sample::Sampler sampler(migrations_.all()[0].from, "", second_opinion);
    for (; trial.samples < kTrialSamples; ++trial.samples) {
      const Attempt tried = attempt(sampler.document(1, trial.samples));
      if (!tried.outcome.is_finding()) {
        ++trial.passed;
        trial.asked += tried.asked.empty() ? 0 : 1;
      } else if (tried.outcome.would_lose) {
        ++trial.would_lose;
      } else if (std::ranges::count(trial.failures, cause_of(tried.outcome)) == 0) {
        trial.failures.push_back(cause_of(tried.outcome));
      }
    }
  }

 private:
  struct Attempt {
    std::set<std::string> asked;
    migrate::MigrationResult outcome;  // With example values.
  };

  Attempt attempt(const std::string& document) {
    migrate::OperatorValues answers(migrations_);
    const migrate::Pipeline pipeline{
        .migrations = migrations_, .operator_values = answers, .gives_failure_reasons = true};
    Attempt result{{}, pipeline.run(document, {"trial", "trial", "trial"})};

    // The values differ where the type allows it, since some may be IDs or keys.
    std::set<std::string> used;
    for (const migrate::MissingValue& question : result.outcome.missing) {
      result.asked.insert(question.field);
      const AskedField* field = changes::find_in(fields_, question.field);
      if (!field || !values_.example(*field->type)) continue;

      const auto is_free = [&](const std::string& value) {
        return !value.empty() && !used.contains(value) && document.find(value) == std::string::npos;
      };
      const std::string value =
          sample::free_value(values_, *field->type, random_, is_free).value_or(*values_.example(*field->type));
      answers.add({question, *used.insert(value).first, {"trial"}, true});
    }
    if (!result.asked.empty()) result.outcome = pipeline.run(document, {"trial", "trial", "trial"});
    return result;
  }

  // Empty if this change causes none of the failures.
  std::string own_cause(const diff::JudgedChange& change, const migrate::MigrationResult& outcome,
                        bool is_witness) const {
    if (outcome.status == migrate::Status::kSkipped) return "documents with this root are not migrated";
    const bool is_its_order = change.kind == "compositor" && outcome.error.ends_with(kOrderIsData);
    if (outcome.is_finding() && outcome.failure_reasons.empty())
      return is_witness || is_its_order ? "documents that use it fail: " + cause_of(outcome) : "";

    const schema::PathSteps& path = paths_.at(&change);
    for (const migrate::FailureReason& objection : outcome.failure_reasons) {
      const schema::PathSteps place = steps_of_objection(objection);
      size_t best = 0;
      for (const auto& [other, steps] : paths_) best = std::max(best, fit_of(*other, steps, objection, place));

      // Inside a part that was filled at random, a change of a shared type is the likelier cause.
      const auto is_namesake = [&](const auto& other) {
        return other.first != &change && !other.second.empty() && !place.empty() && other.second.back() == place.back();
      };
      const bool is_shared = place.size() > path.size() && std::ranges::any_of(paths_, is_namesake);
      if (fit_of(change, path, objection, place) < best || is_shared || (best == 0 && !is_witness)) continue;
      return "documents that use it fail: " + shorten(objection.cause, 300);
    }
    return "";
  }

  const AskedFields& fields_;
  migrate::Migrations migrations_;
  TrialDocuments documents_;
  std::map<const diff::JudgedChange*, schema::PathSteps> paths_;
  language::SimpleTypes values_;
  sample::Random random_{1};
};

}  // namespace

Trial try_migration(Session& session, const std::string& folder, const AskedFields& fields,
                    const std::vector<diff::JudgedChange>& changes, const validate::SecondOpinion& second_opinion) {
  TrialRun tester(session, folder, fields, changes);
  Trial trial;
  for (const diff::JudgedChange& change : changes) {
    if (change.verdict(kBackward) >= prove::Verdict::kUnknown) trial.changes.push_back(tester.judge(change));
  }
  try {
    tester.try_samples(trial, second_opinion);
  } catch (const Error& error) {
    trial.failures.push_back("sampling stopped: " + error.cause());
  }
  return trial;
}

}  // namespace xsdlift::derive
