#include <fmt/format.h>

#include "diff/compare.h"
#include "support/oracle/oracle.h"
#include "support/oracle/unusual_parts.h"
#include "validate/schema_validator.h"

namespace xsdlift {
namespace {

class ProofOracle : public Oracle {
 protected:
  static constexpr uint64_t kDocuments = 40;
  static constexpr uint64_t kVariedDocuments = 2;
  static constexpr uint64_t kPercentOfVariantsForJudge = 15;
  static constexpr size_t kLongestVaried = 700;

  static int failures_so_far() {
    return testing::UnitTest::GetInstance()->current_test_info()->result()->total_part_count();
  }

  bool make_pair(sample::Random& random) {
    schemas_[kNew] = schemas_[kOld] = random_small_schema(random, is_11_);
    for (uint64_t edits = random.chance(70) ? 1 : 2 + random.below(2); edits > 0; --edits)
      edit_small_schema(schemas_[kNew], random);
    if (!put_if_legal("old.xsd", schemas_[kOld]) || !put_if_legal("new.xsd", schemas_[kNew])) return false;
    texts_ = {schemas_[kOld].text(), schemas_[kNew].text()};

    checkers_[kOld].emplace(session_, at("old.xsd"));
    checkers_[kNew].emplace(session_, at("new.xsd"));
    return true;
  }

  // The first, or "".
  std::string fault_in(size_t side, const std::string& document) const {
    const std::vector<validate::Fault> faults = checkers_.at(side)->faults(Document::parse(document, "d.xml").tree());
    return faults.empty() ? "" : faults[0].message;
  }

  void check_witness(Direction direction, const std::string& witness) {
    ++counts_["witnesses"];
    for (const size_t side : {kOld, kNew}) {
      const std::string own = fault_in(side, witness);
      EXPECT_EQ(own.empty(), side == direction) << witness;

      const std::string& schema = texts_.at(side);
      const std::optional<std::string> complaint = ask_judge(schema, witness);
      if (!complaint || complaint->empty() == own.empty()) continue;
      const std::string excuse = excuse_or_dispute(schema, own, *complaint);
      EXPECT_NE(excuse, "") << "DISPUTED " << witness << own << "\nJudge: " << *complaint;
      ++counts_["witness on which the judge " + excuse];
    }
  }

  // Says whether it is valid on its own side.
  bool check_document(Direction direction, prove::Verdict verdict, const SmallNode& root) {
    const std::string document = root.text();
    if (!fault_in(direction, document).empty()) return false;
    ++counts_["valid documents"];

    const std::string fault = fault_in(1 - direction, document);
    if (!fault.empty() && !has_counterexample_) {
      const bool is_excused = verdict == prove::Verdict::kRisky &&
                              breaks_only_by_unusual_parts(checkers_.at(direction)->schema(),
                                                           checkers_.at(1 - direction)->schema(), document);
      if (is_excused) ++counts_["documents that break only by an unusual part"];
      has_counterexample_ = !is_excused;
      EXPECT_FALSE(has_counterexample_ && verdict != prove::Verdict::kUnknown) << "COUNTEREXAMPLE " << document << "\n"
                                                                               << fault;
      if (verdict == prove::Verdict::kUnknown && has_counterexample_) {
        ++counts_["unknown, though a document breaks"];
        fmt::print("Undecided: {}\n", document);
      }
    }
    return true;
  }

  // The documents above are judged by our own validator, which may share a mistake with the proof.
  void check_naively(Direction direction, const SmallNode& root) {
    EXPECT_TRUE(is_naively_valid(schemas_.at(1 - direction), root) || !is_naively_valid(schemas_.at(direction), root))
        << root.text();
  }

  // Also a document that we refuse on its own side.
  void check_with_judge(Direction direction, const std::string& document) {
    if (has_counterexample_ || ask_judge(texts_.at(direction), document) != "") return;
    ++counts_["documents that the judge judged on both sides"];
    const std::string complaint = ask_judge(texts_.at(1 - direction), document).value_or("");
    if (complaint.empty()) return;

    std::string excuse = excuse_for(texts_.at(1 - direction), "", complaint);
    if (excuse.empty()) excuse = excuse_for(texts_.at(direction), fault_in(direction, document), "");
    has_counterexample_ = excuse.empty();
    EXPECT_NE(excuse, "") << "COUNTEREXAMPLE " << document << "\nJudge: " << complaint;
    ++counts_["document on which the judge " + excuse];
  }

  void search_counterexample(Direction direction, prove::Verdict verdict, sample::Random& random) {
    has_counterexample_ = false;
    uint64_t varied = 0;
    for (uint64_t round = 0; round < kDocuments && !has_counterexample_; ++round) {
      const SmallNode root = random_small_document(schemas_.at(direction), random, round % 2);
      const bool is_compatible = verdict == prove::Verdict::kCompatible;
      if (is_compatible) check_with_judge(direction, root.text());
      if (!check_document(direction, verdict, root)) continue;
      if (is_compatible && round % 4 == 0 && !is_11_) check_naively(direction, root);

      if (root.text().size() > kLongestVaried || ++varied > kVariedDocuments) continue;
      for (const SmallNode& each : small_variants(root)) {
        check_document(direction, verdict, each);
        if (is_compatible && random.chance(kPercentOfVariantsForJudge)) check_with_judge(direction, each.text());
      }
    }
  }

  void check_pair(uint64_t seed, sample::Random& random) {
    const int failures = failures_so_far();
    const uint64_t undecided = counts_["unknown, though a document breaks"];
    const diff::Comparison comparison = diff::compare(session_, {{at("old.xsd"), at("new.xsd")}});
    for (const Direction direction : kDirections) {
      SCOPED_TRACE(fmt::format("seed {}, {}", seed, prove::name_of(direction)));
      const prove::Verdict verdict = comparison.verdict(direction);
      ++counts_[std::string(prove::name_of(verdict))];
      if (verdict != prove::Verdict::kBreaking) search_counterexample(direction, verdict, random);

      for (const diff::JudgedChange& change : comparison.changes) {
        if (change.verdict(direction) == prove::Verdict::kBreaking)
          check_witness(direction, change.judgements.at(direction).witness);
      }
    }

    const bool is_unexplained =
        std::ranges::count(comparison.changes, "what is valid here changed", &changes::Change::message) > 0;
    const bool is_undecided = counts_["unknown, though a document breaks"] > undecided;
    if (is_unexplained) ++counts_["pairs with a break that no change explains"];
    if (failures_so_far() > failures || is_unexplained || is_undecided) keep_pair(seed, texts_);
  }

  void check_pairs(uint64_t pairs) {
    for (uint64_t seed = first_seed(); counts_["pairs"] < pairs; ++seed) {
      sample::Random random(seed);
      if (!make_pair(random)) continue;
      ++counts_["pairs"];
      check_pair(seed, random);
    }

    EXPECT_GT(counts_["compatible"], pairs / 5);
    EXPECT_GT(counts_["breaking"], pairs / 5);
    for (const auto& [what, count] : counts_) fmt::print("{}: {}\n", what, count);
  }

  void check_blame(uint64_t pairs) {
    for (uint64_t seed = first_seed(); counts_["pairs"] < pairs; ++seed) {
      sample::Random random(seed);
      if (!make_pair(random)) continue;
      ++counts_["pairs"];

      std::set<std::string> texts;
      for (int round = 0; round < 10; ++round)
        texts.insert(random_small_document(schemas_[kOld], random, false).text());
      const auto documents = [&](const diff::DocumentVisitor& visit) {
        for (const std::string& text : texts) visit(text, [&] { return diff::StoredDocument{"d.xml", text}; });
      };
      const diff::Impact impact =
          diff::compare(session_, {.paths = {at("old.xsd"), at("new.xsd")}, .documents = documents}).impact.value();

      counts_["broken"] += impact.broken.count;
      EXPECT_THAT(impact.untraced.examples, IsEmpty()) << "seed " << seed << texts_[kOld] << texts_[kNew];
    }
    EXPECT_GT(counts_["broken"], pairs / 5);
  }

  Pair<SmallSchema> schemas_;
  Pair<std::string> texts_;
  Pair<std::optional<validate::SchemaValidator>> checkers_;
  std::map<std::string, uint64_t> counts_;
  bool has_counterexample_ = false;
};

TEST_F(ProofOracle, CompatibleHasNoCounterexampleAndWitnessesHold) {
  check_pairs(rounds(150));
  // Random schemas often have a part that no document can use, such as an IDREF where no ID can stand.
  EXPECT_LE(counts_["unknown"], counts_["pairs"] / 15);
}

using Proof11Oracle = ProofOracle;

TEST_F(Proof11Oracle, CompatibleHasNoCounterexampleAndWitnessesHold) {
  is_11_ = true;
  check_pairs(rounds(150));
  EXPECT_LE(counts_["unknown"], counts_["pairs"] / 5);
}

using BlameOracle = ProofOracle;

TEST_F(BlameOracle, EveryBrokenDocumentIsTracedToAChange) { check_blame(rounds(200)); }

TEST_F(BlameOracle, SoItIsInXsd11) {
  is_11_ = true;
  check_blame(rounds(100));
}

}  // namespace
}  // namespace xsdlift
