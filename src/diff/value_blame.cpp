// A change is to blame if it alone refuses a text that the own side accepts, and the other side refuses that text too.
#include "diff/value_blame.h"

#include <algorithm>

#include "base/text.h"

namespace xsdlift {
namespace {

class ValueBlame {
 public:
  ValueBlame(Proof& proof, Ledger& ledger, const Obligation& obligation, const Position& position)
      : proof_(proof),
        ledger_(ledger),
        obligation_(obligation),
        position_(position),
        rules_(proof.value_rules()),
        values_(proof.context().values),
        pair_(obligation.value),
        overall_(rules_.gap(pair_)) {}

  bool is_explained() const { return is_explained_; }

  void try_facet(const FacetEdit& edit, Direction direction) {
    if (!edit.can_narrow.at(direction) || !is_wanted(edit.change)) return;

    const Type& part = *edit.types.at(direction);
    const Type& demand = values_.keep(only_facet(edit.facet, part, *edit.types.at(1 - direction)));
    const Type& own = rules_.narrowed(pair_.own);
    const bool is_whole = &part == pair_.own.type;
    ValueGap found = find_value_gap(values_, is_whole ? own : part, demand, is_whole && ignores_empty());
    if (found.none()) return;

    // The facet may be that of a list's items, or of one member of a union while another takes the text.
    const Type& other = rules_.narrowed(pair_.other);
    if (!is_whole && !own.members.empty() && find_value_gap(values_, part, other, ignores_empty()).none()) return;
    if (!is_whole && own.item) {
      const size_t length = std::max<size_t>(split_words(values_.example(own).value_or("")).size(), 1);
      for (std::string& text : found.texts) text = join(std::vector(length, text), " ");
    }

    std::erase_if(found.texts, [&](const std::string& text) {
      return !values_.read_as(own, own, text) || values_.read_as(other, own, text);
    });
    blame(edit.change, found.none() ? overall_ : found);
  }

  void try_type(ChangeId change) {
    if (change == kNoChange || !is_wanted(change)) return;
    ValuePair retyped = pair_;
    retyped.other.preset = pair_.other.preset && pair_.other.preset->fixed ? nullptr : pair_.other.preset;
    blame(change, refused_by_other(rules_.gap(retyped)));
  }

  void try_preset(ChangeId change) {
    if (change == kNoChange || !is_wanted(change)) return;
    ValuePair with_preset = pair_;
    with_preset.other = {pair_.own.type, pair_.other.preset, pair_.own.declared};
    blame(change, refused_by_other(rules_.gap(with_preset)));
  }

 private:
  bool ignores_empty() const { return pair_.can_be_empty_element && (pair_.own.preset || pair_.other.preset); }

  bool is_wanted(ChangeId change) {
    const bool is_open = ledger_.wants(change, worst_verdict(obligation_, position_));
    is_explained_ = is_explained_ || !is_open;
    return is_open;
  }

  ValueGap refused_by_other(ValueGap gap) {
    std::erase_if(gap.texts, [&](const std::string& text) {
      if (text.empty() && ignores_empty()) return rules_.accepts_empty_element(pair_.other);
      return values_.read_as(rules_.narrowed(pair_.other), *pair_.own.type, text).has_value();
    });
    return gap;
  }

  void blame(ChangeId change, const ValueGap& gap) {
    if (gap.none()) return;
    ledger_.enter(change, position_, proof_.show_texts(position_, obligation_, gap));
    is_explained_ = is_explained_ || !gap.texts.empty() || overall_.texts.empty();
  }

  Proof& proof_;
  Ledger& ledger_;
  const Obligation& obligation_;
  const Position& position_;
  ValueRules& rules_;
  Values& values_;
  const ValuePair& pair_;
  const ValueGap& overall_;
  bool is_explained_ = false;
};

}  // namespace

Type only_facet(const std::string& facet, const Type& own, const Type& other) {
  Type made = restriction_of(facet == "whiteSpace" ? own : other);
  made.whitespace = other.whitespace;
  if (facet == "whiteSpace") return made;

  made.item = own.item;
  made.members = own.members;
  std::erase_if(made.limits, [&](const auto& entry) { return entry.first != facet; });
  std::erase_if(made.patterns, [&](const Facet& each) { return facet != "pattern" && !each.owner->is_builtin(); });
  if (facet != "enumeration") made.enumeration.reset();
  return made;
}

bool blame_value_edits(Proof& proof, Ledger& ledger, Direction direction, const ValueDelta& delta,
                       const Obligation& obligation, const Position& position) {
  // What is not interpreted may bear on every facet.
  const ValuePair& pair = obligation.value;
  if (!pair.own.type->unsupported.empty() || !pair.other.type->unsupported.empty()) {
    for (const FacetEdit& edit : delta.facets)
      ledger.enter(edit.change, position, {Verdict::kUnknown, proof.value_rules().gap(pair).undecided});
    return !delta.facets.empty();
  }

  ValueBlame blame(proof, ledger, obligation, position);
  for (const FacetEdit& edit : delta.facets) blame.try_facet(edit, direction);
  if (delta.facets.empty()) blame.try_type(delta.type);
  blame.try_preset(delta.preset);
  return blame.is_explained();
}

}  // namespace xsdlift
