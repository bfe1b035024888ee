#include "command.h"

#include <unistd.h>

#include "base/files.h"
#include "base/text.h"

namespace xsdlift {

std::vector<std::string> Option::choices() const {
  return value.find('|') == std::string::npos ? std::vector<std::string>{} : split_words(replace_all(value, "|", " "));
}

Option catalog_option(std::vector<std::string>& catalogs) {
  return {"--catalog", "FILE", &catalogs, "An XML catalog that maps imports to local files; may be repeated"};
}

void print(std::string_view text) { write_all(STDOUT_FILENO, text, "standard output"); }

void print_raw(std::string_view bytes) {
  isatty(STDOUT_FILENO) != 0 ? print(printable(replace_all(bytes, "\r\n", "\n"))) : print(bytes);
}

}  // namespace xsdlift
