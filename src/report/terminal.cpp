#include "report/terminal.h"

#include <fmt/format.h>
#include <unistd.h>

#include "base/text.h"

namespace xsdlift::report {

Style::Style(FILE* stream) {
  const char* no_colour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  coloured_ = isatty(fileno(stream)) != 0 && (!no_colour || *no_colour == '\0') &&
              (!terminal || std::string_view(terminal) != "dumb");
}

std::string Style::operator()(Colour colour, std::string_view text) const {
  return coloured_ ? fmt::format("\x1b[{}m{}\x1b[0m", static_cast<int>(colour), printable(text)) : printable(text);
}

std::string quote_line(std::string_view line, int number) {
  constexpr size_t kWidth = 140;
  return fmt::format("{:>6} | {}\n", number, printable(shorten(trim(line), kWidth)));
}

std::string one_line(std::string_view text) {
  return replace_all(replace_all(printable(text), "\n", "\\n"), "\t", "\\t");
}

void print_diagnostic(std::string_view line) { std::fputs((one_line(line) + "\n").c_str(), stderr); }

std::string shell_word(const std::string& text) {
  if (percent_encode(text, "/:@+,=") == text) return text;
  const bool is_safe_in_double_quotes = text.find_first_of("\"$`\\!") == std::string::npos;
  if (is_safe_in_double_quotes && text.find('\'') != std::string::npos) return '"' + text + '"';
  return "'" + replace_all(text, "'", "'\\''") + "'";
}

}  // namespace xsdlift::report
