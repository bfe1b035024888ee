#include "derive/plan/order_guard.h"

#include <fmt/format.h>

#include <algorithm>

namespace xsdlift::derive {

Edits order_guard(const std::vector<schema::Members>& sorted, XPathNames& names) {
  Edits guard;
  schema::Members earlier;
  for (schema::Members members : sorted) {
    std::erase_if(members, [&](const schema::Member& each) { return std::ranges::count(earlier, each) > 0; });
    if (!members.empty() && !earlier.empty()) {
      const std::string test =
          fmt::format("*[{}][1]/following-sibling::*[{}]", names.self_test(members), names.self_test(earlier));
      const std::string cause = fmt::format("the new schema wants {} before {}, but {}", earlier.back().step(),
                                            members[0].step(), kOrderIsData);
      guard.push_back(only_if(test, {Stop{cause}}));
    }
    earlier += members;
  }
  return guard;
}

}  // namespace xsdlift::derive
