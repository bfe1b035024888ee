// Each folder in tests/cases has old.xsd, new.xsd and expected.txt. That opens with a line that says why, and then has
// the verdicts of the pair and a line for each change.
#include <fmt/format.h>

#include <filesystem>

#include "support/compared.h"

namespace xsdlift {
namespace {

class DiffCase : public Compared, public testing::WithParamInterface<std::string> {};

std::vector<std::string> case_names() {
  std::vector<std::string> names;
  for (const auto& each : std::filesystem::directory_iterator(XSDLIFT_SOURCE "/tests/cases"))
    names.push_back(each.path().filename().string());
  std::ranges::sort(names);
  return names;
}

TEST_P(DiffCase, GivesTheExpectedChanges) {
  const std::string folder = "tests/cases/" + GetParam();
  const Comparison comparison = compared(source_file(folder + "/old.xsd"), source_file(folder + "/new.xsd"));

  std::string found = fmt::format("backward {}, forward {}\n", name_of(comparison.verdict(kBackward)),
                                  name_of(comparison.verdict(kForward)));
  const std::vector<std::string> lines = lines_of(comparison);
  for (size_t at = 0; at < lines.size(); ++at) found += lines[at] + ": " + comparison.changes[at].message + "\n";

  const std::string expected = source_file(folder + "/expected.txt");
  EXPECT_EQ(found, expected.substr(expected.find('\n') + 1));
}

INSTANTIATE_TEST_SUITE_P(Folders, DiffCase, testing::ValuesIn(case_names()),
                         [](const auto& each) { return replace_all(each.param, "-", "_"); });

}  // namespace
}  // namespace xsdlift
