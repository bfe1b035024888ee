// Finds where markup ends, in a text that is known to be well-formed.
#pragma once

#include <cstdint>
#include <string_view>

namespace xsdlift::index {

// The offset after the tag, comment, processing instruction, CDATA section or DOCTYPE that opens at `begin`.
uint32_t end_of_markup(std::string_view text, uint32_t begin);

}  // namespace xsdlift::index
