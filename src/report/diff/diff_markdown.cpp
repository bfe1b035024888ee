#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "report/diff/diff_formats.h"
#include "report/diff/diff_wording.h"

namespace xsdlift::report {
namespace {

// Code hosts refuse comments of more than 65,536 characters.
constexpr size_t kMaxTableBytes = 40'000;
constexpr size_t kMaxBytes = 58'000;

// Entities rather than backslashes for what a code host would still act on: tags, mentions and bare links.
std::string escaped(std::string_view text) {
  std::string out;
  const std::string line = printable(collapse(text));
  for (size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    const bool starts_link =
        line.compare(at, 3, "://") == 0 || (c == '.' && at >= 3 && line.compare(at - 3, 3, "www") == 0);
    if (c == '<' || c == '>' || c == '&') {
      out += c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&amp;";
    } else if (c == '@') {
      out += "@&#8203;";
    } else {
      if (starts_link || std::string_view("\\`*_[]|#~$!").find(c) != std::string_view::npos) out += '\\';
      out += c;
    }
  }
  return out;
}

std::string fence_for(std::string_view text, size_t least) {
  std::string fence(least, '`');
  while (text.find(fence) != std::string_view::npos) fence += '`';
  return fence;
}

std::string code(std::string_view text) {
  const std::string line = printable(collapse(text));
  if (line.find_first_of("`|\\") != std::string::npos) return escaped(line);
  return "`" + line + "`";
}

std::string verdict_cell(prove::Verdict verdict) {
  return fmt::format(fmt::runtime(verdict == prove::Verdict::kBreaking ? "**{}**" : "{}"), prove::name_of(verdict));
}

std::string evidence(const diff::Comparison& comparison, const diff::JudgedChange& change, Direction direction) {
  const prove::Judgement& judgement = change.judgements.at(direction);
  const std::string text =
      fmt::format("\n{}, {}: {}. {}\n", code(change.path), prove::name_of(direction),
                  effect_phrase(comparison, change, direction), escaped(evidence_sentence(judgement)));
  std::string lines;
  for (const NumberedLine& line : witness_lines(judgement, 3)) lines += printable(shorten(line.text, 200)) + "\n";
  const std::string fence = fence_for(lines, 3);
  return lines.empty() ? text : fmt::format("{}\n{}xml\n{}{}\n", text, fence, lines, fence);
}

}  // namespace

std::string diff_as_markdown(const diff::Comparison& comparison, const diff::Gate& gate, const std::string& title) {
  std::string text = fmt::format("## {}\n\n{} from {} to {}.\n\n", title.empty() ? "Summary of change" : escaped(title),
                                 counted(comparison.changes.size(), "change"), code(comparison.names[kOld]),
                                 code(comparison.names[kNew]));
  for (const Direction direction : kDirections) {
    text += fmt::format("- **{}: {}.** {}\n", heading_of(direction), prove::name_of(comparison.verdict(direction)),
                        verdict_sentence(comparison, direction));
  }
  for (const std::string& sentence : further_sentences(comparison)) text += "- " + escaped(sentence) + "\n";
  if (comparison.changes.empty()) return text;
  text += "\n| Where | Change | Backward | Forward | Id |\n|---|---|---|---|---|\n";
  const std::vector<const diff::JudgedChange*> changes = worst_first(comparison, gate);
  size_t listed = 0;
  for (; listed < changes.size() && text.size() < kMaxTableBytes; ++listed) {
    const diff::JudgedChange& change = *changes[listed];
    std::string message = change.message;
    if (change.broken.count > 0) message += ". Breaks " + tally_phrase(change.broken);
    if (change.accepted) message += ". Accepted: " + *change.accepted;
    text += fmt::format("| {} | {} | {} | {} | `{}` |\n", code(change.path), escaped(message),
                        verdict_cell(change.verdict(kBackward)), verdict_cell(change.verdict(kForward)), change.id);
  }
  if (listed < changes.size())
    text += fmt::format("\n{} left out; `xsdlift diff` lists them all.\n",
                        counted(changes.size() - listed, "further change"));
  std::string proofs;
  for (const diff::JudgedChange* change : changes) {
    for (const Direction direction : gate.directions) {
      if (change->verdict(direction) >= prove::Verdict::kUnknown && text.size() + proofs.size() < kMaxBytes)
        proofs += evidence(comparison, *change, direction);
    }
  }
  return proofs.empty() ? text : text + "\n### Evidence\n" + proofs;
}

}  // namespace xsdlift::report
