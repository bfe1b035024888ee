#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/text.h"
#include "batch/validation.h"
#include "command.h"
#include "report/json.h"
#include "report/terminal.h"
#include "report/warning_groups.h"
#include "schema_choice.h"
#include "store_options.h"

namespace xsdlift::cli {
namespace {

struct ValidateArguments {
  batch::StoreChoice store;
  std::string schema;
  std::string format = "text";
  std::string max_size;
  migrate::MigrationChoice choice;
};

constexpr std::array<const char*, 3> kStatusNames{"valid", "invalid", "skipped"};

std::string note_on(const batch::Validation& result) {
  return result.still_valid_under.empty()
             ? ""
             : fmt::format("the document is still {}; xsdlift migrate brings it up to date", result.still_valid_under);
}

std::string source_of(const batch::Message& message) {
  return is_blank(message.source_line) ? "" : report::quote_line(message.source_line, message.where.line);
}

std::string message_line(const Location& where, const std::string& label, const std::string& text,
                         uint64_t column = 0) {
  return fmt::format("{}{}: {}: {}\n", report::one_line(where.text()), column > 0 ? fmt::format(":{}", column) : "",
                     label, report::one_line(text));
}

std::string demand_of(const batch::Message& error) {
  if (error.demanded_by.file.empty()) return "";
  return fmt::format("         demanded by {} ({})\n", report::one_line(error.demanded_by.text()), error.clause);
}

report::Json as_json(const batch::Message& message) {
  const auto or_null = [](const std::string& text) { return text.empty() ? report::Json() : report::Json(text); };
  const Location& demand = message.demanded_by;
  return {
      {"file", message.where.file},
      {"line", message.where.line},
      {"message", message.text},
      {"source", shorten(trim(message.source_line), 200)},
      {"column", message.column > 0 ? report::Json(message.column) : report::Json()},
      {"path", or_null(message.path)},
      {"clause", or_null(message.clause)},
      {"schema", demand.file.empty() ? report::Json() : report::Json{{"file", demand.file}, {"line", demand.line}}}};
}

// Errors are printed as they come, and warnings at the end, where those that many documents share appear once.
class TextOutput {
 public:
  void add(const batch::Validation& result) {
    std::string text;
    for (const batch::Message& each : result.errors) {
      text += message_line(each.where, style_(report::Style::Colour::kRed, "error"), each.text, each.column);
      text += source_of(each) + demand_of(each);
    }
    if (!note_on(result).empty()) text += message_line({result.file}, "note", note_on(result));

    for (const batch::Message& each : result.warnings) {
      const bool is_kept = warnings_.add({each.where, each.text, each.rule}, [&] { return source_of(each); });
      if (!is_kept) text += warning_line(each.where, each.text) + source_of(each);
    }
    print(text);
  }

  void finish() const {
    for (const report::WarningGroups::Shown& each : warnings_.shown()) {
      print(warning_line(each.warning.where, each.warning.text + each.tally) + each.detail);
    }
    if (warnings_.hides_any()) print("Repeated warnings are shown once; --format json lists them all.\n");
  }

 private:
  std::string warning_line(const Location& where, const std::string& text) const {
    return message_line(where, style_(report::Style::Colour::kYellow, "warning"), text);
  }

  report::Style style_{stdout};
  report::WarningGroups warnings_;
};

report::Json as_json(const batch::Validation& result) {
  report::Json json{{"path", result.file}, {"status", kStatusNames.at(static_cast<size_t>(result.status))}};
  json["valid"] =
      result.status == batch::Validation::Status::kSkipped ? report::Json() : report::Json(result.errors.empty());
  json["note"] = note_on(result).empty() ? report::Json() : report::Json(note_on(result));
  for (const auto* messages : {&result.errors, &result.warnings}) {
    report::Json& list = json[messages == &result.errors ? "errors" : "warnings"] = report::Json::array();
    for (const batch::Message& message : *messages) list.push_back(as_json(message));
  }
  return json;
}

int run_validate(Session& session, const ValidateArguments& given) {
  batch::Selection selection;
  const std::unique_ptr<store::Store> store = store::open_store(given.store.options(selection));
  const migrate::Migrations migrations(session, given.choice);
  warn_of_schemas(migrations);
  batch::SchemaChoice schema = given.schema.empty() ? nullptr : schema_choice(session, given.schema);

  std::array<size_t, 3> counts{};
  size_t warnings = 0;
  bool examined_any = false;
  bool named_but_unchecked = false;
  TextOutput text;
  report::Json json = report::versioned_json();
  json["documents"] = report::Json::array();

  batch::StoreValidator validator(*store, migrations, std::move(schema),
                                  batch::max_size_from(given.max_size, batch::kMaxBytesForChecks));
  const std::unique_ptr<store::Listing> listing = store->list();
  while (const std::optional<store::Entry> entry = listing->next()) {
    if (entry->kind == store::Entry::Kind::kFolder || !selection.select(*entry)) continue;
    const batch::Validation result = validator.validate(*entry);
    ++counts.at(static_cast<size_t>(result.status));
    warnings += result.warnings.size();
    examined_any = examined_any || result.examined;
    named_but_unchecked = named_but_unchecked || (entry->named && result.status == batch::Validation::Status::kSkipped);
    if (given.format == "json") {
      json["documents"].push_back(as_json(result));
    } else {
      text.add(result);
    }
  }

  const auto [valid, invalid, skipped] = counts;
  std::ranges::for_each(selection.warnings(), report::print_diagnostic);
  text.finish();
  print(given.format == "json"
            ? report::dump(json)
            : fmt::format("{}: {} valid, {} invalid, {} skipped; {}.\n", counted(valid + invalid + skipped, "file"),
                          valid, invalid, skipped, counted(warnings, "warning")));

  if (!examined_any) throw Error("no document was examined: the input holds no XML file");
  if (valid + invalid == 0 && named_but_unchecked) throw Error("nothing was validated; give a schema with --schema");
  return invalid > 0 ? kExitFindings : kExitClean;
}

}  // namespace

Command validate_command(Session& session) {
  const auto given = std::make_shared<ValidateArguments>();
  return {
      "validate",
      "Check documents against a schema",
      {"xsdlift validate store", "xsdlift validate order.xml --schema order.xsd"},
      with_store_options(
          given->store,
          {{"STORE", "", &given->store.paths,
            "Files, folders, archives, a database, an XCAP root, or - for standard input", true},
           {"--schema", "XSD", &given->schema, "The schema; by default the corrected one that the root element picks"},
           {"--using", "DIR", &given->choice.folders, "Take the schemas and checks from this migration folder"},
           {"--format", "text|json", &given->format, "The form of the output"},
           {"--max-size", "SIZE", &given->max_size,
            "The largest document on which a migration's checks run too; by default 8M"},
           catalog_option(session)}),
      [&session, given] { return run_validate(session, *given); }};
}

}  // namespace xsdlift::cli
