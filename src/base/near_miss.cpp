#include "base/near_miss.h"

#include <algorithm>
#include <numeric>

#include "base/text.h"

namespace xsdlift::inline base {
namespace {

constexpr size_t kLongestWord = 100;

// The Damerau-Levenshtein distance (insertions, deletions, replacements and swaps of neighbours), but no further than
// `limit`. A schema can offer thousands of candidates, and most show in their length or first letters that they are too
// far.
size_t edit_distance(const std::u32string& a, const std::u32string& b, size_t limit) {
  if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) >= limit) return limit;

  std::vector<size_t> before_last(b.size() + 1);
  std::vector<size_t> last(b.size() + 1);
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);

  for (size_t i = 1; i <= a.size(); ++i) {
    before_last.swap(last);
    last.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], before_last[j - 2] + 1);
    }
    if (std::ranges::min(row) >= limit) return limit;
  }
  return row.back();
}

}  // namespace

std::optional<std::string> near_miss(std::string_view given, const std::vector<std::string>& candidates) {
  if (given.size() > kLongestWord) return std::nullopt;
  const std::u32string word = to_characters(lower_case(given));

  std::optional<std::string> best;
  size_t limit = std::min<size_t>(word.size() / 3, 3) + 1;
  for (const std::string& candidate : candidates) {
    // It has no more characters than bytes, so this is known without decoding it.
    const bool is_too_short = candidate.size() + limit <= word.size();
    if (is_too_short || candidate == given || candidate.size() > kLongestWord) continue;

    const size_t distance = edit_distance(word, to_characters(lower_case(candidate)), limit);
    if (distance >= limit) continue;
    best = candidate;
    limit = distance;
  }
  return best;
}

double name_likeness(std::string_view a, std::string_view b) {
  const auto letter_pairs = [](std::string_view name) {
    const std::string padded = " " + lower_case(name) + " ";
    std::vector<std::pair<char, char>> pairs;
    for (size_t at = 1; at < padded.size(); ++at) pairs.emplace_back(padded[at - 1], padded[at]);
    std::ranges::sort(pairs);
    return pairs;
  };
  const auto first = letter_pairs(a);
  const auto second = letter_pairs(b);

  std::vector<std::pair<char, char>> shared;
  std::ranges::set_intersection(first, second, std::back_inserter(shared));
  return 2.0 * static_cast<double>(shared.size()) / static_cast<double>(first.size() + second.size());
}

}  // namespace xsdlift::inline base
