// Declarations and files that are not valid in themselves.
#include <fmt/format.h>

#include <algorithm>

#include "base/files.h"
#include "base/text.h"
#include "language/values.h"
#include "lint/checks.h"
#include "xml/compiled_schema.h"

namespace xsdlift {
namespace {

Source source_at(const Schema& schema, const Location& where) {
  for (const SchemaFile& file : schema.files->files) {
    if (file.document.file() != where.file) continue;
    const xmlNode* element = file.document.root();
    while (element && line_of(element) < where.line) element = next_element(element);
    return {&file.document, element ? element : file.document.root()};
  }
  return {&schema.files->main().document, schema.files->main().document.root()};
}

bool holds_names(const Type& type) {
  return type.primitive == "QName" || type.primitive == "NOTATION" || (type.item && holds_names(*type.item)) ||
         std::ranges::any_of(type.members, [](const Type* member) { return holds_names(*member); });
}

void find_stray_text(const Source& element, Complaints& complaints) {
  if (is_xsd(element.node, "documentation") || is_xsd(element.node, "appinfo")) return;
  if (auto complaint = stray_text_in(element)) complaints.push_back(std::move(*complaint));
  for (const xmlNode* child : child_elements(element.node)) find_stray_text({element.document, child}, complaints);
}

}  // namespace

std::optional<Complaint> stray_text_in(const Source& element) {
  if (!has_words(element.node)) return std::nullopt;
  const std::string text = collapse(replace_all(own_text(element.node), "\u00A0", " "));
  // A file that is indented with them gets one finding, at its top.
  const xmlNode* root = element.document->root();
  if (text.empty() && element.node != root && own_text(root).find("\u00A0") != std::string::npos) return std::nullopt;
  if (text.empty()) {
    return Complaint{
        element,
        fmt::format("no-break spaces (U+00A0) stand between the children of <{}>", written_name(element.node)),
        {"replace each in the file with a plain space"}};
  }
  return Complaint{element,
                   fmt::format("the text '{}' stands in <{}>, which holds elements only", shorten(text, 80),
                               written_name(element.node)),
                   {"remove it, or move it into the element or comment that it belongs to"}};
}

Complaints check_schema_text(const Schema& schema) {
  Complaints complaints;
  for (const SchemaFile& file : schema.files->files)
    find_stray_text({&file.document, file.document.root()}, complaints);
  return complaints;
}

Complaints check_patterns(const Schema& schema) {
  Complaints complaints;
  Values values;
  for (const Type& type : schema.all_types) {
    for (const Facet& pattern : type.patterns) {
      try {
        if (pattern.owner == &type) values.pattern(pattern.value, pattern.source);
      } catch (const Error& error) {
        complaints.push_back({pattern.source,
                              error.cause(),
                              {"correct the pattern; XSD has no anchors, look-ahead, back-references or lazy counts"}});
      }
    }
  }
  return complaints;
}

Complaints check_values(const Schema& schema) {
  Complaints complaints;
  Values values;
  const auto check = [&](const Source& source, const char* what, const std::string& value, const Type& type) {
    try {
      if (holds_names(type) || values.accepts(type, value)) return;
    } catch (const Error&) {
      return;  // A bad pattern has a rule of its own.
    }
    complaints.push_back({source,
                          fmt::format("the {} '{}' is not a valid value of {}", what, shorten(value, 60), type.label()),
                          {"correct the value, or the type"}});
  };
  const auto check_preset = [&](const auto& declaration) {
    const std::optional<Preset>& preset = declaration.preset;
    if (preset)
      check(declaration.source, preset->fixed ? "fixed value" : "default", preset->value,
            declaration.type->text_type());
  };
  std::ranges::for_each(schema.all_elements, check_preset);
  for (const auto& [name, global] : schema.attributes) check_preset(global);
  for (const Type& type : schema.all_types) {
    std::ranges::for_each(type.attributes, check_preset);
    if (!type.enumeration || type.enumeration->owner != &type) continue;
    for (const std::string& value : type.enumeration->values)
      check(type.enumeration->source, "enumerated value", value, *type.base);
  }
  return complaints;
}

Complaints check_with_libxml2(const Schema& schema) {
  if (!schema.all_unsupported().empty()) return {};
  try {
    const CompiledSchema compiled(*schema.files);
  } catch (const Refusal& refusal) {
    if (refusal.is_reliable())
      return {{source_at(schema, refusal.where()), refusal.cause(), {"correct the declaration as the message says"}}};
  }
  return {};
}

Complaints check_imports(const Schema& schema) {
  Complaints complaints;
  for (const MissingImport& missing : schema.files->missing) {
    if (!missing.location.empty())
      complaints.push_back({source_at(schema, missing.where),
                            fmt::format("the schema file '{}' is missing", missing.location),
                            {missing.advice()}});
  }
  return complaints;
}

Complaints check_version(const Schema& schema) {
  Complaints complaints;
  for (const Unsupported* each : schema.all_unsupported()) {
    complaints.push_back({each->source,
                          fmt::format("{} is XSD 1.1, which libxml2, the JDK and xsdlift do not interpret", each->name),
                          {"say it in XSD 1.0, or in prose"}});
  }
  return complaints;
}

}  // namespace xsdlift
