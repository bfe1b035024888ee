#pragma once

#include <array>
#include <string>
#include <string_view>

#include <tuple>
#include "base/sides.h"

namespace xsdlift::prove {

enum class Verdict { kCompatible, kRisky, kUnknown, kBreaking };

// A verdict with its evidence.
struct Judgement {
  Verdict verdict = Verdict::kCompatible;
  std::string reason;
  std::string witness;
  bool confirmed = false;
  int first_line = 0;  // The lines of the witness that show the change.
  int last_line = 0;
  std::string dispute;  // What libxml2 holds against a witness that it does not confirm.

  // Takes `rival` if it is worse, or as bad with better evidence.
  void raise_to(Judgement rival) {
    if (rival.weight() > weight()) *this = std::move(rival);
  }
  std::tuple<Verdict, bool, bool> weight() const { return {verdict, confirmed, !witness.empty()}; }
};

inline std::string_view name_of(Verdict verdict) {
  constexpr std::array<std::string_view, 4> kNames{"compatible", "risky", "unknown", "breaking"};
  return kNames.at(static_cast<size_t>(verdict));
}

inline std::string_view name_of(Direction direction) { return direction == kBackward ? "backward" : "forward"; }

}  // namespace xsdlift::prove
