#include "derive/order_guard.h"

#include <fmt/format.h>

#include <algorithm>

namespace xsdlift {

Lines order_guard(const std::vector<std::vector<QName>>& sorted_names, Dialect& dialect) {
  Lines guard;
  std::vector<QName> earlier;
  for (std::vector<QName> names : sorted_names) {
    std::erase_if(names, [&](const QName& name) { return std::ranges::count(earlier, name) > 0; });
    if (!names.empty() && !earlier.empty()) {
      const std::string test =
          fmt::format("*[{}][1]/following-sibling::*[{}]", dialect.self_test(names), dialect.self_test(earlier));
      const std::string cause =
          fmt::format("the new schema wants {} before {}, but {}", earlier.back().local, names[0].local, kOrderIsData);
      guard += xsl("if", with("test", test), xsl("message", with("terminate", "yes"), literal_text(cause)));
    }
    earlier.insert(earlier.end(), names.begin(), names.end());
  }
  return guard;
}

}  // namespace xsdlift
