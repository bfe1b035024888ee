#pragma once

#include <string_view>
#include <vector>

namespace xsdlift::xpath {

struct Token {
  // A name may have a prefix, and either part may be "*". A word such as "div" is a name until the parser knows better.
  enum class Kind { kName, kNumber, kString, kSymbol, kUnclosed, kEnd };

  Kind kind;
  std::string_view text;  // A string has its quotes.
};

// Without blanks and comments. The last is kEnd.
std::vector<Token> tokens_of(std::string_view expression);

}  // namespace xsdlift::xpath
