// The two versions of a comparison, and the two ways to hold one against the other.
#pragma once

#include <array>
#include <cstddef>

namespace xsdlift::inline base {

constexpr size_t kOld = 0;
constexpr size_t kNew = 1;

// Also indexes pairs: documents of side `direction` are held against the other side.
enum Direction : size_t { kBackward = 0, kForward = 1 };
constexpr std::array<Direction, 2> kDirections{kBackward, kForward};

template <class T>
using Pair = std::array<T, 2>;

// Old and new, from the part of `direction`'s source and the part of its target.
template <class T>
Pair<T> as_pair(Direction direction, T source, T target) {
  return direction == kBackward ? Pair<T>{source, target} : Pair<T>{target, source};
}

}  // namespace xsdlift::inline base
