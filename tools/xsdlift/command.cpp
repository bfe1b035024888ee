#include "command.h"

#include <unistd.h>

#include "base/sizes.h"
#include "base/text.h"
#include "extract/member_path.h"
#include "extract/pairing.h"
#include "lint/legality.h"
#include "migrate/migration.h"
#include "report/terminal.h"
#include "store/disk.h"

namespace xsdlift::cli {

std::vector<std::string> Option::choices() const {
  return value.find('|') == std::string::npos ? std::vector<std::string>{} : split_words(replace_all(value, "|", " "));
}

Option catalog_option(Session& session) {
  return {"--catalog", "FILE", &session.catalogs, "An XML catalog that maps imports to local files; may be repeated"};
}

std::string schema_named(Session& session, const std::string& path) {
  if (!extract::container_named_by(session.files, path)) return path;

  const extract::Container container = extract::schemas_at(session.files, path);
  const extract::ContainedSchema& chosen = extract::one_schema_in(container);
  if (chosen.damage) report::print_diagnostic(chosen.damage_warning());
  return chosen.path;
}

void print_new_warnings(const std::vector<std::string>& warnings, std::set<std::string>& printed) {
  for (const std::string& each : warnings) {
    if (printed.insert(each).second) report::print_diagnostic(each);
  }
}

void warn_of_schemas(const migrate::Migrations& migrations) {
  std::ranges::for_each(migrations.warnings(), report::print_diagnostic);
  std::set<std::string> printed;
  for (const migrate::Migration& migration : migrations.all()) {
    for (const validate::SchemaValidator* side : {&migration.from, &migration.to}) {
      print_new_warnings(lint::schema_warnings(side->schema()), printed);
    }
  }
}

void print(std::string_view text) { store::write_all(STDOUT_FILENO, text, "standard output"); }

void print_summary(const std::string& text, bool is_output_taken) {
  if (!is_output_taken) return print(text);
  std::fputs(text.c_str(), stderr);
}

void print_raw(std::string_view bytes) {
  if (isatty(STDOUT_FILENO) == 0) return print(bytes);
  print(printable(replace_all(bytes, "\r\n", "\n")));
}

}  // namespace xsdlift::cli
