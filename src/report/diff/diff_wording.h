// The sentences that all reports of a comparison share.
#pragma once

#include "diff/gate.h"

namespace xsdlift::report {

inline const char* heading_of(Direction direction) { return direction == kBackward ? "Backward" : "Forward"; }
inline const char* heading_of(const diff::SchemaError& error) {
  return error.rule == diff::kMisquoteRule ? "The request does not quote the current text"
                                           : "The new schema is not legal";
}
// "Some documents valid under the old schema are invalid under the new one."
std::string verdict_sentence(const diff::Comparison& comparison, Direction direction);
// "2 breaking, 5 compatible"
std::string verdict_counts(const diff::Comparison& comparison, Direction direction);
// "An old client can break with the new service."
std::string clients_sentence(const diff::Comparison& comparison);

// What a change means in one direction, or for the clients of a service.
struct Answer {
  std::string_view question;  // "backward", "forward" or "clients"
  const prove::Judgement& judgement;
  std::string effect;  // "breaks old documents"

  bool counts_for(const diff::Gate& gate) const;
};
std::vector<Answer> answers(const diff::Comparison& comparison, const diff::JudgedChange& change);

// "also at /a/b and /a/c"; empty if it has one place.
std::string places_phrase(const diff::JudgedChange& change);
std::string message_with_places(const diff::JudgedChange& change);
// "libxml2: ...", or the plain reason.
std::string evidence_sentence(const prove::Judgement& judgement);
// About the version attribute and the documentation. `quoted` is given each name.
std::vector<std::string> annotation_sentences(const diff::Comparison& comparison,
                                              std::string (*quoted)(std::string_view));
// About schemas that are not legal.
std::vector<std::string> legality_sentences(const diff::Comparison& comparison);
// Both of these, and about repairs and the user's documents.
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

// What tells the versions apart: the revision, or the steps of the path that are not the same in all.
std::vector<std::string> version_labels(const std::vector<std::string>& paths);

}  // namespace xsdlift::report
