#include "migrate/old_references.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/text.h"
#include "index/positions.h"

namespace xsdlift::migrate {
namespace {

constexpr xml::NameView kXInclude{"http://www.w3.org/2001/XInclude", "include"};

std::string attribute_value(const IndexNode& element, std::string_view local) {
  const IndexNode* attribute = element.attribute({"", local});
  return attribute ? std::string(attribute->value()) : "";
}

// Namespaces by address, from the hints on the root.
std::map<std::string, std::string> hinted_addresses(const IndexedDocument& document) {
  std::map<std::string, std::string> found;
  for (const IndexNode& each : document.root().attributes()) {
    if (each.is_xsi("noNamespaceSchemaLocation")) found[collapse(each.value())] = "";
    if (!each.is_xsi("schemaLocation")) continue;

    const std::vector<std::string> words = split_words(each.value());
    for (size_t at = 1; at < words.size(); at += 2) found[words[at]] = words[at - 1];
  }
  return found;
}

bool has_file_named(const IndexedDocument& document, std::string_view name) {
  return std::ranges::any_of(document.checker()->schema().files->files,
                             [&](const xml::SchemaFile& each) { return last_step_of(each.document.file()) == name; });
}

void warn_of_hints(const Migrations& migrations, const IndexedDocument& input, const IndexedDocument& output,
                   std::vector<Warning>& warnings) {
  const std::map<std::string, std::string> before = hinted_addresses(input);
  for (const auto& [address, ns] : hinted_addresses(output)) {
    const auto is_stale = [&, &now = address, &now_ns = ns](const auto& old) {
      if (old.first == now) return old.second != now_ns || (!now_ns.empty() && migrations.leaves(now_ns));
      // Only its folder has moved with the namespace.
      return old.second != now_ns && last_step_of(old.first) == last_step_of(now) &&
             !has_file_named(output, last_step_of(now));
    };
    if (std::ranges::none_of(before, is_stale)) continue;
    warnings.push_back(
        {input.locate(input.root()),
         fmt::format("xsi:schemaLocation still has '{}', the address of the old schema", shorten(address, 200)),
         "old address"});
  }
}

enum class IncludedPart { kMigratedToo, kLeftBehind, kUnknown };

IncludedPart kind_of_part(const Migrations& migrations, const std::string& href, const DocumentName& name) {
  if (href.find(':') != std::string::npos) return IncludedPart::kUnknown;
  try {
    const FileSystem& files = migrations.session().files;
    const std::string part = files.canonical(files.beside(name.location, percent_decode(href)));
    if (!files.is_file(part)) return IncludedPart::kUnknown;

    const QName root = xml::name_of(Document::load(files, part).root());
    if (!migrations.for_root(root)) return IncludedPart::kUnknown;
    return !name.folder.empty() && lies_within(part, name.folder) ? IncludedPart::kMigratedToo
                                                                  : IncludedPart::kLeftBehind;
  } catch (const Error&) {
    return IncludedPart::kUnknown;
  }
}

}  // namespace

std::vector<Warning> warnings_about_old_references(const Migrations& migrations, const IndexedDocument& input,
                                                   const IndexedDocument& output) {
  std::vector<Warning> warnings;
  warn_of_hints(migrations, input, output, warnings);
  if (!migrations.leaves_any()) return warnings;

  index::Positions in_input(input);
  index::Positions in_output(output);
  std::set<std::string_view> left;
  for (const IndexNode& element : output.root().subtree()) {
    if (!element.is_element()) continue;
    const std::string_view ns = element.name().ns;
    if (ns.empty() || !migrations.leaves(ns) || !left.insert(ns).second) continue;
    warnings.push_back({input.locate(in_input.element_at(in_output.path_of(element))),
                        fmt::format("the element {} stays in the old namespace '{}'", element.name().local, ns),
                        "old namespace"});
  }
  return warnings;
}

std::vector<Warning> warnings_about_included_parts(const Migrations& migrations, const IndexedDocument& document,
                                                   const DocumentName& name) {
  if (!document.find_element(kXInclude)) return {};

  const bool is_of_known_kind = migrations.for_root(document.root().name().owned()) != nullptr;
  std::vector<Warning> warnings;
  for (const IndexNode& element : document.root().subtree()) {
    if (!element.is_element() || element.name() != kXInclude || attribute_value(element, "parse") == "text") continue;
    const std::string href = attribute_value(element, "href");
    if (href.empty()) continue;

    const IncludedPart part = kind_of_part(migrations, href, name);
    if (part == IncludedPart::kMigratedToo || (part == IncludedPart::kUnknown && !is_of_known_kind)) continue;
    warnings.push_back({document.locate(element),
                        fmt::format("it includes '{}', which this run does not migrate", shorten(href, 200)),
                        "included part"});
  }
  return warnings;
}

}  // namespace xsdlift::migrate
