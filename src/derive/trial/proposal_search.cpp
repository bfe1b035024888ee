// Each round surveys the documents, and then tries guesses one by one on those that fail at the place of the guess. A
// guess is kept if a document loses a reason to fail, and gains no fault outside that place.
//
// A round takes only the mildest kind of guess that helps: first renames and moves, then changes of values, and last
// what gives something up. So if <zip> is lost and <postcode> is new, the rename is proposed and --drop never is. A
// value that <postcode> refuses shows in the next round.
#include "derive/trial/proposal_search.h"

#include <algorithm>

#include "base/text.h"
#include "derive/trial/remedies.h"

namespace xsdlift::derive {
namespace {

using migrate::FailureReason;
using Reasons = std::vector<FailureReason>;
using Guesses = std::vector<Requests>;

constexpr size_t kMostRounds = 16;
constexpr size_t kMostExamplesForOneGuess = 8;

// The names at which a guess acts. A declaration can be used at many paths, so the whole path does not count.
class GuessedPlace {
 public:
  explicit GuessedPlace(const Request& request) : request_(request), steps_(schema::steps_of_path(request.path())) {}

  bool is_near(const FailureReason& reason) const {
    if (request_.kind == Request::Kind::kNamespace) return true;
    const schema::PathSteps own = steps_of_reason(reason);
    const schema::PathSteps new_steps = steps_of_reason({.path = reason.new_path});
    if (request_.kind == Request::Kind::kCompute) return !new_steps.empty() && is_last_or_parent(new_steps.back());
    if (own.empty()) return false;
    if (request_.kind == Request::Kind::kMove) return is_last_or_parent(own.back());

    const bool is_for_one_value = request_.kind == Request::Kind::kMap;
    const bool has_value = request_.value.substr(request_.path().size()).starts_with("=" + reason.value + "=>");
    return own.back() == steps_.back() && (!is_for_one_value || has_value);
  }

  // What shows inside a node that was lost before is no harm: it waits for the next round.
  bool holds(const FailureReason& reason) const {
    const bool carries_node = request_.kind == Request::Kind::kRename || request_.kind == Request::Kind::kMove;
    return request_.kind == Request::Kind::kNamespace ||
           (carries_node && std::ranges::count(steps_of_reason(reason), steps_.back()) > 0);
  }

 private:
  bool is_last_or_parent(const std::string& step) const {
    return step == steps_.back() || (steps_.size() > 1 && step == steps_[steps_.size() - 2]);
  }

  const Request& request_;
  schema::PathSteps steps_;
};

bool has_reason(const Reasons& reasons, const FailureReason& wanted) {
  return std::ranges::any_of(
      reasons, [&](const FailureReason& each) { return key_of(each) == key_of(wanted) && each.value == wanted.value; });
}

bool is_fault(const FailureReason& reason) {
  return reason.kind >= FailureReason::Kind::kValue && reason.kind <= FailureReason::Kind::kOtherFault;
}

Guesses one_by_one(const Requests& requests) {
  Guesses guesses;
  for (const Request& each : requests) guesses.push_back({each});
  return guesses;
}

class Search {
 public:
  Search(Deriver& deriver, Requests requests, Derivation derivation, TrialRunner& runner, Documents origin)
      : deriver_(deriver),
        requests_(std::move(requests)),
        derivation_(std::move(derivation)),
        runner_(runner),
        origin_(origin) {
    for (const Request& each : requests_) tried_.insert(each.text());
  }

  ProposalSearch run(const diff::DocumentWalk& documents) {
    const bool has_guess = !structural_guesses().empty() || !derivation_.proposals.lost_values().empty();
    if (origin_ == Documents::kMadeUp && !has_guess) return {};

    result_.after = result_.before = survey_of(documents, runner_);
    for (size_t round = 0; round < kMostRounds &&
                           (keep_some(structural_guesses()) || keep_some(value_guesses()) || keep_some(loss_guesses()));
         ++round) {
      runner_.use(derivation_);
      result_.after = survey_of(documents, runner_);
    }
    return std::move(result_);
  }

 private:
  struct Effect {
    std::optional<FailureReason> removed;
    bool does_harm = false;
  };

  Guesses structural_guesses() const {
    Guesses guesses = one_by_one(derivation_.namespace_proposals);
    return guesses += one_by_one(derivation_.proposals.moves());
  }

  bool is_lost(const Request& request) const {
    return std::ranges::any_of(result_.after.causes, [&](const Cause& each) {
      return each.first.kind == FailureReason::Kind::kLoss && GuessedPlace(request).is_near(each.first);
    });
  }

  Guesses value_guesses() const {
    if (origin_ == Documents::kMadeUp) return {};
    Guesses guesses = one_by_one(derivation_.proposals.numberings());
    for (Requests renames : derivation_.proposals.open_renames()) {
      std::erase_if(renames, [&](const Request& each) { return !is_lost(each); });
      if (renames.size() == 1) guesses.push_back(renames);
    }
    for (const Cause& each : result_.after.causes) guesses += remedies_for_values(each);
    return guesses;
  }

  Guesses loss_guesses() const {
    Guesses guesses = origin_ == Documents::kOfTheUser ? remedies_for_losses(result_.after.causes) : Guesses{};
    return guesses += one_by_one(derivation_.proposals.lost_values());
  }

  // None if `derive` would refuse them, or one has no effect or drops what could stay.
  std::optional<Derivation> derive_with(const Requests& more) {
    try {
      Requests all = requests_;
      Derivation derivation = deriver_.derive(all += more);
      if (derivation.doubtful_requests <= derivation_.doubtful_requests) return derivation;
    } catch (const Error&) {
      return std::nullopt;
    }
    return std::nullopt;
  }

  void keep(const Guesses& guesses, Derivation derivation, const std::optional<Cause>& cause) {
    for (const Requests& each : guesses) {
      requests_ += each;
      result_.proposals.push_back({each, cause});
    }
    derivation_ = std::move(derivation);
  }

  bool keep_some(const Guesses& guesses) {
    const size_t before = result_.proposals.size();
    Guesses unexercised;
    for (const Requests& guess : guesses) {
      const GuessedPlace place(guess[0]);
      std::vector<Example*> examples;
      for (Example& each : result_.after.examples) {
        if (std::ranges::any_of(each.reasons, [&](const FailureReason& reason) { return place.is_near(reason); }))
          examples.push_back(&each);
      }
      if ((examples.empty() && origin_ == Documents::kOfTheUser) || !tried_.insert(guess[0].text()).second) continue;
      if (examples.empty()) unexercised.push_back(guess);
      if (!examples.empty()) try_guess(guess, place, examples);
    }
    keep_untried(unexercised);
    return result_.proposals.size() > before;
  }

  // All at once, which is quicker; and else one by one.
  void keep_untried(const Guesses& guesses) {
    if (guesses.empty()) return;
    Requests all;
    for (const Requests& each : guesses) all += each;
    if (std::optional<Derivation> derivation = derive_with(all))
      return keep(guesses, std::move(*derivation), std::nullopt);
    for (const Requests& each : guesses.size() > 1 ? guesses : Guesses{}) keep_untried({each});
  }

  static Effect effect_of(const GuessedPlace& place, const Reasons& before, const Reasons& after) {
    const auto is_harm = [&](const FailureReason& each) {
      return is_fault(each) && !has_reason(before, each) && !place.holds(each);
    };
    if (std::ranges::any_of(after, is_harm)) return {.does_harm = true};
    const auto gone = std::ranges::find_if(
        before, [&](const FailureReason& each) { return place.is_near(each) && !has_reason(after, each); });
    return gone == before.end() ? Effect{} : Effect{*gone};
  }

  void try_guess(const Requests& guess, const GuessedPlace& place, const std::vector<Example*>& examples) {
    std::optional<Derivation> derivation = derive_with(guess);
    if (!derivation) return;
    runner_.use(*derivation);

    std::vector<Reasons> outcomes;
    Effect total;
    for (const Example* each : examples) {
      if (outcomes.size() >= kMostExamplesForOneGuess && (total.removed || origin_ == Documents::kMadeUp)) break;
      const Effect effect =
          effect_of(place, each->reasons, outcomes.emplace_back(reasons_of(runner_.attempt(each->bytes, each->name))));
      total = {total.removed ? total.removed : effect.removed, total.does_harm || effect.does_harm};
    }
    if (!total.removed && (origin_ == Documents::kOfTheUser || total.does_harm)) return;

    // Later guesses must not be credited with what this one has done.
    for (size_t at = 0; at < examples.size(); ++at)
      examples[at]->reasons = at < outcomes.size() ? std::move(outcomes[at]) : Reasons{};
    keep({guess}, std::move(*derivation), total.removed ? cause_of(*total.removed, guess[0], examples) : std::nullopt);
  }

  std::optional<Cause> cause_of(const FailureReason& reason, const Request& request,
                                const std::vector<Example*>& examples) const {
    const std::vector<Cause>& causes = result_.after.causes;
    const auto found = std::ranges::find(causes, key_of(reason), [](const Cause& each) { return key_of(each.first); });
    if (found == causes.end()) return Cause{reason, examples[0]->name, 1};
    const bool is_for_one_value = request.kind == Request::Kind::kMap && found->values.contains(reason.value);
    return is_for_one_value ? Cause{reason, examples[0]->name, found->values.at(reason.value)} : *found;
  }

  Deriver& deriver_;
  Requests requests_;  // The user's, and the guesses that are kept.
  Derivation derivation_;
  TrialRunner& runner_;
  const Documents origin_;
  std::set<std::string> tried_;
  ProposalSearch result_;
};

}  // namespace

Requests ProposalSearch::all_requests() const {
  Requests all;
  for (const Proposal& each : proposals) all += each.requests;
  return all;
}

ProposalSearch find_proposals(Deriver& deriver, const Requests& requests, const Derivation& derivation,
                              TrialRunner& runner, const diff::DocumentWalk& documents, Documents origin) {
  return Search(deriver, requests, derivation, runner, origin).run(documents);
}

}  // namespace xsdlift::derive
