#include "migrate/migration_result.h"

#include <array>

namespace xsdlift::migrate {

std::string_view name_of(Status status) {
  constexpr std::array<std::string_view, 5> kNames{"migrated", "current", "skipped", "needs-input", "failed"};
  return kNames.at(static_cast<size_t>(status));
}

std::string_view name_of(RoundTrip round_trip) {
  constexpr std::array<std::string_view, 6> kNames{"", "exact", "lossless", "one-way", "lossy", "accepted"};
  return kNames.at(static_cast<size_t>(round_trip));
}

}  // namespace xsdlift::migrate
