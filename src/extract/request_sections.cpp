#include "extract/request_sections.h"

#include <algorithm>
#include <map>
#include <set>

#include "base/text.h"
#include "base/text_diff.h"
#include "extract/listings.h"

namespace xsdlift::extract {
namespace {

using enum RequestLine::Kind;

void add_changed_lines(const Pair<std::span<const TextLine>>& sides, std::vector<RequestLine>& lines) {
  Pair<std::vector<std::string_view>> texts;
  for (const size_t side : {kOld, kNew}) {
    for (const TextLine& each : sides.at(side)) texts.at(side).emplace_back(each.text);
  }
  for (const Stretch& each : align(texts[kOld], texts[kNew])) {
    for (size_t at = each.old_begin; at < each.old_end; ++at)
      lines.push_back({each.equal ? kKept : kDeleted, &sides[kOld][at]});
    for (size_t at = each.new_begin; at < each.new_end && !each.equal; ++at)
      lines.push_back({kInserted, &sides[kNew][at]});
  }
}

// The two sides are in step at each paragraph mark that both have, so only what lies between two of those is compared.
std::vector<RequestLine> request_lines(const Pair<TextLines>& request) {
  std::vector<RequestLine> lines;
  Pair<std::span<const TextLine>> rest{request[kOld], request[kNew]};
  Pair<size_t> ends{};
  while (ends[kOld] < rest[kOld].size() && ends[kNew] < rest[kNew].size()) {
    const TextLine& before = rest[kOld][ends[kOld]];
    const TextLine& after = rest[kNew][ends[kNew]];
    if (!before.ends_paragraph || before.paragraph < after.paragraph) {
      ++ends[kOld];
    } else if (!after.ends_paragraph || after.paragraph < before.paragraph) {
      ++ends[kNew];
    } else {
      add_changed_lines({rest[kOld].first(ends[kOld] + 1), rest[kNew].first(ends[kNew] + 1)}, lines);
      rest = {rest[kOld].subspan(ends[kOld] + 1), rest[kNew].subspan(ends[kNew] + 1)};
      ends = {};
    }
  }
  add_changed_lines(rest, lines);
  return lines;
}

// What an author writes between the clauses: "* * * Next change * * *", "[unchanged text omitted]", "...".
class Remark {
 public:
  explicit Remark(const RequestLine& given) {
    const std::string text = lower_case(plain_words(given.line->text));
    const bool is_decorated = text.find_first_of("*=#~_-<[({/.") == 0 || text.starts_with("\u2026");
    const bool is_xml = text.find("=\"") != std::string::npos || text.find("</") != std::string::npos;
    // An inserted line may be new documentation that speaks of changes.
    if (is_xml || (given.is_change() && (!is_decorated || text.starts_with("<!--")))) return;

    std::string letters = text;
    std::ranges::replace_if(
        letters, [](unsigned char c) { return std::isalnum(c) == 0; }, ' ');
    words_ = split_words(letters);
    is_ellipsis_ = words_.empty() && (text.find("..") != std::string::npos ||
                                      text.find("\u2026") != std::string::npos || text.starts_with(". ."));
    is_starred_ = text.starts_with('*');
    if (words_.size() > (is_decorated ? 10 : 5)) words_.clear();
  }

  bool is_marker() const {
    const bool has_number =
        std::ranges::any_of(words_, [](const std::string& each) { return std::isdigit(each[0]) != 0; });
    return has({"change", "changes", "modification", "modifications", "modified"}) &&
           (is_starred_ || has_number ||
            has({"first", "second", "third", "next", "last", "start", "begin", "beginning", "end"}));
  }
  bool is_ellipsis() const { return is_ellipsis_; }
  bool ends_changes() const { return is_marker() && has({"end"}); }
  bool is_omission() const {
    return is_ellipsis_ || is_marker() || has({"omitted", "skipped", "skip", "snip", "unchanged", "shown"});
  }

 private:
  bool has(std::initializer_list<std::string_view> any) const {
    return std::ranges::find_first_of(words_, any) != words_.end();
  }

  std::vector<std::string> words_;
  bool is_ellipsis_ = false;
  bool is_starred_ = false;
};

class SectionReader {
 public:
  explicit SectionReader(const TextLines& specification) {
    for (const TextLine& each : specification) {
      clauses_by_text_.emplace(plain_words(each.text), "");
      if (each.starts_clause) clauses_by_text_[plain_words(each.text)] = each.clause;
    }
  }

  void add(const RequestLine& given) {
    const TextLine& line = *given.line;
    const auto known = clauses_by_text_.find(plain_words(line.text));
    const Remark remark(given);
    const bool is_own_text = known != clauses_by_text_.end() && (given.kind == kDeleted || !remark.is_ellipsis());
    if (!is_own_text && remark.is_omission()) return add_omission(given, remark);

    // A heading that was pasted as plain text has lost its style.
    std::string clause = line.starts_clause ? line.clause : "";
    if (clause.empty() && known != clauses_by_text_.end() && part_ != Part::kCover) clause = known->second;
    const bool replaces_heading =
        given.kind == kInserted && sections_.back().lines.size() == 1 && sections_.back().lines[0].kind == kDeleted;
    if (!clause.empty() && !replaces_heading) {
      start({clause, given.kind == kInserted});
    } else if (line.is_heading && !line.file_name.empty()) {
      return start({});
    } else if (sections_.back().is_new && given.kind != kInserted && !is_blank(line.text)) {
      start({quoted_clause_});
    }
    if (part_ == Part::kChanges || is_markup_line(line.text)) sections_.back().lines.push_back(given);
  }

  // Without a clause, only a change to XML is worth looking for.
  std::vector<RequestSection> finish() {
    const auto changes_markup = [](const RequestLine& each) {
      return each.is_change() && is_markup_line(each.line->text);
    };
    std::erase_if(sections_, [&](const RequestSection& each) {
      return each.clause.empty() && std::ranges::none_of(each.lines, changes_markup);
    });
    return std::move(sections_);
  }

 private:
  enum class Part { kCover, kChanges, kAfterChanges };

  void start(RequestSection section) {
    part_ = Part::kChanges;
    if (!section.is_new) quoted_clause_ = section.clause;
    sections_.push_back(std::move(section));
  }

  void add_omission(const RequestLine& given, const Remark& remark) {
    if (remark.is_marker() && part_ == Part::kCover) sections_.back().lines.clear();
    if (remark.is_marker()) part_ = remark.ends_changes() ? Part::kAfterChanges : Part::kChanges;
    sections_.back().lines.push_back({kOmission, given.line});
  }

  std::map<std::string, std::string> clauses_by_text_;  // Each line of the specification; a heading gives its clause.
  std::vector<RequestSection> sections_{1};
  std::string quoted_clause_;  // The last one that is not new.
  Part part_ = Part::kCover;
};

}  // namespace

std::vector<RequestSection> sections_of(const Pair<TextLines>& request, const TextLines& specification) {
  SectionReader reader(specification);
  for (const RequestLine& each : request_lines(request)) reader.add(each);
  return reader.finish();
}

}  // namespace xsdlift::extract
