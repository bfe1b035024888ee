// The case that the proof found comes first. For a test that is not simple, the element is then steered towards failing
// it (sample/steering.h). If only the types differ, steering under the source's types cannot see that, so the values
// that the test reads are also varied at random.
#include "prove/assertion_witnesses.h"

#include <fmt/format.h>

#include "base/text.h"
#include "prove/witness_attempts.h"
#include "sample/steering.h"
#include "xpath/written_tests.h"

namespace xsdlift::prove {
namespace {

constexpr int kSteeredAttempts = 60;

}  // namespace

Judgement refute_assertion(ProofContext& context, WitnessBuilder& witnesses, const Obligation& obligation,
                           const Position& position) {
  const xpath::Expr& test = context.parsed(*obligation.assertion);
  WitnessAttempts attempts(
      witnesses, [&](const validate::ElementFault& each) { return each.assertion == obligation.assertion; }, false);
  if (obligation.example) attempts.try_together({witnesses.goal_for_case(position, obligation.example)});

  for (int round = 0; round < kSteeredAttempts && !attempts.are_over(); ++round) {
    WitnessGoal goal = obligation.example && round % 4 == 1 ? witnesses.goal_for_case(position, obligation.example)
                                                            : WitnessGoal{position};
    goal.finish = [&, apply_case = goal.finish](ElementItem& item) {
      if (apply_case) apply_case(item);
      sample::Steering steering(context.generator, witnesses.random(), item, sample::TestKind::kAssertion);
      const bool is_varied = obligation.holder_of_field ? round % 4 != 0 : round % 4 == 3;
      if (is_varied) steering.vary(test);
      steering.pins_values = true;
      if (!is_varied || !obligation.holder_of_field) steering.steer(test, false);
    };
    attempts.try_together({goal});
  }
  attempts.try_samples(context.generator, position, xpath::local_names_in(*obligation.assertion));

  if (!attempts.result().witness.empty()) return attempts.result();
  return {Verdict::kUnknown,
          fmt::format("no document was found that breaks the assertion '{}', and no proof that none does",
                      shorten(xpath::shown_text(obligation.assertion->text), 120))};
}

Judgement refute_inherited(ProofContext& context, WitnessBuilder& witnesses, const Obligation& obligation,
                           const Position& position) {
  WitnessAttempts attempts(
      witnesses, [](const validate::ElementFault&) { return true; }, false);
  attempts.try_samples(context.generator, position, {obligation.subject.local});
  if (!attempts.result().witness.empty()) return attempts.result();
  return {Verdict::kUnknown, fmt::format("the type alternatives inside now see the attribute {} otherwise, and no "
                                         "document was found that breaks by it",
                                         obligation.subject.display())};
}

}  // namespace xsdlift::prove
