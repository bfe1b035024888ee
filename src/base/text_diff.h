// Differences between two texts, by lines or by words.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xsdlift::inline base {

// A stretch that is equal on both sides, or that was replaced. Ends are exclusive.
struct Stretch {
  bool equal;
  size_t old_begin, old_end, new_begin, new_end;
};

std::vector<Stretch> align(const std::vector<std::string_view>& before, const std::vector<std::string_view>& after);

// As `patch` takes it. Empty if the texts are equal.
std::string unified_diff(std::string_view before, std::string_view after, const std::string& old_name,
                         const std::string& new_name);

struct Fragment {
  enum class Side { kBoth, kRemoved, kAdded };

  Side side;
  std::string_view text;
};

// The fragments of either side, joined, give that side's text.
std::vector<Fragment> word_diff(std::string_view before, std::string_view after);

}  // namespace xsdlift::inline base
