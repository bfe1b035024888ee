#include "base/xcap_path.h"

#include <algorithm>
#include <array>

#include "base/paths.h"
#include "base/text.h"

namespace xsdlift::inline base {
namespace {

// One that IANA lists, or a vendor's, which begins with a reversed domain name.
bool looks_like_auid(std::string_view step) {
  constexpr std::array<std::string_view, 5> kRegistered{"resource-lists", "rls-services", "pres-rules",
                                                        "pidf-manipulation", "xcap-caps"};
  return std::ranges::count(step, '.') >= 2 || std::ranges::count(kRegistered, step) > 0;
}

bool looks_like_xuid(std::string_view step) { return percent_decode(step).find(':') != std::string::npos; }

}  // namespace

std::optional<XcapPath> find_xcap_path(std::string_view path) {
  if (path.find("users/") == std::string_view::npos && path.find("/global") == std::string_view::npos) {
    return std::nullopt;
  }

  const std::vector<std::string_view> steps = steps_of(path);
  const auto offset = [&](size_t index) { return static_cast<size_t>(steps[index].data() - path.data()); };
  std::optional<XcapPath> found;
  for (size_t at = 0; at < steps.size(); ++at) {
    const bool after_auid = at > 0 && looks_like_auid(steps[at - 1]);
    if (steps[at] == "global" && after_auid) found = XcapPath{offset(at - 1), offset(at)};

    const std::string_view user = steps[at] == "users" && at + 1 < steps.size() ? steps[at + 1] : "";
    if (user.empty() || !(after_auid || looks_like_xuid(user))) continue;
    found = XcapPath{offset(after_auid ? at - 1 : at), offset(at), offset(at + 1) + user.size(), percent_decode(user)};
    if (looks_like_xuid(user)) break;
  }
  return found;
}

}  // namespace xsdlift::inline base
