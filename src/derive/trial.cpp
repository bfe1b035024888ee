#include "derive/trial.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/recorder.h"
#include "migrate/pipeline.h"
#include "sample/sampler.h"

namespace xsdlift {
namespace {

constexpr uint64_t kTrialSamples = 100;

// Without the name and line of a document that the user never sees.
std::string cause_of(const Outcome& outcome) {
  const std::string cause = outcome.error.substr(outcome.error.find(": ") + 2);
  return shorten(cause.substr(0, cause.find("; nothing is written")), 300);
}

class Tester {
 public:
  Tester(const std::string& folder, const AskedFields& fields)
      : fields_(fields), migrations_({folder}), none_(migrations_), examples_(migrations_) {
    for (const auto& [name, field] : fields) {
      if (!field.example.empty()) examples_.set(name + "=" + field.example);
    }
  }

  struct Attempt {
    std::set<std::string> asked;
    Outcome outcome;  // With example values.
  };

  Attempt attempt(const std::string& document, bool allow_loss = false) const {
    Attempt result{{}, Pipeline{migrations_, none_, false, allow_loss}.run(document, {"trial", "trial", "trial"})};
    for (const Question& question : result.outcome.missing) result.asked.insert(question.field);
    if (!result.asked.empty())
      result.outcome = Pipeline{migrations_, examples_, false, allow_loss}.run(document, {"trial", "trial", "trial"});
    return result;
  }

  Trial::Entry judge(const JudgedChange& change) const {
    const Judgement& judgement = change.judgements[kBackward];
    if (judgement.witness.empty())
      return {&change, Trial::Outcome::kNeedsPerson, "there is no witness to try: " + judgement.reason};
    Attempt tried = attempt(judgement.witness);
    if (tried.outcome.status == Status::kSkipped)
      return {&change, Trial::Outcome::kNeedsPerson, "documents with this root are not migrated"};
    // A witness also holds what every document must, and that may be the matter of another change.
    const std::string subject = last_step(change.path);
    const Attempt lossy = tried.outcome.would_lose ? attempt(judgement.witness, true) : Attempt{};
    const auto names_subject = [&](const Warning& loss) { return loss.text.find("/" + subject) != std::string::npos; };
    const bool blameless = (change.kind == "namespace" || change.action() == "added" || change.kind == "default") &&
                           std::ranges::none_of(lossy.outcome.warnings, names_subject);
    if (tried.outcome.would_lose && !lossy.outcome.is_finding() && !blameless) {
      return {&change, Trial::Outcome::kNeedsPerson,
              "documents that use it fail, and --allow-loss drops it: " + cause_of(tried.outcome)};
    }
    const Outcome& last = tried.outcome.would_lose ? lossy.outcome : tried.outcome;
    if (last.is_finding())
      return {&change, Trial::Outcome::kNeedsPerson, "documents that use it fail: " + cause_of(last)};
    std::vector<std::string> asked;
    std::ranges::copy_if(tried.asked, std::back_inserter(asked), [&](const std::string& field) {
      return change.kind == "compositor" || (fields_.contains(field) && fields_.at(field).for_names.contains(subject));
    });
    if (!asked.empty()) return {&change, Trial::Outcome::kNeedsValues, "the worksheet asks for " + join_some(asked, 6)};
    return {&change, Trial::Outcome::kHandled,
            last.status == Status::kCurrent ? "its witness is valid as it is" : "its witness migrates"};
  }

  void try_samples(Trial& trial) const {
    Sampler sampler(migrations_.all()[0].from);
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
  const AskedFields& fields_;
  Migrations migrations_;
  Answers none_;
  Answers examples_;
};

}  // namespace

Trial try_migration(const std::string& folder, const AskedFields& fields, const std::vector<JudgedChange>& changes) {
  const Tester tester(folder, fields);
  Trial trial;
  for (const JudgedChange& change : changes) {
    if (change.verdict(kBackward) >= Verdict::kUnknown) trial.changes.push_back(tester.judge(change));
  }
  try {
    tester.try_samples(trial);
  } catch (const Error& error) {
    trial.failures.push_back("sampling stopped: " + error.cause());
  }
  return trial;
}

}  // namespace xsdlift
