#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "batch/survey/survey.h"
#include "command.h"
#include "report/json.h"
#include "report/terminal.h"
#include "report/verdict_json.h"
#include "report/warning_groups.h"
#include "store_options.h"

namespace xsdlift::cli {
namespace {

struct ValidateArguments {
  batch::StoreChoice store;
  std::vector<std::string> schemas;
  std::string format = "text";
  std::string max_size;
  migrate::MigrationChoice choice;
};

using Status = batch::Validation::Status;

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

// Errors are printed as they come, and warnings at the end, where those that many documents share appear once.
class TextOutput {
 public:
  void add(const batch::Validation& result) {
    std::string text;
    for (const batch::Message& each : result.errors) {
      text += message_line(each.where, style_(report::Style::Colour::kRed, "error"), each.text, each.column);
      text += source_of(each) + demand_of(each);
    }
    if (!result.note.empty()) text += message_line({result.file}, "note", result.note);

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

std::string totals_of(const batch::Survey& survey, size_t files, size_t warnings) {
  const size_t unchecked = survey.count(Status::kUnchecked);
  return fmt::format("{}: {} valid, {} invalid, {} skipped{}; {}.\n", counted(files, "file"),
                     survey.count(Status::kValid), survey.count(Status::kInvalid), survey.count(Status::kSkipped),
                     unchecked > 0 ? fmt::format(", {} not checked", unchecked) : "", counted(warnings, "warning"));
}

int run_validate(Session& session, const ValidateArguments& given) {
  batch::Selection selection;
  const std::unique_ptr<store::Store> store = store::open_store(given.store.options(selection));
  const migrate::Migrations migrations(session, given.choice);
  warn_of_schemas(migrations);
  const std::unique_ptr<schema_set::SchemaSet> schemas =
      given.schemas.empty() ? nullptr : schema_set::SchemaSet::named_by(session, given.schemas);
  if (schemas) std::ranges::for_each(schemas->take_warnings(), report::print_diagnostic);

  batch::Survey survey(migrations);
  size_t files = 0;
  size_t warnings = 0;
  bool knows_any = false;
  bool are_all_named = true;
  TextOutput text;
  report::Json json = report::versioned_json();
  json["documents"] = report::Json::array();

  const batch::StoreValidator validator{*store, migrations, schemas.get(),
                                        batch::max_size_from(given.max_size, batch::kMaxBytesForChecks)};
  validator.run(selection, [&](const batch::Validation& result) {
    survey.add(result);
    ++files;
    warnings += result.warnings.size();
    knows_any = knows_any || result.is_known;
    are_all_named = are_all_named && result.entry.named;
    if (given.format == "json") {
      json["documents"].push_back(report::verdict_as_json(result));
    } else {
      text.add(result);
    }
  });

  if (schemas) std::ranges::for_each(schemas->take_warnings(), report::print_diagnostic);
  std::ranges::for_each(selection.warnings(), report::print_diagnostic);
  text.finish();
  json["kinds"] = survey.json();
  const bool is_survey = !are_all_named || survey.has_several_kinds();
  print(given.format == "json" ? report::dump(json)
                               : (is_survey ? survey.table() : "") + totals_of(survey, files, warnings));

  if (files == 0) throw Error("no document was examined: the input holds no file");
  if (!knows_any)
    throw Error("no document was examined: no file is of a kind that a schema declares; give one with --schema");
  if (survey.count(Status::kInvalid) > 0) return kExitFindings;
  return survey.count(Status::kUnchecked) > 0 ? kExitCannotRun : kExitClean;
}

}  // namespace

Command validate_command(Session& session) {
  const auto given = std::make_shared<ValidateArguments>();
  return {"validate",
          "Check documents against their schemas, and say what a store holds",
          {"xsdlift validate store", "xsdlift validate order.xml --schema order.xsd",
           "xsdlift validate store --schema spec.docx --schema extensions"},
          with_store_options(given->store,
                             {{"STORE", "", &given->store.paths,
                               "Files, folders, archives, a database, an XCAP root, or - for standard input", true},
                              {"--schema", "SCHEMA", &given->schemas,
                               "A schema, or a folder or container of them; may be repeated. By default the corrected "
                               "one that the root picks"},
                              {"--using", "DIR", &given->choice.folders,
                               "Take the schemas and checks from this migration folder, or builtin; may be repeated"},
                              {"--format", "text|json", &given->format, "The form of the output"},
                              {"--max-size", "SIZE", &given->max_size,
                               "The largest document on which a migration's checks run too; by default 8M"},
                              catalog_option(session)}),
          [&session, given] { return run_validate(session, *given); }};
}

}  // namespace xsdlift::cli
