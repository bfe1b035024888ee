// A difference in words: as the line that stands for all like it, and as a sentence about the one node.
#pragma once

#include "account/account.h"
#include "account/line.h"
#include "index/positions.h"

namespace xsdlift::account {

class DifferenceText {
 public:
  explicit DifferenceText(Account& account)
      : account_(account), in_source_(account.source), in_target_(account.target) {}

  Account& account() const { return account_; }
  // The same object for all differences that have this line.
  const AccountLine& line_of(const Difference& difference);
  // None for an element with more in it than a text, and for a kind that is not about a value.
  std::optional<LineValue> value_of(const Difference& difference) const;
  // "the attribute /order/line[2]/@unit ('ft') is lost"
  std::string sentence_of(const Difference& difference);

  // Without positions. A name has its namespace unless that is the one which its parent's type declares it in, or
  // else its parent's own. An element inside itself is /top/part//part at any depth.
  const std::string& path_of(const IndexNode& node);

 private:
  bool shows_namespace(const IndexNode& node) const;
  AccountLine new_line(const Difference& difference);
  const std::string& path_of_moved(const IndexNode& node);
  std::string filled(std::string_view pattern, const Difference& difference);
  std::string subject_of(const IndexNode& node);

  Account& account_;
  index::Positions in_source_;
  index::Positions in_target_;
  std::unordered_map<const index::IndexPath*, std::string> paths_;
  std::map<std::tuple<DifferenceKind, const index::IndexPath*, const index::IndexPath*, bool, bool>, AccountLine>
      lines_;
};

// "{urn:example}"
std::string braced_namespace(std::string_view ns);
// The last step of a path: "@xml:lang", "text()", "{urn:example}note".
std::string step_of(const IndexNode& node, bool shows_namespace);

}  // namespace xsdlift::account
