#pragma once

#include <cstdint>

namespace xsdlift::inline base {

enum class XsdVersion : uint8_t { k10, k11 };

}  // namespace xsdlift::inline base
