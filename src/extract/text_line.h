// A container as lines of text, whatever its format.
#pragma once

#include <string>
#include <vector>

namespace xsdlift::extract {

struct TextLine {
  std::string text;
  int number = 0;      // In the container; 0 in a Word file.
  std::string clause;  // "7.2.2.3", or empty.
  bool is_heading = false;

  // In a Word file.
  std::string style;
  bool ends_paragraph = true;
  bool is_tracked = false;
  std::string file_name;  // The heading above it, if that is the name of a file.
};
using TextLines = std::vector<TextLine>;

}  // namespace xsdlift::extract
