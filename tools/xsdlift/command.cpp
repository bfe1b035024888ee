#include "command.h"

#include <unistd.h>

#include "base/paths.h"
#include "base/sizes.h"
#include "base/text.h"
#include "extract/pairing.h"
#include "lint/legality.h"
#include "migrate/migration.h"
#include "report/terminal.h"

namespace xsdlift {

std::vector<std::string> Option::choices() const {
  return value.find('|') == std::string::npos ? std::vector<std::string>{} : split_words(replace_all(value, "|", " "));
}

Option catalog_option(std::vector<std::string>& catalogs) {
  return {"--catalog", "FILE", &catalogs, "An XML catalog that maps imports to local files; may be repeated"};
}

size_t max_size_from(const std::string& given, size_t otherwise) {
  // libxml2 counts a document's bytes in an int.
  constexpr uint64_t kLargest = uint64_t{2047} << 20;
  const std::optional<uint64_t> size = given.empty() ? otherwise : parse_size(given);
  if (!size) throw Error("--max-size: '" + given + "' is not a size; write one such as 200M or 1G");
  return std::min(*size, kLargest);
}

std::string schema_named(const std::string& path) {
  if (!is_container(path) && (path.find('!') == std::string::npos || is_plain_file(path))) return path;

  const Container container = schemas_at(path);
  std::string chosen = one_schema_in(container);
  for (const HeldSchema& each : container.schemas) {
    if (each.path == chosen && each.damage)
      print_diagnostic(each.damage->where().text() + ": warning: " + each.damage_report());
  }
  return chosen;
}

void warn_of_schemas(const Migrations& migrations) {
  std::set<std::string> printed;
  for (const Migration& migration : migrations.all()) {
    for (const DocumentChecker* side : {&migration.from, &migration.to}) {
      for (const std::string& warning : schema_warnings(side->schema())) {
        if (printed.insert(warning).second) print_diagnostic(warning);
      }
    }
  }
}

void print(std::string_view text) { write_all(STDOUT_FILENO, text, "standard output"); }

void print_raw(std::string_view bytes) {
  isatty(STDOUT_FILENO) != 0 ? print(printable(replace_all(bytes, "\r\n", "\n"))) : print(bytes);
}

}  // namespace xsdlift
