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
  bool starts_clause = false;  // It is the heading with the clause's number.
  size_t paragraph = 0;        // Its number, which is the same with the tracked changes and without.
  bool ends_paragraph = true;
  bool is_tracked = false;
  std::string file_name;  // The heading above it, if that is the name of a file.
};
using TextLines = std::vector<TextLine>;

// "clause 7.2", or "annex A" for an annex as a whole.
inline std::string clause_label(const std::string& clause) {
  return (clause.find_first_of("0123456789.") == std::string::npos ? "annex " : "clause ") + clause;
}

}  // namespace xsdlift::extract
