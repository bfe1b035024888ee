// A command declares its options as data. The parser, the man page and the completion are all made from that.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "base/session.h"
#include "migrate/migration.h"

namespace xsdlift::cli {

constexpr int kExitClean = 0;
constexpr int kExitFindings = 1;
constexpr int kExitCannotRun = 2;

struct Option {
  std::string name;   // "--out", or "PATH" for an argument.
  std::string value;  // "DIR", or the choices: "text|json". Empty for a flag or an argument.
  std::variant<bool*, std::string*, uint64_t*, std::vector<std::string>*> target;
  std::string help;
  bool required = false;
  bool is_output = false;  // It names something that the command writes.

  bool is_argument() const { return !name.starts_with("-"); }
  bool takes_path() const { return value == "FILE" || value == "DIR" || value == "STORE" || value == "LIST"; }
  std::vector<std::string> choices() const;
};

inline Option as_output(Option option) {
  option.is_output = true;
  return option;
}

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;
  std::vector<Option> options;
  std::function<int()> run;
  bool has_settings = false;  // It has a table in xsdlift.toml, and the flag --config.
};

Option catalog_option(Session& session);

// The path itself, or that of the only schema in a container. Warns of its damage.
std::string schema_named(Session& session, const std::string& path);
void print_new_warnings(const std::vector<std::string>& warnings, std::set<std::string>& printed);
// Prints the warnings about their schemas.
void warn_of_schemas(const migrate::Migrations& migrations);
// Results. Throws if they cannot be written.
void print(std::string_view text);
// To standard error, if a document or a list has taken standard output.
void print_summary(const std::string& text, bool is_output_taken);
// Bytes that must reach a file or a pipe unchanged, but must not control a terminal.
void print_raw(std::string_view bytes);

Command diff_command(Session& session);
Command history_command(Session& session);
Command git_diff_command(Session& session);
Command validate_command(Session& session);
// These two quote the command line on their page.
Command migrate_command(Session& session, const std::vector<std::string>& command_line);
Command audit_command(Session& session, const std::vector<std::string>& command_line);
Command undo_command(Session& session);
Command sample_command(Session& session);
Command lint_command(Session& session);
Command review_command(Session& session);
Command derive_command(Session& session);
Command extract_command(Session& session);

}  // namespace xsdlift::cli
