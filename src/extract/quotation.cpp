// An alignment with affine gap costs (Gotoh, 1982), which is free at both ends. A diff would not do: it matches
// "</xs:sequence>" with the first such line that it meets, however far from the line before.
//
//   source  A x y B x z        quoted  B x     places 3 4
//                              quoted  x       places 1, or 4: ambiguous
//                              quoted  B q z   places 3, none, 5
#include "extract/quotation.h"

#include <algorithm>
#include <cstdint>
#include <unordered_map>

#include "base/error.h"

namespace xsdlift::extract {
namespace {

constexpr size_t kMostCells = 200'000'000;

struct Cost {
  int faults = 0;
  int skipped_lines = 0;
  int64_t position = 0;  // It only decides between equals.

  auto operator<=>(const Cost&) const = default;
  Cost operator+(const Cost& other) const {
    return {faults + other.faults, skipped_lines + other.skipped_lines, position + other.position};
  }
};

constexpr Cost kUnreached{INT32_MAX / 2};
constexpr Cost kMissingLine{3};
constexpr Cost kUnlikelyGap{2};

// How the best cost of a cell came about.
struct Choice {
  bool matches : 1;
  bool follows_gap : 1;
  bool gap_starts : 1;
};

class Aligner {
 public:
  Aligner(std::span<const QuotedLine> quoted, std::span<const std::string> source) : quoted_(quoted) {
    for (const std::string& each : source) source_.push_back(numbers_.emplace(each, numbers_.size()).first->second);
  }

  // `bias` is 1 to prefer the top, and -1 the bottom.
  Places places(int bias) const {
    // costs[n] is that of the quoted lines so far, if they use up the first n lines of the source.
    std::vector<Cost> costs(source_.size() + 1, kUnreached);
    costs[0] = {};
    std::vector<std::vector<Choice>> choices;
    choices.reserve(quoted_.size());
    for (const QuotedLine& line : quoted_) choices.push_back(add_line(line, bias, costs));

    Places found(quoted_.size());
    auto used = static_cast<size_t>(std::ranges::min_element(costs) - costs.begin());
    for (size_t line = quoted_.size(); line-- > 0;) {
      if (choices[line][used].matches) found[line] = --used;
      if (!choices[line][used].follows_gap) continue;
      while (!choices[line][used].gap_starts) --used;
      --used;
    }
    return found;
  }

 private:
  std::vector<Choice> add_line(const QuotedLine& line, int bias, std::vector<Cost>& costs) const {
    const Cost opening = line.gap == QuotedLine::Gap::kUnlikely ? kUnlikelyGap : Cost{};
    const Cost skipping{.skipped_lines = line.gap == QuotedLine::Gap::kAny ? 0 : 1};
    const size_t number = numbers_.contains(line.text) ? numbers_.at(line.text) : SIZE_MAX;

    std::vector<Choice> choices(costs.size());
    Cost in_gap = kUnreached;
    Cost opened = kUnreached;
    Cost matched = kUnreached;
    for (size_t used = 0; used < costs.size(); ++used) {
      choices[used].gap_starts = opened < in_gap;
      in_gap = std::min(opened, in_gap) + skipping;
      opened = costs[used] + opening;
      choices[used].follows_gap = in_gap < costs[used];
      const Cost ready = std::min(in_gap, costs[used]);

      choices[used].matches = matched < ready + kMissingLine;
      costs[used] = std::min(matched, ready + kMissingLine);
      const bool is_next = used < source_.size() && source_[used] == number;
      matched = is_next ? ready + Cost{.position = bias * static_cast<int64_t>(used)} : kUnreached;
    }
    return choices;
  }

  std::span<const QuotedLine> quoted_;
  std::unordered_map<std::string_view, size_t> numbers_;  // Equal lines have one number.
  std::vector<size_t> source_;
};

}  // namespace

Placements place_quotation(std::span<const QuotedLine> quoted, std::span<const std::string> source) {
  if (source.size() > kMostCells / (quoted.size() + 1))
    throw Error("the clause is too long to be held against the request");
  const Aligner aligner(quoted, source);
  return {aligner.places(1), aligner.places(-1)};
}

}  // namespace xsdlift::extract
