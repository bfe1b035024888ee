#include <fmt/format.h>

#include "support/oracle/oracle.h"
#include "validate/schema_validator.h"

namespace xsdlift {
namespace {

using ValidatorOracle = Oracle;

TEST_F(ValidatorOracle, AgreesWithTheNaiveValidator) {
  constexpr uint64_t kDocumentsPerSchema = 20;
  std::map<std::string, uint64_t> counts;
  for (uint64_t seed = first_seed(); counts["valid"] + counts["invalid"] < rounds(3000); ++seed) {
    sample::Random random(seed);
    const SmallSchema schema = random_small_schema(random);
    if (!put_if_legal("s.xsd", schema)) continue;

    const validate::SchemaValidator checker(session_, at("s.xsd"));
    for (uint64_t round = 0; round < kDocumentsPerSchema; ++round) {
      const SmallNode root = random_small_document(schema, random, round % 4);
      const std::vector<validate::Fault> faults = checker.faults(Document::parse(root.text(), "d.xml").tree());
      const std::string own = faults.empty() ? "" : faults[0].message;
      const auto shown = [&] { return fmt::format("seed {}\n{}\n{}\n{}", seed, schema.text(), root.text(), own); };
      EXPECT_EQ(faults.empty(), is_naively_valid(schema, root)) << shown();
      EXPECT_EQ(faults.empty(), checker.is_valid(Document::parse(root.text(), "d.xml").tree())) << shown();
      ++counts[faults.empty() ? "valid" : "invalid"];

      const std::optional<std::string> complaint = ask_judge(schema.text(), root.text());
      if (!complaint) continue;
      const bool agrees = complaint->empty() == faults.empty();
      const std::string excuse = agrees ? "agrees" : excuse_or_dispute(schema.text(), own, *complaint);
      EXPECT_NE(excuse, "") << shown() << "\nJDK: " << *complaint;
      ++counts["JDK " + excuse];
    }
  }

  EXPECT_GT(counts["valid"], rounds(3000) / 5);
  EXPECT_GT(counts["invalid"], rounds(3000) / 5);
  for (const auto& [what, count] : counts) fmt::print("{}: {}\n", what, count);
}

}  // namespace
}  // namespace xsdlift
