// A model is a term over names. Here a wildcard takes every name of its namespaces, because what it then demands of the
// child is an obligation of that child. A child that has no valid content is left out of the source model.
//
// To ask whether two leaves can take the same child, both get one more symbol, a mark. They can if some word with that
// mark is in both models. Marks also ask for siblings around given children.
//
// In an ambiguous model a declared element goes before a wildcard, as in the validator. So a word does not count for a
// wildcard if an element of that name could take the mark as well.
//
// Take "a, a" against "a, a?". With the mark on the first a of each, "MARK a" is in both models, so those two are
// paired. With it on the first a of the source and the second of the target, no word is in both.
#include "prove/children.h"

#include <algorithm>

#include "prove/equality.h"

namespace xsdlift::prove {
namespace {

void collect_possible_leaves(sample::Costs& costs, const Particle& particle, std::vector<const Particle*>& leaves) {
  if (costs.of_one(particle) == sample::kImpossible) return;
  if (particle.is_leaf()) leaves.push_back(&particle);
  for (const Particle& child : particle.children) collect_possible_leaves(costs, child, leaves);
}

}  // namespace

sample::Child child_of(const QName& name, const Element& declaration) {
  return {name, &declaration, needs_type_name(declaration)};
}

ChildSequences::ChildSequences(sample::Generator& generator, const Schema& target_schema, const Particle& source,
                               const Particle& target)
    : source_schema_(generator.schema()),
      target_schema_(target_schema),
      costs_(generator.costs()),
      terms_(generator.values().terms()),
      search_(generator.values().search()),
      source_(source),
      target_(target),
      are_same_(same_model(source, target)) {}

const language::ElementAlphabet& ChildSequences::names() {
  const auto cost = [&](const QName& name) {
    return source_schema_.element(name) ? costs_.of(*source_schema_.element(name)) : 0;
  };
  if (!names_)
    names_.emplace(
        std::vector<language::ElementAlphabet::Model>{{&source_schema_, &source_}, {&target_schema_, &target_}}, cost);
  return *names_;
}

bool ChildSequences::is_usual(const Particle& wildcard, language::Symbol symbol) {
  const Element& declaration = declaration_under(source_schema_, wildcard, names()[symbol]);
  if (!schema::is_undeclared(declaration) || is_skipped(declaration)) return true;

  const bool is_known_elsewhere = symbol < names().declared_count() || target_schema_.element(names()[symbol]);
  // Under a strict wildcard, xsi:type stands for the declaration that an extension's own schema gives. There is reason
  // for it too where every document must fill the wildcard.
  const bool has_reason = is_left_to_others(source_schema_, target_schema_, names()[symbol].ns) ||
                          (wildcard.occurs.min > 0 && !source_.can_be_empty());
  return !is_known_elsewhere && (has_reason || !needs_type_name(declaration));
}

std::optional<Risk> ChildSequences::risk_of_wildcard() const {
  const auto is_lax = [](const Particle* leaf) {
    return leaf->wildcard && leaf->wildcard->process_contents == schema::ProcessContents::kLax;
  };
  return std::ranges::any_of(source_.leaves(), is_lax) ? Risk::kNameUnderLaxWildcard
                                                       : Risk::kUndeclaredUnderStrictWildcard;
}

const language::Word& ChildSequences::symbols(const Particle& leaf, bool is_source, Extent extent) {
  const auto [entry, is_new] = symbols_.try_emplace({&leaf, is_source, extent});
  language::Word& taken = entry->second;
  if (!is_new) return taken;

  for (const Element* each : leaf.substitution_group()) {
    if (!is_source || costs_.of(*each) != sample::kImpossible) taken += names().find(each->name).value_or(0);
  }
  for (language::Symbol symbol = 0; leaf.wildcard && symbol < names().size(); ++symbol) {
    if (!leaf.wildcard->admits(names()[symbol].ns)) continue;
    if (is_source && costs_.of(declaration_under(source_schema_, leaf, names()[symbol])) == sample::kImpossible)
      continue;
    if (!is_source || extent == Extent::kAll || is_usual(leaf, symbol)) taken += symbol;
  }
  std::ranges::sort(taken);
  return taken;
}

std::vector<const Particle*> ChildSequences::leaves_taking(const QName& name, Extent extent) {
  const language::Symbol symbol = names().find(name).value_or(0);
  std::vector<const Particle*> taking;
  for (const bool is_source : {true, false}) {
    for (const Particle* leaf : (is_source ? source_ : target_).leaves()) {
      if (std::ranges::binary_search(symbols(*leaf, is_source, is_source ? extent : Extent::kAll), symbol))
        taking.push_back(leaf);
    }
  }
  return taking;
}

language::Term ChildSequences::leaf_term(const Particle& leaf, bool is_source, Extent extent) {
  return terms_.symbols(language::SymbolSet::of(symbols(leaf, is_source, extent)));
}

language::Word ChildSequences::marks_of(const Particle& leaf, const Marks& marks) {
  language::Word taken;
  for (size_t number = 0; number < marks.size(); ++number) {
    if (std::ranges::count(marks[number], &leaf) > 0) taken += mark(number);
  }
  return taken;
}

language::Term ChildSequences::term(bool is_source, Extent extent, const Marks& marks) {
  const auto [entry, is_new] = made_terms_.try_emplace({is_source, extent, marks});
  if (!is_new) return entry->second;
  return entry->second = language::content_term(terms_, is_source ? source_ : target_, [&](const Particle& leaf) {
           return terms_.symbols(language::SymbolSet::of(symbols(leaf, is_source, extent) + marks_of(leaf, marks)));
         });
}

// The words in which a declared element would take the mark from a wildcard.
language::Term ChildSequences::taken_by_element(const LeafMatch& match, bool is_source) {
  const Particle* leaf = is_source ? match.source : match.target;
  if (!leaf || !leaf->wildcard || !match.name) return language::kNothing;

  std::vector<const Particle*> rivals = (is_source ? source_ : target_).leaves();
  std::erase_if(rivals, [&](const Particle* each) {
    return std::ranges::count(each->substitution_group(), *match.name, &Element::name) == 0;
  });
  return rivals.empty() ? language::kNothing : term(is_source, Extent::kAll, {rivals});
}

language::SearchResult ChildSequences::word_with(const std::vector<LeafMatch>& wanted, Extent extent,
                                                 bool on_both_sides) {
  Marks source_marks;
  Marks target_marks;
  std::vector<language::Term> conditions;
  for (size_t number = 0; number < wanted.size(); ++number) {
    source_marks.push_back({wanted[number].source});
    target_marks.push_back({wanted[number].target});

    const language::SymbolSet others =
        language::SymbolSet({{0, mark(wanted.size())}}).without(language::SymbolSet::of({mark(number)}));
    const language::Term rest = terms_.repeat(terms_.symbols(others), {0, schema::kUnbounded});
    conditions.push_back(terms_.sequence({rest, terms_.literal({mark(number)}), rest}));
  }
  conditions.push_back(term(true, extent, source_marks));
  if (on_both_sides) conditions.push_back(term(false, Extent::kAll, target_marks));

  const language::Term unwanted =
      wanted.size() > 1 ? language::kNothing
                        : terms_.choice({taken_by_element(wanted[0], true),
                                         on_both_sides ? taken_by_element(wanted[0], false) : language::kNothing});
  return search_.word_in(terms_.intersection(conditions), unwanted);
}

// Finds a leaf for each symbol, by matching with one symbol for each leaf.
std::optional<Siblings> ChildSequences::siblings_for(const language::Word& word, Extent extent,
                                                     const std::vector<LeafMatch>& wanted) {
  Marks marks;
  for (const LeafMatch& each : wanted) marks.push_back({each.source});

  const std::set<language::Symbol> used(word.begin(), word.end());
  std::vector<const Particle*> leaves;
  std::multimap<language::Symbol, language::Symbol> takers;
  const language::Term start = language::content_term(terms_, source_, [&](const Particle& leaf) {
    const auto number = static_cast<language::Symbol>(leaves.size());
    leaves.push_back(&leaf);
    for (const language::Symbol symbol : used) {
      if (std::ranges::binary_search(symbols(leaf, true, extent), symbol)) takers.emplace(symbol, number);
    }
    for (const language::Symbol symbol : marks_of(leaf, marks)) takers.emplace(symbol, number);
    return terms_.literal({number});
  });

  struct Step {
    language::Term state;
    size_t previous;
    language::Symbol leaf;
  };
  std::vector<Step> steps{{start, 0, 0}};
  size_t first = 0;
  for (const language::Symbol symbol : word) {
    const size_t last = steps.size();
    for (size_t from = first; from < last; ++from) {
      for (auto [taker, end] = takers.equal_range(symbol); taker != end; ++taker) {
        const language::Term next = terms_.derivative(steps[from].state, taker->second);
        const bool is_known = std::ranges::count(std::span(steps).subspan(last), next, &Step::state) > 0;
        if (next != language::kNothing && !is_known) steps.push_back({next, from, taker->second});
      }
    }
    first = last;
  }
  while (first < steps.size() && !terms_[steps[first].state].nullable) ++first;
  if (first == steps.size()) return std::nullopt;

  Siblings siblings{std::vector<sample::Child>(word.size())};
  for (size_t at = word.size(); at-- > 0; first = steps[first].previous) {
    const QName& name = word[at] >= mark(0) ? *wanted[word[at] - mark(0)].name : names()[word[at]];
    siblings.children[at] = child_of(name, declaration_under(source_schema_, *leaves[steps[first].leaf], name));
  }
  for (size_t number = 0; number < wanted.size(); ++number) siblings.positions.push_back(word.find(mark(number)));
  return siblings;
}

std::optional<Siblings> ChildSequences::children_for(const language::Word& word, Extent extent) {
  std::optional<Siblings> siblings = siblings_for(word, extent, {});
  language::Term state = target_term();
  for (size_t at = 0; siblings && at < word.size() && state != language::kNothing; ++at) {
    state = terms_.derivative(state, word[at]);
    if (state == language::kNothing) siblings->positions = {at};
  }
  return siblings;
}

// None unless they are valid on both sides.
std::optional<Siblings> ChildSequences::cheapest_around(const LeafMatch& wanted) {
  const auto route = costs_.route(source_, wanted.source);
  if (!route) return std::nullopt;

  Siblings cheapest{{}, {route->position}};
  for (const Particle* each : route->leaves) cheapest.children.push_back(costs_.cheapest_child(*each));
  cheapest.children[route->position] =
      child_of(*wanted.name, declaration_under(source_schema_, *wanted.source, *wanted.name));
  if (are_same_ && wanted.source->element) return cheapest;

  language::Word word;
  for (const sample::Child& child : cheapest.children) word += names().find(child.name).value_or(mark(0));
  word[route->position] = mark(0);
  const bool is_shadowed =
      terms_.matches(terms_.choice({taken_by_element(wanted, true), taken_by_element(wanted, false)}), word);
  return !is_shadowed && terms_.matches(term(false, Extent::kAll, {{wanted.target}}), word) ? std::optional(cheapest)
                                                                                            : std::nullopt;
}

std::optional<Siblings> ChildSequences::around(const std::vector<LeafMatch>& wanted) {
  if (auto cheapest = wanted.size() == 1 ? cheapest_around(wanted[0]) : std::nullopt) return cheapest;

  for (const bool on_both_sides : {true, false}) {
    for (const Extent extent : {Extent::kUsual, Extent::kAll}) {
      const language::SearchResult finding = word_with(wanted, extent, on_both_sides);
      if (finding.found()) return siblings_for(finding.word, extent, wanted);
    }
  }
  return std::nullopt;
}

void ChildSequences::match_by_position(const Particle& source, const Particle& target, std::vector<LeafMatch>& found) {
  if (costs_.of_one(source) == sample::kImpossible) return;
  if (source.wildcard) found.push_back({&source, &target});
  for (const Element* each : source.substitution_group()) found.push_back({&source, &target, &each->name});
  for (size_t at = 0; at < source.children.size(); ++at)
    match_by_position(source.children[at], target.children[at], found);
}

void ChildSequences::match_element(const Particle& leaf, const QName& name, std::vector<LeafMatch>& found) {
  std::vector<LeafMatch> named;
  for (auto [each, end] = target_elements_.equal_range(name); each != end; ++each)
    named.push_back({&leaf, each->second, &name});

  const size_t before = found.size();
  for (const LeafMatch& each : named) {
    if (named.size() == 1 || can_meet(each)) found.push_back(each);
  }
  for (const Particle* target : target_wildcards_) {
    if (target->wildcard->admits(name.ns) && can_meet({&leaf, target, &name})) found.push_back({&leaf, target, &name});
  }
  if (found.size() > before) return;

  // No document with this child is valid on both sides. Its like is compared all the same, so that one break does not
  // hide those inside.
  const auto like = target_elements_.lower_bound({"", name.local});  // Names are ordered by their local part first.
  if (like != target_elements_.end() && like->first.local == name.local)
    found.push_back({&leaf, named.empty() ? like->second : named[0].target, &name});
}

void ChildSequences::match_wildcard(const Particle& leaf, std::vector<LeafMatch>& found) {
  for (const Particle* target : target_wildcards_) {
    if (can_meet({&leaf, target})) found.push_back({&leaf, target});
  }
  for (const auto& [name, target] : target_elements_) {
    if (leaf.wildcard->admits(name.ns) && can_meet({&leaf, target, &name})) found.push_back({&leaf, target, &name});
  }
}

std::vector<LeafMatch> ChildSequences::matches() {
  std::vector<LeafMatch> found;
  if (are_same_) {
    match_by_position(source_, target_, found);
    return found;
  }

  for (const Particle* leaf :
       target_elements_.empty() && target_wildcards_.empty() ? target_.leaves() : std::vector<const Particle*>{}) {
    if (leaf->wildcard) target_wildcards_.push_back(leaf);
    for (const Element* each : leaf->substitution_group()) target_elements_.emplace(each->name, leaf);
  }

  std::vector<const Particle*> leaves;
  collect_possible_leaves(costs_, source_, leaves);
  const bool takes_anything =
      &target_ == &schema::builtins().any_type.particle || &target_ == &schema::builtins().skipped_type.particle;
  for (const Particle* leaf : leaves) {
    if (leaf->wildcard) match_wildcard(*leaf, found);
    for (const Element* each : leaf->substitution_group()) {
      if (takes_anything) {
        found.push_back({leaf, target_wildcards_[0], &each->name});
      } else {
        match_element(*leaf, each->name, found);
      }
    }
  }
  return found;
}

}  // namespace xsdlift::prove
