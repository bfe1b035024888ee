#include "transform/shell_command.h"

#include <fmt/format.h>

#include "base/text.h"
#include "posix/child_process.h"

namespace xsdlift::transform {

ShellCommand::ShellCommand(const std::string& command, uint64_t seconds) : command_(command), seconds_(seconds) {
  description_.name = fmt::format("the command '{}'", shorten(collapse(command), 60));
}

Transformed ShellCommand::apply(const Call& call) const {
  // A result may be somewhat larger than the largest input, as when it is indented anew.
  const size_t most_output = 2 * std::min(call.input.options().max_bytes, SIZE_MAX / 2);
  const posix::Finished finished =
      posix::run_to_end({"/bin/sh", "-c", command_}, call.input.bytes(), seconds_, most_output);

  std::vector<Message> messages;
  for (const std::string_view line : split_lines(finished.errors)) {
    if (!is_blank(line)) messages.push_back({"", shorten(collapse(line), 300)});
  }
  if (!finished.failure.empty()) {
    const std::string last_words = messages.empty() ? "" : ": " + messages.back().text;
    throw Error(fmt::format("{} {}{}", description_.name, finished.failure, last_words));
  }
  messages.resize(std::min(messages.size(), kMostMessages));
  return {read_result(finished.output, call), std::move(messages)};
}

}  // namespace xsdlift::transform
