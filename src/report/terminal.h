// Text for a terminal. Whatever users wrote goes through `printable` on its way here.
#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace xsdlift::report {

class Style {
 public:
  enum class Colour { kRed = 31, kGreen = 32, kYellow = 33, kMagenta = 35, kBold = 1, kFaint = 2 };

  Style() = default;
  // Colours only for a terminal, and not under NO_COLOR.
  explicit Style(FILE* stream);

  // Also makes `text` printable.
  std::string operator()(Colour colour, std::string_view text) const;

 private:
  bool coloured_ = false;
};

// "  12 | <a>", cut short if the line is long.
std::string quote_line(std::string_view line, int number);
// Also spells out line feeds and tabs, so that a file name cannot pose as a line of its own.
std::string one_line(std::string_view text);
void print_diagnostic(std::string_view line);
// As a shell reads it.
std::string shell_word(const std::string& text);

}  // namespace xsdlift::report
