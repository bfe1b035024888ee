#include "manual.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift::cli {
namespace {

std::string roff(const std::string& text) {
  return replace_all(replace_all(replace_all(text, "\\", "\\e"), "-", "\\-"), "'", "\\(aq");
}

std::string usage(const Command& command) {
  std::string text = "\\fBxsdlift " + command.name + "\\fR";
  for (const Option& option : command.options) {
    const bool repeats = std::holds_alternative<std::vector<std::string>*>(option.target);
    if (option.is_argument()) text += fmt::format(" \\fI{}\\fR{}", option.name, repeats ? "..." : "");
    if (!option.is_argument() && option.required)
      text += fmt::format(" \\fB{}\\fR \\fI{}\\fR", roff(option.name), option.value);
  }
  return text + " [\\fIoptions\\fR]\n";
}

}  // namespace

std::string man_page(const std::vector<Command>& commands) {
  std::string page = fmt::format(
      ".TH XSDLIFT 1 \"\" \"xsdlift {}\" \"User Commands\"\n.SH NAME\nxsdlift \\- compare XML schemas, and migrate "
      "documents across the change\n.SH SYNOPSIS\n",
      XSDLIFT_VERSION);
  for (const Command& command : commands) page += usage(command) + ".br\n";
  page += fmt::format(".SH DESCRIPTION\n{}\nIt never uses the network.\n.SH COMMANDS\n", kDescription);
  for (const Command& command : commands) {
    page += fmt::format(".SS {}\n{}.\n", command.name, roff(command.summary));
    for (const Option& option : command.options)
      page +=
          fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n\\&{}.\n", roff(option.name), roff(option.value), roff(option.help));
    page += ".PP\n.EX\n" + roff(join(command.examples, "\n")) + "\n.EE\n";
  }
  return page + fmt::format(R"(.SH EXIT STATUS
{}
.SH ENVIRONMENT
.TP
.B XML_CATALOG_FILES
XML catalogs that map imports to local files, separated by spaces.
.TP
.B NO_COLOR
Switches colour off.
.TP
.B SOURCE_DATE_EPOCH
The date in a review pack, in seconds since 1970.
.SH SEE ALSO
The manual in \fIshare/doc/xsdlift\fR, \fBxmllint\fR(1), \fBxsltproc\fR(1)
)",
                            kExitCodes);
}

std::string bash_completion(const std::vector<Command>& commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += command.name + " ";
    std::string flags;
    for (const Option& option : command.options) {
      if (!option.is_argument()) flags += option.name + " ";
      if (!option.choices().empty())
        cases += fmt::format("    '{} {} '*) words='{}' ;;\n", command.name, option.name, join(option.choices(), " "));
    }
    cases += fmt::format("    '{} '*' -') words='{}--help' ;;\n", command.name, flags);
  }
  return fmt::format(R"(# shellcheck shell=bash
_xsdlift() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}} ${{current:0:1}}" in
{}  esac
  ((COMP_CWORD > 1)) || words='{}--help --version'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _xsdlift xsdlift
)",
                     cases, names);
}

}  // namespace xsdlift::cli
