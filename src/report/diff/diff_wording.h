// The sentences that all reports of a comparison share.
#pragma once

#include "diff/gate.h"

namespace xsdlift::report {

inline const char* heading_of(Direction direction) { return direction == kBackward ? "Backward" : "Forward"; }
// "Some documents valid under the old schema are invalid under the new one."
std::string verdict_sentence(const diff::Comparison& comparison, Direction direction);
// "2 breaking, 5 compatible"
std::string verdict_counts(const diff::Comparison& comparison, Direction direction);
// "breaks old documents"
std::string effect_phrase(const diff::Comparison& comparison, const diff::JudgedChange& change, Direction direction);
// "libxml2: ...", or the plain reason.
std::string evidence_sentence(const prove::Judgement& judgement);
// About schemas that are not legal, and about the user's documents.
std::vector<std::string> further_sentences(const diff::Comparison& comparison);
// "3 of your documents: a.xml, b.xml, c.xml"
std::string tally_phrase(const diff::DocumentCount& tally);
// Those that the gate lists. The worst come first, by the gate's directions and then by the other.
std::vector<const diff::JudgedChange*> worst_first(const diff::Comparison& comparison, const diff::Gate& gate);

// The same, with many like changes in one group. Most groups have one.
std::vector<std::vector<const diff::JudgedChange*>> folded(const std::vector<const diff::JudgedChange*>& changes);
// Empty unless it breaks only documents that have the element as their root.
std::string root_remark(const diff::JudgedChange& change);

struct NumberedLine {
  int number;
  std::string_view text;
  bool marked;
};
// The lines of a witness that show the change, with a few around them. A gap in the numbers is left-out text.
std::vector<NumberedLine> witness_lines(const prove::Judgement& judgement, int context);

}  // namespace xsdlift::report
