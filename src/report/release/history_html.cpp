// One page without scripts: the matrix as a picture, the notes of each step, and the evidence for each cell.
#include <fmt/format.h>

#include <algorithm>

#include "base/file_system.h"
#include "report/asset.h"
#include "report/diff/diff_wording.h"
#include "report/release/history_formats.h"

namespace xsdlift::report {
namespace {

// In pixels.
constexpr size_t kCell = 34;
constexpr size_t kLetter = 8;
// By verdict, for those who cannot tell the colours apart.
constexpr std::array<const char*, 4> kSigns{"✓", "!", "?", "✕"};

bool has_evidence(const Matrix& matrix, size_t row, size_t column) {
  return row != column && matrix.verdict(row, column) != prove::Verdict::kCompatible;
}

std::string caption_of(const Matrix& matrix, size_t row, size_t column) {
  return as_markup_text(fmt::format("Documents of {} under {}: {}", matrix.label(row), matrix.label(column),
                                    prove::name_of(matrix.verdict(row, column))));
}

std::string cell_of(const Matrix& matrix, size_t row, size_t column) {
  std::string square =
      fmt::format(R"(<rect x="{0}" y="{1}" width="{2}" height="{2}" rx="4"/>)", column * kCell, row * kCell, kCell - 3);
  if (row == column) return square;

  const prove::Verdict verdict = matrix.verdict(row, column);
  const std::string cell =
      fmt::format(R"(<g class="{}"><title>{}</title>{}<text x="{}" y="{}">{}</text></g>)", prove::name_of(verdict),
                  caption_of(matrix, row, column), square, column * kCell + kCell / 2 - 1, row * kCell + kCell / 2 + 4,
                  kSigns.at(static_cast<size_t>(verdict)));
  return has_evidence(matrix, row, column) ? fmt::format(R"(<a href="#e{}-{}">{}</a>)", row, column, cell) : cell;
}

std::string picture_of(const Matrix& matrix) {
  size_t margin = 0;
  std::string parts;
  for (size_t row = 0; row < matrix.size(); ++row) {
    margin = std::max(margin, kLetter * (count_characters(matrix.label(row)) + 2));
    parts += fmt::format(
        R"svg(<text x="-8" y="{1}" text-anchor="end">{0}</text><text transform="translate({1} -8) rotate(-45)">{0}</text>)svg",
        as_markup_text(matrix.label(row)), row * kCell + kCell / 2 + 3);
    for (size_t column = 0; column < matrix.size(); ++column) parts += cell_of(matrix, row, column);
    parts += "\n";
  }

  const size_t side = margin + matrix.size() * kCell;
  return fmt::format(
      R"(<svg role="group" aria-label="The matrix of all versions" width="{0}" height="{1}" viewBox="-{2} -{2} {0} {1}">{3}</svg>)",
      side + margin, side, margin, parts);
}

std::string evidence_for(const Matrix& matrix, size_t row, size_t column) {
  const auto [change, judgement] = matrix.evidence(row, column);
  std::string lines;
  for (const NumberedLine& line : witness_lines(*judgement, 4)) lines += as_markup_text(shorten(line.text, 200)) + "\n";
  return fmt::format(R"(<section class="evidence {}" id="e{}-{}"><h3>{}</h3><p>At <code>{}</code>: {}</p>{}</section>)",
                     prove::name_of(judgement->verdict), row, column, caption_of(matrix, row, column),
                     as_markup_text(change->path), as_markup_text(judgement->reason),
                     lines.empty() ? "" : "<pre>" + lines + "</pre>") +
         "\n";
}

}  // namespace

std::string history_as_html(const diff::History& history) {
  const Matrix matrix(history);
  std::string legend;
  for (size_t at = 0; at < kSigns.size(); ++at)
    legend += fmt::format(R"(<span class="key {0}">{1} {0}</span> )", prove::name_of(static_cast<prove::Verdict>(at)),
                          kSigns.at(at));

  std::string notes;
  for (const Changelog& each : matrix.changelogs()) notes += "<section>" + changelog_as_html(each) + "</section>\n";

  std::string evidence;
  for (size_t row = 0; row < matrix.size(); ++row) {
    for (size_t column = 0; column < matrix.size(); ++column)
      evidence += has_evidence(matrix, row, column) ? evidence_for(matrix, row, column) : "";
  }

  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title><style>
{1}{2}</style></head><body><main><h1>{0}</h1>
<p>{3} {4} Choose a cell to see why.</p>
<div class="matrix">{5}</div><p>{6}</p>
{7}{8}</main></body></html>
)",
      as_markup_text(fmt::format("History from {} to {}", matrix.label(0), matrix.label(matrix.size() - 1))),
      asset("base.css"), asset("history.css"), kMatrixQuestion, kMatrixHalves, picture_of(matrix), legend, evidence,
      notes);
}

}  // namespace xsdlift::report
