#include "language/symbol_set.h"

#include <algorithm>

namespace xsdlift::language {

SymbolSet::SymbolSet(std::vector<Range> ranges) {
  std::ranges::sort(ranges);
  for (const Range& range : ranges) {
    if (!ranges_.empty() && range.first <= ranges_.back().second + 1) {
      ranges_.back().second = std::max(ranges_.back().second, range.second);
    } else {
      ranges_.push_back(range);
    }
  }
}

SymbolSet SymbolSet::of(const Word& symbols) {
  std::vector<Range> ranges;
  for (const Symbol symbol : symbols) ranges.emplace_back(symbol, symbol);
  return SymbolSet(std::move(ranges));
}

bool SymbolSet::contains(Symbol symbol) const {
  const auto range = std::ranges::lower_bound(ranges_, symbol, {}, &Range::second);
  return range != ranges_.end() && range->first <= symbol;
}

bool SymbolSet::includes(const SymbolSet& other) const {
  return std::ranges::all_of(other.ranges_, [&](const Range& part) {
    const auto range = std::ranges::lower_bound(ranges_, part.second, {}, &Range::second);
    return range != ranges_.end() && range->first <= part.first;
  });
}

SymbolSet SymbolSet::united(const SymbolSet& other) const {
  std::vector<Range> both = ranges_;
  both.insert(both.end(), other.ranges_.begin(), other.ranges_.end());
  return SymbolSet(std::move(both));
}

SymbolSet SymbolSet::without(const SymbolSet& other) const {
  SymbolSet rest;
  for (auto [first, last] : ranges_) {
    auto hole = std::ranges::lower_bound(other.ranges_, first, {}, &Range::second);
    for (; hole != other.ranges_.end() && hole->first <= last; ++hole) {
      if (hole->first > first) rest.ranges_.emplace_back(first, hole->first - 1);
      first = hole->second + 1;
    }
    if (first <= last) rest.ranges_.emplace_back(first, last);
  }
  return rest;
}

}  // namespace xsdlift::language
