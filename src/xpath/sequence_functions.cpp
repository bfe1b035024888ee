// The functions on booleans, numbers and sequences.
#include <fmt/format.h>

#include <cmath>
#include <unordered_map>

#include "language/date_time.h"
#include "language/primitives.h"
#include "xpath/decimal.h"
#include "xpath/functions.h"

namespace xsdlift::xpath {
namespace {

Sequence boolean_result(bool truth) { return {Atom::boolean(truth)}; }
Sequence count_result(size_t count) { return {Atom::integer(static_cast<int64_t>(count))}; }

bool is_nan(const Atom& atom) { return std::isnan(atom.number); }

// Values that cannot be compared are different, and NaN is the same as itself.
bool is_same_value(const Atom& a, const Atom& b) {
  return (is_nan(a) && is_nan(b)) || order_of(a, b, false) == std::partial_ordering::equivalent;
}

Sequence fn_number(Call& call) {
  const std::optional<Atom> atom = at_most_one_atom(std::move(call.arguments[0]));
  if (atom && (atom->is_number() || atom->family == Atom::Family::kBoolean)) return {Atom::real(atom->as_double())};
  const bool is_readable = atom && atom->is_text() && !atom->is_a("anyURI");
  const auto number = is_readable ? call.evaluator.caster().read(atom->text, builtin("double")) : std::nullopt;
  return {number.value_or(Atom::real(NAN))};
}

// abs(), floor(), ceiling(), round() and round-half-to-even()
Sequence fn_round(Call& call) {
  using enum Decimal::Rounding;
  const std::optional<Atom> number = call.optional(0, "double");
  if (!number) return {};
  const bool is_decimal = number->family == Atom::Family::kDecimal;
  const Type& type = builtin(number->is_a("integer") ? "integer" : number->type->primitive);
  if (call.name == "abs") {
    return {is_decimal ? Atom::of(type, number->text.substr(number->text.starts_with('-') ? 1 : 0))
                       : Atom::real(std::abs(number->number), number->family)};
  }

  const int places = call.has(1) ? static_cast<int>(std::clamp(call.one(1, "integer").as_double(), -99.0, 99.0)) : 0;
  if (!is_decimal && !(std::abs(number->number) < 1e17)) return {*number};
  Decimal::Rounding rounding = call.name == "floor" ? kDown : kUp;
  if (call.name.starts_with("round")) rounding = call.name == "round" ? kHalfUp : kHalfToEven;
  // A real number that is too small to spell rounds as any other of its sign.
  const bool is_tiny = !is_decimal && number->number != 0 && std::abs(number->number) < 1e-50;
  const Atom spelled = is_tiny ? Atom::real(std::copysign(1e-50, number->number)) : *number;
  const Decimal exact = Decimal::parse(call.evaluator.caster().cast(spelled, &builtin("decimal")).text);
  return {Atom::of(type, exact.rounded(rounding, places).text())};
}

// Equal for equal values, and for few others.
std::string hash_key_of(const Atom& atom) {
  if (atom.is_text()) return atom.text;
  if (atom.is_number()) return fmt::format("{}", std::abs(Atom::real(atom.as_double(), Atom::Family::kFloat).number));
  if (atom.family == Atom::Family::kName) return atom.as_name().local;
  const bool needs_zone = atom.family == Atom::Family::kDateTime && language::zone_in(atom.text).empty();
  return language::canonical_value(atom.type->primitive, atom.text + (needs_zone ? "Z" : ""), XsdVersion::k11);
}

Sequence fn_distinct_values(Call& call) {
  call.check_collation(1);
  std::unordered_map<std::string, std::vector<size_t>> positions;
  Sequence distinct;
  for (Item& item : atomized(std::move(call.arguments[0]))) {
    std::vector<size_t>& alike = positions[hash_key_of(item.atom)];
    call.evaluator.budget().spend(alike.size() / 8);
    if (std::ranges::any_of(alike, [&](size_t at) { return is_same_value(distinct[at].atom, item.atom); })) continue;
    alike.push_back(distinct.size());
    distinct.push_back(std::move(item));
  }
  return distinct;
}

Sequence fn_index_of(Call& call) {
  call.check_collation(2);
  const Atom wanted = call.one(1, "anyAtomicType");
  const Sequence atoms = atomized(std::move(call.arguments[0]));
  Sequence positions;
  for (size_t at = 0; at < atoms.size(); ++at) {
    if (!is_nan(wanted) && is_same_value(atoms[at].atom, wanted)) positions.push_back(count_result(at + 1)[0]);
  }
  return positions;
}

// The items whose positions, counted from 1, pass the test.
Sequence items_where(Sequence items, const std::function<bool(double)>& is_kept) {
  Sequence kept;
  for (size_t at = 0; at < items.size(); ++at) {
    if (is_kept(static_cast<double>(at + 1))) kept.push_back(std::move(items[at]));
  }
  return kept;
}

Sequence fn_subsequence(Call& call) {
  const double first = std::floor(call.real(1) + 0.5);
  const double end = call.has(2) ? first + std::floor(call.real(2) + 0.5) : HUGE_VAL;
  return items_where(std::move(call.arguments[0]),
                     [&](double position) { return position >= first && position < end; });
}

Sequence fn_remove(Call& call) {
  const double removed = call.one(1, "integer").as_double();
  return items_where(std::move(call.arguments[0]), [&](double position) { return position != removed; });
}

Sequence fn_insert_before(Call& call) {
  Sequence items = std::move(call.arguments[0]);
  const double before = std::clamp(call.one(1, "integer").as_double() - 1, 0.0, static_cast<double>(items.size()));
  items.insert(items.begin() + static_cast<ptrdiff_t>(before), call.arguments[2].begin(), call.arguments[2].end());
  return items;
}

// zero-or-one(), one-or-more() and exactly-one()
Sequence fn_check_count(Call& call) {
  const size_t count = call.arguments[0].size();
  const char* code = call.name == "zero-or-one" ? "FORG0003" : call.name == "one-or-more" ? "FORG0004" : "FORG0005";
  if ((count == 0 && call.name != "zero-or-one") || (count > 1 && call.name != "one-or-more"))
    throw DynamicError(code, fmt::format("{}() gets {} items", call.name, count));
  return std::move(call.arguments[0]);
}

Sequence atoms_to_aggregate(Call& call) {
  Sequence atoms = atomized(std::move(call.arguments[0]));
  for (Item& each : atoms) {
    if (!each.atom.type) each.atom = call.evaluator.caster().cast(each.atom, &builtin("double"));
  }
  return atoms;
}

// And avg().
Sequence fn_sum(Call& call) {
  const Sequence atoms = atoms_to_aggregate(call);
  if (atoms.empty() && call.name == "avg") return {};
  if (atoms.empty()) return call.has(1) ? atomized(std::move(call.arguments[1])) : count_result(0);
  // This raises an error for what is neither a number nor a duration.
  Atom sum = calculate(atoms[0].atom, Operator::kTimes, Atom::integer(1));
  for (const Item& each : std::span(atoms).subspan(1)) {
    if (each.atom.family == Atom::Family::kDateTime) throw DynamicError("FORG0006", "dates and times have no sum");
    sum = calculate(sum, Operator::kPlus, each.atom);
  }
  return {call.name == "avg" ? calculate(sum, Operator::kDiv, count_result(atoms.size())[0].atom) : sum};
}

// And min().
Sequence fn_max(Call& call) {
  call.check_collation(1);
  const Sequence atoms = atoms_to_aggregate(call);
  if (atoms.empty()) return {};
  Atom best = atoms[0].atom;
  Atom::Family family = best.family;
  for (const Item& each : atoms) {
    const bool is_better = compare_values(each.atom, call.name == "max" ? Operator::kGreater : Operator::kLess, best);
    if (is_better || is_nan(each.atom)) best = each.atom;
    family = std::max(family, each.atom.family);
  }
  return {family == best.family ? best : Atom::real(best.as_double(), family)};
}

bool are_deep_equal(const Sequence& a, const Sequence& b, Budget& budget);

Sequence as_items(const std::vector<std::unique_ptr<Node>>& nodes) {
  Sequence items;
  for (const std::unique_ptr<Node>& each : nodes) items.emplace_back(each.get());
  return items;
}

bool are_deep_equal(const Node& a, const Node& b, Budget& budget) {
  const auto is_simple = [](const Node& node) {
    return node.kind != Node::Kind::kElement || (node.type && node.type->content == Type::Content::kSimple);
  };
  const auto sorted_attributes = [](const Node& node) {
    Sequence items = as_items(node.attributes);
    std::ranges::sort(items, {}, [](const Item& each) { return each.node->name.owned(); });
    return items;
  };
  if (a.kind != b.kind || a.name != b.name || is_simple(a) != is_simple(b)) return false;
  if (!are_deep_equal(sorted_attributes(a), sorted_attributes(b), budget)) return false;
  if (is_simple(a)) return are_deep_equal(atomized({&a}), atomized({&b}), budget);
  return are_deep_equal(as_items(a.children), as_items(b.children), budget);
}

bool are_deep_equal(const Sequence& a, const Sequence& b, Budget& budget) {
  budget.spend(a.size());
  return std::ranges::equal(a, b, [&](const Item& x, const Item& y) {
    if (x.node && y.node) return are_deep_equal(*x.node, *y.node, budget);
    return !x.node && !y.node && is_same_value(x.atom, y.atom);
  });
}

Sequence fn_deep_equal(Call& call) {
  call.check_collation(2);
  return boolean_result(are_deep_equal(call.arguments[0], call.arguments[1], call.evaluator.budget()));
}

// And last().
Sequence fn_position(Call& call) {
  if (!call.focus.item) throw DynamicError("XPDY0002", "there is no context item; write $value");
  return count_result(call.name == "last" ? call.focus.size : call.focus.position);
}

Sequence fn_first_argument(Call& call) { return std::move(call.arguments[0]); }

using enum Function::Reads;
constexpr auto kSequenceFunctions = std::to_array<Function>({
    {"true", {0, 0}, [](Call&) { return boolean_result(true); }},
    {"false", {0, 0}, [](Call&) { return boolean_result(false); }},
    {"boolean",
     {1, 1},
     [](Call& call) { return boolean_result(effective_boolean_value(call.arguments[0])); },
     kPresence},
    {"not", {1, 1}, [](Call& call) { return boolean_result(!effective_boolean_value(call.arguments[0])); }, kPresence},
    {"exists", {1, 1}, [](Call& call) { return boolean_result(!call.arguments[0].empty()); }, kPresence},
    {"empty", {1, 1}, [](Call& call) { return boolean_result(call.arguments[0].empty()); }, kPresence},
    {"count", {1, 1}, [](Call& call) { return count_result(call.arguments[0].size()); }, kPresence},
    {"data", {1, 1}, [](Call& call) { return atomized(std::move(call.arguments[0])); }},
    {"number", {0, 1}, fn_number},
    {"abs", {1, 1}, fn_round},
    {"floor", {1, 1}, fn_round},
    {"ceiling", {1, 1}, fn_round},
    {"round", {1, 1}, fn_round},
    {"round-half-to-even", {1, 2}, fn_round},
    {"sum", {1, 2}, fn_sum},
    {"avg", {1, 1}, fn_sum},
    {"max", {1, 2}, fn_max},
    {"min", {1, 2}, fn_max},
    {"distinct-values", {1, 2}, fn_distinct_values},
    {"index-of", {2, 3}, fn_index_of},
    {"deep-equal", {2, 3}, fn_deep_equal, kEverything},
    {"subsequence", {2, 3}, fn_subsequence, kNothing},
    {"remove", {2, 2}, fn_remove, kNothing},
    {"insert-before", {3, 3}, fn_insert_before, kEverything},
    {"reverse",
     {1, 1},
     [](Call& call) { return Sequence(call.arguments[0].rbegin(), call.arguments[0].rend()); },
     kNothing},
    {"unordered", {1, 1}, fn_first_argument, kNothing},
    {"trace", {2, 2}, fn_first_argument, kNothing},
    {"zero-or-one", {1, 1}, fn_check_count, kNothing},
    {"one-or-more", {1, 1}, fn_check_count, kNothing},
    {"exactly-one", {1, 1}, fn_check_count, kNothing},
    {"position", {0, 0}, fn_position},
    {"last", {0, 0}, fn_position},
    {"error", {0, 3}, [](Call&) -> Sequence { throw DynamicError("FOER0000", "the test calls error()"); }, kPresence},
});

}  // namespace

std::span<const Function> sequence_functions() { return kSequenceFunctions; }

}  // namespace xsdlift::xpath
