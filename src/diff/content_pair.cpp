// An edit is to blame if some children are valid on their own side, and would be on the other but for that edit. Where
// two edits each break the same children, neither passes that test; so an edit is also to blame if it breaks children
// by itself, with only the edits beside it that widen the model.
#include "diff/content_pair.h"

#include <algorithm>

#include "schema/builtins.h"

namespace xsdlift {
namespace {

void collect_usable(Costs& costs, const Particle& particle, std::vector<const Particle*>& leaves) {
  if (costs.of_one(particle) == kImpossible) return;
  if (particle.is_leaf()) leaves.push_back(&particle);
  for (const Particle& child : particle.children) collect_usable(costs, child, leaves);
}

}  // namespace

ContentPair::ContentPair(Hearing& hearing, const Type& own, const Type& other, const Alignment* alignment)
    : hearing_(hearing),
      terms_(hearing.values.terms()),
      own_(&own.particle),
      other_(&other.particle),
      alignment_(alignment) {}

const Names& ContentPair::names() {
  if (!names_) names_.emplace(std::vector<Names::Model>{{&hearing_.own, own_}, {&hearing_.other, other_}});
  return *names_;
}

const Word& ContentPair::symbols(const Particle& leaf, const View& view) {
  const auto [entry, is_new] = symbols_.try_emplace({&leaf, view.own, view.reach});
  Word& taken = entry->second;
  if (!is_new) return taken;
  if (leaf.wildcard && view.reach == Reach::kAll) {
    for (Symbol symbol = 0; symbol < names().size(); ++symbol) {
      if (leaf.wildcard->admits(names()[symbol].ns)) taken += symbol;
    }
    return taken;
  }
  for (const auto& [symbol, declaration] : names().taken_by(view.own ? hearing_.own : hearing_.other, leaf)) {
    const bool declared_there = symbol < names().declared_count() || hearing_.other.element(names()[symbol]);
    const bool unusual = declaration == &builtins().undeclared_element && declared_there;
    if (!view.own || (!unusual && hearing_.generator.costs().of(*declaration) != kImpossible)) taken += symbol;
  }
  return taken;
}

Term ContentPair::term(const View& view) {
  const auto [entry, is_new] = terms_of_.try_emplace({view.marked, view.own, view.reach});
  if (!is_new) return entry->second;
  return entry->second = content_term(terms_, view.own ? *own_ : *other_, [&](const Particle& leaf) {
           return terms_.symbols(
               SymbolSet::of(&leaf == view.marked ? symbols(leaf, view) + mark() : symbols(leaf, view)));
         });
}

// The own model with some edits made.
Term ContentPair::mixed(const std::function<bool(size_t)>& is_made, Reach reach) {
  const size_t own = hearing_.direction;
  const auto leaf_term = [&](size_t side, const Particle& leaf, const QName* member) {
    return terms_.symbols(SymbolSet::of(member ? Word{*names().find(*member)} : symbols(leaf, {side == own, reach})));
  };
  return alignment_->term(
      terms_, [&](size_t edit) { return is_made(edit) ? 1 - own : own; }, 1 - own, leaf_term);
}

Child ContentPair::child_for(const Particle& leaf, const QName& name) const {
  const Element* declaration = hearing_.own.declaration_for(leaf, name);
  return {name, declaration ? declaration : &builtins().undeclared_element, !declaration};
}

// Finds a leaf for each symbol, by matching with one symbol for each leaf.
std::optional<Siblings> ContentPair::children_of(const Word& word, const View& view, const QName& marked_name) {
  std::vector<const Particle*> leaves;
  std::multimap<Symbol, Symbol> takers;
  const Term start = content_term(terms_, *own_, [&](const Particle& leaf) {
    const auto number = static_cast<Symbol>(leaves.size());
    leaves.push_back(&leaf);
    for (const Symbol symbol : symbols(leaf, view)) takers.emplace(symbol, number);
    if (&leaf == view.marked) takers.emplace(mark(), number);
    return terms_.literal({number});
  });
  struct Step {
    Term state;
    size_t previous;
    Symbol leaf;
  };
  std::vector<Step> steps{{start, 0, 0}};
  size_t first = 0;
  for (const Symbol symbol : word) {
    const size_t last = steps.size();
    for (size_t from = first; from < last; ++from) {
      for (auto [taker, end] = takers.equal_range(symbol); taker != end; ++taker) {
        const Term next = terms_.derive(steps[from].state, taker->second);
        if (next != kNothing && std::ranges::count(std::span(steps).subspan(last), next, &Step::state) == 0)
          steps.push_back({next, from, taker->second});
      }
    }
    first = last;
  }
  while (first < steps.size() && !terms_[steps[first].state].nullable) ++first;
  if (first == steps.size()) return std::nullopt;
  Siblings siblings{std::vector<Child>(word.size()), word.find(mark())};
  for (size_t at = word.size(); at-- > 0; first = steps[first].previous) {
    siblings.children[at] = child_for(*leaves[steps[first].leaf], word[at] == mark() ? marked_name : names()[word[at]]);
  }
  return siblings;
}

ContentPair::Gap ContentPair::gap_for(size_t edit, const Finding& finding, Reach reach) {
  Gap gap{edit, {}, finding.reason, reach == Reach::kAll};
  if (finding.found()) gap.children = children_of(finding.word, {true, reach});
  Term state = term({false, reach});
  for (size_t at = 0; gap.children && at < finding.word.size() && state != kNothing; ++at) {
    state = terms_.derive(state, finding.word[at]);
    if (state == kNothing) gap.children->position = at;
  }
  return gap;
}

// The cheapest children that use what the edit takes away. Trying them first spares most searches.
std::optional<Word> ContentPair::likely_word(const Edit& edit) {
  const size_t own = hearing_.direction;
  const Slot& slot = *edit.slot;
  const Particle* target = slot.particle.at(own);
  uint64_t count = 1;
  if (edit.kind == Edit::Kind::kOccurs) {
    const bool too_few = slot.occurs.at(own).min < slot.occurs.at(1 - own).min;
    count = too_few ? slot.occurs.at(own).min : saturating_add(slot.occurs.at(1 - own).max, 1);
    if (count > kMaxWordLength) return std::nullopt;
  }
  Costs& costs = hearing_.generator.costs();
  const auto route = costs.route(*own_, target, count);
  if (!route) return std::nullopt;
  Word word;
  for (const Particle* leaf : route->leaves) {
    const auto symbol =
        names().find(leaf == target && !edit.member.empty() ? edit.member : costs.cheapest_child(*leaf).name);
    if (!symbol) return std::nullopt;
    word += *symbol;
  }
  return word;
}

void ContentPair::blame_edits(Term own, Term other, Reach reach, const std::function<bool(size_t)>& is_settled,
                              std::vector<Gap>& gaps) {
  Search& search = hearing_.values.search();
  const std::vector<Edit>& edits = alignment_->edits();
  std::vector<size_t> open;
  std::vector<bool> widens(edits.size());
  for (size_t edit = 0; edit < edits.size(); ++edit) {
    const auto all_others = [&] { return mixed([&](size_t each) { return each != edit; }, reach); };
    const Slot& slot = *edits[edit].slot;
    const size_t side = hearing_.direction;
    widens[edit] = edits[edit].kind == Edit::Kind::kOccurs && slot.occurs.at(1 - side).includes(slot.occurs.at(side));
    if (widens[edit] || is_settled(edit)) continue;
    const auto likely = likely_word(edits[edit]);
    const bool lucky = likely && !terms_.matches(other, *likely) && terms_.matches(own, *likely) &&
                       terms_.matches(all_others(), *likely);
    const Finding finding =
        lucky ? Finding{Finding::Outcome::kFound, *likely} : search.word_in(terms_.both({own, all_others()}), other);
    finding.found() ? gaps.push_back(gap_for(edit, finding, reach)) : open.push_back(edit);
  }
  for (const size_t edit : open)
    widens[edit] = search.word_in(own, mixed([&](size_t each) { return each == edit; }, reach)).none();
  std::erase_if(open, [&](size_t edit) { return widens[edit]; });
  for (const size_t edit : open) {
    const Term alone = mixed([&](size_t each) { return each == edit || widens[each]; }, reach);
    const Finding finding = search.word_in(own, terms_.choice({alone, other}));
    if (!finding.none()) gaps.push_back(gap_for(edit, finding, reach));
  }
}

std::vector<ContentPair::Gap> ContentPair::gaps(const std::function<bool(size_t)>& is_settled) {
  std::vector<Gap> found;
  if (is_unchanged()) return found;
  for (const Reach reach : {Reach::kUsual, Reach::kAll}) {
    const Term own = term({true, reach});
    const Term other = term({false, reach});
    if (reach == Reach::kAll && own == term({true, Reach::kUsual})) break;
    const Finding overall = hearing_.values.search().word_in(own, other);
    if (overall.none()) continue;
    const auto has_gap = [&](size_t edit) { return std::ranges::count(found, edit, &Gap::edit) > 0; };
    bool explained = false;
    if (alignment_) {
      blame_edits(
          own, other, reach,
          [&](size_t edit) {
            const bool settled = has_gap(edit) || is_settled(edit);
            explained = explained || settled;
            return settled;
          },
          found);
    }
    if (explained ||
        (overall.found() ? std::ranges::any_of(found, [](const Gap& each) { return each.children.has_value(); })
                         : !found.empty()))
      continue;
    // The edits break it only together: the one that completes the break takes the blame.
    size_t edit = alignment_ ? 0 : Slot::kNoEdit;
    while (alignment_ && edit + 1 < alignment_->edits().size() && overall.found() &&
           terms_.matches(mixed([&](size_t each) { return each <= edit; }, reach), overall.word)) {
      ++edit;
    }
    found.push_back(gap_for(edit, overall, reach));
  }
  return found;
}

const Particle* ContentPair::partner(const Particle& leaf) const {
  if (own_ == other_) return &leaf;
  return alignment_ ? alignment_->slot_of(leaf).particle.at(1 - hearing_.direction) : nullptr;
}

// Children of both sides with one marked child, which `own` and `other` take and `rather_not` cannot.
Finding ContentPair::word_with_mark(const Particle& own, const Particle* other, const Particle* rather_not) {
  const Term unmarked = terms_.repeat(terms_.symbols(SymbolSet({{0, mark() - 1}})), {0, kUnbounded});
  const Term one_mark = terms_.sequence({unmarked, terms_.literal({mark()}), unmarked});
  const Term shared = terms_.both({term({true, Reach::kUsual, &own}), term({false, Reach::kAll, other}), one_mark});
  return hearing_.values.search().word_in(shared, rather_not ? term({false, Reach::kAll, rather_not}) : kNothing);
}

void ContentPair::meet(const Particle& leaf, const QName& name, std::vector<Meeting>& found) {
  std::vector<const Particle*> others;
  for (auto [each, end] = other_named_.equal_range(name); each != end; ++each) others.push_back(each->second);
  std::ranges::copy_if(other_wildcards_, std::back_inserter(others),
                       [&](const Particle* each) { return each->wildcard->admits(name.ns); });
  const Particle* like = std::ranges::count(others, partner(leaf)) > 0 ? partner(leaf) : nullptr;
  if (!like && leaf.element && !others.empty() && others[0]->element) like = others[0];
  if (like) found.push_back({&leaf, like, name});
  for (const Particle* other : others) {
    const bool same_rule =
        like && (other->element ? other->element == like->element
                                : like->wildcard && like->wildcard->process == other->wildcard->process);
    const bool harmless = other->wildcard && other->wildcard->process == Process::kSkip && hearing_.references.empty();
    if (same_rule || harmless) continue;
    const Finding finding = word_with_mark(leaf, other, like);
    if (finding.none()) continue;
    found.push_back({&leaf, other, name,
                     finding.found() ? children_of(finding.word, {true, Reach::kUsual, &leaf}, name) : std::nullopt,
                     finding.reason});
  }
}

std::vector<ContentPair::Meeting> ContentPair::meetings() {
  std::vector<const Particle*> leaves;
  Costs& costs = hearing_.generator.costs();
  collect_usable(costs, *own_, leaves);
  for (const Particle* leaf : is_unchanged() ? std::vector<const Particle*>{} : other_->leaves()) {
    if (leaf->wildcard) other_wildcards_.push_back(leaf);
    for (const Element* each : leaf->stand_ins()) other_named_.emplace(each->name, leaf);
  }
  std::vector<Meeting> found;
  for (const Particle* leaf : leaves) {
    std::vector<QName> taken;
    if (leaf->element) {
      for (const Element* each : leaf->element->stand_ins) {
        if (costs.of(*each) != kImpossible) taken.push_back(each->name);
      }
    } else {
      for (const Symbol symbol : symbols(*leaf, {true, Reach::kAll})) taken.push_back(names()[symbol]);
    }
    for (const QName& name : taken)
      is_unchanged() ? found.push_back({leaf, partner(*leaf), name}) : meet(*leaf, name, found);
    // An element that changed its form still has changes inside to judge.
    const Particle* other = partner(*leaf);
    if (leaf->element && other && other->element->name != leaf->element->name)
      found.push_back({leaf, other, leaf->element->name});
  }
  return found;
}

std::optional<Siblings> ContentPair::context(const Particle& leaf, const QName& name) {
  Costs& costs = hearing_.generator.costs();
  const auto route = costs.route(*own_, &leaf);
  if (!route) return std::nullopt;
  Siblings cheapest{{}, route->position};
  for (const Particle* each : route->leaves) cheapest.children.push_back(costs.cheapest_child(*each));
  cheapest.children[route->position] = child_for(leaf, name);
  if (is_unchanged() || !partner(leaf)) return cheapest;
  Word word;
  for (const Child& child : cheapest.children) word += names().find(child.name).value_or(mark());
  word[route->position] = mark();
  if (terms_.matches(term({false, Reach::kAll, partner(leaf)}), word)) return cheapest;
  const Finding shared = word_with_mark(leaf, partner(leaf), nullptr);
  return shared.found() ? children_of(shared.word, {true, Reach::kUsual, &leaf}, name) : cheapest;
}

}  // namespace xsdlift
