#include "derive/schema_pairs.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/text.h"
#include "diff/file_pairs.h"
#include "extract/pairing.h"
#include "schema/roots.h"
#include "schema/xsd_reader.h"

namespace xsdlift::derive {
namespace {

class PairFinder {
 public:
  explicit PairFinder(Session& session) : session_(session) {}

  SchemaPairs run(const Pair<std::string>& paths) {
    const auto folders =
        std::ranges::count_if(paths, [&](const std::string& each) { return session_.files.is_folder(each); });
    if (folders == 1) throw Error("give two folders, or two files");
    if (folders == 0) add_files(paths);
    for (const diff::FilePair& each :
         folders == 2 ? diff::pair_folders(session_.files, {diff::list_folder(session_.files, paths[kOld]),
                                                            diff::list_folder(session_.files, paths[kNew])})
                      : std::vector<diff::FilePair>{}) {
      if (each.paths[kOld].empty() || each.paths[kNew].empty()) {
        without_partner_.push_back(each.paths[kOld]);
      } else if (!diff::is_in_other_language(each.paths[kOld])) {
        add_files(each.paths);
      }
    }

    if (found_.size() == 1) result_.pairs = {{"", load(found_[0])}};
    if (found_.size() > 1) choose_roots();
    if (result_.pairs.empty())
      throw Error(
          fmt::format("{} and {} have no pair of schemas that differs and declares a root", paths[kOld], paths[kNew]));
    return std::move(result_);
  }

 private:
  void add_files(const Pair<std::string>& paths) {
    const Pair<extract::Container> sides{extract::schemas_at(session_.files, paths[kOld]),
                                         extract::schemas_at(session_.files, paths[kNew])};
    for (const auto& [before, after] : extract::pair_schemas(session_.files, {&sides[kOld], &sides[kNew]})) {
      if (before && !before->is_ddf && !after) without_partner_.push_back(before->path);
      if (before && after && !before->is_ddf) found_.push_back({*before, *after});
    }
  }

  Pair<std::shared_ptr<const xml::SchemaFiles>> load(const Pair<extract::ContainedSchema>& pair) {
    Pair<std::shared_ptr<const xml::SchemaFiles>> files;
    session_.for_both_sides(
        [&](size_t side) { files.at(side) = xml::SchemaFiles::load(session_, pair.at(side).path); });
    for (const extract::ContainedSchema& each : pair) {
      if (each.damage) result_.warnings.push_back(each.damage_warning());
    }
    return files;
  }

  void choose_roots() {
    std::set<std::string> parts;
    for (const Pair<extract::ContainedSchema>& pair : found_) {
      Pair<std::vector<std::string>> paths;
      for (const size_t side : {kOld, kNew}) paths.at(side) = diff::files_of_schema(session_, pair.at(side).path, {});
      // Of two that name each other, the first stays.
      const bool is_part = parts.contains(session_.files.canonical(pair[kOld].path));
      for (size_t at = 1; at < paths[kOld].size() && !is_part; ++at)
        parts.insert(session_.files.canonical(paths[kOld][at]));
      if (diff::all_have_same_bytes(session_.files, paths)) unchanged_.insert(pair[kOld].path);
    }

    for (const Pair<extract::ContainedSchema>& pair : found_) {
      if (!parts.contains(session_.files.canonical(pair[kOld].path)) && !unchanged_.contains(pair[kOld].path))
        add_root(pair);
    }
    for (const std::string& path : without_partner_) {
      if (!path.empty() && !parts.contains(session_.files.canonical(path)))
        result_.warnings.push_back(path + ": warning: the new version has no such schema");
    }
  }

  void add_root(const Pair<extract::ContainedSchema>& pair) {
    RootSchemas chosen{.files = load(pair)};
    const Schema schema = schema::read_schema_leniently(chosen.files[kOld]);
    if (schema::is_library(schema)) return;

    const std::vector<const Element*> roots = schema::document_elements(schema);
    const std::string stem =
        roots.size() == 1 ? roots[0]->name.local : pair[kOld].name.substr(0, pair[kOld].name.rfind('.'));
    chosen.name = stem;
    for (int number = 2; std::ranges::count(result_.pairs, chosen.name, &RootSchemas::name) > 0; ++number)
      chosen.name = fmt::format("{}-{}", stem, number);
    result_.pairs.push_back(std::move(chosen));
  }

  Session& session_;
  std::vector<Pair<extract::ContainedSchema>> found_;
  std::vector<std::string> without_partner_;  // Old paths; empty for a schema that only the new version has.
  std::set<std::string> unchanged_;
  SchemaPairs result_;
};

}  // namespace

SchemaPairs schema_pairs_in(Session& session, const Pair<std::string>& paths) { return PairFinder(session).run(paths); }

}  // namespace xsdlift::derive
