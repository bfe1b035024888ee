// Unicode's categories and blocks, in the table that tools/unicode_table.cpp writes during the build.
#pragma once

#include <span>
#include <string_view>

namespace xsdlift::language {

struct UnicodeSet {
  std::string_view property;  // "gc", "blk" or "age"
  std::string_view value;
  std::string_view ranges;  // The first and the last code point of each, in hex: "41 5a 61 7a ".
};

std::span<const UnicodeSet> unicode_sets();

}  // namespace xsdlift::language
