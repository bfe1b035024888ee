// Which edits of a content model cause a failure. An alignment gives the model with any subset of the edits made.
//
// An edit is a cause if some valid children break, and would not break without it. Where two edits each break the same
// children, neither passes that test. So an edit is also a cause if it breaks children by itself, beside the edits that
// only widen the model. If "a?" becomes "b, c", no children are valid either without b or without c, but each edit
// alone refuses "a".
//
// Members of a substitution group that the same particles take differ only in name. So only the first such edit is
// tested, and the others, its equivalents, get its result.

#include <algorithm>

#include "diff/blame/blame.h"

namespace xsdlift::diff {
namespace {

using Extent = prove::ChildSequences::Extent;

class ContentEditTest {
 public:
  ContentEditTest(prove::ProofContext& context, const Failure& failure, const changes::TypeDelta& delta,
                  Direction direction, Extent extent, CauseSink& sink)
      : sink_(sink),
        side_(direction),
        delta_(delta),
        edits_(delta.alignment->edits()),
        model_(failure.node.source_type->particle),
        extent_(extent),
        costs_(context.generator.costs()),
        sequences_(context.children_of(failure.node)),
        terms_(context.values.terms()),
        search_(context.values.search()),
        source_(sequences_.source_term(extent)),
        target_(sequences_.target_term()),
        widens_(edits_.size()),
        equivalents_(edits_.size()) {
    if (!failure.instance) return;
    children_.emplace();
    for (const ElementItem& child : failure.instance->children)
      *children_ += sequences_.names().class_of(child.name).value_or(0);
  }

  void run() {
    const language::SearchResult overall = input_in({source_}, target_);
    if (overall.none()) return;

    test_open_content();
    std::vector<size_t> open;
    for (const size_t edit : edits_to_test()) {
      if (test_without(edit) == Result::kOpen) open.push_back(edit);
    }
    for (const size_t edit : open) {
      widens_[edit] = widens_[edit] ||
                      search_.word_in(source_, with([&](size_t each) { return each == edit; }, Open::kOfSource)).none();
      for (const size_t equivalent : equivalents_[edit]) widens_[equivalent] = widens_[edit];
    }
    for (const size_t edit : open) {
      if (!widens_[edit]) test_alone(edit);
    }
    if (is_explained_ || (is_undecided_ && !overall.found())) return;

    // The edits break it only together: the one that completes the break takes the blame.
    size_t edit = 0;
    const auto is_still_valid = [&] {
      return terms_.matches(with([&](size_t each) { return each <= edit; }), overall.word);
    };
    while (edit + 1 < edits_.size() && overall.found() && is_still_valid()) ++edit;
    equivalents_[edit].clear();
    blame(edit, overall);
  }

 private:
  enum class Result { kSettled, kOpen };
  enum class Open { kOfSource, kOfTarget };

  // It is a cause if children break that would not without its change.
  void test_open_content() {
    if (delta_.open_content == kNoChange) return;
    const language::SearchResult finding =
        input_in({source_, with([](size_t) { return true; }, Open::kOfSource)}, target_);
    if (!finding.found()) return;
    is_explained_ = true;
    sink_.add({delta_.open_content, Cause::Children{finding, extent_}});
  }

  // Children that every term of `within` accepts, and `outside` does not.
  language::SearchResult input_in(const std::vector<language::Term>& within, language::Term outside) {
    if (!children_) return search_.word_in(terms_.intersection(within), outside);
    return fits(*children_, within, outside)
               ? language::SearchResult{language::SearchResult::Status::kFound, *children_}
               : language::SearchResult{language::SearchResult::Status::kNone};
  }

  bool fits(const language::Word& word, const std::vector<language::Term>& within, language::Term outside) {
    const auto accepts = [&](language::Term term) { return terms_.matches(term, word); };
    return !accepts(outside) && std::ranges::all_of(within, accepts);
  }

  std::vector<size_t> edits_to_test() {
    std::map<std::tuple<const changes::AlignedParticle*, bool, std::vector<const Particle*>>, size_t> firsts;
    std::vector<size_t> kept;
    for (size_t edit = 0; edit < edits_.size(); ++edit) {
      const changes::Edit& each = edits_[edit];
      size_t first = edit;
      if (each.kind == changes::Edit::Kind::kMember && !children_)
        first = firsts.try_emplace({each.slot, is_wanted(edit), sequences_.leaves_taking(each.member, extent_)}, edit)
                    .first->second;
      (first == edit ? kept : equivalents_[first]).push_back(edit);
    }
    return kept;
  }

  language::Symbol member_of(size_t edit) { return sequences_.names().find(edits_[edit].member).value_or(0); }

  // The source model with some edits made.
  language::Term with(const std::function<bool(size_t)>& is_made, Open open = Open::kOfTarget) {
    const auto leaf_term = [&](size_t side, const Particle& leaf, const QName* member) {
      return member ? terms_.literal({sequences_.names().find(*member).value_or(0)})
                    : sequences_.leaf_term(leaf, side == side_, Extent::kAll);
    };
    const language::Term content = delta_.alignment->term(
        terms_, [&](size_t edit) { return is_made(edit) ? 1 - side_ : side_; }, 1 - side_, leaf_term);
    return sequences_.completed(content, open == Open::kOfSource);
  }

  bool is_wanted(size_t edit) const { return sink_.wants(delta_.edits[edit], extent_ == Extent::kAll); }

  void blame(size_t edit, const language::SearchResult& finding) {
    is_explained_ = is_explained_ || finding.found();
    is_undecided_ = is_undecided_ || !finding.found();
    sink_.add({delta_.edits[edit], Cause::Children{finding, extent_}});

    for (const size_t equivalent : equivalents_[edit]) {
      language::SearchResult renamed = finding;
      for (language::Symbol& each : renamed.word) {
        if (each == member_of(edit) || each == member_of(equivalent))
          each = member_of(each == member_of(edit) ? equivalent : edit);
      }
      sink_.add({delta_.edits[equivalent], Cause::Children{renamed, extent_}});
    }
  }

  // The cheapest children that use what the edit takes away. Trying them first spares most searches.
  std::optional<language::Word> likely_word(const changes::Edit& edit) {
    const changes::AlignedParticle& slot = *edit.slot;
    const Particle* edited = slot.particle.at(side_);
    uint64_t count = 1;
    if (edit.kind == changes::Edit::Kind::kOccurs) {
      const bool too_few = slot.occurs.at(side_).min < slot.occurs.at(1 - side_).min;
      count = too_few ? slot.occurs.at(side_).min : schema::saturating_add(slot.occurs.at(1 - side_).max, 1);
      if (count > language::kMaxWordLength) return std::nullopt;
    }

    const auto route = costs_.route(model_, edited, count);
    if (!route) return std::nullopt;

    language::Word word;
    for (const Particle* leaf : route->leaves) {
      const auto symbol = sequences_.names().find(
          leaf == edited && !edit.member.empty() ? edit.member : costs_.cheapest_child(*leaf).name);
      if (!symbol) return std::nullopt;
      word += *symbol;
    }
    return word;
  }

  Result test_without(size_t edit) {
    const changes::AlignedParticle& slot = *edits_[edit].slot;
    widens_[edit] =
        edits_[edit].kind == changes::Edit::Kind::kOccurs && slot.occurs.at(1 - side_).includes(slot.occurs.at(side_));
    if (widens_[edit]) return Result::kOpen;
    if (!is_wanted(edit)) {
      is_explained_ = true;
      return Result::kSettled;
    }

    const language::Term all_others = with([&](size_t each) { return each != edit; });
    const std::optional<language::Word> likely = children_ ? std::nullopt : likely_word(edits_[edit]);
    const bool is_hit = likely && fits(*likely, {source_, all_others}, target_);
    const language::SearchResult finding = is_hit
                                               ? language::SearchResult{language::SearchResult::Status::kFound, *likely}
                                               : input_in({source_, all_others}, target_);
    if (!finding.found()) return Result::kOpen;
    blame(edit, finding);
    return Result::kSettled;
  }

  void test_alone(size_t edit) {
    const language::Term alone = with([&](size_t each) { return each == edit || widens_[each]; }, Open::kOfSource);
    const language::SearchResult finding = input_in({source_}, terms_.choice({alone, target_}));
    if (!finding.none()) blame(edit, finding);
  }

  CauseSink& sink_;
  size_t side_;
  const changes::TypeDelta& delta_;
  const std::vector<changes::Edit>& edits_;
  const Particle& model_;
  Extent extent_;
  sample::Costs& costs_;
  prove::ChildSequences& sequences_;
  language::Terms& terms_;
  language::Search& search_;
  language::Term source_, target_;
  std::optional<language::Word> children_;  // Of the failure's instance.

  std::vector<bool> widens_;
  std::vector<std::vector<size_t>> equivalents_;
  bool is_explained_ = false;
  bool is_undecided_ = false;
};

}  // namespace

Blame::Explained Blame::test_content_edits(const Failure& failure, CauseSink& sink) const {
  const prove::Node& node = failure.node;
  const changes::TypeDelta* delta = suspects_.delta_of(node.source_type, node.target_type);
  if (!delta || !delta->alignment || prove::is_fixed(*node.source) || prove::is_fixed(*node.target))
    return Explained::kNo;

  const auto test = [&](Extent extent) { ContentEditTest(context_, failure, *delta, direction_, extent, sink).run(); };
  test(Extent::kUsual);
  prove::ChildSequences& sequences = context_.children_of(node);
  if (sequences.source_term(Extent::kAll) != sequences.source_term(Extent::kUsual)) test(Extent::kAll);
  return Explained::kYes;
}

}  // namespace xsdlift::diff
