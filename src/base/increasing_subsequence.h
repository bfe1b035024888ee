#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace xsdlift::inline base {

// The positions of a longest increasing subsequence of `keys`: what can stay in place when the rest moves. It is found
// by patience sorting (Fredman, 1975). For the keys 3 1 2 5 4 these are 1, 2 and 4.
template <class Key>
std::vector<size_t> longest_increasing_subsequence(const std::vector<Key>& keys) {
  std::vector<size_t> ends;  // `ends[n]` is where the best run of n + 1 keys ends.
  std::vector<size_t> previous(keys.size(), SIZE_MAX);
  for (size_t at = 0; at < keys.size(); ++at) {
    const auto slot = std::ranges::lower_bound(ends, keys[at], {}, [&](size_t end) { return keys[end]; });
    if (slot != ends.begin()) previous[at] = *(slot - 1);
    if (slot == ends.end()) {
      ends.push_back(at);
    } else {
      *slot = at;
    }
  }
  std::vector<size_t> positions;
  for (size_t at = ends.empty() ? SIZE_MAX : ends.back(); at != SIZE_MAX; at = previous[at]) positions.push_back(at);
  std::ranges::reverse(positions);
  return positions;
}

}  // namespace xsdlift::inline base
