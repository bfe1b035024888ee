#include "language/structural_inclusion.h"

#include <algorithm>

namespace xsdlift::language {
namespace {

using Kind = Terms::Kind;

constexpr int kMaxRecursion = 4000;

}  // namespace

bool StructuralInclusion::proves(Term part, Term whole) {
  if (part == whole || part == kNothing) return true;
  const Terms::Node& a = terms_[part];
  const Terms::Node& b = terms_[whole];
  if (part == kEmptyWord) return b.nullable;
  if ((a.nullable && !b.nullable) || (a.first & ~b.first) != 0 || a.shortest < b.shortest) return false;
  if (a.kind == Kind::kSymbols && b.kind == Kind::kSymbols) return terms_.set_of(whole).includes(terms_.set_of(part));
  const uint64_t key = uint64_t{part} << 32 | whole;
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  if (depth_ >= kMaxRecursion) return false;
  ++depth_;
  const bool proved = compute_proof(part, whole);
  --depth_;
  return known_[key] = proved;
}

bool StructuralInclusion::compute_proof(Term part, Term whole) {
  const Terms::Node& a = terms_[part];
  const Terms::Node& b = terms_[whole];
  const auto fits = [&](Term each) { return proves(each, whole); };
  const auto holds = [&](Term each) { return proves(part, each); };
  if (a.kind == Kind::kChoice) return std::ranges::all_of(a.parts, fits);
  if (b.kind == Kind::kIntersection) return std::ranges::all_of(b.parts, holds);
  if (a.kind == Kind::kIntersection && std::ranges::any_of(a.parts, fits)) return true;
  if (a.kind == Kind::kDifference && fits(a.head)) return true;
  if (a.kind == Kind::kRepeat && a.occurs.max == 1 && fits(a.head)) return true;
  switch (b.kind) {
    case Kind::kChoice:
      return std::ranges::any_of(b.parts, holds);
    case Kind::kSequence:
      return proves_in_sequence(part, whole);
    case Kind::kInterleave:
      return proves_in_any_order(part, whole);
    case Kind::kRepeat: {
      if (b.occurs.min <= 1 && holds(b.head)) return true;
      const auto needed = rounds(part, b.head);
      return needed && b.occurs.includes(*needed);
    }
    case Kind::kReplaced:
    case Kind::kCollapsed:
      return a.kind == b.kind && a.tail == b.tail && proves(a.head, b.head);
    default:
      return false;
  }
}

bool StructuralInclusion::proves_in_sequence(Term part, Term whole) {
  const Terms::Node& a = terms_[part];
  const Terms::Node& b = terms_[whole];
  if (a.kind == Kind::kSequence && proves(a.head, b.head) && proves(a.tail, b.tail)) return true;
  return (terms_[b.head].nullable && proves(part, b.tail)) || (terms_[b.tail].nullable && proves(part, b.head));
}

bool StructuralInclusion::proves_in_any_order(Term part, Term whole) {
  const Kind kind = terms_[part].kind;
  std::vector<Term> unused = terms_[whole].parts;
  for (const Term each :
       kind == Kind::kSequence || kind == Kind::kInterleave ? terms_.operands(part) : std::vector{part}) {
    const auto slot = std::ranges::find_if(unused, [&](Term candidate) { return proves(each, candidate); });
    if (slot == unused.end()) return false;
    unused.erase(slot);
  }
  return std::ranges::all_of(unused, [&](Term each) { return terms_[each].nullable; });
}

std::optional<Occurs> StructuralInclusion::rounds(Term part, Term body) {
  if (part == kEmptyWord) return Occurs{0, 0};
  if (proves(part, body)) return Occurs{1, 1};
  const Terms::Node& node = terms_[part];
  if (node.kind == Kind::kRepeat) {
    const auto each = rounds(node.head, body);
    if (!each) return std::nullopt;
    // Past the range of numbers, "unbounded" is still an upper bound.
    return Occurs{schema::saturating_multiply(each->min, node.occurs.min),
                  schema::saturating_multiply(each->max, node.occurs.max)};
  }
  const bool chooses = node.kind == Kind::kChoice;
  // Interleaving can tear a round apart, unless each round is one symbol.
  const auto is_single = [&](Term each) {
    const Terms::Node& inner = terms_[each];
    return terms_[inner.kind == Kind::kRepeat && inner.occurs.max == 1 ? inner.head : each].kind == Kind::kSymbols;
  };
  const bool adds =
      node.kind == Kind::kSequence || (node.kind == Kind::kInterleave && std::ranges::all_of(node.parts, is_single));
  if (!chooses && !adds) return std::nullopt;
  Occurs total{chooses ? schema::kUnbounded : 0, 0};
  for (const Term operand : terms_.operands(part)) {
    const auto each = rounds(operand, body);
    if (!each) return std::nullopt;
    total = chooses
                ? Occurs{std::min(total.min, each->min), std::max(total.max, each->max)}
                : Occurs{schema::saturating_add(total.min, each->min), schema::saturating_add(total.max, each->max)};
  }
  return total;
}

}  // namespace xsdlift::language
