// Unicode's categories and blocks, in the table that tools/unicode_table.cpp writes during the build.
#pragma once

#include <span>
#include <string_view>

namespace xsdlift::language {

struct UnicodeSet {
  std::string_view property;  // "gc", "blk", "age" or "case"
  std::string_view value;
  // In hex, the first and the last code point of each range: "41 5a 61 7a ". For a case, each character that changes,
  // what it becomes, and 0.
  std::string_view ranges;
};

std::span<const UnicodeSet> unicode_sets();

}  // namespace xsdlift::language
