#include "derive/trial/survey.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::derive {
namespace {

using migrate::FailureReason;
using enum FailureReason::Kind;

constexpr size_t kExamplesOfOneCause = 3;
constexpr size_t kMostValuesOfOneCause = 40;

Survey::Class class_of(const Attempt& attempt) {
  using enum Survey::Class;
  const migrate::MigrationResult& outcome = attempt.outcome;
  if (outcome.status == migrate::Status::kSkipped) return kOtherKind;
  if (outcome.status == migrate::Status::kNeedsInput) return kNeedsValues;

  const bool needs_only_approval = outcome.would_lose && !attempt.has_reason(kLoss) && !attempt.has_reason(kDefault);
  if (attempt.has_reason(kSignature) || (outcome.is_finding() && !needs_only_approval)) return kFails;
  if (attempt.has_reason(kInvalidBefore)) return kWasInvalid;
  if (!attempt.asked.empty()) return kNeedsValues;
  return outcome.is_finding() ? kNeedsApproval : kPasses;
}

class Surveyor {
 public:
  void add(Example example, Survey::Class found) {
    ++survey_.counts.at(static_cast<size_t>(found));
    bool is_wanted = false;
    std::set<std::string> seen;
    std::set<std::pair<std::string, std::string>> seen_values;
    for (const FailureReason& reason : example.reasons) {
      const std::string key = key_of(reason);
      Cause& cause = causes_.try_emplace(key, Cause{reason, example.name}).first->second;
      if (seen.insert(key).second && ++cause.documents <= kExamplesOfOneCause) is_wanted = true;

      const bool has_room = cause.values.size() < kMostValuesOfOneCause || cause.values.contains(reason.value);
      if (reason.kind != kValue || !has_room || !seen_values.emplace(key, reason.value).second) continue;
      if (++cause.values[reason.value] == 1) is_wanted = true;
    }
    if (is_wanted) survey_.examples.push_back(std::move(example));
  }

  Survey finish() {
    for (auto& [key, cause] : causes_) survey_.causes.push_back(std::move(cause));
    std::ranges::stable_sort(survey_.causes, std::greater<>(), &Cause::documents);
    return std::move(survey_);
  }

 private:
  Survey survey_;
  std::map<std::string, Cause> causes_;
};

}  // namespace

std::vector<FailureReason> reasons_of(const Attempt& attempt) {
  std::vector<FailureReason> reasons = attempt.outcome.failure_reasons;
  const auto fails_it = [](const FailureReason& each) { return each.kind < kInvalidBefore; };
  if (attempt.outcome.status == migrate::Status::kFailed && std::ranges::none_of(reasons, fails_it))
    reasons.push_back({.cause = attempt.cause(), .rule = attempt.cause()});
  for (const std::string& field : attempt.asked)
    reasons.push_back({.kind = kQuestion, .path = "//@" + field, .cause = "the worksheet asks for " + field});
  return reasons;
}

std::string key_of(const FailureReason& reason) {
  return fmt::format("{} {} {}", reason.path, static_cast<int>(reason.kind), reason.kind == kValue ? "" : reason.rule);
}

Survey survey_of(const diff::DocumentWalk& documents, TrialRunner& runner) {
  Surveyor surveyor;
  documents([&](const std::string& name, const std::function<diff::StoredDocument()>& load) {
    Example example{name};
    Attempt attempt;
    try {
      diff::StoredDocument stored = load();
      attempt = runner.attempt(stored.bytes, stored.path);
      example.bytes = std::move(stored.bytes);
    } catch (const Error& error) {
      attempt.outcome = migrate::MigrationResult::failure(name + ": " + error.cause());
    }
    example.reasons = reasons_of(attempt);
    surveyor.add(std::move(example), class_of(attempt));
  });
  return surveyor.finish();
}

}  // namespace xsdlift::derive
