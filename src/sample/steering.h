// Edits a generated element so that a test holds, or fails. It guesses, so the caller validates what comes of it.
//
// The wish goes down the expression. For "not(@discount) or voucher" to fail, both sides must: @discount is added, and
// each voucher is taken out. Where there is a choice, it is random, so another try may do better.
#pragma once

#include "sample/path_editor.h"

namespace xsdlift::sample {

class Steering {
 public:
  Steering(Generator& generator, Random& random, ElementItem& item, TestKind kind);

  bool holds(const xpath::Expr& test) { return evaluator_.truth_of(test, {&item_}).value_or(false); }
  void steer(const xpath::Expr& test, bool wanted) { steer(test, wanted, {&item_}); }
  // Gives the element all that the test reads, with random values.
  void vary(const xpath::Expr& test);

  bool pins_values = false;  // Those that it sets.

 private:
  void steer(const xpath::Expr& expr, bool wanted, const Place& context);
  void steer_operands(const xpath::Expr& expr, bool wanted, const Place& context);
  void steer_quantifier(const xpath::Expr& expr, bool wanted, const Place& context);
  void steer_presence(const xpath::Expr& path, bool wanted, const Place& context);
  void steer_comparison(const xpath::Expr& expr, bool wanted, const Place& context);
  void steer_count(const xpath::Expr& expr, const xpath::Expr& path, bool wanted, const Place& context);
  void steer_values(const xpath::Expr& expr, bool wanted, const Place& context);
  std::vector<Place> reach_read_places(const xpath::Expr& expr, const Place& context);
  std::vector<std::string> texts_to_try(const xpath::Expr& expr, const Type& type, const std::vector<Place>& places);
  bool is_done(const xpath::Expr& expr, bool wanted, const Place& context) {
    return evaluator_.truth_of(expr, context) == wanted;
  }

  datatypes::SimpleTypes& values_;
  Random& random_;
  ElementItem& item_;
  ItemEvaluator evaluator_;
  PathEditor paths_;
  int steps_left_ = 400;
};

constexpr int kRoundsOfSteering = 8;

// Gives the item attributes by which the declaration picks that alternative. Says whether it found some.
bool select_alternative(ElementItem& item, const Element& declaration, const Element& selected, Generator& generator,
                        Random& random);

}  // namespace xsdlift::sample
