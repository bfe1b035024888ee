// Each leaf is a symbol of its own. A model is ambiguous if, after some leaves, two leaves that share a name can both
// come next. The states are walked breadth first, so the first sequence found is a shortest one.
#include "language/ambiguity.h"

#include <algorithm>
#include <unordered_set>

#include "language/content.h"

namespace xsdlift::language {
namespace {

constexpr size_t kAmbiguityBudget = 1'500'000;
constexpr uint64_t kShortCount = 4;

QName undeclared_in(const Wildcard& wildcard) {
  for (const std::string& ns : namespace_classes({&wildcard})) {
    if (wildcard.admits(ns)) return undeclared_name(ns, [&](const QName& name) { return !wildcard.admits(name); });
  }
  return {};
}

// Keeps whether a count can be zero, one, or vary, which is what ambiguity turns on in all but contrived models.
void shorten_counts(Particle& particle) {
  Occurs& occurs = particle.occurs;
  const uint64_t least = std::min(occurs.min, kShortCount);
  occurs = {least, occurs.max == schema::kUnbounded ? schema::kUnbounded
                                                    : least + std::min(occurs.max - occurs.min, kShortCount)};
  std::ranges::for_each(particle.children, shorten_counts);
}

class AmbiguitySearch {
 public:
  AmbiguitySearch(const Particle& content, XsdVersion version) : leaves_(content.leaves()) {
    std::map<QName, Word> by_name;
    Word wildcards;
    for (Symbol symbol = 0; symbol < leaves_.size(); ++symbol) {
      if (leaves_[symbol]->wildcard && !leaves_[symbol]->wildcard->is_open_content) wildcards += symbol;
      for (const Element* each : leaves_[symbol]->contained_declarations()) by_name[each->name] += symbol;
    }
    for (const auto& [name, symbols] : by_name) {
      for (size_t at = 1; at < symbols.size(); ++at) rivals_[symbols[at]] += symbols.substr(0, at);
    }
    for (const Symbol wildcard : wildcards) {
      for (Symbol other = 0; other < leaves_.size(); ++other) {
        const bool may_compete = leaves_[other]->element ? version == XsdVersion::k10 : other < wildcard;
        if (may_compete && !shared_name(*leaves_[wildcard], *leaves_[other]).empty()) rivals_[wildcard] += other;
      }
    }
  }

  // `shape` has the same leaves as the model.
  bool explore(const Particle& shape, bool shortened, std::vector<Ambiguity>& found) {
    if (rivals_.empty()) return true;
    Terms terms;
    Symbol count = 0;
    std::vector<State> states{
        {content_term(terms, shape, [&](const Particle&) { return terms.literal({count++}); }), 0, 0}};
    std::unordered_set<Term> seen{states[0].term};
    std::vector<Term> next(count);
    for (size_t at = 0; at < states.size() && !rivals_.empty(); ++at) {
      if (terms.effort() + at * count / 8 > kAmbiguityBudget) return false;
      for (Symbol symbol = 0; symbol < count; ++symbol) {
        next[symbol] = terms.derivative(states[at].term, symbol);
        if (next[symbol] != kNothing && seen.insert(next[symbol]).second) states.push_back({next[symbol], at, symbol});
      }
      std::erase_if(rivals_, [&](const auto& entry) {
        if (next[entry.first] == kNothing) return false;
        const auto rival = std::ranges::find_if(entry.second, [&](Symbol each) { return next[each] != kNothing; });
        if (rival != entry.second.end())
          found.push_back(describe(states, at, std::minmax(*rival, entry.first), shortened));
        return rival != entry.second.end();
      });
    }
    return true;
  }

 private:
  struct State {
    Term term;
    size_t parent;
    Symbol symbol;
  };

  Ambiguity describe(const std::vector<State>& states, size_t at, std::pair<Symbol, Symbol> pair,
                     bool shortened) const {
    Ambiguity ambiguity{leaves_[pair.first],
                        leaves_[pair.second],
                        {shared_name(*leaves_[pair.first], *leaves_[pair.second])},
                        shortened};
    for (; at != 0; at = states[at].parent) {
      const Particle& leaf = *leaves_[states[at].symbol];
      ambiguity.children.push_back(leaf.element && leaf.element->substitution_group.empty() ? leaf.element->name
                                                                                            : shared_name(leaf, leaf));
    }
    std::ranges::reverse(ambiguity.children);
    return ambiguity;
  }

  std::vector<const Particle*> leaves_;
  std::map<Symbol, Word> rivals_;
};

}  // namespace

QName shared_name(const Particle& a, const Particle& b) {
  if (a.wildcard) return b.wildcard ? undeclared_in(a.wildcard->intersected(*b.wildcard)) : shared_name(b, a);
  const std::vector<const Element*> others = b.contained_declarations();
  for (const Element* each : a.contained_declarations()) {
    if (b.wildcard ? b.takes(each->name) : std::ranges::count(others, each->name, &Element::name) > 0)
      return each->name;
  }
  return {};
}

Ambiguities find_ambiguities(const Particle& content, XsdVersion version) {
  Ambiguities result;
  AmbiguitySearch search(content, version);
  if (search.explore(content, false, result.found)) return result;
  Particle shorter = content;
  shorten_counts(shorter);
  result.complete = search.explore(shorter, true, result.found);
  return result;
}

}  // namespace xsdlift::language
