// Five methods are tried in turn, and the first that decides gives the answer.
//
// 1. By form. Where two types read a text alike, the facets that the first implies are dropped from the second. If none
//    is left, the inclusion holds.
// 2. Plain texts near the bounds of both are tried, because they make the best witnesses.
// 3. By language, as value_languages.cpp explains.
// 4. If there are assertions, one text of each class that they tell apart is tried (value_classes.h).
// 5. If the first type has few texts, each of them is tried.
//
// A counterexample counts only once the validator's own checker has accepted it for one type and refused it for the
// other.
#include "datatypes/value_inclusion.h"

#include <algorithm>

#include "base/text.h"
#include "datatypes/facet_implication.h"
#include "datatypes/neighbours.h"
#include "datatypes/value_classes.h"
#include "language/primitives.h"

namespace xsdlift::datatypes {
namespace {

constexpr size_t kEnoughTexts = 3;
constexpr const char* kCollapsedText = R"((\S+( \S+)*)?)";

// Whether each text of `source` goes to the member at the same position in both unions.
bool picks_same_members(SimpleTypes& values, const Type& source, const Type& target) {
  if (source.member_types.empty() || source.member_types.size() > target.member_types.size()) return false;
  for (size_t at = 0; at < source.member_types.size(); ++at) {
    const Type& a = *source.member_types[at];
    const Type& b = *target.member_types[at];
    const bool is_last = at + 1 == source.member_types.size();
    if (!find_refused_texts(values, a, b).none() || (!is_last && !find_refused_texts(values, b, a).none()))
      return false;
  }
  return true;
}

// None if the members of a union differ in it.
std::optional<schema::Whitespace> whitespace_of(const Type& type) {
  if (type.member_types.empty()) return type.whitespace;
  const std::optional<schema::Whitespace> first = whitespace_of(*type.member_types[0]);
  const auto agrees = [&](const Type* each) { return whitespace_of(*each) == first; };
  return std::ranges::all_of(type.member_types, agrees) ? first : std::nullopt;
}

// Whether `whole` accepts each text of `part` but for its own facets, and holds those against what `part` holds its
// own.
bool reads_alike(SimpleTypes& values, const Type& part, const Type& whole) {
  if (part.variety != whole.variety) return false;
  if (part.item_type) return find_refused_texts(values, *part.item_type, *whole.item_type).none();

  if (part.variety == Type::Variety::kUnion) {
    if (!picks_same_members(values, part, whole)) return false;
    const auto normalises_alike = [](const Type* a, const Type* b) {
      return whitespace_of(*a) && whitespace_of(*a) == whitespace_of(*b);
    };
    return part.member_types == whole.member_types ||
           std::equal(part.member_types.begin(), part.member_types.end(), whole.member_types.begin(), normalises_alike);
  }

  if (part.whitespace != whole.whitespace || (whole.may_hold_entities() && !part.may_hold_entities())) return false;
  return part.primitive == whole.primitive ||
         (is_floating_point(part.primitive) && is_floating_point(whole.primitive)) ||
         (part.is_name() && whole.is_name());
}

bool is_included_by_members(SimpleTypes& values, const Type& part, const Type& whole) {
  const auto fits = [&](const Type* member) { return find_refused_texts(values, *member, whole).none(); };
  if (!part.member_types.empty() && std::ranges::all_of(part.member_types, fits)) return true;

  const auto holds = [&](const Type* member) { return find_refused_texts(values, part, *member).none(); };
  return !has_facets(whole) && std::ranges::any_of(whole.member_types, holds);
}

class GapSearch {
 public:
  GapSearch(SimpleTypes& values, const Type& part, const Type& whole, bool ignores_empty)
      : values_(values), terms_(values.terms()), part_(part), whole_(whole), ignores_empty_(ignores_empty) {}

  RefusedTexts run() {
    if (reads_alike(values_, part_, whole_)) unproved_ = &values_.keep(unproved_facets(values_, part_, whole_));
    if (unproved_ && !has_facets(*unproved_)) return {};

    try_plain_texts();
    if (is_refuted()) return {texts_};
    if (is_included_by_members(values_, part_, whole_)) return {};

    const SearchResult beyond = try_word_in(values_.language(part_).upper, surely_accepted());
    if (beyond.none()) return {};
    if (!is_refuted()) try_word_in(values_.language(part_).lower, values_.language(whole_).upper);
    if (!is_refuted()) try_parts();
    if (!is_refuted() && try_classes() && !is_refuted()) return {};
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
    const std::optional<schema::Whitespace> whitespace = whitespace_of(whole_);
    if (!unproved_ || !whitespace) return values_.language(whole_).lower;

    std::vector<Term> conditions{values_.languages().patterns_of(*unproved_, *whitespace)};
    Type by_value = *unproved_;
    by_value.patterns.clear();
    if (by_value.item_type && !by_value.enumeration) by_value.item_type = &schema::builtins().string;
    if (has_facets(by_value)) conditions.push_back(values_.language(values_.keep(std::move(by_value))).lower);
    return terms_.intersection(conditions);
  }

  SearchResult try_word_in(Term inside, Term outside) {
    if (ignores_empty_) outside = terms_.choice({outside, kEmptyWord});
    SearchResult finding = values_.search().word_in(inside, outside);
    if (!finding.found()) return finding;

    // Validators differ on padding and on the newer parts of Unicode, so plain ASCII goes first if it serves.
    const Term plain = terms_.intersection({inside, values_.pattern("[!-~]([ -~]*[!-~])?")});
    const SearchResult plainer =
        terms_.matches(plain, finding.word) ? SearchResult{} : values_.search().word_in(plain, outside);
    if (plainer.found()) attempt(values_.texts_for(part_, plainer.word));
    attempt(values_.texts_for(part_, finding.word));
    return finding;
  }

  void try_parts() {
    for (const Type* member : part_.member_types) attempt(find_refused_texts(values_, *member, whole_).texts);
    for (const Type* member : whole_.member_types) attempt(find_refused_texts(values_, part_, *member).texts);
    attempt(values_.candidates(whole_));
    for (const std::string& text : values_.candidates(part_)) attempt(respellings(text));
    if (!part_.item_type) return;

    const size_t length = std::max<size_t>(split_words(values_.example(part_).value_or("")).size(), 1);
    for (const std::string& item :
         find_refused_texts(values_, *part_.item_type, whole_.item_type ? *whole_.item_type : whole_).texts) {
      attempt(join(std::vector(length, item), " "));
    }
  }

  // Says whether they show that no text is refused.
  bool try_classes() {
    if (part_.assertions.empty() && whole_.assertions.empty()) return false;
    const Type& plain_whole = without_assertions(values_, whole_);
    const bool fits_plain_whole = find_refused_texts(values_, without_assertions(values_, part_), plain_whole).none();
    Divisions divisions = fits_plain_whole ? Divisions{} : Divisions{&plain_whole};
    if (ignores_empty_) divisions.push_back(&schema::builtins().no_text);

    const std::vector<const xpath::Expr*> conditions = unproved_conditions(values_, part_, whole_);
    bool are_simple = true;
    for (const xpath::Expr* each : conditions) {
      const std::optional<xpath::SimpleTest> test = xpath::as_simple_test(*each, values_.evaluator());
      if (!test || !add_divisions(values_, *test, &whole_, divisions)) are_simple = false;
    }

    const ValueClasses classes = divide(values_, part_, divisions);
    attempt(classes.texts);
    const auto fits = [&](const std::string& text) {
      const auto is_met = [&](const xpath::Expr* each) { return values_.meets(whole_, text, *each); };
      return values_.accepts(plain_whole, text) && std::ranges::all_of(conditions, is_met);
    };
    return are_simple && classes.is_complete && std::ranges::all_of(classes.doubtful, fits);
  }

  // Says whether these were all.
  bool try_every_text() {
    const bool both_collapse =
        whitespace_of(part_) == schema::Whitespace::kCollapse && whitespace_of(whole_) == schema::Whitespace::kCollapse;
    Term texts = values_.language(part_).upper;
    if (both_collapse) texts = terms_.intersection({texts, values_.pattern(kCollapsedText)});

    const Search::WordList listing = values_.search().list_words(texts);
    for (const Word& word : listing.words) attempt(values_.texts_for(part_, word));

    const auto needs_context = [](const Type& type) { return type.may_hold_names() || type.may_hold_entities(); };
    return listing.is_complete && !needs_context(part_) && !needs_context(whole_);
  }

  SimpleTypes& values_;
  Terms& terms_;
  const Type& part_;
  const Type& whole_;
  bool ignores_empty_;
  const Type* unproved_ = nullptr;
  std::vector<std::string> texts_;
};

bool reads_same_in_union(SimpleTypes& values, const Type& source, const Type& target) {
  for (const Type* member : target.member_types) {
    const Term shared = values.terms().intersection({values.language(source).upper, values.language(*member).upper});
    if (values.search().word_in(shared).none()) continue;
    if (!reads_same_values(values, source, *member)) return false;
    if (find_refused_texts(values, source, *member).none()) break;
  }
  return true;
}

}  // namespace

RefusedTexts find_refused_texts(SimpleTypes& values, const Type& part, const Type& whole, bool ignores_empty) {
  const bool accepts_all = whole.primitive == "string" && !has_facets(whole);
  if (&part == &whole || accepts_all) return {};
  return GapSearch(values, part, whole, ignores_empty).run();
}

bool gives_same_typed_values(SimpleTypes& values, const Type& source, const Type& target, bool tells_derived_types) {
  const auto builtin_types_in = [&](const Type& type) {
    std::vector<const Type*> builtins;
    for (std::vector<const Type*> waiting{&type}; !waiting.empty();) {
      const Type& next = *waiting.back();
      waiting.pop_back();
      if (next.item_type) waiting.push_back(next.item_type);
      waiting.insert(waiting.end(), next.member_types.begin(), next.member_types.end());
      const bool counts = tells_derived_types || next.primitive == "duration" || schema::is_untyped(next);
      if (counts) builtins.push_back(&next.builtin_ancestor());
    }
    return builtins;
  };
  return builtin_types_in(source) == builtin_types_in(target) && reads_same_values(values, source, target);
}

bool reads_same_values(SimpleTypes& values, const Type& source, const Type& target) {
  if (&source == &target) return true;

  if (!source.member_types.empty()) {
    const auto reads_same = [&](const Type* a, const Type* b) { return reads_same_values(values, *a, *b); };
    if (picks_same_members(values, source, target)) {
      return std::equal(source.member_types.begin(), source.member_types.end(), target.member_types.begin(),
                        reads_same);
    }
    return std::ranges::all_of(source.member_types, [&](const Type* each) { return reads_same(each, &target); });
  }

  if (!target.member_types.empty()) return reads_same_in_union(values, source, target);
  if (source.primitive != target.primitive) return false;
  if (source.item_type) return reads_same_values(values, *source.item_type, *target.item_type);

  // Normalising changes no text that is collapsed already.
  const auto is_collapsed = [&](const Type& type) {
    return values.search().word_in(values.language(type).upper, values.pattern(kCollapsedText)).none();
  };
  return source.whitespace == target.whitespace || is_collapsed(source) || is_collapsed(target);
}

}  // namespace xsdlift::datatypes
