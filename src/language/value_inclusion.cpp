// Four methods are tried in turn, and the first that decides gives the answer.
//
// 1. By form. Where two types read a text alike, the facets that the first implies are dropped from the second. If none
//    is left, the inclusion holds.
// 2. Plain texts near the bounds of both are tried, because they make the best witnesses.
// 3. By language, as value_languages.cpp explains.
// 4. If the first type has few texts, each of them is tried.
//
// A counterexample counts only once the validator's own checker has accepted it for one type and refused it for the
// other.
#include "language/value_inclusion.h"

#include <algorithm>

#include "base/text.h"
#include "language/facet_implication.h"
#include "language/neighbours.h"
#include "language/primitives.h"

namespace xsdlift {
namespace {

constexpr size_t kEnoughTexts = 3;
constexpr const char* kCollapsedText = R"((\S+( \S+)*)?)";

// Whether each text of `own` goes to the member at the same position in both unions.
bool picks_same_members(Values& values, const Type& own, const Type& other) {
  if (own.members.empty() || own.members.size() > other.members.size()) return false;
  for (size_t at = 0; at < own.members.size(); ++at) {
    const Type& a = *own.members[at];
    const Type& b = *other.members[at];
    const bool is_last = at + 1 == own.members.size();
    if (!find_value_gap(values, a, b).none() || (!is_last && !find_value_gap(values, b, a).none())) return false;
  }
  return true;
}

// None if the members of a union differ in it.
std::optional<Whitespace> whitespace_of(const Type& type) {
  if (type.members.empty()) return type.whitespace;
  const std::optional<Whitespace> first = whitespace_of(*type.members[0]);
  const auto agrees = [&](const Type* each) { return whitespace_of(*each) == first; };
  return std::ranges::all_of(type.members, agrees) ? first : std::nullopt;
}

// Whether `whole` accepts each text of `part` but for its own facets, and holds those against what `part` holds its
// own.
bool reads_alike(Values& values, const Type& part, const Type& whole) {
  if (part.variety != whole.variety) return false;
  if (part.item) return find_value_gap(values, *part.item, *whole.item).none();

  if (part.variety == Type::Variety::kUnion) {
    if (!picks_same_members(values, part, whole)) return false;
    const auto normalises_alike = [](const Type* a, const Type* b) {
      return whitespace_of(*a) && whitespace_of(*a) == whitespace_of(*b);
    };
    return part.members == whole.members ||
           std::equal(part.members.begin(), part.members.end(), whole.members.begin(), normalises_alike);
  }

  if (part.whitespace != whole.whitespace || (whole.may_hold_entities() && !part.may_hold_entities())) return false;
  return part.primitive == whole.primitive || (is_real(part.primitive) && is_real(whole.primitive)) ||
         (part.is_name() && whole.is_name());
}

bool is_included_by_members(Values& values, const Type& part, const Type& whole) {
  const auto fits = [&](const Type* member) { return find_value_gap(values, *member, whole).none(); };
  if (!part.members.empty() && std::ranges::all_of(part.members, fits)) return true;

  const auto holds = [&](const Type* member) { return find_value_gap(values, part, *member).none(); };
  return !has_facets(whole) && std::ranges::any_of(whole.members, holds);
}

class GapSearch {
 public:
  GapSearch(Values& values, const Type& part, const Type& whole, bool ignores_empty)
      : values_(values), terms_(values.terms()), part_(part), whole_(whole), ignores_empty_(ignores_empty) {}

  ValueGap run() {
    if (reads_alike(values_, part_, whole_)) unmet_ = &values_.keep(unmet_facets(values_, part_, whole_));
    if (unmet_ && !has_facets(*unmet_)) return {};

    try_plain_texts();
    if (is_refuted()) return {texts_};
    if (is_included_by_members(values_, part_, whole_)) return {};

    const Finding beyond = try_word_in(values_.language(part_).upper, surely_accepted());
    if (beyond.none()) return {};
    if (!is_refuted()) try_word_in(values_.language(part_).lower, values_.language(whole_).upper);
    if (!is_refuted()) try_parts();
    if (!is_refuted() && try_every_text() && !is_refuted()) return {};

    if (is_refuted()) return {texts_};
    return {{},
            beyond.found() ? "no value was found that tells the two types apart, and no proof that none does"
                           : beyond.reason};
  }

 private:
  bool is_refuted() const { return !texts_.empty(); }

  void attempt(const std::string& text) {
    if (texts_.size() >= kEnoughTexts || (text.empty() && ignores_empty_)) return;
    if (std::ranges::count(texts_, text) > 0 || !values_.read_as(part_, part_, text)) return;
    if (!values_.read_as(whole_, part_, text)) texts_.push_back(text);
  }

  void attempt(const std::vector<std::string>& texts) {
    for (const std::string& text : texts) attempt(text);
  }

  void try_plain_texts() {
    if (const auto& text = values_.example(part_)) attempt(*text);
    // Texts at the second type's bounds show the change best.
    if (!whole_.enumeration && !part_.enumeration) attempt(values_.candidates(whole_));
    attempt(values_.candidates(part_));
  }

  // A language within that of `whole`, as far as texts of `part` go.
  Term surely_accepted() {
    const std::optional<Whitespace> whitespace = whitespace_of(whole_);
    if (!unmet_ || !whitespace) return values_.language(whole_).lower;

    std::vector<Term> conditions{values_.languages().patterns_of(*unmet_, *whitespace)};
    Type by_value = *unmet_;
    by_value.patterns.clear();
    if (by_value.item && !by_value.enumeration) by_value.item = &builtins().string;
    if (has_facets(by_value)) conditions.push_back(values_.language(values_.keep(std::move(by_value))).lower);
    return terms_.both(conditions);
  }

  Finding try_word_in(Term inside, Term outside) {
    if (ignores_empty_) outside = terms_.choice({outside, kEmptyWord});
    Finding finding = values_.search().word_in(inside, outside);
    if (!finding.found()) return finding;

    // Validators differ on padding and on the newer parts of Unicode, so plain ASCII goes first if it serves.
    const Term plain = terms_.both({inside, values_.pattern("[!-~]([ -~]*[!-~])?")});
    const Finding plainer = terms_.matches(plain, finding.word) ? Finding{} : values_.search().word_in(plain, outside);
    if (plainer.found()) attempt(values_.texts_for(part_, plainer.word));
    attempt(values_.texts_for(part_, finding.word));
    return finding;
  }

  void try_parts() {
    for (const Type* member : part_.members) attempt(find_value_gap(values_, *member, whole_).texts);
    for (const Type* member : whole_.members) attempt(find_value_gap(values_, part_, *member).texts);
    attempt(values_.candidates(whole_));
    for (const std::string& text : values_.candidates(part_)) attempt(respellings(text));
    if (!part_.item) return;

    const size_t length = std::max<size_t>(split_words(values_.example(part_).value_or("")).size(), 1);
    for (const std::string& item : find_value_gap(values_, *part_.item, whole_.item ? *whole_.item : whole_).texts) {
      attempt(join(std::vector(length, item), " "));
    }
  }

  // Says whether these were all.
  bool try_every_text() {
    const bool both_collapse =
        whitespace_of(part_) == Whitespace::kCollapse && whitespace_of(whole_) == Whitespace::kCollapse;
    Term texts = values_.language(part_).upper;
    if (both_collapse) texts = terms_.both({texts, values_.pattern(kCollapsedText)});

    const Search::Listing listing = values_.search().list_words(texts);
    for (const Word& word : listing.words) attempt(values_.texts_for(part_, word));

    const auto needs_context = [](const Type& type) { return type.may_hold_names() || type.may_hold_entities(); };
    return listing.is_complete && !needs_context(part_) && !needs_context(whole_);
  }

  Values& values_;
  Terms& terms_;
  const Type& part_;
  const Type& whole_;
  bool ignores_empty_;
  const Type* unmet_ = nullptr;
  std::vector<std::string> texts_;
};

bool reads_same_in_union(Values& values, const Type& own, const Type& other) {
  for (const Type* member : other.members) {
    const Term shared = values.terms().both({values.language(own).upper, values.language(*member).upper});
    if (values.search().word_in(shared).none()) continue;
    if (!reads_same_values(values, own, *member)) return false;
    if (find_value_gap(values, own, *member).none()) break;
  }
  return true;
}

}  // namespace

ValueGap find_value_gap(Values& values, const Type& part, const Type& whole, bool ignores_empty) {
  const bool accepts_all = whole.primitive == "string" && !has_facets(whole);
  if (&part == &whole || accepts_all) return {};
  return GapSearch(values, part, whole, ignores_empty).run();
}

bool reads_same_values(Values& values, const Type& own, const Type& other) {
  if (&own == &other) return true;

  if (!own.members.empty()) {
    const auto reads_same = [&](const Type* a, const Type* b) { return reads_same_values(values, *a, *b); };
    if (picks_same_members(values, own, other)) {
      return std::equal(own.members.begin(), own.members.end(), other.members.begin(), reads_same);
    }
    return std::ranges::all_of(own.members, [&](const Type* each) { return reads_same(each, &other); });
  }

  if (!other.members.empty()) return reads_same_in_union(values, own, other);
  if (own.primitive != other.primitive) return false;
  if (own.item) return reads_same_values(values, *own.item, *other.item);

  // Normalising changes no text that is collapsed already.
  const auto is_collapsed = [&](const Type& type) {
    return values.search().word_in(values.language(type).upper, values.pattern(kCollapsedText)).none();
  };
  return own.whitespace == other.whitespace || is_collapsed(own) || is_collapsed(other);
}

}  // namespace xsdlift
