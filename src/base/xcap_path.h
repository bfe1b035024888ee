// Finds the XCAP name of a document (RFC 4825) in a longer path: AUID/users/XUID/NAME or AUID/global/NAME.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace xsdlift::inline base {

struct XcapPath {
  size_t start = 0;     // Of the AUID. If the step there does not look like one, of "users".
  size_t tree = 0;      // Of "users" or "global".
  size_t user_end = 0;  // After the XUID; 0 in the global tree.
  std::string user;     // The XUID, percent-decoded.
};

// Any folder can be called "users" or "global", so one counts only next to a step that looks like an AUID or an XUID.
std::optional<XcapPath> find_xcap_path(std::string_view path);

}  // namespace xsdlift::inline base
