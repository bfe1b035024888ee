// A document that shows one change also holds all that every document must, and that may fail by another change. So
// each reason for a failure is assigned to the changes whose paths fit it best. A failure at /order/date counts against
// the change at /order/date, even in the witness of /order/zip. A reason that fits no change counts against the one
// being tried, unless it is about a value elsewhere.
#include "derive/trial/trial.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/recorder.h"
#include "derive/plan/order_guard.h"

namespace xsdlift::derive {
namespace {

bool starts_with_steps(const schema::PathSteps& path, const schema::PathSteps& start) {
  return start.size() <= path.size() && std::equal(start.begin(), start.end(), path.begin());
}

// How well the change explains the failure; 0 if not at all.
size_t fit_of(const diff::JudgedChange& change, const schema::PathSteps& own, const migrate::FailureReason& reason,
              const schema::PathSteps& place) {
  if (own.empty() || place.empty() || change.kind == "identity") return 0;

  const bool is_about_children = reason.kind == migrate::FailureReason::Kind::kChildren;
  const schema::PathSteps parent(own.begin(), own.end() - 1);
  const bool is_named = reason.cause.find("'" + own.back() + "'") != std::string::npos;
  const bool is_for_any_name =
      own.back().ends_with('*') && own.size() == place.size() && starts_with_steps(place, parent);
  if (is_about_children && parent == place && !own.back().starts_with('@'))
    return 4 * place.size() + (is_named ? 3 : 1);
  if (starts_with_steps(place, own)) return 4 * own.size() + 2;
  if (is_for_any_name) return 4 * own.size();

  // A change in a shared type is listed at one of its paths only.
  return own.back() == place.back() || (is_about_children && is_named) ? 1 : 0;
}

class ChangeTrial {
 public:
  ChangeTrial(TrialRunner& runner, const std::vector<diff::JudgedChange>& changes) : runner_(runner) {
    for (const diff::JudgedChange& each : changes) {
      if (each.verdict(kBackward) != prove::Verdict::kCompatible)
        paths_.emplace(&each, schema::steps_of_path(each.path));
    }
  }

  // The first document is the witness.
  Trial::Entry judge(const diff::JudgedChange& change, const std::vector<std::string>& documents) {
    if (documents.empty())
      return {&change, Trial::Status::kNeedsPerson,
              "there is no witness to try: " + change.judgements[kBackward].reason};

    std::set<std::string> asked;
    for (const std::string& document : documents) {
      const Attempt tried = runner_.attempt(document);
      const std::string cause = own_cause(change, tried, &document == documents.data());
      if (!cause.empty()) return {&change, Trial::Status::kNeedsPerson, cause};
      if (&document == documents.data()) asked = tried.asked;
    }

    std::vector<std::string> own;
    for (const auto& [name, field] : runner_.fields()) {
      const bool is_for_change =
          change.kind == "compositor" || field.for_names.contains(changes::last_step(change.path));
      if (!asked.contains(name) || !is_for_change) continue;
      own.push_back(name +
                    (field.suggestion.empty() ? "" : fmt::format(" (the schema suggests '{}')", field.suggestion)));
    }
    if (!own.empty()) return {&change, Trial::Status::kNeedsValues, "the worksheet asks for " + join_some(own, 6)};
    return {&change, Trial::Status::kHandled, "the stylesheet takes care of it"};
  }

 private:
  // 0 if another change explains the reason better; and 1 if none explains it at all.
  size_t blame(const diff::JudgedChange& change, const migrate::FailureReason& reason, bool is_witness) const {
    const schema::PathSteps& path = paths_.at(&change);
    const schema::PathSteps place = steps_of_reason(reason);
    size_t best = 0;
    for (const auto& [other, steps] : paths_) best = std::max(best, fit_of(*other, steps, reason, place));

    // Inside a part that was filled at random, a change of a shared type is the likelier cause.
    const auto is_namesake = [&](const auto& other) {
      return other.first != &change && !other.second.empty() && !place.empty() && other.second.back() == place.back();
    };
    const bool is_shared = place.size() > path.size() && std::ranges::any_of(paths_, is_namesake);
    const bool may_be_own =
        is_witness && (reason.kind != migrate::FailureReason::Kind::kValue || change.kind == "identity");
    if (fit_of(change, path, reason, place) < best || is_shared || (best == 0 && !may_be_own)) return 0;
    return best + 1;
  }

  // Empty if this change causes none of the failures.
  std::string own_cause(const diff::JudgedChange& change, const Attempt& tried, bool is_witness) const {
    const migrate::MigrationResult& outcome = tried.outcome;
    if (outcome.status == migrate::Status::kSkipped) return "documents with this root are not migrated";
    std::vector<migrate::FailureReason> reasons = outcome.failure_reasons;
    std::erase_if(reasons, [](const migrate::FailureReason& each) {
      return each.kind >= migrate::FailureReason::Kind::kInvalidBefore;
    });

    const bool is_its_order = change.kind == "compositor" && outcome.error.ends_with(kOrderIsData);
    if (reasons.empty())
      return outcome.is_finding() && (is_witness || is_its_order) ? "documents that use it fail: " + tried.cause() : "";
    const auto blame_of = [&](const migrate::FailureReason& each) {
      return std::min<size_t>(blame(change, each, is_witness), 2);
    };
    const migrate::FailureReason& likeliest = *std::ranges::max_element(reasons, {}, blame_of);
    return blame_of(likeliest) == 0 ? "" : "documents that use it fail: " + shorten(likeliest.cause, 300);
  }

  TrialRunner& runner_;
  std::map<const diff::JudgedChange*, schema::PathSteps> paths_;
};

}  // namespace

Trial try_migration(TrialRunner& runner, const std::vector<diff::JudgedChange>& changes,
                    const TrialDocuments& documents) {
  Trial trial{.samples = documents.samples.size()};
  ChangeTrial change_trial(runner, changes);
  for (const auto& [change, witnesses] : documents.witnesses)
    trial.changes.push_back(change_trial.judge(*change, witnesses));

  for (const std::string& sample : documents.samples) {
    const Attempt tried = runner.attempt(sample);
    trial.are_signed += tried.has_reason(migrate::FailureReason::Kind::kSignature) ? 1 : 0;
    if (!tried.outcome.is_finding()) {
      ++trial.passed;
      trial.asked += tried.asked.empty() ? 0 : 1;
    } else if (tried.outcome.would_lose) {
      ++trial.would_lose;
    } else if (std::ranges::count(trial.failures, tried.cause()) == 0) {
      trial.failures.push_back(tried.cause());
    }
  }
  if (!documents.sampling_error.empty()) trial.failures.push_back("sampling stopped: " + documents.sampling_error);
  return trial;
}

}  // namespace xsdlift::derive
