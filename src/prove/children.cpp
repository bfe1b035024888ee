// A model is a term over names. Here a wildcard takes every name of its namespaces, because what it then demands of the
// child is an obligation of that child. A child that has no valid content is left out of the source model.
//
// To ask whether two leaves can take the same child, both get one more symbol, a mark. They can if some word with that
// mark is in both models. Marks also ask for siblings around given children.
//
// In an ambiguous model a declared element goes before a wildcard, as in the validator. So a word does not count for a
// wildcard if an element of that name could take the mark as well.
//
// In XSD 1.1 the order is strict, and also decides which words a model has. There the leaves get ranks (terms.h). A
// leaf that must not take a name or a mark here still draws it away from the later ranks, into a dead end.
//
// Take "a, a" against "a, a?". With the mark on the first a of each, "MARK a" is in both models, so those two are
// paired. With it on the first a of the source and the second of the target, no word is in both.
#include "prove/children.h"

#include <algorithm>

#include "prove/equality.h"

namespace xsdlift::prove {

bool is_plain_all_group(const Particle& model) {
  return model.kind == Particle::Kind::kAll && model.occurs.once() &&
         std::ranges::all_of(model.children, [](const Particle& each) {
           return each.element || (each.wildcard && each.occurs.min == 0);
         });
}

sample::Child child_of(const QName& name, const Element& declaration) {
  return {name, &declaration, needs_type_name(declaration)};
}

ChildSequences::ChildSequences(sample::Generator& generator, const Schema& target_schema, const Particle& source,
                               const Particle& target, std::set<QName> further_names)
    : source_schema_(generator.schema()),
      target_schema_(target_schema),
      costs_(generator.costs()),
      terms_(generator.values().terms()),
      search_(generator.values().search()),
      source_(source),
      target_(target),
      are_same_(same_model(source, target)),
      further_names_(std::move(further_names)) {
  if (!source_schema_.is_11()) return;
  for (const Particle* model : {&source, &target}) {
    const bool has_competition = language::has_competing_leaves(*model);
    const auto asks_for_types = [](const Particle* leaf) {
      return leaf->wildcard && !leaf->wildcard->locally_declared_types.empty();
    };
    if (has_competition || model->open_content || std::ranges::any_of(model->leaves(), asks_for_types))
      is_by_name_ = true;
    // In a plain xs:all it never hurts a word that a child goes to an element first, unless that is abstract.
    const auto has_abstract = [](const Particle* leaf) {
      return leaf->element && !leaf->element->abstract_substitutes.empty();
    };
    if (has_competition && (!is_plain_all_group(*model) || std::ranges::any_of(model->leaves(), has_abstract)))
      do_ranks_limit_words_ = true;
  }
}

const language::ElementAlphabet& ChildSequences::names() {
  const auto cost = [&](const QName& name) {
    return source_schema_.element(name) ? costs_.of(*source_schema_.element(name)) : 0;
  };
  if (!names_)
    names_.emplace(
        std::vector<language::ElementAlphabet::Model>{{&source_schema_, &source_}, {&target_schema_, &target_}}, cost,
        further_names_);
  return *names_;
}

bool ChildSequences::is_usual(const Particle& wildcard, language::Symbol symbol) {
  const Element& declaration = declaration_under(source_schema_, wildcard, names()[symbol]);
  if (!schema::is_undeclared(declaration) || is_skipped(declaration)) return true;

  const bool is_known_elsewhere = names().is_element_name(symbol) || target_schema_.element(names()[symbol]);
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
    if (!leaf.wildcard->admits(names()[symbol])) continue;
    if (is_source) {
      const Element& declaration = declaration_under(source_schema_, leaf, names()[symbol]);
      const bool is_consistent = can_be_consistent(declaration, leaf.wildcard->locally_declared_type(names()[symbol]));
      if (!is_consistent || costs_.of(declaration) == sample::kImpossible) continue;
    }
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
  return leaf_term(leaf, is_source, extent, {});
}

language::Term ChildSequences::leaf_term(const Particle& leaf, bool is_source, Extent extent, const Marks& marks) {
  const auto taken = language::SymbolSet::of(symbols(leaf, is_source, extent) + marks_of(leaf, marks));
  if (!has_ranks(marks)) return terms_.symbols(taken);

  language::Word admitted = symbols(leaf, false, Extent::kAll);
  const std::vector<const Element*> declarations = leaf.contained_declarations();
  for (const Element* each : declarations) admitted += names().find(each->name).value_or(0);
  for (size_t number = 0; number < marks.size(); ++number) {
    const QName& name = marks[number].name;
    if (leaf.takes(name) || std::ranges::count(declarations, name, &Element::name) > 0) admitted += mark(number);
  }
  const language::Term rank = language::rank_of(leaf);
  const language::Term drawn_away = terms_.symbols(language::SymbolSet::of(admitted).without(taken), rank);
  return terms_.choice({terms_.symbols(taken, rank), terms_.sequence(drawn_away, terms_.dead_end())});
}

language::Term ChildSequences::completed(language::Term content, bool with_open_content_of_source) {
  if (const auto& open = (with_open_content_of_source ? source_ : target_).open_content)
    content = language::with_open_content(terms_, content, *open,
                                          leaf_term(open->wildcard, with_open_content_of_source, Extent::kAll));
  return has_ranks({}) ? terms_.prioritised(content) : content;
}

language::SearchResult ChildSequences::children_with(const std::map<QName, Occurs>& counts, bool are_refused,
                                                     Extent extent) {
  std::vector<language::Term> conditions{source_term(extent)};
  const language::SymbolSet all({{0, names().size()}});
  for (const auto& [name, count] : counts)
    conditions.push_back(
        language::with_count(terms_, language::SymbolSet::of({names().find(name).value()}), all, count));
  return search_.word_in(terms_.intersection(conditions), are_refused ? target_term() : language::kNothing);
}

language::Word ChildSequences::marks_of(const Particle& leaf, const Marks& marks) {
  language::Word taken;
  for (size_t number = 0; number < marks.size(); ++number) {
    if (std::ranges::count(marks[number].leaves, &leaf) > 0) taken += mark(number);
  }
  return taken;
}

language::Term ChildSequences::term(bool is_source, Extent extent, const Marks& marks) {
  const auto [entry, is_new] = made_terms_.try_emplace({is_source, extent, marks});
  if (!is_new) return entry->second;
  const language::Term content =
      language::content_term(terms_, is_source ? source_ : target_,
                             [&](const Particle& leaf) { return leaf_term(leaf, is_source, extent, marks); });
  return entry->second = has_ranks(marks) ? terms_.prioritised(content) : content;
}

// The words in which a declared element would take the mark from a wildcard.
language::Term ChildSequences::taken_by_element(const LeafMatch& match, bool is_source) {
  const Particle* leaf = is_source ? match.source : match.target;
  if (!leaf || !leaf->wildcard || !match.name || is_by_name_) return language::kNothing;

  std::vector<const Particle*> rivals = (is_source ? source_ : target_).leaves();
  std::erase_if(rivals, [&](const Particle* each) {
    return std::ranges::count(each->substitution_group(), *match.name, &Element::name) == 0;
  });
  return rivals.empty() ? language::kNothing : term(is_source, Extent::kAll, {Mark{rivals}});
}

language::SearchResult ChildSequences::word_with(const std::vector<LeafMatch>& wanted, Extent extent,
                                                 bool on_both_sides) {
  Marks source_marks;
  Marks target_marks;
  std::vector<language::Term> conditions;
  for (size_t number = 0; number < wanted.size(); ++number) {
    source_marks.push_back(mark_at(wanted[number].source, wanted[number]));
    target_marks.push_back(mark_at(wanted[number].target, wanted[number]));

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
  for (const LeafMatch& each : wanted) marks.push_back(mark_at(each.source, each));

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
      language::Term best_rank = language::Terms::kRanks;
      for (auto [taker, end] = takers.equal_range(symbol); is_by_name_ && taker != end; ++taker) {
        if (terms_.derivative(steps[from].state, taker->second) != language::kNothing)
          best_rank = std::min(best_rank, language::rank_of(*leaves[taker->second]));
      }
      for (auto [taker, end] = takers.equal_range(symbol); taker != end; ++taker) {
        if (language::rank_of(*leaves[taker->second]) > best_rank) continue;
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
  return !is_shadowed && terms_.matches(term(false, Extent::kAll, {Mark{{wanted.target}}}), word)
             ? std::optional(cheapest)
             : std::nullopt;
}

std::optional<Siblings> ChildSequences::around(const std::vector<LeafMatch>& wanted) {
  if (auto cheapest = wanted.size() == 1 && !is_by_name_ ? cheapest_around(wanted[0]) : std::nullopt) return cheapest;

  for (const bool on_both_sides : {true, false}) {
    for (const Extent extent : {Extent::kUsual, Extent::kAll}) {
      const language::SearchResult finding = word_with(wanted, extent, on_both_sides);
      if (finding.found()) return siblings_for(finding.word, extent, wanted);
    }
  }
  return std::nullopt;
}

}  // namespace xsdlift::prove
