#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "command.h"
#include "report/terminal.h"

namespace xsdlift {
namespace {

void add_option(CLI::App& parser, const Option& option) {
  CLI::Option* added = std::visit(
      [&]<class Target>(Target* target) {
        if constexpr (std::is_same_v<Target, bool>) {
          return parser.add_flag(option.name, *target, option.help);
        } else {
          return parser.add_option(option.name, *target, option.help)->type_name(option.value);
        }
      },
      option.target);
  added->required(option.required);
  if (!option.is_argument()) added->allow_extra_args(false);
  if (!option.choices().empty()) added->check(CLI::IsMember(option.choices()).description(""));
  if (std::holds_alternative<uint64_t*>(option.target)) {
    added->check([](const std::string& text) {
      return text.empty() || text.find_first_not_of("0123456789") != std::string::npos ? "must be a whole number" : "";
    });
  }
}

int run(int count, char** arguments) {
  const std::vector<Command> commands{diff_command(),   validate_command(), review_command(), lint_command(),
                                      sample_command(), migrate_command(),  undo_command()};
  CLI::App parser(
      "Tells what changed between two XML schemas and what that breaks, and migrates documents across the change.",
      "xsdlift");
  parser.set_version_flag("--version", "xsdlift " XSDLIFT_VERSION);
  parser.require_subcommand(0, 1);
  for (const Command& command : commands) {
    CLI::App& subparser = *parser.add_subcommand(command.name, command.summary);
    for (const Option& option : command.options) add_option(subparser, option);
    std::string footer = "Examples:";
    for (const std::string& example : command.examples) footer += "\n  " + example;
    subparser.footer(footer);
  }
  parser.footer("Exit 0: nothing to act on. Exit 1: findings. Exit 2: could not run.");
  try {
    parser.parse(count, arguments);
  } catch (const CLI::Success& request) {
    return parser.exit(request);
  } catch (const CLI::ParseError& error) {
    const std::string name = parser.get_subcommands().empty() ? "" : parser.get_subcommands()[0]->get_name() + " ";
    throw std::runtime_error(fmt::format("{}; see xsdlift {}--help", error.what(), name));
  }
  for (const Command& command : commands) {
    if (parser.got_subcommand(command.name)) return command.run();
  }
  std::fputs(parser.help().c_str(), stderr);
  return kExitCannotRun;
}

}  // namespace
}  // namespace xsdlift

int main(int count, char** arguments) {
  try {
    return xsdlift::run(count, arguments);
  } catch (const std::bad_alloc&) {
    std::fputs("xsdlift: out of memory\n", stderr);
  } catch (const std::exception& error) {
    xsdlift::print_diagnostic(std::string("xsdlift: ") + error.what());
  }
  return xsdlift::kExitCannotRun;
}
