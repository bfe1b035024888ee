#include "derive/order_guard.h"

#include <fmt/format.h>

#include <algorithm>

namespace xsdlift::derive {

Lines order_guard(const std::vector<std::vector<QName>>& sorted_names, XsltNames& xslt_names) {
  Lines guard;
  std::vector<QName> earlier;
  for (std::vector<QName> names : sorted_names) {
    std::erase_if(names, [&](const QName& name) { return std::ranges::count(earlier, name) > 0; });
    if (!names.empty() && !earlier.empty()) {
      const std::string test =
          fmt::format("*[{}][1]/following-sibling::*[{}]", xslt_names.self_test(names), xslt_names.self_test(earlier));
      const std::string cause =
          fmt::format("the new schema wants {} before {}, but {}", earlier.back().local, names[0].local, kOrderIsData);
      guard += xsl("if", attr("test", test), xsl("message", attr("terminate", "yes"), literal_text(cause)));
    }
    earlier.insert(earlier.end(), names.begin(), names.end());
  }
  return guard;
}

}  // namespace xsdlift::derive
