#include "derive_text.h"

#include <fmt/format.h>

#include "base/at_most.h"
#include "base/text.h"
#include "derive/trial/remedies.h"
#include "report/terminal.h"

namespace xsdlift::cli {
namespace {

using derive::Survey;

constexpr size_t kMostCausesShown = 30;

std::string flag_lines(const derive::Requests& requests) {
  std::string text;
  for (const derive::Request& each : requests)
    text += "  " + each.flag() + " " + report::one_line(report::shell_word(each.value)) + "\n";
  return text;
}

std::string how_to_apply(const std::string& list) {
  return fmt::format("None is applied unless you give it as a flag, or tick it in {} and derive again",
                     report::one_line(list));
}

std::string counts_text(const Survey& survey) {
  using enum Survey::Class;
  std::vector<std::string> parts;
  for (const auto& [of, one, several] : {std::tuple(kPasses, "passes", "pass"),
                                         {kNeedsValues, "needs values", "need values"},
                                         {kNeedsApproval, "needs --accept", "need --accept"},
                                         {kWasInvalid, "was invalid before", "were invalid before"},
                                         {kFails, "fails", "fail"}}) {
    if (survey.count(of) > 0 || of == kPasses)
      parts.push_back(fmt::format("{} {}", survey.count(of), survey.count(of) == 1 ? one : several));
  }
  return join(parts, ", ");
}

std::string cause_line(const derive::Cause& cause) {
  return fmt::format("{}, such as {}: {}\n", counted(cause.documents, "document"), report::one_line(cause.example),
                     report::one_line(shorten(cause.first.cause, 300)));
}

}  // namespace

std::string trial_text(const derive::Trial& trial) {
  constexpr std::array<const char*, 3> kNames{"handled", "needs values", "needs a person"};
  constexpr std::array<report::Style::Colour, 3> kColours{report::Style::Colour::kGreen, report::Style::Colour::kYellow,
                                                          report::Style::Colour::kRed};
  const report::Style style(stdout);
  std::string text;
  for (const derive::Trial::Entry& entry : trial.changes) {
    const auto index = static_cast<size_t>(entry.status);
    text += fmt::format("{}: {}: {}\n  {}\n", style(kColours.at(index), kNames.at(index)),
                        report::one_line(entry.change->path), report::one_line(entry.change->message),
                        report::one_line(entry.why));
  }
  if (trial.changes.empty()) text += "No change breaks old documents.\n";
  text += fmt::format("\nOf {}, {} pass{}, {} would lose content, and {} fail.\n",
                      counted(trial.samples, "sampled document"), trial.passed,
                      trial.asked > 0 ? fmt::format(" ({} given values)", trial.asked) : "", trial.would_lose,
                      trial.samples - trial.passed - trial.would_lose);
  for (const std::string& each : at_most(3, trial.failures)) text += "  " + report::one_line(each) + "\n";
  if (trial.are_signed > 0)
    text +=
        "A signature was passed over here. migrate refuses a signed document, since it would break the signature.\n";
  return text;
}

std::string survey_text(const derive::ProposalSearch& search, const std::string& list) {
  const size_t others = search.before.count(Survey::Class::kOtherKind);

  const std::string skipped = others == 0 ? "" : fmt::format("; {} of another kind", counted(others, "file"));
  std::string text = fmt::format("{}: {}{}.\n", counted(search.before.own_documents(), "document"),
                                 counts_text(search.before), skipped);

  if (!search.proposals.empty()) text += fmt::format("\nThese rules were tried, and help. {}.\n", how_to_apply(list));
  for (const derive::Proposal& each : search.proposals) text += cause_line(*each.cause) + flag_lines(each.requests);
  if (!search.proposals.empty()) text += fmt::format("With all of them: {}.\n", counts_text(search.after));

  const std::vector<derive::Cause>& left = search.after.causes;
  if (!left.empty()) text += "\nThese need you:\n";
  for (const derive::Cause& each : at_most(kMostCausesShown, left)) {
    const std::string advice = derive::advice_for(each);
    text += cause_line(each) + (advice.empty() ? "" : "  " + report::one_line(advice) + "\n");
  }
  if (left.size() > kMostCausesShown)
    text += fmt::format("And {}.\n", counted(left.size() - kMostCausesShown, "more cause"));
  return text;
}

std::string proposals_text(const derive::ProposalSearch& search, const std::string& list) {
  if (search.proposals.empty()) return "";
  return fmt::format("\nThese look likely. {}:\n{}", how_to_apply(list), flag_lines(search.all_requests()));
}

}  // namespace xsdlift::cli
