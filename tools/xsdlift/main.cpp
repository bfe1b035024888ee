#include <fmt/format.h>
#include <libxml/parser.h>
#include <libxslt/xslt.h>
#include <unicode/uvernum.h>
#include <zip.h>

#include <CLI/CLI.hpp>
#include <future>
#include <span>

#include "base/near_miss.h"
#include "base/text.h"
#include "command.h"
#include "git/revision_files.h"
#include "libxml2_process.h"
#include "manual.h"
#include "out_of_memory.h"
#include "report/terminal.h"
#include "settings.h"
#include "store/disk.h"
#include "xml/library.h"

namespace xsdlift::cli {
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

// The command line wins.
void apply_settings(const std::vector<Setting>& settings, CLI::App& parser) {
  for (const Setting& each : settings) {
    CLI::Option& option = *parser.get_option(each.flag);
    const bool is_overruled =
        (each.flag == "--against" && parser.count("NEW") > 0) || (each.flag == "--tags" && parser.count("SCHEMA") > 1);
    if (option.count() > 0 || is_overruled || each.values.empty()) continue;
    try {
      option.add_result(each.values)->run_callback();
    } catch (const CLI::Error& error) {
      throw Error(each.where, error.what());
    }
  }
}

std::string version_text() {
  // These two give their versions as 20914 for 2.9.14.
  const auto dotted = [](const char* digits) {
    const long number = std::strtol(digits, nullptr, 10);
    return fmt::format("{}.{}.{}", number / 10000, number / 100 % 100, number % 100);
  };
  return fmt::format("xsdlift {}\nlibxml2 {}, libxslt {}, libzip {}, ICU {}, CLI11 {}", XSDLIFT_VERSION,
                     dotted(xmlParserVersion), dotted(xsltEngineVersion), zip_libzip_version(), U_ICU_VERSION,
                     CLI11_VERSION);
}

// "did you mean ...?" for the first command or flag that is not known, but is close to one that is.
std::string suggestion(const std::vector<Command>& commands, std::span<char*> words) {
  if (words.empty()) return "";
  const auto command = std::ranges::find(commands, std::string_view(words[0]), &Command::name);

  std::vector<std::string> known{"--help"};
  if (command == commands.end()) {
    known.emplace_back("--version");
    for (const Command& each : commands) known.push_back(each.name);
  } else {
    for (const Option& each : command->options) known.push_back(each.name);
  }

  for (const std::string_view word : command == commands.end() ? words.first(1) : words.subspan(1)) {
    const std::string name(word.substr(0, word.find('=')));
    if ((command != commands.end() && !name.starts_with('-')) || std::ranges::count(known, name) > 0) continue;
    if (const auto meant = near_miss(name, known))
      return fmt::format("{} is not known; did you mean {}?", name, *meant);
  }
  return "";
}

void work_on_two_threads(const Session::SideWork& work) {
  xml::initialise_libraries();
  std::future<void> new_side = std::async(std::launch::async | std::launch::deferred, work, kNew);
  work(kOld);
  new_side.get();
}

std::string examples_text(const std::vector<std::string>& examples) { return "Examples:\n  " + join(examples, "\n  "); }

// The heading under which --help lists a command.
const char* job_of(const std::string& command) {
  if (command == "diff" || command == "review" || command == "history" || command == "git-diff")
    return "Compare versions of a schema";
  if (command == "migrate" || command == "audit" || command == "undo" || command == "derive")
    return "Migrate stored documents";
  return "Work with one schema";
}

int run_program(Session& session, int count, char** arguments) {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  std::vector<Command> without_config{
      diff_command(session),     review_command(session),         history_command(session),
      git_diff_command(session), migrate_command(session, words), audit_command(session, words),
      undo_command(session),     derive_command(session),         validate_command(session),
      lint_command(session),     sample_command(session),         extract_command(session)};
  std::string xsd_version = "auto";
  for (Command& each : without_config) {
    if (std::ranges::count(each.options, "--catalog", &Option::name) == 0) continue;
    each.options.push_back({"--xsd-version", "1.0|1.1|auto", &xsd_version,
                            "The version of XSD; auto, the default, is 1.1 for a schema that uses it"});
  }

  std::string settings_file;
  std::vector<Command> commands = without_config;
  for (Command& each : commands) {
    if (each.has_settings)
      each.options.push_back(
          {"--config", "FILE", &settings_file, "The settings, in place of the nearest xsdlift.toml"});
  }

  CLI::App parser(kDescription, "xsdlift");
  parser.set_version_flag("--version", version_text, "Print the version, and those of the libraries");
  // For the build; an empty group hides them from --help.
  const CLI::Option* wants_man_page = parser.add_flag("--print-man-page")->group("");
  const CLI::Option* wants_completion = parser.add_flag("--print-completion")->group("");
  parser.require_subcommand(0, 1);
  for (const Command& command : commands) {
    CLI::App& subparser = *parser.add_subcommand(command.name, command.summary)->group(job_of(command.name));
    for (const Option& option : command.options) add_option(subparser, option);
    subparser.footer(examples_text(command.examples));
  }
  parser.footer(fmt::format("{}\n\n{}", kExitCodes,
                            examples_text({"xsdlift diff old.xsd new.xsd", "xsdlift review old.xsd new.xsd --out pack",
                                           "xsdlift migrate store --dry-run"})));
  try {
    parser.parse(count, arguments);
  } catch (const CLI::Success& request) {
    return parser.exit(request);
  } catch (const CLI::ParseError& error) {
    const std::string meant = suggestion(commands, std::span(arguments, static_cast<size_t>(count)).subspan(1));
    if (!meant.empty()) throw std::runtime_error(meant);

    const std::string name = parser.get_subcommands().empty() ? "" : parser.get_subcommands()[0]->get_name() + " ";
    throw std::runtime_error(fmt::format("{}; see xsdlift {}--help", error.what(), name));
  }
  for (const Command& command : commands) {
    if (!parser.got_subcommand(command.name)) continue;
    if (command.has_settings && settings_file.empty()) settings_file = find_settings_file(session.files);
    if (!settings_file.empty())
      apply_settings(read_settings(session.files, settings_file, without_config, command.name),
                     *parser.get_subcommand(command.name));
    if (xsd_version != "auto") session.xsd_version = xsd_version == "1.1" ? XsdVersion::k11 : XsdVersion::k10;
    return command.run();
  }
  if (*wants_man_page || *wants_completion) {
    print(*wants_man_page ? man_page(commands) : bash_completion(commands));
    return kExitClean;
  }
  std::fputs(parser.help().c_str(), stderr);
  return kExitCannotRun;
}
int run(int count, char** arguments) {
  if (count == 3 && std::string_view(arguments[1]) == kServeLibxml2Flag) {
    serve_libxml2(static_cast<unsigned>(std::stoul(arguments[2])));
    return kExitClean;
  }

  // A signal may cancel it until the process ends.
  static Session session(std::make_unique<git::RevisionFiles>(std::make_unique<store::DiskFileSystem>()));
  session.for_both_sides = work_on_two_threads;
  if (const char* catalogs = std::getenv("XML_CATALOG_FILES")) session.optional_catalogs = split_words(catalogs);
  return run_program(session, count, arguments);
}

}  // namespace
}  // namespace xsdlift::cli

int main(int count, char** arguments) {
  xsdlift::cli::handle_lack_of_memory();

  try {
    return xsdlift::cli::run(count, arguments);
  } catch (const std::bad_alloc&) {
    std::fputs("xsdlift: out of memory\n", stderr);
  } catch (const std::exception& error) {
    xsdlift::report::print_diagnostic(std::string("xsdlift: ") + error.what());
  }
  return xsdlift::cli::kExitCannotRun;
}
