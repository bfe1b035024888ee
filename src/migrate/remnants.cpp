#include "migrate/remnants.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/text.h"
#include "migrate/questions.h"

namespace xsdlift {
namespace {

constexpr std::string_view kXIncludeNamespace = "http://www.w3.org/2001/XInclude";

// Namespaces by address, from the hints on the root.
std::map<std::string, std::string> hinted_addresses(const Document& document) {
  std::map<std::string, std::string> found;
  for (const xmlAttr* each = document.root()->properties; each; each = each->next) {
    if (namespace_of(each) != kXsiNamespace) continue;
    if (local_name(each) == "noNamespaceSchemaLocation") found[collapse(value_of(each))] = "";
    if (local_name(each) != "schemaLocation") continue;

    const std::vector<std::string> words = split_words(value_of(each));
    for (size_t at = 1; at < words.size(); at += 2) found[words[at]] = words[at - 1];
  }
  return found;
}

void warn_of_hints(const Migrations& migrations, const Document& input, const Document& output,
                   std::vector<Warning>& warnings) {
  const std::map<std::string, std::string> before = hinted_addresses(input);
  for (const auto& [address, ns] : hinted_addresses(output)) {
    const auto old = before.find(address);
    const bool is_stale = old != before.end() && (old->second != ns || (!ns.empty() && migrations.leaves(ns)));
    if (!is_stale) continue;
    warnings.push_back(
        {input.locate(input.root()),
         fmt::format("xsi:schemaLocation still has '{}', the address of the old schema", shorten(address, 200)),
         "old address"});
  }
}

bool is_migrated_too(const Migrations& migrations, const std::string& href, const DocumentName& name) {
  if (name.folder.empty() || href.find(':') != std::string::npos) return false;
  try {
    const std::string part = canonical_path(path_beside(name.location, percent_decode(href)));
    return lies_within(part, name.folder) && is_plain_file(part) &&
           migrations.for_root(name_of(Document::load(part).root()));
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

std::vector<Warning> warnings_about_remnants(const Migrations& migrations, const Document& input,
                                             const Document& output, const DocumentName& name) {
  std::vector<Warning> warnings;
  warn_of_hints(migrations, input, output, warnings);
  if (!migrations.leaves_any() && output.text().find(kXIncludeNamespace) == std::string::npos) return warnings;

  std::set<std::string_view> left;
  for (const xmlNode* element = output.root(); element; element = next_element(element)) {
    const std::string_view ns = namespace_of(element);
    const auto warn = [&](const std::string& text, const char* rule) {
      warnings.push_back({input.locate(counterpart(input, element)), text, rule});
    };
    if (!ns.empty() && migrations.leaves(ns) && left.insert(ns).second)
      warn(fmt::format("the element {} stays in the old namespace '{}'", local_name(element), ns), "old namespace");

    if (ns != kXIncludeNamespace || local_name(element) != "include" || attribute(element, "parse") == "text") continue;
    const std::string href = attribute(element, "href").value_or("");
    if (!href.empty() && !is_migrated_too(migrations, href, name))
      warn(fmt::format("it includes '{}', which this run does not migrate", shorten(href, 200)), "included part");
  }
  return warnings;
}

}  // namespace xsdlift
