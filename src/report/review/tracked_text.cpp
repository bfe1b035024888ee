// Each source line is a paragraph. A line that one version lacks is tracked together with its paragraph mark, so
// accepting or rejecting everything gives the lines of one version exactly.
//
// A specification gives its own clause, styles and text. Of any other file, long unchanged stretches are hidden text:
// they take no pages, and yet the whole schema can be read back.
#include "report/review/tracked_text.h"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "report/review/word_markup.h"
#include "report/terminal.h"

namespace xsdlift::report {
namespace {

constexpr const char* kHidden = "<w:rPr><w:vanish/></w:rPr>";
constexpr size_t kContextLines = 6;
constexpr size_t kLeastLinesLeftOut = 12;

// Null unless it stands in a clause of a Word file.
const extract::ContainedSchema* printed_in_word(const ChangedSource& source) {
  const std::optional<extract::ContainedSchema>& printed = source.versions.file.printed;
  return printed && printed->word ? &*printed : nullptr;
}

std::string text_of(std::span<const extract::TextLine> lines) {
  std::string text;
  for (const extract::TextLine& each : lines) text += each.text + "\n";
  return text;
}

// A listing is read without what stands before and after it on its lines, and with the encoding UTF-8. That is no edit.
std::string with_ends_as_printed(const Pair<std::string>& listings, std::span<const extract::TextLine> printed) {
  const std::vector<std::string_view> before = split_lines(listings[kOld]);
  std::vector<std::string_view> after = split_lines(listings[kNew]);
  if (before.empty() || after.empty()) return listings[kNew];
  const std::string first = printed.front().text + "\n";
  const std::string last = printed.back().text + "\n";
  if (after.back() == before.back()) after.back() = last;
  if (after.front() == before.front()) after.front() = first;
  return fmt::format("{}", fmt::join(after, ""));
}

class TrackedText {
 public:
  explicit TrackedText(const Review& review)
      : review_(review),
        signature_(fmt::format(R"(w:author="{}" w:date="{:%Y-%m-%dT%H:%M:%SZ}")",
                               as_markup_text(collapse(review.author)), fmt::gmtime(review.time))) {}

  std::string text() {
    const extract::ContainedSchema* previous = nullptr;
    for (const ChangedSource& source : review_.sources) {
      const extract::ContainedSchema* printed = printed_in_word(source);
      const bool shares_clause = previous && printed && previous->word == printed->word &&
                                 previous->clause == printed->clause && previous->last_line < printed->first_line;
      if (previous)
        add_lines(*previous, previous->last_line + 1, shares_clause ? printed->first_line : end_of_clause(*previous));
      if (!shares_clause) add_marker(&source == &review_.sources.front() ? "First change" : "Next change");

      const bool is_new = source.versions.file.paths[kOld].empty();
      if (!printed) {
        add_file(source);
      } else if (is_new) {
        add_new_schema(source, *printed);
      } else {
        if (!shares_clause) add_lines(*printed, start_of_clause(*printed), printed->first_line);
        add_edited_schema(source, *printed);
      }
      previous = is_new ? nullptr : printed;
    }
    if (previous) add_lines(*previous, previous->last_line + 1, end_of_clause(*previous));
    add_marker("End of changes");
    return std::move(text_);
  }

 private:
  static size_t start_of_clause(const extract::ContainedSchema& printed) {
    size_t first = printed.first_line;
    while (first > 0 && !printed.word->lines[first].starts_clause) --first;
    return first;
  }

  // Without the empty lines at its end.
  static size_t end_of_clause(const extract::ContainedSchema& printed) {
    const extract::TextLines& lines = printed.word->lines;
    size_t end = printed.last_line + 1;
    for (size_t at = end; at < lines.size() && lines[at].clause == printed.clause && !lines[at].starts_clause; ++at) {
      if (!is_blank(lines[at].text)) end = at + 1;
    }
    return end;
  }

  static std::string style_of(const extract::TextLine& line) {
    return line.style.empty() ? "Normal" : as_markup_text(line.style);
  }

  void add_marker(std::string_view words) {
    if (!open_runs_.empty()) text_ += paragraph("PL", std::exchange(open_runs_, ""));
    text_ += paragraph("ChangeMarker", run(fmt::format("* * * {} * * *", words)),
                       words == "First change" ? "<w:pageBreakBefore/>" : "");
  }

  void add_line(const std::string& runs, const extract::TextLine& original) {
    open_runs_ += runs + (original.ends_paragraph ? "" : "<w:r><w:br/></w:r>");
    if (original.ends_paragraph) text_ += paragraph(style_of(original), std::exchange(open_runs_, ""));
  }

  void add_lines(const extract::ContainedSchema& printed, size_t first, size_t end) {
    for (size_t at = first; at < end; ++at) add_line(run(printed.word->lines[at].text), printed.word->lines[at]);
  }

  void add_file(const ChangedSource& source) {
    std::vector<bool> changed;
    for (const SourceRow& row : source.rows) changed.push_back(row.is_changed());
    const std::vector<bool> shown = with_context(changed, kContextLines);
    text_ += paragraph("Heading2", run(one_line(source.heading())));
    for (size_t at = 0; at < shown.size();) {
      size_t end = at;
      while (end < shown.size() && !shown[end]) ++end;
      const bool is_left_out = end - at >= kLeastLinesLeftOut;
      if (is_left_out)
        text_ +=
            paragraph(extract::kNoteStyle, run(fmt::format("[{} not shown]", counted(end - at, "unchanged line"))));
      for (end = std::max(end, at + 1); at < end; ++at)
        text_ += is_left_out ? paragraph("PL", run(source.rows[at].line(kOld), "t", kHidden), kHidden)
                             : line(source.rows[at], "PL");
    }
  }

  // Here `printed` is of the new version.
  void add_new_schema(const ChangedSource& source, const extract::ContainedSchema& printed) {
    const size_t heading = start_of_clause(printed);
    const bool is_new_clause = review_.adds_clause(source);
    if (!is_new_clause)
      text_ += paragraph(style_of(printed.word->lines[heading]), run(printed.word->lines[heading].text));
    for (size_t at = is_new_clause ? heading : printed.first_line; at <= printed.last_line; ++at) {
      const extract::TextLine& each = printed.word->lines[at];
      text_ += line({{0, 1}, {{Fragment::Side::kAdded, each.text}}}, style_of(each));
    }
  }

  void add_edited_schema(const ChangedSource& source, const extract::ContainedSchema& printed) {
    const auto lines =
        std::span(printed.word->lines).subspan(printed.first_line, printed.last_line + 1 - printed.first_line);
    const Pair<std::string> texts{text_of(lines), with_ends_as_printed(source.texts, lines)};
    for (const SourceRow& row : source_rows(texts[kOld], texts[kNew])) {
      const extract::TextLine* original =
          row.numbers[kOld] > 0 ? &lines[std::min<size_t>(row.numbers[kOld], lines.size()) - 1] : nullptr;
      if (original && row.numbers[kNew] > 0) {
        add_line(runs_of(row), *original);
      } else if (open_runs_.empty() && (!original || original->ends_paragraph)) {
        text_ += line(row, original && !original->style.empty() ? style_of(*original) : "PL");
      } else {
        open_runs_ += runs_of(row);
        open_runs_ += revision(original ? "del" : "ins") + "><w:r><w:br/></w:r>" + (original ? "</w:del>" : "</w:ins>");
      }
    }
  }

  std::string revision(std::string_view tag) {
    return fmt::format("<w:{} w:id=\"{}\" {}", tag, ++revisions_, signature_);
  }

  std::string line(const SourceRow& row, std::string_view style) {
    const bool alone = row.numbers[kOld] == 0 || row.numbers[kNew] == 0;
    const std::string mark =
        alone ? fmt::format("<w:rPr>{}/></w:rPr>", revision(row.numbers[kOld] == 0 ? "ins" : "del")) : "";
    return paragraph(style, runs_of(row), mark);
  }

  std::string runs_of(const SourceRow& row) {
    std::string runs;
    for (const Fragment& each : row.fragments) {
      if (each.text.empty()) continue;
      if (each.side == Fragment::Side::kBoth) runs += run(each.text);
      if (each.side == Fragment::Side::kAdded) runs += revision("ins") + ">" + run(each.text) + "</w:ins>";
      if (each.side == Fragment::Side::kRemoved) runs += revision("del") + ">" + run(each.text, "delText") + "</w:del>";
    }
    return runs;
  }

  const Review& review_;
  std::string signature_;
  size_t revisions_ = 0;
  std::string text_;
  std::string open_runs_;  // Of a paragraph whose lines end in line breaks.
};

}  // namespace

std::string tracked_text_of(const Review& review) { return TrackedText(review).text(); }

}  // namespace xsdlift::report
