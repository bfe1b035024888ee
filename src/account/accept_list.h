// The file in which a person accepts lines of an account. docs/reference.md has its format.
#pragma once

#include "account/line.h"

namespace xsdlift::account {

// A path that begins so stands for every use of the declaration at the rest of it.
constexpr std::string_view kDeclaredAt = "declared:";

// For --write-accept. `clock` is the time that the stylesheets were given, if that matters.
std::string accept_list_text(const AccountLines& lines, const std::string& clock = "");
// "'1.0' to '2.0'"
std::string value_text(const LineValue& value);

struct ListedValues {
  std::vector<LineValue> values;  // Empty: any.
  bool accepts_others = false;    // Any change of an old value that is not named.
};

class AcceptList {
 public:
  using Lines = std::multimap<AccountLine, ListedValues>;

  // The lines that --write-accept comments out, because they need no approval.
  enum class Waived { kIgnored, kListed };

  AcceptList() = default;
  AcceptList(std::string_view bytes, const std::string& file, Waived waived = Waived::kIgnored);

  bool empty() const { return lines_.empty(); }
  int version() const { return version_; }
  const std::string& clock() const { return clock_; }  // May be empty.
  const Lines& lines() const { return lines_; }
  // What is listed for the line, also by the end of its path, for this migration or for all.
  std::vector<const ListedValues*> find(AccountLine line, const std::string& migration) const;

 private:
  void read_line(std::string_view text, const Location& where, std::string& step);

  int version_ = 1;
  std::string clock_;
  Lines lines_;
  bool has_endings_ = false;
};

// Whether a file that begins so is such a list.
bool is_accept_list(std::string_view start);

}  // namespace xsdlift::account
