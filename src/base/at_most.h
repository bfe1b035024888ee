#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace xsdlift::inline base {

// As std::views::take, which clang 14 cannot compile with this standard library.
template <class T>
std::span<const T> at_most(size_t count, const std::vector<T>& items) {
  return std::span(items).first(std::min(count, items.size()));
}

}  // namespace xsdlift::inline base
