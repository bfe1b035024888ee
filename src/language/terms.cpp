#include "language/terms.h"

#include <algorithm>

namespace xsdlift::language {
namespace {

enum CollapseState : Term { kAtStart, kInWord, kAfterBlank };

// While a derivative is taken, the bits above the greatest symbol say which rank may take it.
constexpr unsigned kRankShift = 28;

constexpr uint64_t bit_of(Symbol symbol) { return uint64_t{1} << (symbol % 64); }
constexpr bool is_blank_symbol(Symbol c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }

// Whether `inner` repeated `outer` times reaches every count between its least and its greatest.
bool has_no_gaps(Occurs inner, Occurs outer) {
  if (outer.min == outer.max) return true;
  return schema::saturating_multiply(inner.min, schema::saturating_add(outer.min, 1)) <=
         schema::saturating_add(schema::saturating_multiply(inner.max, outer.min), 1);
}

}  // namespace

size_t Terms::Identity::operator()(Term term) const noexcept {
  const Node& node = (*nodes)[term];
  auto hash = static_cast<uint64_t>(node.kind);
  const auto mix = [&](uint64_t value) { hash = (hash ^ value ^ (hash >> 29)) * 0x9E3779B97F4A7C15; };
  for (const uint64_t value : {uint64_t{node.head}, uint64_t{node.tail}, node.occurs.min, node.occurs.max}) mix(value);
  for (const Term part : node.parts) mix(part);
  return hash;
}

bool Terms::Identity::operator()(Term a, Term b) const noexcept {
  const Node& x = (*nodes)[a];
  const Node& y = (*nodes)[b];
  return x.kind == y.kind && x.head == y.head && x.tail == y.tail && x.occurs == y.occurs && x.parts == y.parts;
}

Terms::Terms() : known_(64, Identity{&nodes_}, Identity{&nodes_}) {
  nodes_.push_back({.kind = Kind::kNone, .shortest = schema::kUnbounded});
  nodes_.push_back({.kind = Kind::kEmpty, .nullable = true});
}

Term Terms::intern(Node node) {
  effort_ += 1 + node.parts.size() / 4;
  nodes_.push_back(std::move(node));
  const auto [found, is_new] = known_.insert(static_cast<Term>(nodes_.size() - 1));
  if (is_new) {
    measure(nodes_.back());
  } else {
    nodes_.pop_back();
  }
  return *found;
}

void Terms::measure(Node& node) const {
  if (node.kind == Kind::kSymbols) {
    node.shortest = 1;
    for (const auto& [first, last] : sets_[node.head]->ranges()) {
      for (Symbol symbol = first; symbol <= last && node.first != UINT64_MAX; ++symbol) node.first |= bit_of(symbol);
    }
  } else if (!node.parts.empty()) {
    const bool chooses = node.kind == Kind::kChoice;
    node.nullable = !chooses;
    node.shortest = chooses ? schema::kUnbounded : 0;
    node.first = node.kind == Kind::kIntersection ? UINT64_MAX : 0;
    for (const Term each : node.parts) {
      const Node& part = nodes_[each];
      node.nullable = chooses ? node.nullable || part.nullable : node.nullable && part.nullable;
      node.first = node.kind == Kind::kIntersection ? node.first & part.first : node.first | part.first;
      if (node.kind == Kind::kInterleave) {
        node.shortest = schema::saturating_add(node.shortest, part.shortest);
      } else {
        node.shortest = chooses ? std::min(node.shortest, part.shortest) : std::max(node.shortest, part.shortest);
      }
    }
  } else {
    const Node& head = nodes_[node.head];
    node.nullable = head.nullable;
    node.shortest = head.shortest;
    node.first = head.first;
    if (node.kind == Kind::kSequence) {
      node.nullable = head.nullable && nodes_[node.tail].nullable;
      node.shortest = schema::saturating_add(head.shortest, nodes_[node.tail].shortest);
      if (head.nullable) node.first |= nodes_[node.tail].first;
    } else if (node.kind == Kind::kRepeat) {
      node.nullable = node.occurs.min == 0;
      node.shortest = schema::saturating_multiply(head.shortest, node.occurs.min);
    } else if (node.kind == Kind::kDifference) {
      node.nullable = head.nullable && !nodes_[node.tail].nullable;
    } else if (node.kind != Kind::kPrioritised) {
      node.first = UINT64_MAX;
      if (node.tail == kAfterBlank && node.shortest > 0) --node.shortest;
    }
  }
}

Term Terms::symbols(const SymbolSet& set, Term rank) {
  if (set.empty()) return kNothing;
  const auto [entry, is_new] = set_terms_.try_emplace({set, rank});
  if (is_new) {
    sets_.push_back(&entry->first.first);
    entry->second = intern({Kind::kSymbols, static_cast<Term>(sets_.size() - 1), rank});
  }
  return entry->second;
}

Term Terms::prioritised(Term term) {
  return term == kNothing || term == kEmptyWord ? term : intern({Kind::kPrioritised, term});
}

Term Terms::literal(const Word& word) {
  Term term = kEmptyWord;
  for (size_t at = word.size(); at-- > 0;) term = sequence(symbols(SymbolSet::of({word[at]})), term);
  return term;
}

Term Terms::sequence(Term head, Term tail) {
  if (head == kNothing || tail == kNothing) return kNothing;
  if (head == kEmptyWord || tail == kEmptyWord) return head == kEmptyWord ? tail : head;
  if (nodes_[head].kind != Kind::kSequence) return intern({Kind::kSequence, head, tail});
  std::vector<Term> parts = operands(head);
  parts.push_back(tail);
  return sequence(parts);
}

Term Terms::sequence(const std::vector<Term>& parts) {
  Term term = kEmptyWord;
  for (size_t at = parts.size(); at-- > 0;) term = sequence(parts[at], term);
  return term;
}

Term Terms::repeat(Term body, Occurs occurs) {
  if (occurs.max == 0 || body == kEmptyWord) return kEmptyWord;
  if (body == kNothing) return occurs.min == 0 ? kEmptyWord : kNothing;
  const Node& inner = nodes_[body];
  if (inner.nullable) occurs.min = 0;
  if (occurs.max == 1 && (occurs.min == 1 || inner.nullable)) return body;
  if (occurs.max == schema::kUnbounded && inner.kind == Kind::kChoice) {
    // (a{1,20} | b)+ is (a | b)+, which has far fewer derivatives.
    std::vector<Term> parts = inner.parts;
    for (Term& part : parts) {
      const Node& each = nodes_[part];
      if (each.kind == Kind::kRepeat && each.occurs.min <= 1) part = repeat(each.head, {each.occurs.min, 1});
    }
    if (parts != inner.parts) return repeat(choice(parts), occurs);
  }
  if (inner.kind == Kind::kRepeat && has_no_gaps(inner.occurs, occurs)) {
    const Occurs product{schema::saturating_multiply(inner.occurs.min, occurs.min),
                         schema::saturating_multiply(inner.occurs.max, occurs.max)};
    const bool overflows =
        product.max == schema::kUnbounded && inner.occurs.max != schema::kUnbounded && occurs.max != schema::kUnbounded;
    if (!overflows) return repeat(inner.head, product);
  }
  return intern({Kind::kRepeat, body, 0, occurs});
}

std::vector<Term> Terms::flattened(const std::vector<Term>& parts, Kind kind) const {
  std::vector<Term> flat;
  flat.reserve(parts.size());
  for (const Term part : parts) {
    const Node& node = nodes_[part];
    if (node.kind == kind) {
      flat.insert(flat.end(), node.parts.begin(), node.parts.end());
    } else {
      flat.push_back(part);
    }
  }
  std::ranges::sort(flat);
  flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
  return flat;
}

Term Terms::choice(const std::vector<Term>& parts) {
  if (parts.size() == 1) return parts[0];
  std::vector<Term> flat = flattened(parts, Kind::kChoice);
  std::erase(flat, kNothing);
  if (flat.size() <= 1) return flat.empty() ? kNothing : flat[0];
  return intern({.kind = Kind::kChoice, .parts = std::move(flat)});
}

Term Terms::interleave(std::vector<Term> parts) {
  std::erase(parts, kEmptyWord);
  std::ranges::sort(parts);
  if (parts.empty()) return kEmptyWord;
  if (parts.size() == 1 || parts[0] == kNothing) return parts[0];
  return intern({.kind = Kind::kInterleave, .parts = std::move(parts)});
}

Term Terms::intersection(const std::vector<Term>& parts) {
  std::vector<Term> flat = flattened(parts, Kind::kIntersection);
  if (flat.size() == 1 || flat[0] == kNothing) return flat[0];
  if (flat[0] == kEmptyWord) {
    return std::ranges::all_of(flat, [&](Term part) { return nodes_[part].nullable; }) ? kEmptyWord : kNothing;
  }
  return intern({.kind = Kind::kIntersection, .parts = std::move(flat)});
}

Term Terms::difference(Term kept, Term excluded) {
  if (kept == kNothing || kept == excluded) return kNothing;
  return excluded == kNothing ? kept : intern({Kind::kDifference, kept, excluded});
}

Term Terms::collapsed(Term body, Term state) {
  return body == kNothing ? kNothing : intern({Kind::kCollapsed, body, state});
}

Term Terms::before_normalising(Term term, schema::Whitespace whitespace) {
  if (whitespace == schema::Whitespace::kPreserve || term == kNothing) return term;
  return whitespace == schema::Whitespace::kReplace ? intern({Kind::kReplaced, term}) : collapsed(term, kAtStart);
}

std::vector<Term> Terms::operands(Term term) const {
  const Node& node = nodes_[term];
  if (node.kind <= Kind::kSymbols || !node.parts.empty()) return node.parts;
  if (node.kind == Kind::kDifference) return {node.head, node.tail};
  if (node.kind != Kind::kSequence) return {node.head};
  std::vector<Term> parts;
  for (; nodes_[term].kind == Kind::kSequence; term = nodes_[term].tail) parts.push_back(nodes_[term].head);
  parts.push_back(term);
  return parts;
}

Term Terms::derivative(Term term, Symbol symbol) {
  const Node& node = nodes_[term];
  if ((node.first & bit_of(symbol)) == 0) return kNothing;
  if (node.kind == Kind::kSymbols) {
    const bool is_taken = symbol >> kRankShift == node.tail && sets_[node.head]->contains(symbol % (1U << kRankShift));
    return is_taken ? kEmptyWord : kNothing;
  }
  ++effort_;
  const uint64_t key = uint64_t{term} << 32 | symbol;
  if (const auto found = derivatives_.find(key); found != derivatives_.end()) return found->second;
  const Term derivative = compute_derivative(term, symbol);
  derivatives_.emplace(key, derivative);
  return derivative;
}

Term Terms::compute_derivative(Term term, Symbol symbol) {
  const Node& node = nodes_[term];
  std::vector<Term> results;
  const auto keep = [&](Term result) {
    if (result != kNothing) results.push_back(result);
  };
  switch (node.kind) {
    case Kind::kSequence:
      for (; nodes_[term].kind == Kind::kSequence; term = nodes_[term].tail) {
        keep(sequence(derivative(nodes_[term].head, symbol), nodes_[term].tail));
        if (!nodes_[nodes_[term].head].nullable) return choice(results);
      }
      keep(derivative(term, symbol));
      return choice(results);
    case Kind::kRepeat: {
      const Occurs rest{node.occurs.min - (node.occurs.min > 0 ? 1 : 0),
                        node.occurs.max - (node.occurs.max != schema::kUnbounded ? 1 : 0)};
      const Term begun = derivative(node.head, symbol);
      return begun == kNothing ? kNothing : sequence(begun, repeat(node.head, rest));
    }
    case Kind::kChoice:
      for (const Term part : node.parts) keep(derivative(part, symbol));
      return choice(results);
    case Kind::kIntersection:
      for (const Term part : node.parts) results.push_back(derivative(part, symbol));
      return intersection(results);
    case Kind::kInterleave:
      for (size_t at = 0; at < node.parts.size(); ++at) {
        const Term begun = derivative(node.parts[at], symbol);
        if (begun == kNothing) continue;
        std::vector<Term> rest = node.parts;
        rest[at] = begun;
        keep(interleave(std::move(rest)));
      }
      return choice(results);
    case Kind::kDifference:
      return difference(derivative(node.head, symbol), derivative(node.tail, symbol));
    case Kind::kPrioritised:
      for (Symbol rank = 0; rank < kRanks && results.empty(); ++rank)
        keep(derivative(node.head, symbol | rank << kRankShift));
      return prioritised(choice(results));
    case Kind::kReplaced:
      return before_normalising(derivative(node.head, is_blank_symbol(symbol) ? ' ' : symbol),
                                schema::Whitespace::kReplace);
    case Kind::kCollapsed:
      if (is_blank_symbol(symbol)) return collapsed(node.head, node.tail == kAtStart ? kAtStart : kAfterBlank);
      return collapsed(derivative(node.tail == kAfterBlank ? derivative(node.head, ' ') : node.head, symbol), kInWord);
    default:
      return kNothing;
  }
}

bool Terms::matches(Term term, const Word& word) {
  for (size_t at = 0; at < word.size() && term != kNothing; ++at) term = derivative(term, word[at]);
  return nodes_[term].nullable;
}

}  // namespace xsdlift::language
