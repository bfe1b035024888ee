#include "sample/steering.h"

#include "datatypes/suggested_texts.h"
#include "sample/random_values.h"
#include "xpath/simple_tests.h"

namespace xsdlift::sample {
namespace {

using xpath::Expr;

constexpr size_t kMostTextsTried = 60;
constexpr size_t kRandomTexts = 8;
constexpr int kMostCountEdits = 300;

bool is_path(const Expr& expr) {
  using enum Expr::Kind;
  return expr.kind == kStep || expr.kind == kPath || expr.kind == kFilter || expr.kind == kUnion;
}

bool is_condition(const Expr& expr) {
  using enum Expr::Kind;
  const bool is_logical = expr.kind == kAnd || expr.kind == kOr || expr.kind == kSome || expr.kind == kEvery;
  return is_logical || expr.kind == kGeneralComparison || expr.kind == kValueComparison || expr.calls("not") ||
         expr.calls("exists") || expr.calls("empty") || expr.calls("matches");
}

// The outermost parts that give nodes or $value.
void collect_paths(const Expr& expr, std::vector<const Expr*>& paths) {
  if (is_path(expr) || expr.kind == Expr::Kind::kContextItem || expr.kind == Expr::Kind::kVariable)
    return paths.push_back(&expr);
  for (const Expr& each : expr.operands) collect_paths(each, paths);
}

template <class Each>
void shuffle(std::vector<Each>& all, Random& random) {
  for (size_t left = all.size(); left > 1; --left) std::swap(all[left - 1], all[random.below(left)]);
}

}  // namespace

Steering::Steering(Generator& generator, Random& random, ElementItem& item, TestKind kind)
    : values_(generator.values()),
      random_(random),
      item_(item),
      evaluator_(values_, item, kind),
      paths_(generator, random, evaluator_, kind,
             [this](const Expr& predicate, bool wanted, const Place& context) { steer(predicate, wanted, context); }) {}

void Steering::steer(const Expr& expr, bool wanted, const Place& context) {
  using enum Expr::Kind;
  if (--steps_left_ < 0 || is_done(expr, wanted, context)) return;
  if (expr.calls("not") || expr.calls("boolean")) return steer(expr.operands[0], wanted != expr.calls("not"), context);
  if (expr.calls("exists") || expr.calls("empty"))
    return steer_presence(expr.operands[0], wanted == expr.calls("exists"), context);
  if (is_path(expr)) return steer_presence(expr, wanted, context);
  if (expr.kind == kAnd || expr.kind == kOr || expr.kind == kIf) return steer_operands(expr, wanted, context);
  if (expr.kind == kSome || expr.kind == kEvery) return steer_quantifier(expr, wanted, context);
  if (expr.kind == kGeneralComparison || expr.kind == kValueComparison) return steer_comparison(expr, wanted, context);
  steer_values(expr, wanted, context);
}

void Steering::steer_operands(const Expr& expr, bool wanted, const Place& context) {
  if (expr.kind == Expr::Kind::kIf) {
    bool takes_first = random_.chance(50);
    const Expr& chosen = expr.operands[takes_first ? 1 : 2];
    if (xpath::constant_value(chosen, values_.evaluator()) && !is_done(chosen, wanted, context))
      takes_first = !takes_first;
    steer(expr.operands[0], takes_first, context);
    return steer(expr.operands[takes_first ? 1 : 2], wanted, context);
  }

  std::vector<const Expr*> operands;
  for (const Expr& each : expr.operands) operands.push_back(&each);
  const bool needs_all = wanted == (expr.kind == Expr::Kind::kAnd);
  if (!needs_all) shuffle(operands, random_);
  // A later operand may undo an earlier one.
  for (int pass = 0; pass < (needs_all ? 2 : 1); ++pass) {
    for (const Expr* each : operands) {
      if (!is_done(expr, wanted, context)) steer(*each, wanted, context);
    }
  }
}

void Steering::steer_quantifier(const Expr& expr, bool wanted, const Place& context) {
  const Expr& path = expr.operands[0];
  const bool needs_one = wanted == (expr.kind == Expr::Kind::kSome);
  std::vector<Place> places = evaluator_.places_of(path, context);
  if (needs_one) {
    const std::optional<Place> one = paths_.reach(path, context);
    places = one ? std::vector{*one} : std::vector<Place>{};
  }
  if (places.empty()) return steer_values(expr, wanted, context);
  for (const Place& each : places) {
    evaluator_.bind(expr.variable, each);
    steer(expr.operands[1], wanted, context);
    if (!needs_one && !is_done(expr.operands[1], wanted, context)) paths_.remove(path, each, context);
  }
}

void Steering::steer_presence(const Expr& path, bool wanted, const Place& context) {
  if (wanted) paths_.reach(path, context);
  for (const Place& each : wanted ? std::vector<Place>{} : evaluator_.places_of(path, context))
    paths_.remove(path, each, context);
}

void Steering::steer_comparison(const Expr& expr, bool wanted, const Place& context) {
  const size_t side = random_.below(2);
  for (const size_t at : {side, 1 - side}) {
    const Expr& operand = expr.operands[at];
    if (is_done(expr, wanted, context)) return;
    if (is_condition(operand)) {
      steer(operand, !is_done(operand, true, context), context);
    } else if (const Expr* count = operand.find_part(
                   [](const Expr& part) { return part.calls("count") && is_path(part.operands[0]); })) {
      steer_count(expr, count->operands[0], wanted, context);
    }
  }
  if (!is_done(expr, wanted, context)) steer_values(expr, wanted, context);
}

void Steering::steer_count(const Expr& expr, const Expr& path, bool wanted, const Place& context) {
  // A count that is held against the number of different values is turned by a copy.
  if (expr.find_part([](const Expr& part) { return part.calls("distinct-values"); }) && !wanted) {
    reach_read_places(expr, context);
    if (const std::optional<Place> one = paths_.reach(path, context)) paths_.duplicate(*one);
    return;
  }

  std::vector<Place> found = evaluator_.places_of(path, context);
  if (random_.chance(70)) {
    for (; !found.empty() && !is_done(expr, wanted, context); found.pop_back())
      paths_.remove(path, found.back(), context);
  }
  double greatest = 2;
  for (const Expr* part : expr.parts()) {
    if (part->literal.is_number()) greatest = std::max(greatest, part->literal.as_double());
  }
  for (int added = 0; added <= greatest && added < kMostCountEdits && !is_done(expr, wanted, context); ++added) {
    if (!paths_.add(path, context)) return;
  }
}

std::vector<Place> Steering::reach_read_places(const Expr& expr, const Place& context) {
  std::vector<const Expr*> paths;
  collect_paths(expr, paths);
  std::vector<Place> places;
  for (const Expr* path : paths) {
    // In "a/string-join((b, c), ' ')", the values are those of b and c.
    const bool ends_in_call = path->kind == Expr::Kind::kPath && path->operands[1].kind == Expr::Kind::kCall;
    std::optional<Place> found = paths_.reach(ends_in_call ? path->operands[0] : *path, context);
    if (path->kind == Expr::Kind::kVariable && path->variable == 0) found = Place{&item_};
    if (found && ends_in_call)
      std::ranges::copy(reach_read_places(path->operands[1], *found), std::back_inserter(places));
    if (found && !ends_in_call) places.push_back(*found);
  }
  return places;
}

std::vector<std::string> Steering::texts_to_try(const Expr& expr, const Type& type, const std::vector<Place>& places) {
  std::vector<std::string> texts = datatypes::texts_suggested_by(values_, expr, type);
  for (const Place& each : places) {
    const SimpleValue* value = each.attribute.empty() ? &each.item->content : each.item->attribute(each.attribute);
    if (value) texts.push_back(value->text);
    const Attribute* declared = each.item->type ? each.item->type->attribute(each.attribute) : nullptr;
    if (declared && declared->value_constraint) texts.push_back(declared->value_constraint->value);
    // For a check digit.
    if (value && !value->text.empty())
      texts.push_back(value->text.substr(0, value->text.size() - 1) + std::to_string(random_.below(10)));
  }
  for (size_t count = 0; count < kRandomTexts; ++count) texts.push_back(random_value(values_, type, random_));
  const std::vector<std::string> candidates = values_.candidates(type);
  for (size_t count = 0; count < kRandomTexts && !candidates.empty(); ++count)
    texts.push_back(random_.pick(candidates));

  std::erase_if(texts, [&](const std::string& each) { return !is_ascii(each) || !values_.accepts(type, each); });
  if (random_.chance(50)) shuffle(texts, random_);
  // A test may ask for ASCII alone.
  if (values_.accepts(type, "\u00E9"))
    texts.insert(texts.begin() + static_cast<ptrdiff_t>(std::min(texts.size(), kMostTextsTried - 1)), "\u00E9");
  texts.resize(std::min(texts.size(), kMostTextsTried));
  return texts;
}

void Steering::steer_values(const Expr& expr, bool wanted, const Place& context) {
  std::vector<Place> places = reach_read_places(expr, context);
  shuffle(places, random_);
  for (const Place& place : places) {
    SimpleValue* value = paths_.value_at(place);
    if (!value || is_done(expr, wanted, context)) continue;
    const std::vector<std::string> texts =
        texts_to_try(expr, value->type ? *value->type : schema::builtins().string, places);
    const std::string before = value->text;
    for (const std::string& text : texts) {
      value->text = text;
      evaluator_.forget_tree();
      if (!is_done(expr, wanted, context)) continue;
      value->pinned = pins_values;
      return;
    }
    // It may take a change of two values.
    value->text = texts.empty() || places.size() == 1 ? before : random_.pick(texts);
    evaluator_.forget_tree();
  }

  // A comparison with what is absent is false.
  std::vector<const Expr*> paths;
  if (!wanted && !is_done(expr, wanted, context)) collect_paths(expr, paths);
  if (!paths.empty()) steer_presence(*random_.pick(paths), false, context);
}

void Steering::vary(const Expr& test) {
  const std::vector<Place> places = reach_read_places(test, {&item_});
  for (const Place& place : places) {
    const bool is_by_default = !place.attribute.empty() && !place.item->attribute(place.attribute);
    SimpleValue* value = is_by_default && random_.chance(50) ? nullptr : paths_.value_at(place);
    const auto texts = value && value->type ? texts_to_try(test, *value->type, places) : std::vector<std::string>{};
    if (!texts.empty()) value->text = random_.pick(texts);
  }
  evaluator_.forget_tree();
}

bool select_alternative(ElementItem& item, const Element& declaration, const Element& selected, Generator& generator,
                        Random& random) {
  Steering steering(generator, random, item, TestKind::kAlternative);
  for (int round = 0; round < kRoundsOfSteering; ++round) {
    bool is_selected = true;
    for (const schema::TypeAlternative& each : declaration.alternatives) {
      const bool is_wanted = each.declaration == &selected;
      const Expr* test = each.test ? &generator.values().evaluator().parsed(*each.test) : nullptr;
      if (test && steering.holds(*test) != is_wanted) {
        is_selected = false;
        steering.steer(*test, is_wanted);
      }
      if (is_wanted) break;
    }
    if (is_selected) return true;
  }
  return false;
}

}  // namespace xsdlift::sample
