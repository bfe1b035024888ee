#pragma once

#include <cstdint>
#include <random>

namespace xsdlift::sample {

// The standard's distributions differ between libraries, and a seed must give the same documents everywhere.
class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed) {}

  uint64_t below(uint64_t bound) { return engine_() % bound; }
  bool chance(uint64_t percent) { return below(100) < percent; }

  template <class Range>
  auto pick(const Range& range) {
    return range[below(range.size())];
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace xsdlift::sample
