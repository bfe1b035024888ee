#include "base/near_miss.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace xsdlift {
namespace {

// The definition, with no shortcut.
size_t edits_between(const std::string& a, const std::string& b) {
  std::vector table(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      size_t& edits = table[i][j] = i + j;
      if (i == 0 || j == 0) continue;

      edits = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) edits = std::min(edits, table[i - 2][j - 2] + 1);
    }
  }
  return table.back().back();
}

TEST(NearMiss, CountsCharactersAndIgnoresCase) {
  EXPECT_EQ(near_miss("relay-servcie", {"Relay", "Relay-Service"}), "Relay-Service");
  EXPECT_EQ(near_miss("abc", {"ab\u65e5"}), "ab\u65e5");
  EXPECT_EQ(near_miss("ab\u65e5", {"abc"}), "abc");
  EXPECT_EQ(near_miss("abc", {"abc", "xyz"}), std::nullopt);
}

TEST(NearMiss, FindsTheFirstClosestCandidate) {
  std::mt19937 random(1);
  const auto word = [&] {
    std::string letters(random() % 12, ' ');
    for (char& each : letters) each = static_cast<char>('a' + random() % 3);
    return letters;
  };

  size_t found = 0;
  for (int round = 0; round < 3000; ++round) {
    const std::string given = word();
    std::vector<std::string> candidates(8);
    std::ranges::generate(candidates, word);
    std::erase(candidates, given);

    const auto edits = [&](const std::string& each) { return edits_between(given, each); };
    const auto closest = std::ranges::min_element(candidates, {}, edits);
    const bool is_close = closest != candidates.end() && edits(*closest) <= std::min<size_t>(given.size() / 3, 3);
    ASSERT_EQ(near_miss(given, candidates), is_close ? std::optional(*closest) : std::nullopt) << given;
    found += is_close ? 1 : 0;
  }
  EXPECT_GT(found, 300U);
}

}  // namespace
}  // namespace xsdlift
