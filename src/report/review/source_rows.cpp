#include "report/review/source_rows.h"

#include <algorithm>
#include <tuple>

#include "base/text.h"

namespace xsdlift::report {
namespace {

// How many new lines are tried as the next version of an old one.
constexpr size_t kPairingWindow = 24;

std::vector<std::string_view> bare_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const size_t end = std::min(text.find_first_of("\r\n"), text.size());
    lines.push_back(text.substr(0, end));
    text.remove_prefix(std::min(text.size(), end + (text.substr(end).starts_with("\r\n") ? 2 : 1)));
  }
  return lines;
}

// The share of the two lines that is a common start or end, in percent.
size_t likeness(std::string_view a, std::string_view b) {
  a = trim(a);
  b = trim(b);
  if (a == b) return 100;
  const auto start = static_cast<size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  const auto end = static_cast<size_t>(std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin());
  return 198 * std::min({start + end, a.size(), b.size()}) / (a.size() + b.size());
}

}  // namespace

bool SourceRow::is_changed() const {
  return std::ranges::any_of(fragments, [](const Fragment& each) { return each.side != Fragment::Side::kBoth; });
}

std::string SourceRow::line(size_t side) const {
  std::string text;
  for (const Fragment& each : fragments) {
    if (each.side != (side == 0 ? Fragment::Side::kAdded : Fragment::Side::kRemoved)) text += each.text;
  }
  return text;
}

std::vector<SourceRow> source_rows(std::string_view before, std::string_view after) {
  const std::vector<std::string_view> old_lines = bare_lines(before);
  const std::vector<std::string_view> new_lines = bare_lines(after);
  std::vector<SourceRow> rows;
  const auto number = [](size_t index) { return static_cast<int>(index + 1); };
  for (const Stretch& stretch : align(old_lines, new_lines)) {
    size_t next = stretch.new_begin;
    const auto add_until = [&](size_t end) {
      for (; next < end; ++next) rows.push_back({{0, number(next)}, {{Fragment::Side::kAdded, new_lines[next]}}});
    };
    for (size_t at = stretch.old_begin; at < stretch.old_end; ++at) {
      if (stretch.equal) {
        rows.push_back({{number(at), number(next++)}, {{Fragment::Side::kBoth, old_lines[at]}}});
        continue;
      }
      size_t best = SIZE_MAX;
      const size_t old_left = stretch.old_end - at;
      const size_t new_left = stretch.new_end - next;
      // Where the counts agree, the line opposite needs to be less alike.
      size_t best_likeness = old_left == new_left ? 15 : 45;
      const size_t reach = std::min({new_left, kPairingWindow, std::max(new_left + 1, old_left + 1) - old_left});
      for (size_t other = next; other < next + reach; ++other) {
        const size_t score = likeness(old_lines[at], new_lines[other]);
        if (score > best_likeness) std::tie(best, best_likeness) = std::pair(other, score);
      }
      const bool successor_fits_better =
          best != SIZE_MAX && old_left > new_left && likeness(old_lines[at + 1], new_lines[best]) > best_likeness;
      if (best == SIZE_MAX || successor_fits_better) {
        rows.push_back({{number(at), 0}, {{Fragment::Side::kRemoved, old_lines[at]}}});
        continue;
      }
      add_until(best);
      rows.push_back({{number(at), number(next++)}, word_diff(old_lines[at], new_lines[best])});
    }
    add_until(stretch.new_end);
  }
  return rows;
}

std::string with_layout_of(std::string_view before, std::string_view after) {
  const std::array<std::vector<std::string_view>, 2> lines{bare_lines(before), bare_lines(after)};
  std::array<std::vector<std::string>, 2> words;
  for (const size_t side : {0, 1}) {
    for (const std::string_view each : lines.at(side)) words.at(side).push_back(plain_words(each));
  }

  std::string text;
  for (const Stretch& stretch : align({words[0].begin(), words[0].end()}, {words[1].begin(), words[1].end()})) {
    for (size_t at = stretch.new_begin; at < stretch.new_end; ++at) {
      const std::string_view old = stretch.equal ? lines[0][at - stretch.new_begin + stretch.old_begin] : "";

      // Taking out a no-break space is an edit.
      const bool keeps_old = stretch.equal && (old.find("\u00A0") == std::string_view::npos || old == lines[1][at]);
      text.append(keeps_old ? old : lines[1][at]).append("\n");
    }
  }
  return text;
}

std::vector<bool> with_context(const std::vector<bool>& wanted, size_t context) {
  std::vector<bool> shown(wanted.size());
  for (size_t at = 0; at < wanted.size(); ++at) {
    for (size_t near = at - std::min(at, context); wanted[at] && near < std::min(wanted.size(), at + context + 1);
         ++near)
      shown[near] = true;
  }
  return shown;
}

}  // namespace xsdlift::report
