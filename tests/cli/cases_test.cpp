// Each folder tests/cases/SUBJECT/NAME holds the inputs of a fault that was once found, and expected.txt. That is a
// transcript, in which "[exit N]" follows the output of a command whose exit code is not 0.
#include <fmt/format.h>

#include <filesystem>

#include "support/scratch.h"
#include "support/transcript.h"

namespace xsdlift {
namespace {

const std::filesystem::path kCases = XSDLIFT_SOURCE "/tests/cases";

class Case : public Scratch, public testing::WithParamInterface<std::string> {};

std::vector<std::string> case_names() {
  std::vector<std::string> names;
  for (const auto& subject : std::filesystem::directory_iterator(kCases)) {
    for (const auto& each : std::filesystem::directory_iterator(subject))
      names.push_back(each.path().lexically_relative(kCases));
  }
  std::ranges::sort(names);
  return names;
}

TEST_P(Case, PrintsWhatIsExpected) {
  std::filesystem::copy(kCases / GetParam(), folder(), std::filesystem::copy_options::recursive);
  const std::vector<Exchange> exchanges = read_transcript(get("expected.txt"));
  ASSERT_THAT(exchanges, Not(IsEmpty()));

  for (const Exchange& each : exchanges) {
    const Ran ran = sh(each.command);
    std::string output = replace_all(ran.out, store::canonical_path(folder()), ".");
    if (!output.empty() && !output.ends_with('\n')) output += '\n';
    if (ran.exit != 0) output += fmt::format("[exit {}]\n", ran.exit);
    EXPECT_EQ(output, each.shown) << each.command;
  }
}

INSTANTIATE_TEST_SUITE_P(Folders, Case, testing::ValuesIn(case_names()),
                         [](const auto& each) { return replace_all(replace_all(each.param, "-", "_"), "/", "_"); });

}  // namespace
}  // namespace xsdlift
