// Templates for the rules that no pattern can tell from others, as when two recursive types share their names.
//
// The named template "kind" walks down from the root, and gives the number of an element's rule. A template then
// matches a name alone, and chooses by the kind of the parent.
#pragma once

#include "derive/text/markup.h"
#include "derive/text/patterns.h"

namespace xsdlift::derive {

class Dispatch {
 public:
  explicit Dispatch(const StylesheetModel& model) : model_(model) {}

  // `rules` and `last_step` are as in Patterns.
  void add(const RuleSet& rules, const std::string& last_step, const std::vector<Markup>& body,
           const std::string& comment);

  // Each with its comment. None if nothing was added.
  std::vector<std::pair<std::string, Markup>> templates() const;

 private:
  struct Template {
    std::string comment;
    std::vector<Markup> branches;
  };

  Markup kind_template() const;

  const StylesheetModel& model_;
  std::map<std::string, Template> by_pattern_;
  RuleSet parents_;  // Whose kind some branch tests.
};

}  // namespace xsdlift::derive
