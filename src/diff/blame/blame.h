// Finds the edits that cause a failed obligation. The proof and the user's documents both ask here.
//
// 1. The deltas name the suspects: the edits in the two components at which the obligation fails (suspects.h).
// 2. A content model or a simple type can have several. Each is then tested by making it alone, or leaving it out
//    alone (content_edits.cpp, value_edits.cpp). If that singles out none, the likeliest suspect is the cause.
//
// The proof tests with every valid input, and a document with its own children or text. Suppose that "a?, b*" becomes
// "a, b{0,2}". For the proof both edits are causes: the first by no children, the second by "a b b b". For a document
// with the children "b b", only the first is.
//
// A mistake here can name the wrong change. It cannot hide a break, since the verdict of a pair comes from the proof.
#pragma once

#include <variant>

#include "diff/blame/suspects.h"
#include "prove/value_rules.h"

namespace xsdlift::diff {

struct Failure {
  const prove::Node& node;
  const prove::Obligation& obligation;
  EnclosingChanges enclosing;
  const ElementItem* instance = nullptr;  // The element of a document that fails. Null stands for every valid element.
};

struct Cause {
  struct Children {
    language::SearchResult finding;
    prove::ChildSequences::Extent extent;
  };
  struct Undecided {
    std::string reason;
  };

  ChangeId change;  // kNoChange if no edit is a suspect.
  // The input that this edit refuses. With none, any input that breaks the obligation will do.
  std::variant<std::monostate, Children, datatypes::RefusedTexts, Undecided> input;
};

class CauseSink {
 public:
  virtual ~CauseSink() = default;

  // Whether to test the edit. If not, it is taken to explain the failure. An unusual input can show no more than a
  // risk.
  virtual bool wants(ChangeId change, bool is_input_unusual) const = 0;
  virtual void add(const Cause& cause) = 0;
};

// For one direction. Not for sharing between threads.
class Blame {
 public:
  Blame(prove::ProofContext& context, prove::ValueRules& value_rules, const changes::Deltas& deltas,
        Direction direction)
      : context_(context), value_rules_(value_rules), deltas_(deltas), direction_(direction) {}

  const Suspects& suspects() const { return suspects_; }
  void find_causes(const Failure& failure, CauseSink& sink) const;

 private:
  enum class Explained { kNo, kYes };

  // Each gives kNo to leave the failure to the likeliest suspect.
  Explained test_content_edits(const Failure& failure, CauseSink& sink) const;
  Explained test_value_edits(const Failure& failure, CauseSink& sink) const;
  Explained blame_all_in_sight(const Failure& failure, CauseSink& sink) const;

  prove::ProofContext& context_;
  prove::ValueRules& value_rules_;
  const changes::Deltas& deltas_;
  Direction direction_;
  Suspects suspects_{deltas_, direction_};
};

}  // namespace xsdlift::diff
