#include <bitset>

#include "language/content.h"
#include "language/pattern.h"
#include "language/search.h"
#include "support/models.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

language::Term term_of(language::Terms& terms, const SmallModel& model) {
  std::vector<language::Term> parts(model.parts.size());
  std::ranges::transform(model.parts, parts.begin(), [&](const SmallModel& part) { return term_of(terms, part); });
  const auto kind = model.kind == '|'   ? Particle::Kind::kChoice
                    : model.kind == '&' ? Particle::Kind::kAll
                                        : Particle::Kind::kSequence;
  return terms.repeat(parts.empty() ? terms.literal({static_cast<language::Symbol>(model.kind)})
                                    : language::group_term(terms, kind, parts),
                      model.occurs);
}

// A word that the engine finds must separate the models and be no longer than the naive one; if it finds none, the
// naive matcher may not either.
void check_all_pairs(const std::vector<SmallModel>& models,
                     const std::function<language::Term(language::Terms&, const SmallModel&)>& make) {
  const std::vector<std::string> words = all_words("ab", 7);
  std::vector<std::bitset<256>> accepted(models.size());
  language::Terms terms;
  language::Search search(terms);
  std::vector<language::Term> made;
  for (size_t at = 0; at < models.size(); ++at) {
    for (size_t word = 0; word < words.size(); ++word) accepted[at][word] = models[at].matches(words[word]);
    made.push_back(make(terms, models[at]));
  }
  for (size_t a = 0; a < models.size(); ++a) {
    for (size_t b = 0; b < models.size(); ++b) {
      const std::bitset<256> only = accepted[a] & ~accepted[b];
      const language::SearchResult finding = search.word_in(made[a], made[b]);
      const std::string word = to_utf8(finding.word);
      const auto names = [&] { return models[a].notation() + " in " + models[b].notation() + ": " + word; };
      if (only.any()) {
        ASSERT_TRUE(finding.found()) << names();
        const auto index = static_cast<size_t>(std::ranges::find(words, word) - words.begin());
        ASSERT_TRUE(index < words.size() && only[index] && word.size() == words[only._Find_first()].size()) << names();
      } else {
        ASSERT_TRUE(finding.none() || (models[a].matches(word) && !models[b].matches(word))) << names();
      }
    }
  }
}

TEST(Inclusion, AgreesWithTheNaiveMatcherOnAllSmallContentModels) { check_all_pairs(all_small_models(true), term_of); }

TEST(Inclusion, AgreesWithTheNaiveMatcherOnAllSmallPatterns) {
  check_all_pairs(all_small_models(false), [](language::Terms& terms, const SmallModel& model) {
    return language::parse_pattern(terms, model.pattern());
  });
}

TEST(Inclusion, DerivativesMatchAsTheNaiveMatcherDoesOnNestedModels) {
  sample::Random random(7);
  const std::vector<std::string> words = all_words("abcd", 4);
  language::Terms terms;
  for (int round = 0; round < 60; ++round) {
    const SmallModel model = random_model(random, 2);
    const language::Term term = term_of(terms, model);
    for (const std::string& word : words)
      ASSERT_EQ(terms.matches(term, to_characters(word)), model.matches(word)) << model.notation() << " " << word;
  }
}

TEST(Inclusion, LargeCountsAndWideGroupsTakeLittleWork) {
  language::Terms terms;
  language::Search search(terms);
  const language::Term a = terms.literal(U"a");
  std::vector<language::Term> optional;
  for (language::Symbol symbol = 0; symbol < 60; ++symbol)
    optional.push_back(terms.repeat(terms.literal({symbol}), {0, 1}));
  const language::Term all = terms.interleave(optional);
  EXPECT_TRUE(search.word_in(terms.repeat(a, {0, 99998}), terms.repeat(a, {0, 99999})).none());
  EXPECT_TRUE(search.word_in(terms.sequence(optional), all).none());
  EXPECT_EQ(search.word_in(all, terms.sequence(optional)).word.size(), 2U);
  EXPECT_LT(terms.effort(), 200'000U);
  EXPECT_EQ(search.word_in(terms.repeat(a, {0, 99999}), terms.repeat(a, {0, 99998})).word.size(), 99999U);
}

TEST(Inclusion, AStarBeforeALargeCountEndsWithTheBudget) {
  language::Terms terms;
  const language::SearchResult finding = language::Search(terms).word_in(
      language::parse_pattern(terms, "Y*Y{213213}x"), language::parse_pattern(terms, "Y*Y{213212}y"));
  EXPECT_FALSE(finding.none());
  EXPECT_LT(terms.effort(), 5'000'000U);
}

TEST(Inclusion, GivesUpWithAReasonRatherThanGuess) {
  language::Terms terms;
  const language::Term a = terms.literal(U"a");
  const language::SearchResult finding =
      language::Search(terms).word_in(terms.repeat(a, {0, schema::kUnbounded}), terms.repeat(a, {0, 2'000'000'000}));
  EXPECT_EQ(finding.status, language::SearchResult::Status::kGaveUp);
  EXPECT_EQ(finding.reason, "a document that shows it would need more than 250000 items");
}

}  // namespace
}  // namespace xsdlift
