#include "diff/compare.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/files.h"
#include "base/paths.h"
#include "base/text.h"
#include "changes/structure.h"
#include "ddf/changes.h"
#include "ddf/model.h"
#include "diff/file_pairs.h"
#include "diff/impact.h"
#include "diff/judge.h"
#include "language/pattern.h"
#include "sample/sampler.h"
#include "schema/roots.h"
#include "schema/xsd_reader.h"

namespace xsdlift {
namespace {

std::vector<std::string> pattern_warnings(const Schema& schema) {
  std::vector<std::string> warnings;
  for (const PatternDefect& each : find_pattern_defects(schema)) {
    warnings.push_back(fmt::format("{}: warning: {}; {}", each.source.location().text(), each.message, each.fix));
  }
  return warnings;
}

class Comparer {
 public:
  explicit Comparer(const CompareOptions& options) : options_(options) {
    result_.names = options.paths;
    if (!options.documents.empty()) survey_.emplace(options.documents, options.catalogs);
  }

  Comparison run() {
    const auto folders = std::ranges::count_if(
        options_.paths, [](const std::string& path) { return std::filesystem::is_directory(path); });
    for (const std::string& path : options_.paths) {
      if (folders == 1 && !std::filesystem::exists(path)) read_file(path);
    }
    if (folders == 1) throw Error("OLD and NEW must be two files or two folders");
    folders == 2 ? compare_folders() : compare_files(options_.paths, true);
    for (const std::string& root : options_.roots) {
      if (!known_roots_.contains(root))
        throw Error(fmt::format("--root {}: neither version has such a global element", root));
    }
    if (survey_ && result_.about_trees) throw Error("--documents needs XSD files; a DDF has no documents");
    if (survey_) result_.impact = survey_->result();
    std::stable_partition(result_.changes.begin(), result_.changes.end(),
                          [](const Change& each) { return each.path == "/"; });
    for (Change& change : result_.changes) {
      std::optional<State>& state = change.states[kNew];
      if (options_.draft && state && state->where.file == options_.paths[kNew])
        state->where.file = options_.draft->name;
    }
    assign_ids(result_.changes);
    return std::move(result_);
  }

 private:
  void compare_folders() {
    result_.files = pair_folders(options_.paths);
    if (result_.files.empty()) throw Error({options_.paths[kOld]}, "neither folder holds an XSD or DDF file");
    const auto is_covered = [&](const std::string& path) { return covered_.contains(canonical_path(path)); };
    for (const FilePair& pair : result_.files) {
      if (!pair.paths[kOld].empty() && !pair.paths[kNew].empty() && !std::ranges::all_of(pair.paths, is_covered))
        compare_files(pair.paths, false);
    }
    for (const FilePair& pair : result_.files) {
      for (const size_t side : {kOld, kNew}) {
        if (pair.paths.at(1 - side).empty() && !is_covered(pair.paths.at(side))) lone_file(pair, side);
      }
    }
  }

  void lone_file(const FilePair& pair, size_t side) {
    const std::string& path = pair.paths.at(side);
    Change change{.kind = "file", .path = pair.name};
    change.states.at(side) = State{pair.name, {path, 1}};
    change.message = fmt::format("the file {} was {}", pair.name, change.action());
    Judgement& judgement = change.judgements.at(side);
    if (is_ddf(Document::load(path))) {
      judgement = {Verdict::kBreaking, "the other version does not describe this management object"};
    } else {
      try {
        const DocumentChecker checker(path, options_.catalogs);
        cover(*checker.schema().files);
        const std::vector<const Element*> roots = document_elements(checker.schema());
        const auto is_new = [&](const Element* each) { return !declared_.at(1 - side).contains(each->name); };
        const auto root = std::ranges::find_if(roots, is_new);
        if (root != roots.end()) {
          judgement = {Verdict::kBreaking,
                       "the other version has no schema for this document",
                       Sampler(checker, (*root)->name.expanded()).smallest(),
                       false,
                       1,
                       1};
        } else if (!roots.empty()) {
          judgement = {Verdict::kUnknown,
                       "the other version declares its elements in a file of another name; compare the two files"};
        }
      } catch (const Error& error) {
        judgement = {Verdict::kUnknown, error.what()};
      }
    }
    result_.changes.push_back(std::move(change));
  }

  void cover(const SchemaFiles& schema) {
    for (const SchemaFile& file : schema.files) covered_.insert(canonical_path(file.document.file()));
  }

  void compare_files(const Pair<std::string>& paths, bool alone) {
    Pair<std::optional<Document>> trees;
    Pair<std::shared_ptr<const SchemaFiles>> files;
    for_both([&](size_t side) {
      const bool drafted = side == kNew && options_.draft;
      Document document =
          drafted ? Document::parse(options_.draft->bytes, paths[kNew]) : Document::load(paths.at(side));
      if (is_ddf(document)) {
        trees.at(side) = std::move(document);
      } else {
        files.at(side) = std::make_shared<SchemaFiles>(SchemaFiles::load(std::move(document), options_.catalogs));
      }
    });
    if (files[kOld] && files[kNew]) {
      if (alone) result_.files = pair_files({files[kOld].get(), files[kNew].get()});
      return compare_schemas(SchemaPair(files));
    }
    if (files[kOld] || files[kNew])
      throw Error({paths[kNew]},
                  fmt::format("cannot be compared with {}: one is an XSD and the other a DDF", paths[kOld]));
    const auto name = [&](size_t side) { return std::filesystem::path(paths.at(side)).filename().string(); };
    if (alone) result_.files = {{name(kOld), paths, name(kNew)}};
    result_.about_trees = !has_schemas_;
    std::ranges::move(compare_ddf(*trees[kOld], *trees[kNew]), std::back_inserter(result_.changes));
  }

  void compare_schemas(const SchemaPair& pair) {
    has_schemas_ = true;
    result_.about_trees = false;
    std::set<QName> roots;
    for (const size_t side : {kOld, kNew}) {
      const Schema& schema = pair.schema(side);
      cover(*schema.files);
      for (const Element* each : schema.elements_in_order) declared_.at(side).insert(each->name);
      for (const std::string& warning : import_warnings(schema)) warn(warning);
      for (const std::string& warning : pattern_warnings(schema)) warn(warning);
      for (const std::string& root : options_.roots) {
        for (const Element* each : elements_named(schema, root)) {
          roots.insert(each->name);
          known_roots_.insert(root);
        }
      }
    }
    if (roots.empty() && !options_.roots.empty()) return;
    const Deltas deltas = find_deltas({&pair.schema(kOld), &pair.schema(kNew)}, {roots.begin(), roots.end()});
    std::vector<Change> changes = judge(pair, deltas);
    for (Change& change : changes) {
      if (change.around.file.empty()) change.around = {pair.schema(kNew).file(), 1};
    }
    warn_of_unconfirmed(pair, changes);
    if (survey_) survey_->add(pair, deltas, changes);
    merge(std::move(changes));
  }

  void warn(const std::string& warning) {
    if (std::ranges::count(result_.warnings, warning) == 0) result_.warnings.push_back(warning);
  }

  void warn_of_unconfirmed(const SchemaPair& pair, const std::vector<Change>& changes) {
    for (const size_t side : {kOld, kNew}) {
      const std::optional<Error>& refusal = pair.refusal(side);
      if (!refusal) continue;
      warn(fmt::format("{}: warning: no witness is confirmed, because libxml2 cannot compile this schema: {}",
                       refusal->where().text(), refusal->cause()));
    }

    std::vector<std::pair<const Change*, const Judgement*>> disputed;
    for (const Change& change : changes) {
      for (const Judgement& each : change.judgements) {
        if (!each.dispute.empty()) disputed.emplace_back(&change, &each);
      }
    }
    if (disputed.empty()) return;

    const auto [change, judgement] = disputed[0];
    const std::string more = disputed.size() > 1 ? fmt::format(" and {} more", disputed.size() - 1) : "";
    warn(fmt::format("{}: warning: libxml2 disputes the witness for {}{}: {}", change->where().text(), change->path,
                     more, shorten(judgement->dispute, 400)));
  }

  // Two schemas of a folder may share a file, and so a change.
  void merge(std::vector<Change> changes) {
    const size_t earlier = result_.changes.size();
    for (Change& change : changes) {
      const auto [entry, is_new] =
          positions_.try_emplace(fmt::format("{}\n{}", change.where().text(), change.message), result_.changes.size());
      if (is_new || entry->second >= earlier) {
        result_.changes.push_back(std::move(change));
        continue;
      }
      Change& known = result_.changes[entry->second];
      for (const Direction direction : kDirections) {
        if (change.verdict(direction) > known.verdict(direction))
          known.judgements.at(direction) = change.judgements.at(direction);
      }
      for (const std::string& example : change.broken.examples) known.broken.add(example);
      known.broken.count += change.broken.count - change.broken.examples.size();
    }
  }

  const CompareOptions& options_;
  Comparison result_;
  std::optional<ImpactSurvey> survey_;
  bool has_schemas_ = false;
  std::set<std::string> covered_;  // Files that a compared schema is made of.
  std::set<std::string> known_roots_;
  Pair<std::set<QName>> declared_;
  std::map<std::string, size_t> positions_;
};

}  // namespace

Comparison compare(const CompareOptions& options) { return Comparer(options).run(); }

}  // namespace xsdlift
