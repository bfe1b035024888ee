#include "support/transcript.h"

#include "base/text.h"

namespace xsdlift {
namespace {

constexpr const char* kSetUp =
    "exec 2>&1\n"
    "export HOME=$PWD GIT_{AUTHOR,COMMITTER}_{NAME=Editor,EMAIL=editor@example.org}\n";

bool fits(std::string_view output, std::string_view shown) {
  const size_t gap = shown.starts_with("...\n") ? 0 : shown.find("\n...\n");
  if (gap == std::string_view::npos) return output == shown;
  const size_t fixed = gap == 0 && shown[0] == '.' ? 0 : gap + 1;
  for (size_t skip = fixed; skip <= output.size() && output.starts_with(shown.substr(0, fixed)); ++skip) {
    if (fits(output.substr(skip), shown.substr(fixed + 4))) return true;
  }
  return false;
}

}  // namespace

bool Exchange::shows(std::string_view output) const { return fits(output, shown); }

std::vector<Exchange> read_transcript(const std::string& text) {
  std::vector<Exchange> exchanges;
  for (const std::string_view line : split_lines(text)) {
    if (line.starts_with("$ ")) {
      exchanges.push_back({kSetUp + std::string(line.substr(2))});
    } else if (!exchanges.empty()) {
      Exchange& last = exchanges.back();
      (last.command.ends_with("\\\n") ? last.command : last.shown) += line;
    }
  }
  return exchanges;
}

}  // namespace xsdlift
