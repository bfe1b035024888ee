#include <fmt/format.h>

#include <array>

#include "base/text.h"
#include "batch/validation.h"
#include "command.h"
#include "report/json.h"
#include "report/terminal.h"
#include "schema/xsd_reader.h"

namespace xsdlift {
namespace {

struct ValidateArguments {
  std::vector<std::string> paths;
  std::string schema;
  std::string format = "text";
  MigrationChoice choice;
};

constexpr std::array<const char*, 3> kStatusNames{"valid", "invalid", "skipped"};

std::string note_on(const Validation& result) {
  return result.still_valid_under.empty()
             ? ""
             : fmt::format("the document is still {}; xsdlift migrate brings it up to date", result.still_valid_under);
}

std::string as_text(const Validation& result, const Style& style) {
  std::string text;
  for (const auto* messages : {&result.errors, &result.warnings}) {
    const std::string label =
        messages == &result.errors ? style(Style::Colour::kRed, "error") : style(Style::Colour::kYellow, "warning");
    for (const Message& message : *messages) {
      text += fmt::format("{}: {}: {}\n", one_line(message.where.text()), label, one_line(message.text));
      if (!is_blank(message.source_line)) text += quote_line(message.source_line, message.where.line, message.near);
    }
  }
  return note_on(result).empty() ? text : text + one_line(result.file + ": note: " + note_on(result)) + "\n";
}

Json as_json(const Validation& result) {
  Json json{{"path", result.file}, {"status", kStatusNames.at(static_cast<size_t>(result.status))}};
  json["valid"] = result.status == Validation::Status::kSkipped ? Json() : Json(result.errors.empty());
  json["note"] = note_on(result).empty() ? Json() : Json(note_on(result));
  for (const auto* messages : {&result.errors, &result.warnings}) {
    Json& list = json[messages == &result.errors ? "errors" : "warnings"] = Json::array();
    for (const Message& message : *messages) {
      list.push_back({{"file", message.where.file},
                      {"line", message.where.line},
                      {"message", message.text},
                      {"source", shorten(trim(message.source_line), 200)}});
    }
  }
  return json;
}

int run_validate(const ValidateArguments& given) {
  const StoreOptions options{given.paths};
  Store store(options);
  const Migrations migrations(given.choice);
  std::optional<DocumentChecker> schema;
  if (!given.schema.empty())
    std::ranges::for_each(import_warnings(schema.emplace(given.schema, given.choice.catalogs).schema()),
                          print_diagnostic);
  const Style style(stdout);
  std::array<size_t, 3> counts{};
  size_t warnings = 0;
  bool named_but_unchecked = false;
  Json json = versioned_json();
  json["documents"] = Json::array();
  for (auto entry = store.next(); entry; entry = store.next()) {
    const Validation result = validate_entry(*entry, migrations, schema ? &*schema : nullptr);
    ++counts.at(static_cast<size_t>(result.status));
    warnings += result.warnings.size();
    named_but_unchecked = named_but_unchecked || (entry->named && result.status == Validation::Status::kSkipped);
    given.format == "json" ? json["documents"].push_back(as_json(result)) : print(as_text(result, style));
  }
  print(given.format == "json" ? dump(json)
                               : fmt::format("{}: {} valid, {} invalid, {} skipped; {}.\n",
                                             counted(counts[0] + counts[1] + counts[2], "file"), counts[0], counts[1],
                                             counts[2], counted(warnings, "warning")));
  if (counts[0] + counts[1] == 0 && named_but_unchecked)
    throw Error("nothing was validated; give a schema with --schema");
  return counts[1] > 0 ? kExitFindings : kExitClean;
}

}  // namespace

Command validate_command() {
  const auto given = std::make_shared<ValidateArguments>();
  return {"validate",
          "Check documents against a schema",
          {"xsdlift validate store", "xsdlift validate order.xml --schema order.xsd"},
          {{"PATH", "", &given->paths, "Files, folders, or - for standard input", true},
           {"--schema", "XSD", &given->schema, "The schema; by default the corrected one that the root element picks"},
           {"--using", "DIR", &given->choice.folder, "Take the schemas and checks from this migration folder"},
           {"--format", "text|json", &given->format, "The form of the output"},
           catalog_option(given->choice.catalogs)},
          [given] { return run_validate(*given); }};
}

}  // namespace xsdlift
