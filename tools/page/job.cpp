//   old   new   documents
//   x     x     any         review OLD NEW --documents
//   x                       review OLD, if it has tracked changes, and else lint OLD
//   x           x           validate --schema OLD
//
// A side with several files is a folder.
#include "job.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "base/paths.h"
#include "base/text.h"
#include "diff/compare.h"
#include "lint_run/lint_run.h"
#include "report/diff/diff_formats.h"
#include "report/findings_html.h"
#include "report/lint_formats.h"
#include "report/review/review.h"
#include "report/verdict_json.h"
#include "validate/libxml2_validator.h"

namespace xsdlift::page {
namespace {

constexpr const char* kRepairedFolder = "repaired";

std::string warnings_as_html(const std::vector<std::string>& warnings) {
  std::string html;
  for (const std::string& each : warnings) html += "<li>" + as_markup_text(each) + "</li>";
  if (html.empty()) return html;
  return fmt::format(R"(<details class="warnings"><summary>{}</summary><ul>{}</ul></details>)",
                     counted(warnings.size(), "warning"), html);
}

report::Json cover_as_json(const report::CoverValues& values) {
  report::Json fields = report::Json::array();
  for (const report::CoverField& each : report::cover_fields())
    fields.push_back({{"name", each.name}, {"label", each.label}, {"value", values.find(each.name)->second}});
  return fields;
}

// Shows a stage for as long as it lives, and then the one that goes on.
class Stage {
 public:
  Stage(const Job& job, const char* name, const char* next) : job_(job), next_(next) { job.show_stage(name); }
  Stage(const Stage&) = delete;
  ~Stage() { job_.show_stage(next_); }

 private:
  const Job& job_;
  const char* next_;
};

class JobRun {
 public:
  explicit JobRun(const Job& job) : JobRun(job, std::make_unique<MemoryFileSystem>(job.files)) {}

  Answer run() {
    if (paths_in("old").empty()) throw Error("choose the old version, or the schema for the documents");
    if (job_.repairs) return review({side("old"), write_repairs()});
    if (!paths_in("new").empty()) return review({side("old"), side("new")});
    if (tracks_schema_changes(side("old"))) return review({side("old"), ""});
    return paths_in("documents").empty() ? lint() : validate();
  }

 private:
  JobRun(const Job& job, std::unique_ptr<MemoryFileSystem> files)
      : job_(job), libxml2_runs_(job.libxml2_runs), files_(files.get()), session_(std::move(files)) {}

  std::vector<std::string> paths_in(const std::string& folder) const {
    std::vector<std::string> paths;
    for (const auto& [path, bytes] : job_.files) {
      if (path.starts_with(folder + "/")) paths.push_back(path);
    }
    return paths;
  }

  // One file stands for itself, unless it is a plain schema against several.
  std::string side(const std::string& folder) const {
    const std::vector<std::string> paths = paths_in(folder);
    const bool has_several = paths_in("old").size() > 1 || paths_in("new").size() > 1;
    const bool is_specification =
        paths.size() == 1 && folder == "old" && extract::is_container(session_.files, paths[0]);
    return has_several && !is_specification ? folder : paths[0];
  }

  // A published specification may have a stray revision mark in its prose.
  bool tracks_schema_changes(const std::string& path) {
    if (!extract::is_container(session_.files, path)) return false;
    const extract::Container container = extract::read_container(session_.files, path);
    const auto is_tracked = [](const extract::ContainedSchema& each) {
      if (!each.word) return false;
      return std::ranges::any_of(
          std::span(each.word->lines).subspan(each.first_line, each.last_line + 1 - each.first_line),
          &extract::TextLine::is_tracked);
    };
    return container.is_request() || std::ranges::any_of(container.schemas, is_tracked);
  }

  Answer lint() {
    job_.show_stage("Checking the schemas and their examples");
    const lint_run::LintRun run = lint_run::lint_paths(session_, {side("old")}, {}, {});
    std::string errors;
    for (const Error& each : run.unreadable) errors += "<p class=\"error\">" + as_markup_text(each.what()) + "</p>";
    Answer answer{errors + report::lint_as_html(run.findings), report::lint_as_json(run.findings, nullptr)};
    for (const lint::LintFinding& each : run.findings) {
      if (each.fixable && paths_in("old").size() == 1) answer.fixable.emplace(each.rule->name, each.rule->summary);
    }
    return answer;
  }

  // Gives the path of what it wrote.
  std::string write_repairs() {
    job_.show_stage("Making the fixes");
    const std::string old = side("old");
    const lint_run::LintRun run = lint_run::lint_paths(session_, {old}, {}, {.disabled = job_.disabled, .fix = true});
    if (run.fixed.empty()) throw Error({old}, "the chosen rules fix nothing in it");
    if (run.containers.empty()) {
      std::string path = joined_path(kRepairedFolder, last_step_of(old));
      files_->write(path, run.fixed.at(old));
      return path;
    }
    for (const NamedBytes& each : lint_run::mended_files(session_, run, run.containers[0]))
      files_->write(joined_path(kRepairedFolder, each.name), each.bytes);
    return kRepairedFolder;
  }

  Answer validate() {
    job_.show_stage("Reading the schemas");
    const auto schemas = schema_set::SchemaSet::named_by(session_, {side("old")});
    std::vector<schema_set::DocumentVerdict> verdicts;
    report::Json json = report::versioned_json();
    for (const std::string& path : paths_in("documents")) {
      job_.show_stage("Validating " + path);
      verdicts.push_back(schema_set::validate_bytes(*schemas, path, job_.files.at(path), true));
      json["documents"].push_back(report::verdict_as_json(verdicts.back()));
    }
    return {.html = warnings_as_html(schemas->take_warnings()) + report::verdicts_as_html(verdicts),
            .json = report::dump(json)};
  }

  validate::ForeignValidator compile_with_libxml2(const Schema& schema) {
    constexpr unsigned kSeconds = validate::kUsualSecondsForLibxml2;
    if (validate::seconds_to_compile(schema) > kSeconds || libxml2_runs_ == 0)
      throw validate::too_slow_to_compile(schema, kSeconds);
    --libxml2_runs_;
    const Stage compiling{job_, kCompilingStage, "Comparing"};
    return validate::compile_with_libxml2(validate::Libxml2Schema::of(*schema.files));
  }

  diff::CompareOptions options_for(const Pair<std::string>& paths) {
    diff::CompareOptions options{.paths = paths, .detail = diff::Detail::kNotes, .is_for_review = true};
    options.second_opinion = [this](const Schema& schema) { return compile_with_libxml2(schema); };
    if (paths_in("documents").empty()) return options;
    options.documents = [this](const diff::DocumentVisitor& visit) {
      for (const std::string& path : paths_in("documents"))
        visit(path_below(path, "documents"), [&] { return diff::StoredDocument{path, job_.files.at(path)}; });
    };
    return options;
  }

  Answer review(const Pair<std::string>& paths) {
    const report::CoverValues cover = report::read_cover(job_.cover);
    std::optional<report::RequestForm> form;
    if (!paths_in("form").empty() && !job_.download.empty()) form.emplace(session_.files, paths_in("form")[0]);

    job_.show_stage("Comparing");
    const diff::Comparison comparison = diff::compare(session_, options_for(paths));
    job_.show_stage("Writing the review");
    const report::Review made(session_.files, comparison,
                              {.time = job_.time, .cover = cover, .form = form ? &*form : nullptr});
    if (!job_.download.empty()) return {.download = file_of_pack(made)};
    return {.html = warnings_as_html(comparison.warnings) + report::review_as_html_body(made),
            .json = report::dump(report::diff_as_json(comparison)),
            .cover = cover_as_json(report::completed_cover(made))};
  }

  std::string file_of_pack(const report::Review& made) const {
    const std::vector<NamedBytes> pack = report::review_files(made);
    if (job_.download == "pack.zip") return zip_archive(pack, job_.time);
    const auto file = std::ranges::find(pack, job_.download, &NamedBytes::name);
    if (file == pack.end()) throw Error({job_.download}, "the pack has no such file");
    return file->bytes;
  }

  const Job& job_;
  int libxml2_runs_;
  MemoryFileSystem* files_;  // The session owns it.
  Session session_;
};

}  // namespace

Answer run(const Job& job) { return JobRun(job).run(); }

}  // namespace xsdlift::page
