// Numbers of bytes, as people write them. A KB has 1,024.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace xsdlift::inline base {

// "500", "64K", "200MB", "1.5 GiB". None if it is no such thing, or less than one byte.
std::optional<uint64_t> parse_size(std::string_view text);
// In the largest unit that divides it.
std::string size_text(uint64_t bytes);

}  // namespace xsdlift::inline base
