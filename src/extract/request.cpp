// Each clause of the request is merged into the specification's clause of that number. Its kept and deleted lines are
// the quotation, which is placed in that clause. A deleted line then goes where it was found, and an inserted one comes
// beside its neighbour. Blank lines and the width of blanks do not count.
//
//   specification   request   result
//   a               ...       a
//   b               b         b
//   c               -c +x     x
//   d               q         d        and the remark that q is misquoted
#include "extract/request.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/text.h"
#include "extract/listings.h"
#include "extract/quotation.h"
#include "extract/request_sections.h"
#include "extract/word_text.h"

namespace xsdlift::extract {
namespace {

using enum AppliedRequest::Remark::Kind;
using LineKind = RequestLine::Kind;
constexpr size_t kMostQuotedCharacters = 160;

// By the indexes of the specification's lines.
struct Edits {
  std::set<size_t> deleted;
  std::map<size_t, TextLines> inserted;  // Before that line.
  std::vector<AppliedRequest::Remark> remarks;
};

// A tag may go on over several lines.
bool has_xml(const std::string& line) { return is_markup_line(line) || line.find("=\"") != std::string::npos; }

// How many elements are open after the line. The root says nothing of where a fragment stands, and does not count.
int depth_after(std::string_view line, int depth) {
  if (depth == 0 && !is_markup_line(line)) return 0;
  for (const std::string_view tag : split_at(line.substr(std::min(line.find('<'), line.size())), '<')) {
    const std::string_view name = tag.substr(0, tag.find_first_of(" >"));
    const bool is_root = name.ends_with("schema") || name.ends_with("MgmtTree");
    if (!name.empty() && !is_root && name[0] != '!' && name[0] != '?') depth += name[0] == '/' ? -1 : 1;
  }
  for (size_t at = line.find("/>"); at != std::string_view::npos; at = line.find("/>", at + 1)) --depth;
  return std::max(depth, 0);
}

// The indexes of its lines that are not blank. A clause without XML of its own stands for its subclauses too.
std::vector<size_t> lines_of_clause(const TextLines& specification, const std::string& clause) {
  const bool has_markup = std::ranges::any_of(
      specification, [&](const TextLine& each) { return each.clause == clause && is_markup_line(each.text); });
  std::vector<size_t> indexes;
  for (size_t at = 0; at < specification.size(); ++at) {
    const TextLine& line = specification[at];
    const bool belongs =
        clause.empty() || line.clause == clause || (!has_markup && line.clause.starts_with(clause + "."));
    if (belongs && !plain_words(line.text).empty()) indexes.push_back(at);
  }
  return indexes;
}

// Changed lines that follow each other. It deletes the quoted lines from `first` to before `end`.
struct Hunk {
  size_t first = 0;
  size_t end = 0;
  bool follows_omission = false;
  bool precedes_omission = false;
  TextLines inserted;
  std::string sample;  // For messages.
};

// Takes a section apart into the lines that it quotes, and its hunks.
class QuotationReader {
 public:
  void add(const RequestLine& given) {
    const std::string text = plain_words(given.line->text);
    if (given.kind == LineKind::kOmission) return add_omission();
    if (text.empty() && given.kind != LineKind::kInserted) return;

    if (given.is_change()) extend_hunk(text);
    is_in_hunk_ = given.is_change();
    if (given.kind == LineKind::kInserted) return hunks.back().inserted.push_back(*given.line);

    quoted.push_back({text, gap_before(text)});
    follows_omission_ = false;
    depth_ = depth_after(text, depth_);
    if (is_in_hunk_) hunks.back().end = quoted.size();
  }

  std::vector<QuotedLine> quoted;
  std::vector<Hunk> hunks;

 private:
  // A start tag that is quoted for itself says where the next piece stands. Beside a change, it may be mere context.
  void add_omission() {
    if (is_in_hunk_) hunks.back().precedes_omission = true;
    is_in_hunk_ = false;
    follows_omission_ = true;
    if (piece_has_change_) depth_ = 0;
    piece_has_change_ = false;
  }

  void extend_hunk(const std::string& text) {
    if (!is_in_hunk_) hunks.push_back({quoted.size(), quoted.size(), follows_omission_});
    if (hunks.back().sample.empty()) hunks.back().sample = shorten(text, kMostQuotedCharacters);
    piece_has_change_ = true;
  }

  QuotedLine::Gap gap_before(const std::string& text) const {
    using enum QuotedLine::Gap;
    if (quoted.empty()) return kAny;
    if (follows_omission_) return depth_ > 0 ? kWithin : kAny;
    return depth_ > 0 || (is_markup_line(quoted.back().text) && is_markup_line(text)) ? kUnlikely : kAny;
  }

  int depth_ = 0;
  bool piece_has_change_ = false;  // Since the last omission.
  bool follows_omission_ = false;
  bool is_in_hunk_ = false;
};

class SectionMerge {
 public:
  SectionMerge(const RequestSection& section, const TextLines& specification, Edits& edits)
      : section_(section),
        specification_(specification),
        edits_(edits),
        indexes_(lines_of_clause(specification, section.clause)) {}

  void run() {
    if (section_.is_new && !indexes_.empty())
      return remark(kMisquoted, "the request adds it, but the specification has it already");
    // The clause may have been renumbered, or be new without a mark on its heading. The heading is then misquoted.
    if (indexes_.empty() && !section_.is_new)
      edits_.inserted[specification_.size()].emplace_back(*section_.lines[0].line).is_tracked = false;
    if (indexes_.empty()) indexes_ = lines_of_clause(specification_, "");
    int depth = 0;
    for (const size_t index : indexes_) {
      depth = depth_after(specification_[index].text, depth);
      source_.push_back({plain_words(specification_[index].text), depth == 0});
    }

    QuotationReader reader;
    for (const RequestLine& each : section_.lines) reader.add(each);
    quoted_ = std::move(reader.quoted);
    placed_ = place_quotation(quoted_, source_);
    check_quotation();
    for (const Hunk& each : reader.hunks) apply(each);
  }

 private:
  void remark(AppliedRequest::Remark::Kind kind, const std::string& text) {
    edits_.remarks.push_back({kind, section_.clause.empty() ? text : clause_label(section_.clause) + ": " + text});
  }

  static std::string excerpt(const std::string& line, size_t lines) {
    return "'" + shorten(line, kMostQuotedCharacters) + "'" +
           (lines > 1 ? fmt::format(" (and {})", counted(lines - 1, "more line")) : "");
  }

  // A fragment may leave lines out. A whole schema that lacks some would take them out of the specification.
  bool quotes_whole_schema() const {
    TextLines lines;
    for (const QuotedLine& each : quoted_) lines.push_back({each.text});
    return std::ranges::any_of(find_listings(lines, false), &SchemaListing::is_closed);
  }

  void check_quotation() {
    const Places& places = placed_.first;
    std::optional<size_t> expected;  // The line of the source that follows the last one found.
    for (size_t at = 0; at < places.size();) {
      size_t end = at;
      while (end < places.size() && !places[end]) ++end;
      const size_t skipped = expected && end < places.size() ? *places[end] - *expected : 0;
      if (end > at) {
        const std::string instead =
            skipped > 0 && skipped <= end - at ? "; it has " + excerpt(source_[*expected].text, skipped) : "";
        remark(kMisquoted,
               fmt::format("the specification does not have {}{}", excerpt(quoted_[at].text, end - at), instead));
      } else if (skipped > 0 && quoted_[at].gap == QuotedLine::Gap::kUnlikely) {
        remark(quotes_whole_schema() ? kMisquoted : kWarning,
               "the request leaves out, without a mark, " + excerpt(source_[*expected].text, skipped));
      }
      if (end < places.size()) expected = *places[end] + 1;
      at = end + 1;
    }
  }

  // The index of the specification's line before which the hunk inserts. With no neighbour, that is the end.
  size_t position_of(const Hunk& hunk, const Places& places) const {
    if (hunk.first < hunk.end) return indexes_[places[hunk.first].value_or(0)];
    const bool has_previous = hunk.first > 0 && !hunk.follows_omission && places[hunk.first - 1];
    const bool has_next = hunk.end < places.size() && !hunk.precedes_omission && places[hunk.end];
    const bool starts_fragment =
        has_next && quoted_[hunk.end].gap == QuotedLine::Gap::kAny && is_markup_line(quoted_[hunk.end].text);
    if (has_previous && !starts_fragment) return indexes_[*places[hunk.first - 1]] + 1;
    return has_next ? indexes_[*places[hunk.end]] : specification_.size();
  }

  void apply(const Hunk& hunk) {
    const auto deleted = std::span(placed_.first).subspan(hunk.first, hunk.end - hunk.first);
    const bool changes_xml = has_xml(hunk.sample) || std::ranges::any_of(hunk.inserted, has_xml, &TextLine::text);
    if (std::ranges::any_of(deleted, [](const auto& place) { return !place; })) {
      if (changes_xml) remark(kNotApplied, "the text that it changes is not there: " + hunk.sample);
      return;
    }
    const size_t position = position_of(hunk, placed_.first);
    if (changes_xml && position != position_of(hunk, placed_.last))
      return remark(kNotApplied, "the fragment fits in more than one place; quote more around " + hunk.sample);

    for (const std::optional<size_t>& each : deleted) edits_.deleted.insert(indexes_[each.value()]);
    // The specification may number the clause otherwise, and a schema is named after the clause of its first line.
    const std::string& clause = deleted.empty() ? section_.clause : specification_[position].clause;
    for (TextLine line : hunk.inserted) {
      line.is_tracked = has_xml(line.text);
      line.clause = clause;
      edits_.inserted[position].push_back(std::move(line));
    }
  }

  const RequestSection& section_;
  const TextLines& specification_;
  Edits& edits_;
  std::vector<size_t> indexes_;  // Of the lines of `source_`, in the specification.
  std::vector<SourceLine> source_;
  std::vector<QuotedLine> quoted_;
  Placements placed_;
};

std::string words_outside_listings(const TextLines& lines) {
  std::string text;
  for (const TextLine& each : without_listings(lines)) text += each.is_heading ? "" : each.text + " ";
  return plain_words(text);
}

// On the cover, a value follows its label.
std::optional<std::string> warning_about_version(const TextLines& request, const TextLines& specification) {
  const std::optional<Edition> edition = edition_in(specification);
  const auto label =
      std::ranges::find(request, "Current version:", [](const TextLine& each) { return plain_words(each.text); });
  if (!edition || request.end() - label < 2) return std::nullopt;
  const std::string version = plain_words(label[1].text);
  if (version.find_first_of("0123456789") != 0 || version == edition->version) return std::nullopt;
  return fmt::format("its cover names version {}, but the specification is version {}", version, edition->version);
}

}  // namespace

AppliedRequest apply_request(const Pair<TextLines>& request, const TextLines& specification) {
  Edits edits;
  if (const auto warning = warning_about_version(request[kNew], specification))
    edits.remarks.push_back({kWarning, *warning});
  for (const RequestSection& each : sections_of(request, specification)) SectionMerge(each, specification, edits).run();

  AppliedRequest applied{.remarks = std::move(edits.remarks)};
  for (size_t at = 0; at <= specification.size(); ++at) {
    if (edits.inserted.contains(at)) std::ranges::move(edits.inserted.at(at), std::back_inserter(applied.lines));
    if (at == specification.size() || edits.deleted.contains(at)) continue;
    applied.lines.emplace_back(specification[at]).is_tracked = false;
  }
  if (words_outside_listings(applied.lines) != words_outside_listings(specification))
    applied.remarks.push_back(
        {kWarning, "it also changes text outside the schemas, which is neither compared nor part of a review"});
  return applied;
}

}  // namespace xsdlift::extract
