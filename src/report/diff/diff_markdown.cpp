#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "report/diff/diff_formats.h"
#include "report/diff/diff_wording.h"
#include "report/markdown.h"

namespace xsdlift::report {
namespace {

// Code hosts refuse comments of more than 65,536 characters.
constexpr size_t kMaxTableBytes = 40'000;
constexpr size_t kMaxBytes = 58'000;

std::string fence_for(std::string_view text, size_t least) {
  std::string fence(least, '`');
  while (text.find(fence) != std::string_view::npos) fence += '`';
  return fence;
}

// What a message has no room for.
std::string whole_list(const diff::JudgedChange& change) {
  std::vector<std::string> items(change.values.size());
  std::ranges::transform(change.values, items.begin(), markdown_code);
  for (const auto& [before, after] : change.namespaces)
    items.push_back(markdown_code(before) + " to " + markdown_code(after));
  if (items.size() <= changes::kMostInAMessage) return "";
  return fmt::format("\nAll {} at {}: {}.\n", items.size(), markdown_code(change.path), join(items, ", "));
}

std::string evidence(const diff::JudgedChange& change, const Answer& answer) {
  const prove::Judgement& judgement = answer.judgement;
  const std::string text = fmt::format("\n{}, {}: {}. {}\n", markdown_code(change.path), answer.question, answer.effect,
                                       markdown_text(evidence_sentence(judgement)));
  std::string lines;
  for (const NumberedLine& line : witness_lines(judgement, 3)) lines += printable(shorten(line.text, 200)) + "\n";
  const std::string fence = fence_for(lines, 3);
  return lines.empty() ? text : fmt::format("{}\n{}xml\n{}{}\n", text, fence, lines, fence);
}

}  // namespace

std::string diff_as_markdown(const diff::Comparison& comparison, const diff::Gate& gate, const std::string& title) {
  std::string text =
      fmt::format("## {}\n\n{} from {} to {}.\n\n", title.empty() ? "Summary of change" : markdown_text(title),
                  counted(comparison.changes.size(), "change"), markdown_code(comparison.names[kOld]),
                  markdown_code(comparison.names[kNew]));
  for (const Direction direction : kDirections) {
    text += fmt::format("- **{}: {}.** {}\n", heading_of(direction), prove::name_of(comparison.verdict(direction)),
                        verdict_sentence(comparison, direction));
  }
  if (comparison.has_contracts)
    text += fmt::format("- **Clients: {}.** {}\n", prove::name_of(comparison.clients()), clients_sentence(comparison));
  for (const std::string& sentence : further_sentences(comparison)) text += "- " + markdown_text(sentence) + "\n";
  if (comparison.changes.empty()) return text;
  text += "\n| Where | Change | Backward | Forward | Id |\n|---|---|---|---|---|\n";
  const std::vector<const diff::JudgedChange*> changes = worst_first(comparison, gate);
  size_t listed = 0;
  for (; listed < changes.size() && text.size() < kMaxTableBytes; ++listed) {
    const diff::JudgedChange& change = *changes[listed];
    std::string message = message_with_places(change);
    if (comparison.has_contracts) message += fmt::format(". Clients: {}", prove::name_of(change.clients.verdict));
    if (change.broken.count > 0) message += ". Breaks " + tally_phrase(change.broken);
    if (change.accepted) message += ". Accepted: " + *change.accepted;
    // A bar would end the cell even inside a code span.
    const bool has_bar = change.path.find('|') != std::string::npos;
    text +=
        fmt::format("| {} | {} | {} | {} | `{}` |\n", has_bar ? markdown_text(change.path) : markdown_code(change.path),
                    markdown_text(message), markdown_verdict(change.verdict(kBackward)),
                    markdown_verdict(change.verdict(kForward)), change.id);
  }
  if (listed < changes.size())
    text += fmt::format("\n{} left out; `xsdlift diff` lists them all.\n",
                        counted(changes.size() - listed, "further change"));
  for (const diff::JudgedChange* change : std::span(changes).first(listed)) {
    const std::string list = whole_list(*change);
    if (text.size() + list.size() < kMaxBytes) text += list;
  }

  std::string proofs;
  for (const diff::JudgedChange* change : changes) {
    for (const Answer& each : answers(comparison, *change)) {
      if (each.counts_for(gate) && each.judgement.verdict >= prove::Verdict::kUnknown &&
          text.size() + proofs.size() < kMaxBytes)
        proofs += evidence(*change, each);
    }
  }
  return proofs.empty() ? text : text + "\n### Evidence\n" + proofs;
}

}  // namespace xsdlift::report
