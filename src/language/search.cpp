#include "language/search.h"

#include <fmt/format.h>

#include <algorithm>
#include <queue>

namespace xsdlift::language {
namespace {

using Kind = Terms::Kind;
using Outcome = SearchResult::Status;

// Budgets, in units of Terms::effort.
constexpr size_t kShortBudget = 40'000;
constexpr size_t kLongBudget = 2'000'000;
constexpr size_t kBudgetForShorterWord = 2'000;  // To look for a shorter word once there is one.
// After this much work without an answer, only short searches run, so that many hard cases cannot add up.
constexpr size_t kMaxWasted = 4 * kLongBudget;
constexpr size_t kMostListedBeginnings = 20'000;
constexpr uint64_t kLargeCount = 8;
constexpr Term kEveryPart = UINT32_MAX;

// Lower is more readable. For name classes any order would do.
uint32_t readability_rank(Symbol c) {
  if (c >= 'a' && c <= 'z') return c - 'a';
  if (c >= '1' && c <= '9') return 30 + c - '1';
  if (c == '0' || (c >= 'A' && c <= 'Z')) return c;
  if (c > ' ' && c < 0x7F) return 0x100 + c;
  if (c == ' ') return 0x200;
  return c < 0xC0 ? 0x200000 + c : 0x200 + c;
}

Symbol most_readable(Symbol first, Symbol last) {
  Symbol best = first;
  for (const Symbol c : {U'a', U'1', U'A', U'0', U'!', U'\u00C0'}) {
    if (first <= c && c <= last && readability_rank(c) < readability_rank(best)) best = c;
  }
  return best;
}

SearchResult too_long() {
  return {Outcome::kGaveUp, {}, fmt::format("a document that shows it would need more than {} items", kMaxWordLength)};
}

}  // namespace

std::vector<Term> Search::subterms(const std::vector<Term>& roots) const {
  std::vector<Term> found = roots;
  std::unordered_set<Term> seen(roots.begin(), roots.end());
  for (size_t next = 0; next < found.size(); ++next) {
    for (const Term operand : terms_.operands(found[next])) {
      if (seen.insert(operand).second) found.push_back(operand);
    }
  }
  return found;
}

Word Search::alphabet(const std::vector<Term>& roots) const {
  // Sweeps over the ends of all ranges. Between two ends, the sets that are open identify the class.
  std::vector<std::pair<Symbol, Term>> ends;
  bool normalises = false;
  for (const Term term : subterms(roots)) {
    normalises = normalises || terms_[term].kind >= Kind::kReplaced;
    if (terms_[term].kind != Kind::kSymbols) continue;
    for (const auto& [first, last] : terms_.set_of(term).ranges())
      ends.insert(ends.end(), {{first, term}, {last + 1, term}});
  }
  if (normalises) {
    for (const Symbol blank : {U'\t', U'\n', U'\r', U' '}) {
      ends.insert(ends.end(), {{blank, kEveryPart - blank}, {blank + 1, kEveryPart - blank}});
    }
  }
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  std::map<std::vector<Term>, Symbol> classes;
  std::vector<Term> open;
  for (size_t at = 0; at + 1 < ends.size(); ++at) {
    const auto slot = std::ranges::lower_bound(open, ends[at].second);
    if (slot != open.end() && *slot == ends[at].second) {
      open.erase(slot);
    } else {
      open.insert(slot, ends[at].second);
    }
    if (open.empty() || ends[at].first == ends[at + 1].first) continue;
    const Symbol candidate = most_readable(ends[at].first, ends[at + 1].first - 1);
    Symbol& chosen = classes.try_emplace(open, candidate).first->second;
    if (readability_rank(candidate) < readability_rank(chosen)) chosen = candidate;
  }
  Word symbols;
  for (const auto& [sets, symbol] : classes) symbols += symbol;
  std::ranges::sort(symbols, {}, readability_rank);
  return symbols;
}

SearchResult Search::word_in(Term inside, Term outside) {
  if (terms_[inside].nullable && !terms_[outside].nullable) return {Outcome::kFound};
  if (inclusion_.proves(inside, outside)) return {};
  if (terms_[inside].shortest > kMaxWordLength) return too_long();
  const Word symbols = alphabet({inside, outside});
  SearchResult finding = explore(inside, outside, symbols, kShortBudget);
  if (finding.status != Outcome::kGaveUp || wasted_ > kMaxWasted) return finding;
  const size_t start = terms_.effort();
  finding = try_stretched_counts(inside, outside);
  if (finding.found()) return finding;
  const bool has_given_up = !finding.none();
  SearchResult longer = explore(inside, outside, symbols, has_given_up ? 4 * kShortBudget : kLongBudget);
  if (longer.status != Outcome::kGaveUp) return longer;
  wasted_ += terms_.effort() - start;
  return has_given_up ? finding : longer;
}

Search::WordList Search::list_words(Term term) {
  // Printable ASCII is listed. One symbol of each other class tells whether that leaves anything out.
  Word symbols = alphabet({term, terms_.symbols(SymbolSet({{' ', '~'}}))});
  std::erase_if(symbols, [](Symbol each) { return each >= ' ' && each <= '~'; });
  for (Symbol each = ' '; each <= '~'; ++each) symbols += each;

  WordList listing;
  std::vector<std::pair<Term, Word>> beginnings{{term, {}}};
  for (size_t next = 0; next < beginnings.size(); ++next) {
    const auto [rest, word] = beginnings[next];
    if (terms_[rest].nullable) listing.words.push_back(word);

    for (const Symbol symbol : symbols) {
      const Term further = terms_.derivative(rest, symbol);
      if (further == kNothing) continue;
      const bool is_listed = symbol >= ' ' && symbol <= '~' && beginnings.size() < kMostListedBeginnings;
      if (is_listed) beginnings.emplace_back(further, word + symbol);
      listing.is_complete = listing.is_complete && is_listed;
    }
  }
  return listing;
}

SearchResult Search::explore(Term inside, Term outside, const Word& symbols, size_t budget) {
  struct State {
    Term inside, outside;
    uint32_t parent;
    Symbol symbol;
    uint32_t length;
  };
  std::vector<State> states{{inside, outside, 0, 0, 0}};
  std::unordered_map<uint64_t, uint32_t> lengths{{uint64_t{inside} << 32 | outside, 0}};
  // By the least length of a whole word, then the longest beginning, then age.
  using Rank = std::tuple<uint64_t, uint32_t, uint32_t>;
  std::priority_queue<Rank, std::vector<Rank>, std::greater<>> queue;
  queue.emplace(terms_[inside].shortest, 0, 0);
  const auto word_to = [&](uint32_t index) {
    Word word;
    for (; index != 0; index = states[index].parent) word += states[index].symbol;
    std::ranges::reverse(word);
    return word;
  };
  SearchResult best;
  size_t deadline = terms_.effort() + budget;
  bool cut_short = false;
  for (size_t steps = 0; !queue.empty(); ++steps) {
    const auto [bound, unused, index] = queue.top();
    queue.pop();
    if (best.found() && bound >= best.word.size()) return best;
    if (terms_.effort() + steps > deadline || bound > kMaxWordLength) {
      cut_short = true;
      break;
    }
    const State state = states[index];
    if (terms_[state.inside].nullable && !terms_[state.outside].nullable) return {Outcome::kFound, word_to(index)};
    if (inclusion_.proves(state.inside, state.outside)) continue;
    for (const Symbol symbol : symbols) {
      const Term in = terms_.derivative(state.inside, symbol);
      if (in == kNothing) continue;
      const Term out = terms_.derivative(state.outside, symbol);
      const uint32_t length = state.length + 1;
      const auto [seen, is_new] = lengths.try_emplace(uint64_t{in} << 32 | out, length);
      if (!is_new && seen->second <= length) continue;
      seen->second = length;
      states.push_back({in, out, index, symbol, length});
      queue.emplace(schema::saturating_add(length, terms_[in].shortest), UINT32_MAX - length, states.size() - 1);
      if (out != kNothing || outside == kNothing || best.found()) continue;
      // Any way to finish will do. Without this, an xs:all would be tried in all its shorter orders first.
      const SearchResult rest = explore(in, kNothing, symbols, kShortBudget);
      if (!rest.found()) continue;
      best = {Outcome::kFound, word_to(static_cast<uint32_t>(states.size() - 1)) + rest.word};
      deadline = terms_.effort() + steps + kBudgetForShorterWord;
    }
  }
  if (best.found() || !cut_short) return best;
  return {Outcome::kGaveUp, {}, "the comparison ran past its work budget"};
}

SearchResult Search::try_stretched_counts(Term inside, Term outside) {
  std::set<uint64_t> counts;
  for (const Term term : subterms({outside})) {
    const Terms::Node& node = terms_[term];
    if (node.kind == Kind::kRepeat && node.occurs.max >= kLargeCount && node.occurs.max != schema::kUnbounded) {
      counts.insert(node.occurs.max + 1);
    }
  }
  const size_t deadline = terms_.effort() + kLongBudget;
  const auto separates = [&](const Word& word) {
    Term in = inside;
    Term out = outside;
    for (const Symbol symbol : word) {
      in = terms_.derivative(in, symbol);
      out = terms_.derivative(out, symbol);
      if (in == kNothing || terms_.effort() > deadline) return false;
    }
    return terms_[in].nullable && !terms_[out].nullable;
  };
  std::vector<std::pair<Term, uint64_t>> attempts{{kNothing, 0}, {kEveryPart, 1}};
  const std::vector<Term> parts = subterms({inside});
  for (const uint64_t count : counts) {
    for (const Term term : parts) {
      const Terms::Node& node = terms_[term];
      if (node.kind == Kind::kRepeat && node.occurs.max >= count)
        attempts.emplace_back(term, std::max(count, node.occurs.min));
    }
  }
  bool skipped = false;
  for (const auto& [term, count] : attempts) {
    Word word;
    if (!spell(inside, term, count, word)) {
      skipped = true;
    } else if (separates(word)) {
      return {Outcome::kFound, word};
    }
  }
  return skipped ? too_long() : SearchResult{};
}

bool Search::reaches(Term term, Term target) const {
  if (target == kEveryPart || term == target) return true;
  return target != kNothing &&
         std::ranges::any_of(terms_.operands(term), [&](Term part) { return reaches(part, target); });
}

// Appends a short word of `term` in which `stretched` repeats `count` times. False if that gets too long.
bool Search::spell(Term term, Term stretched, uint64_t count, Word& word) const {
  const Terms::Node& node = terms_[term];
  if (node.kind == Kind::kSymbols) word += alphabet({term})[0];
  std::vector<Term> parts = terms_.operands(term);
  if (node.kind == Kind::kDifference) parts.pop_back();
  if (node.kind == Kind::kChoice || node.kind == Kind::kIntersection) {
    parts = {std::ranges::min(parts, {},
                              [&](Term part) { return std::pair(!reaches(part, stretched), terms_[part].shortest); })};
  }
  if (node.kind != Kind::kRepeat) {
    return std::ranges::all_of(parts, [&](Term part) { return spell(part, stretched, count, word); });
  }
  const bool wanted = reaches(term, stretched);
  const uint64_t rounds = term == stretched ? count : std::max<uint64_t>(node.occurs.min, wanted ? 1 : 0);
  if (rounds == 0) return true;
  Word first;
  Word later;
  if (!spell(node.head, term == stretched ? kNothing : stretched, count, first)) return false;
  if (first.empty() && term == stretched) spell(node.head, kEveryPart, 1, first);
  if (rounds > 1 && term != stretched && !spell(node.head, kNothing, 0, later)) return false;
  if (term == stretched) later = first;
  if (schema::saturating_add(word.size() + first.size(), schema::saturating_multiply(later.size(), rounds - 1)) >
      kMaxWordLength)
    return false;
  word += first;
  for (uint64_t round = 1; round < rounds && !later.empty(); ++round) word += later;
  return true;
}

}  // namespace xsdlift::language
