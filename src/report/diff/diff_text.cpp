#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "base/text_diff.h"
#include "diff/file_pairs.h"
#include "report/diff/diff_formats.h"
#include "report/diff/diff_wording.h"
#include "xml/encoding.h"

namespace xsdlift::report {
namespace {

using Colour = Style::Colour;

std::string coloured(const Style& style, prove::Verdict verdict) {
  constexpr std::array<Colour, 4> kColours{Colour::kGreen, Colour::kYellow, Colour::kMagenta, Colour::kRed};
  return style(kColours.at(static_cast<size_t>(verdict)), prove::name_of(verdict));
}

std::string excerpt(const prove::Judgement& judgement, const Style& style) {
  std::string text;
  int previous = 0;
  for (const NumberedLine& line : witness_lines(judgement, 2)) {
    if (previous > 0 && line.number > previous + 1) text += "           ...\n";
    const std::string shown =
        fmt::format("{} {:>3} | {}", line.marked ? ">" : " ", line.number, shorten(line.text, 160));
    text += "    " + style(line.marked ? Colour::kBold : Colour::kFaint, shown) + "\n";
    previous = line.number;
  }
  return text;
}

std::string describe(const diff::Comparison& comparison, const diff::JudgedChange& change, const diff::Gate& gate,
                     const Style& style) {
  std::string text =
      fmt::format("{}\n  {}\n  {}\n", style(Colour::kBold, one_line(change.path)), one_line(change.message),
                  style(Colour::kFaint, one_line(fmt::format("{}  [{} {}, id {}]", change.where().text(), change.kind,
                                                             change.action(), change.id))));
  if (!change.other_places.empty()) text += "  " + one_line(places_phrase(change)) + "\n";
  for (const Answer& each : answers(comparison, change)) {
    const prove::Judgement& judgement = each.judgement;
    text += fmt::format("  {}: {} - {}\n", each.question, coloured(style, judgement.verdict), each.effect);
    const bool asked = each.counts_for(gate);
    if (asked && judgement.verdict == prove::Verdict::kBreaking) text += excerpt(judgement, style);
    if (!judgement.reason.empty() && (asked || judgement.witness.empty()))
      text += "    " + one_line(evidence_sentence(judgement)) + "\n";
  }
  if (change.broken.count > 0) text += "  breaks " + one_line(tally_phrase(change.broken)) + "\n";
  if (change.accepted) text += "  accepted: " + one_line(*change.accepted) + "\n";
  if (!root_remark(change).empty()) text += "  " + root_remark(change) + "\n";
  return text;
}

}  // namespace

std::string diff_as_text(const diff::Comparison& comparison, const diff::Gate& gate, const Style& style) {
  std::string text;
  for (const std::vector<const diff::JudgedChange*>& group : folded(worst_first(comparison, gate))) {
    text += describe(comparison, *group[0], gate, style);
    if (group.size() > 1) text += fmt::format("  The same holds for {} more:\n", group.size() - 1);
    for (const diff::JudgedChange* each : std::span(group).subspan(1))
      text += fmt::format("    {}  [id {}]\n", one_line(each->path), each->id);
    text += "\n";
  }
  text += comparison.changes.empty() ? "No changes.\n" : counted(comparison.changes.size(), "change") + ".\n";
  for (const Direction direction :
       comparison.changes.empty() ? std::vector<Direction>{} : std::vector{kBackward, kForward}) {
    text += fmt::format("{}: {} ({}). {}\n", heading_of(direction), coloured(style, comparison.verdict(direction)),
                        verdict_counts(comparison, direction), verdict_sentence(comparison, direction));
  }
  if (comparison.has_contracts && !comparison.changes.empty())
    text += fmt::format("Clients: {}. {}\n", coloured(style, comparison.clients()), clients_sentence(comparison));
  for (const std::string& sentence : further_sentences(comparison)) text += one_line(sentence) + "\n";
  const auto accepted = std::ranges::count_if(comparison.changes,
                                              [](const diff::JudgedChange& each) { return each.accepted.has_value(); });
  return accepted == 0 ? text
                       : text + fmt::format("{} accepted; {} still failing.\n", accepted, gate.failures(comparison));
}

std::string verdicts_as_text(const std::vector<std::string>& revisions, std::span<const diff::Comparison> comparisons,
                             const diff::Gate& gate, const Style& style) {
  std::string text;
  for (size_t at = 0; at < comparisons.size(); ++at) {
    const diff::Comparison& each = comparisons[at];
    const std::string clients = each.has_contracts ? ", clients " + coloured(style, each.clients()) : "";
    text += fmt::format("{} against {}: backward {}, forward {}{}.\n", gate.failures(each) > 0 ? "Fails" : "Passes",
                        one_line(revisions[at]), coloured(style, each.verdict(kBackward)),
                        coloured(style, each.verdict(kForward)), clients);
  }
  return text;
}

std::string FileVersions::text(size_t side) const {
  return xml::decode(bytes.at(side), xml::detect_encoding(bytes.at(side)), file.paths.at(side));
}

std::string FileVersions::patch() const {
  // Lines of wide characters are not lines to `patch`.
  const bool wide =
      std::ranges::any_of(bytes, [](const std::string& each) { return each.find('\0') != std::string::npos; });
  const auto label = [&](size_t side) {
    return file.paths.at(side).empty() ? "/dev/null" : (side == kOld ? "a/" : "b/") + file.name;
  };
  return unified_diff(wide ? text(kOld) : bytes[kOld], wide ? text(kNew) : bytes[kNew], label(kOld), label(kNew));
}

std::vector<FileVersions> changed_files(const SessionFiles& files, const diff::Comparison& comparison) {
  std::vector<FileVersions> changed;
  for (const diff::FilePair& file : comparison.files) {
    const auto bytes = [&](size_t side) {
      return file.paths.at(side).empty() ? "" : files.read_as_written(file.paths.at(side));
    };
    FileVersions versions{file, {bytes(kOld), bytes(kNew)}};
    if (versions.bytes[kOld] != versions.bytes[kNew]) changed.push_back(std::move(versions));
  }
  return changed;
}

}  // namespace xsdlift::report
