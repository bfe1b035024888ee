#include "xml/likeness.h"

#include <fmt/format.h>

namespace xsdlift::xml {

std::string without_version(std::string text) {
  std::erase_if(text, [](char c) { return (c >= '0' && c <= '9') || c == '.' || c == '_' || c == '-'; });
  return text;
}

std::set<std::string> top_level_names(const Document& document) {
  std::set<std::string> names;
  for (const xmlNode* each : child_elements(document.root())) {
    if (const auto name = attribute(each, "name")) names.insert(fmt::format("{} {}", local_name(each), *name));
  }
  return names;
}

}  // namespace xsdlift::xml
