#pragma once

#include <stdexcept>
#include <string>

namespace xsdlift::inline base {

struct Location {
  std::string file;
  int line = 0;  // 0: the file as a whole

  std::string text() const { return line > 0 ? file + ":" + std::to_string(line) : file; }
};

struct Warning {
  Location where;
  std::string text;
  std::string rule;  // Shared by warnings that differ only in the values that they quote. Empty: the text is all.

  std::string line() const { return where.text() + ": " + text; }
};

// Input that cannot be used. `what()` is "file:line: cause".
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause) : std::runtime_error(cause), cause_(cause) {}
  Error(const Location& where, const std::string& cause)
      : std::runtime_error(where.text() + ": " + cause), where_(where), cause_(cause) {}

  const Location& where() const { return where_; }
  const std::string& cause() const { return cause_; }

 private:
  Location where_;
  std::string cause_;
};

}  // namespace xsdlift::inline base
