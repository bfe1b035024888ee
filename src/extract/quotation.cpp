// An alignment by dynamic programming, in which a gap has one cost whatever its length, and none at either end. A diff
// would not do: it matches "</xs:sequence>" with the first such line that it meets, and never says that another fits.
//
//   source  A x y B x z        quoted  B x     places 3 4
//                              quoted  x       places 1, or 4: ambiguous
//                              quoted  B q z   places 3, none, 5
#include "extract/quotation.h"

#include <algorithm>
#include <cstdint>

#include "base/error.h"

namespace xsdlift::extract {
namespace {

constexpr size_t kMostCells = 100'000'000;

struct Cost {
  int faults = 0;
  int declarations_left = 0;
  int64_t position = 0;  // It only decides between equals.

  auto operator<=>(const Cost&) const = default;
  Cost operator+(const Cost& other) const {
    return {faults + other.faults, declarations_left + other.declarations_left, position + other.position};
  }
};

constexpr Cost kUnreached{INT32_MAX / 2};
constexpr Cost kMissingLine{3};
constexpr Cost kUnlikelyGap{2};

// A way to place one more quoted line.
struct Step {
  uint32_t from : 31 = 0;  // How many lines of the source the quoted lines before it use up.
  uint32_t matches : 1 = 0;
};

struct Way {
  Cost cost = kUnreached;
  Step step;
};

Way better(const Way& a, const Way& b) { return b.cost < a.cost ? b : a; }

class Aligner {
 public:
  Aligner(std::span<const QuotedLine> quoted, std::span<const SourceLine> source) : quoted_(quoted), source_(source) {}

  // `bias` is 1 to prefer the top, and -1 the bottom.
  Places places(int bias) const {
    // costs[n] is that of the quoted lines so far, if they use up the first n lines of the source.
    std::vector<Cost> costs(source_.size() + 1, kUnreached);
    costs[0] = {};
    std::vector<std::vector<Step>> steps;
    steps.reserve(quoted_.size());
    for (const QuotedLine& line : quoted_) steps.push_back(add_line(line, bias, costs));

    Places found(quoted_.size());
    auto used = static_cast<size_t>(std::ranges::min_element(costs) - costs.begin());
    for (size_t line = quoted_.size(); line-- > 0; used = steps[line][used].from) {
      if (steps[line][used].matches != 0) found[line] = used - 1;
    }
    return found;
  }

 private:
  std::vector<Step> add_line(const QuotedLine& line, int bias, std::vector<Cost>& costs) const {
    const Cost gap = line.gap == QuotedLine::Gap::kUnlikely ? kUnlikelyGap : Cost{};
    const Cost leaving{.declarations_left = line.gap == QuotedLine::Gap::kAny ? 0 : 1};

    std::vector<Step> steps(costs.size());
    Way within;  // Over a gap that stays in one declaration.
    Way across;  // Over any gap.
    Way matched;
    for (uint32_t used = 0; used < costs.size(); ++used) {
      const Way direct{costs[used], {used}};
      const Way ready = better(direct, better(within, across));
      const Way best = better(matched, {ready.cost + kMissingLine, ready.step});
      costs[used] = best.cost;
      steps[used] = best.step;
      if (used == source_.size()) break;

      matched = source_[used].text == line.text
                    ? Way{ready.cost + Cost{.position = bias * int64_t{used}}, {ready.step.from, 1}}
                    : Way{};
      within = source_[used].ends_declaration ? Way{} : better(within, {direct.cost + gap, direct.step});
      across = better(across, {direct.cost + gap + leaving, direct.step});
    }
    return steps;
  }

  std::span<const QuotedLine> quoted_;
  std::span<const SourceLine> source_;
};

}  // namespace

Placements place_quotation(std::span<const QuotedLine> quoted, std::span<const SourceLine> source) {
  if (source.size() > kMostCells / (quoted.size() + 1))
    throw Error("the clause is too long to be held against the request");
  const Aligner aligner(quoted, source);
  return {aligner.places(1), aligner.places(-1)};
}

}  // namespace xsdlift::extract
