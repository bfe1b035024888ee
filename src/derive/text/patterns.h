// Match patterns for the rules of a model. All templates are in one mode, so each pattern must tell its nodes from all
// others of their name.
#pragma once

#include <set>

#include "derive/edits.h"

namespace xsdlift::derive {

using RuleSet = std::set<const NodeRule*>;

class Patterns {
 public:
  explicit Patterns(const StylesheetModel& model);

  enum class Guard { kAgainstWildcards, kNone };

  // For the nodes that have one of these rules. With a `last_step`, for those children of theirs. None if no
  // row of names tells them from the others.
  std::optional<std::vector<std::string>> of(const RuleSet& rules, const std::string& last_step, Guard guard);

  // Whether a pattern has used the key "open", which must then hold the children that a wildcard lets in.
  bool needs_open_key() const { return needs_open_key_; }

 private:
  struct Entry {
    const NodeRule* parent;
    const Edge* edge;
  };
  // The rules that the first step of `suffix` must have as its parent, and those that it must not.
  struct Search {
    RuleSet wanted, unwanted;
    std::string suffix;
  };
  struct Found {
    std::vector<std::pair<std::string, bool>> patterns;  // Each with whether it is anchored.
    bool must_be_anchored = false;
    size_t budget = 0;  // Of steps.
    bool is_exact = true;
  };

  std::vector<Search> steps_back(const RuleSet& wanted, const RuleSet* unwanted, const std::string& suffix) const;

  void extend(const Search& search, size_t depth, Found& found) const;
  Found search(const RuleSet& rules, const std::string& last_step, bool must_be_anchored) const;
  std::set<std::string> names_of(const RuleSet& rules) const;

  const NodeRule* document_;
  std::map<std::string, std::vector<Entry>> entries_by_name_;
  std::map<const NodeRule*, std::set<std::string>> names_by_rule_;
  RuleSet with_wildcard_, with_attribute_wildcard_;
  bool has_skip_wildcard_ = false;
  bool needs_open_key_ = false;
};

}  // namespace xsdlift::derive
