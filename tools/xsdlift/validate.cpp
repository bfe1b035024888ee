#include <fmt/format.h>

#include <array>

#include "base/text.h"
#include "batch/validation.h"
#include "command.h"
#include "report/json.h"
#include "report/terminal.h"
#include "report/warning_groups.h"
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

std::string source_of(const Message& message) {
  return is_blank(message.source_line) ? "" : quote_line(message.source_line, message.where.line, message.near);
}

std::string message_line(const Location& where, const std::string& label, const std::string& text) {
  return fmt::format("{}: {}: {}\n", one_line(where.text()), label, one_line(text));
}

// Errors are printed as they come, and warnings at the end, where those that many documents share appear once.
class TextOutput {
 public:
  void add(const Validation& result) {
    std::string text;
    for (const Message& each : result.errors) {
      text += message_line(each.where, style_(Style::Colour::kRed, "error"), each.text) + source_of(each);
    }
    if (!note_on(result).empty()) text += message_line({result.file}, "note", note_on(result));

    for (const Message& each : result.warnings) {
      const bool is_kept = warnings_.add({each.where, each.text, each.rule}, [&] { return source_of(each); });
      if (!is_kept) text += warning_line(each.where, each.text) + source_of(each);
    }
    print(text);
  }

  void finish() const {
    for (const WarningGroups::Shown& each : warnings_.shown()) {
      print(warning_line(each.warning.where, each.warning.text + each.tally) + each.detail);
    }
    if (warnings_.hides_any()) print("Repeated warnings are shown once; --format json lists them all.\n");
  }

 private:
  std::string warning_line(const Location& where, const std::string& text) const {
    return message_line(where, style_(Style::Colour::kYellow, "warning"), text);
  }

  Style style_{stdout};
  WarningGroups warnings_;
};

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
  const std::unique_ptr<Store> store = open_store({given.paths});
  const Migrations migrations(given.choice);
  std::optional<DocumentChecker> schema;
  if (!given.schema.empty()) {
    schema.emplace(given.schema, given.choice.catalogs);
    std::ranges::for_each(import_warnings(schema->schema()), print_diagnostic);
  }

  std::array<size_t, 3> counts{};
  size_t warnings = 0;
  bool examined_any = false;
  bool named_but_unchecked = false;
  TextOutput text;
  Json json = versioned_json();
  json["documents"] = Json::array();

  StoreValidator validator(*store, migrations, schema ? &*schema : nullptr);
  const std::unique_ptr<Listing> listing = store->list();
  while (const std::optional<Entry> entry = listing->next()) {
    const Validation result = validator.validate(*entry);
    ++counts.at(static_cast<size_t>(result.status));
    warnings += result.warnings.size();
    examined_any = examined_any || result.examined;
    named_but_unchecked = named_but_unchecked || (entry->named && result.status == Validation::Status::kSkipped);
    given.format == "json" ? json["documents"].push_back(as_json(result)) : text.add(result);
  }

  const auto [valid, invalid, skipped] = counts;
  text.finish();
  print(given.format == "json"
            ? dump(json)
            : fmt::format("{}: {} valid, {} invalid, {} skipped; {}.\n", counted(valid + invalid + skipped, "file"),
                          valid, invalid, skipped, counted(warnings, "warning")));

  if (!examined_any) throw Error("no document was examined: the input holds no XML file");
  if (valid + invalid == 0 && named_but_unchecked) throw Error("nothing was validated; give a schema with --schema");
  return invalid > 0 ? kExitFindings : kExitClean;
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
