// A shell session as text: "$ " and a command, then what it prints. The cases and the manual are written so.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xsdlift {

struct Exchange {
  std::string command;  // With the set-up that every command of a transcript gets.
  std::string shown;

  // A line of "..." stands for any lines.
  bool shows(std::string_view output) const;
};

// Text before the first command is a comment. A command goes on after a backslash at the end of its line.
std::vector<Exchange> read_transcript(const std::string& text);

}  // namespace xsdlift
