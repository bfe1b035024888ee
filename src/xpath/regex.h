// The regular expressions of matches(), replace() and tokenize(). Unlike those of xs:pattern they have anchors, groups,
// lazy counts and back-references, so it matters which match is found, and derivatives do not serve.
//
// An expression becomes a program that is run by backtracking (Cox, "Regular expression matching: the virtual machine
// approach", 2009). "a+b" is   0: a   1: branch to 0, else 2   2: b   3: done.   No branch is tried twice at one place
// of the text, so the time is linear in the text unless there is a back-reference.
#pragma once

#include "language/symbol_set.h"
#include "xpath/budget.h"

namespace xsdlift::xpath {

class Regex {
 public:
  // Raises an error if the expression or a flag has no meaning.
  Regex(std::string_view expression, std::string_view flags);

  // The start and the end of the whole match, and then of each group. Both are npos for a group that took no part.
  using Match = std::vector<size_t>;
  // At most so many, none of which overlap, from the left.
  std::vector<Match> matches_in(const language::Word& text, size_t most, Budget& budget) const;

 private:
  friend class RegexCompiler;
  friend class RegexRun;

  struct Instruction {
    enum class Kind { kCharacter, kBranch, kJump, kSave, kBackReference, kLineStart, kLineEnd, kDone };

    Kind kind;
    int first = 0;  // The index of a set, a slot or a group; or the distance of a jump.
    int second = 0;
  };

  std::vector<Instruction> program_;
  std::vector<language::SymbolSet> sets_;
  size_t groups_ = 1;
  bool is_multiline_ = false;
  bool ignores_case_ = false;
  bool has_back_reference_ = false;
};

// The xs:pattern for the texts in which matches() finds the expression. None if it has an anchor inside or a
// back-reference.
std::optional<std::string> as_xsd_pattern(std::string_view expression);

}  // namespace xsdlift::xpath
