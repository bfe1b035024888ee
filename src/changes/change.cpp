#include "changes/change.h"

#include <fmt/format.h>

namespace xsdlift::changes {

void Change::fix_identity() {
  const auto value = [&](size_t side) { return sides.at(side) ? sides.at(side)->value : ""; };
  if (identities.empty())
    identities = {fmt::format("{}\n{}\n{}\n{}\n{}", kind, action(), path, value(kOld), value(kNew))};
}

}  // namespace xsdlift::changes
