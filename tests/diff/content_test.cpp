#include "support/compared.h"
#include "support/models.h"

namespace xsdlift {
namespace {

class ContentDiff : public Compared {
 protected:
  void expect(const std::string& before, const std::string& after, const std::vector<std::string>& expected) const {
    expect_changes(root_with(particles(before)), root_with(particles(after)), expected);
  }
};

TEST_F(ContentDiff, NamesEachEditAndJudgesItBothWays) {
  expect("(a? | (b{2,3}, c)+)*", "(a? | (b{2}, c)+)*", {"occurs changed /r/b breaking compatible"});
  expect("a, b", "a, b, c?", {"element added /r/c compatible breaking"});
  expect("a, b", "a, b, c", {"element added /r/c breaking breaking"});
  expect("a | b", "a", {"element removed /r/b breaking compatible"});
  expect("a, b", "b, a", {"order changed /r breaking breaking"});
  expect("a{1,3}", "a{1,5}", {"occurs changed /r/a compatible breaking"});
  expect("a, b", "a & b", {"compositor changed /r compatible breaking"});
  expect("a*", "(a | b)*", {"element added /r/b compatible breaking"});
  expect("(a | b)*", "(a | b)*, c?", {"element added /r/c compatible breaking"});
  expect("a, b", "(a, b) | c", {"element added /r/c compatible breaking"});
  expect("a, b, c", "a, (b | x), c", {"element added /r/x compatible breaking"});
  expect("", "a?", {"element added /r/a compatible breaking"});
}

TEST_F(ContentDiff, ComparesLanguagesAndNotSpellings) {
  expect("a, (b, c)", "(a, b), c", {});
  expect("a | b", "b | a", {});
  for (const auto& [before, after] : std::map<std::string, std::string>{
           {"a, a?", "a{1,2}"}, {"(a?)+", "a*"}, {"(a, b) | (a, c)", "a, (b | c)"}, {"(a*, b*)*", "(a | b)*"}}) {
    const diff::Comparison comparison = compared(root_with(particles(before)), root_with(particles(after)));
    EXPECT_EQ(std::max(comparison.verdict(kBackward), comparison.verdict(kForward)), prove::Verdict::kCompatible)
        << before;
  }
  EXPECT_EQ(compared(root_with(particles("a | b")), root_with(particles("a?, b?"))).verdict(kBackward),
            prove::Verdict::kCompatible);
}

TEST_F(ContentDiff, BlamesAnEditOnlyForWhatItCauses) {
  expect("a, b, c?", "a?, b*, d?",
         {"occurs changed /r/a compatible breaking", "occurs changed /r/b compatible breaking",
          "element removed /r/c breaking compatible", "element added /r/d compatible breaking"});
  expect("a", "a, x, y", {"element added /r/x breaking breaking", "element added /r/y breaking breaking"});
}

TEST_F(ContentDiff, DecidesLargeCountsAndWideGroups) {
  expect("a{0,99999}", "a*", {"occurs changed /r/a compatible breaking"});
  std::string wide = "e0?";
  for (int number = 1; number < 60; ++number) wide += " & e" + std::to_string(number) + "?";
  expect(wide, replaced(wide, "e7?", "e7"), {"occurs changed /r/e7 breaking compatible"});
}

TEST_F(ContentDiff, DoesNotNeedLibxml2ToCompile) {
  const diff::Comparison comparison =
      compared(root_with(particles("b{2,3}, (c | any)")), root_with(particles("b{2}, (c | any)")));
  EXPECT_THAT(lines_of(comparison), ElementsAre("occurs changed /r/b breaking compatible"));
  EXPECT_EQ(comparison.changes[0].judgements[kBackward].witness,
            "<r>\n  <b>text</b>\n  <b>text</b>\n  <b>text</b>\n  <c>text</c>\n</r>\n");
  EXPECT_FALSE(comparison.changes[0].judgements[kBackward].confirmed);
}

TEST_F(ContentDiff, JudgesWildcardsByWhatTheyAdmitAndCheck) {
  const auto any = [](const std::string& attributes, const std::string& rest = "") {
    return root_with("<sequence><any minOccurs='0' " + attributes + "/></sequence>", rest, "targetNamespace='urn:t'");
  };
  expect_changes(any("processContents='lax'"), any("namespace='##other' processContents='lax'"),
                 {"wildcard changed /r/* breaking compatible"});
  expect_changes(any("processContents='skip'"), any("processContents='lax'"),
                 {"wildcard changed /r/* breaking compatible"});
  expect_changes(any("processContents='lax'"), any("processContents='strict'"),
                 {"wildcard changed /r/* breaking compatible"});
  expect_changes(any("processContents='lax'"), any("processContents='lax'", "<element name='g' type='xs:int'/>"),
                 {"element added /g risky breaking"});
  expect("any*", "a?, any*", {"element added /r/a risky compatible"});
  expect_changes(root_with("<sequence><any processContents='lax' minOccurs='0'/></sequence>"),
                 root_with(particles("a?")),
                 {"wildcard removed /r/* breaking compatible", "element added /r/a risky compatible"});
}

TEST_F(ContentDiff, RootsNarrowWhatCounts) {
  const std::string before = xsd("<element name='a' type='xs:int'/><element name='b' type='xs:int'/>");
  const std::string after = xsd("<element name='a' type='xs:int'/>");
  EXPECT_THAT(lines_of(compared(before, after)), ElementsAre("element removed /b breaking compatible"));
  EXPECT_THAT(lines_of(compared(before, after, {"a"})), IsEmpty());
  EXPECT_THROW(compared(before, after, {"c"}), Error);
}

TEST_F(ContentDiff, RandomEditsGetTheVerdictOfTheNaiveMatcher) {
  sample::Random random(11);
  const std::vector<std::string> words = all_words("abcd", 4);
  for (int round = 0; round < 120; ++round) {
    Pair<SmallModel> models;
    models[kNew] = models[kOld] = random_model(random, 2);
    for (uint64_t left = 1 + random.below(3); left > 0; --left) mutate(models[kNew], random);
    SCOPED_TRACE(models[kOld].notation() + " to " + models[kNew].notation());
    const diff::Comparison comparison =
        diff::compare(session_, {{put("old.xsd", root_with(particles(models[kOld].notation()))),
                                  put("new.xsd", root_with(particles(models[kNew].notation())))}});
    for (const Direction direction : kDirections) {
      const auto separates = [&](const std::string& word) {
        return models.at(direction).matches(word) && !models.at(1 - direction).matches(word);
      };
      ASSERT_TRUE(
          comparison.verdict(direction) == prove::Verdict::kBreaking ||
          (comparison.verdict(direction) == prove::Verdict::kCompatible && std::ranges::none_of(words, separates)));
      for (const diff::JudgedChange& change : comparison.changes) {
        const std::string& witness = change.judgements.at(direction).witness;
        std::string word;
        for (size_t at = witness.find("  <"); at != std::string::npos; at = witness.find("  <", at + 1))
          word += witness[at + 3];
        ASSERT_TRUE(witness.empty() || separates(word)) << change.message << "\n" << witness;
        ASSERT_NE(change.kind, "content");
      }
    }
  }
}

}  // namespace
}  // namespace xsdlift
