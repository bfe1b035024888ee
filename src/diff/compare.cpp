#include "diff/compare.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/session.h"
#include "base/text.h"
#include "base/zip.h"
#include "diff/contracts.h"
#include "diff/file_pairs.h"
#include "diff/impact.h"
#include "diff/repairs.h"
#include "diff/revisions.h"
#include "diff/schema_comparer.h"
#include "diff/schema_errors.h"
#include "extract/member_path.h"
#include "extract/pairing.h"

namespace xsdlift::diff {
namespace {

constexpr const char* kUnlikePaths = "OLD and NEW must be two files or two folders, or a specification and a folder";

FilePair file_pair_of(const Pair<const extract::ContainedSchema*>& schemas) {
  const auto [before, after] = schemas;
  FilePair pair{(before ? before : after)->name,
                {before ? before->path : "", after ? after->path : ""},
                (after ? after : before)->name};
  if (const auto* first = before ? before : after; !first->clause.empty()) pair.printed = *first;
  return pair;
}

class Comparer {
 public:
  Comparer(Session& session, const CompareOptions& options) : session_(session), options_(options) {
    result_.names = options.paths;
    if (options.documents) impact_of_documents_.emplace(options.documents);
  }

  Comparison run() {
    compare_paths();
    add_contract_changes(session_, contracts_, options_, result_);

    for (const std::string& root : options_.roots) {
      if (!schemas_.knows_root(root))
        throw Error(fmt::format("--root {}: neither version has such a global element", root));
    }
    if (impact_of_documents_ && result_.is_about_ddf)
      throw Error("--documents needs XSD files; a DDF has no documents");
    if (impact_of_documents_) impact_of_documents_->finish(result_);

    std::stable_partition(result_.changes.begin(), result_.changes.end(),
                          [](const JudgedChange& each) { return each.path == "/"; });
    for (JudgedChange& change : result_.changes) name_drafts(change);
    if (options_.is_for_review) add_repairs(session_, options_, result_);
    result_.assign_ids();
    return std::move(result_);
  }

 private:
  const std::vector<std::string>& catalogs(size_t side) const { return options_.own_catalogs.at(side); }

  // A plain file is a container of one.
  extract::Container read(const std::string& path) {
    return options_.loaded->containers.get(path, [&] {
      return extract::is_container(files_, path) ? extract::read_container(files_, path)
                                                 : extract::schemas_at(files_, path);
    });
  }

  // A WSDL need not have a schema.
  static extract::Container with_content(extract::Container container) {
    if (container.schemas.empty() && !container.wsdl) throw container.no_schema();
    return container;
  }

  extract::Container open(const std::string& path) { return with_content(read(path)); }

  void compare_paths() {
    const auto& [old_path, new_path] = options_.paths;
    const auto names_container = [&](const std::string& path) {
      return extract::container_named_by(files_, path).has_value();
    };
    if (new_path.empty()) {
      compare_tracked(old_path);
    } else if (files_.is_folder(new_path) && extract::is_container(files_, old_path)) {
      compare_with_folder(open(old_path), new_path);
    } else if (files_.is_folder(old_path) || files_.is_folder(new_path)) {
      compare_folders();
    } else if (!options_.drafts[kOld] && std::ranges::any_of(options_.paths, names_container)) {
      compare_with_file(open(old_path), new_path);
    } else {
      schemas_.compare_files(options_.paths, true);
    }
  }

  void compare_with_folder(const extract::Container& specification, const std::string& folder) {
    if (!specification.is_specification()) throw Error(kUnlikePaths);
    compare_containers({specification, with_folder_applied(files_, specification, folder, options_.excluded)});
  }

  void compare_with_file(const extract::Container& old, const std::string& path) {
    extract::Container given = read(path);
    const bool takes_requests = !old.word_files.empty() && !old.is_request();
    if (takes_requests && given.is_request())
      return compare_containers({old, with_request_applied(files_, old, path, result_)});
    compare_containers({old, with_content(std::move(given))});
  }

  void name_drafts(JudgedChange& change) const {
    for (const size_t side : {kOld, kNew}) {
      std::optional<changes::ChangeSide>& state = change.sides.at(side);
      if (options_.drafts.at(side) && state && state->where.file == options_.paths.at(side))
        state->where.file = options_.drafts.at(side)->name;
    }
  }

  void compare_folders() {
    for (const std::string& path : options_.paths) {
      if (files_.is_folder(path)) continue;
      if (files_.exists(path)) throw Error(kUnlikePaths);
      if (!options_.may_lack_a_folder) files_.read(path);
    }

    // A catalog that cannot be read is no fault of one file.
    for (const std::vector<std::string>& list : {catalogs(kOld), session_.catalogs, catalogs(kNew)}) {
      for (const std::string& each : list) xml::Catalogs(files_).add(each);
    }

    const auto listing = [&](size_t side) {
      const std::string& folder = options_.paths.at(side);
      return options_.loaded->folders.get(folder, [&] {
        return files_.exists(folder) ? list_folder(files_, folder, options_.excluded) : FolderListing{};
      });
    };
    result_.files = pair_folders(files_, {listing(kOld), listing(kNew)});
    if (result_.files.empty()) throw Error({options_.paths[kOld]}, "neither folder holds an XSD or DDF file");

    if (impact_of_documents_) impact_of_documents_->use_sets(session_, result_.files, options_);
    compare_each(std::vector(result_.files));
  }

  void compare_each(const std::vector<FilePair>& pairs) {
    const auto is_one_sided = [](const FilePair& pair) { return pair.paths[kOld].empty() || pair.paths[kNew].empty(); };
    for (const bool of_one_side : {false, true}) {
      for (const FilePair& pair : pairs) {
        const auto needs_a_look = [&](const std::string& path) { return !path.empty() && !schemas_.is_covered(path); };
        if (is_one_sided(pair) == of_one_side && std::ranges::any_of(pair.paths, needs_a_look)) compare_in_folder(pair);
      }
    }
    std::erase_if(result_.files, [&](const FilePair& pair) { return unreadable_.contains(pair.name); });
  }

  void compare_tracked(const std::string& path) {
    if (!files_.is_file(path)) files_.read(path);
    const auto refusal = Error({path}, "give OLD and NEW, or one Word file with tracked changes");
    if (!extract::is_container(files_, path)) throw Error(refusal);

    const Pair<extract::Container> sides{extract::read_container(files_, path, extract::TrackedChanges::kRejected),
                                         extract::read_container(files_, path, extract::TrackedChanges::kAccepted)};
    if (sides[kNew].word_files.empty()) throw Error(refusal);
    if (!sides[kNew].has_tracked_changes) result_.warn(path + ": warning: it has no tracked changes");

    const std::vector<Error>& fragments = sides[kNew].fragments.empty() ? sides[kOld].fragments : sides[kNew].fragments;
    if (sides[kOld].schemas.empty() && sides[kNew].schemas.empty())
      throw fragments.empty() ? Error({path}, "no schema was found in it") : Error(fragments[0]);
    if (!fragments.empty()) result_.changes.push_back(uncompared_fragment(path, fragments[0].cause()));

    result_.names = {path + " before its changes", path + " after them"};
    compare_containers(sides);
  }

  // A damaged schema is a warning, unless the new version brings the damage.
  void note_damage(const Pair<const extract::ContainedSchema*>& pair) {
    const auto [before, after] = pair;
    const bool is_same = before && after && have_same_bytes(files_, {before->path, after->path});
    if (before && before->damage) result_.warn(before->damage_warning());
    if (after && after->damage && !is_same) result_.warn(after->damage_warning());
    if (after && after->damage && (!before || !before->damage))
      result_.errors.push_back({"damage\n" + after->ns, after->damage->where(),
                                after->is_well_formed ? "stray-text" : "not-well-formed", after->damage_report()});
  }

  // Then even a schema that is the same on both sides must be read.
  bool needs_all() const { return impact_of_documents_ || !options_.roots.empty() || options_.drafts[kNew]; }

  // The files that each side's schema is made of, its own first.
  Pair<std::vector<std::string>> parts_of(const FilePair& pair) const {
    return {files_of_schema(session_, pair.paths[kOld], catalogs(kOld)),
            files_of_schema(session_, pair.paths[kNew], catalogs(kNew))};
  }

  // They are compared last, since their messages tell what the changes of any schema mean for clients.
  void note_contracts(const Pair<extract::Container>& sides) {
    const auto is_contract_or_none = [](const extract::Container& each) { return each.wsdl || each.schemas.empty(); };
    if (std::ranges::all_of(sides, is_contract_or_none) && (sides[kOld].wsdl || sides[kNew].wsdl))
      contracts_.push_back(sides);
    for (const extract::Container& side : sides) {
      if (side.has_other_wsdl)
        result_.warn("warning: of WSDL 2.0, and of a WSDL in a zip file, only the schemas are compared");
      for (size_t at = 1; side.wsdl && at < side.wsdl->definitions.size(); ++at)
        schemas_.cover(side.wsdl->definitions[at].file());
    }
  }

  // What a specification leaves as it is, is not the matter of its change, however faulty. But a schema that uses a
  // changed one is compared, since only its documents can show what breaks.
  void compare_containers(const Pair<extract::Container>& sides) {
    note_contracts(sides);
    std::vector<FilePair> pairs;
    std::set<std::string> linked;
    std::set<std::string> unedited;
    for (const Pair<const extract::ContainedSchema*>& each :
         extract::pair_schemas(files_, {&sides[kOld], &sides[kNew]})) {
      note_damage(each);
      const FilePair& pair = result_.files.emplace_back(file_pair_of(each));
      const Pair<std::vector<std::string>> parts = parts_of(pair);

      const auto is_printed = [](const extract::ContainedSchema* schema) { return schema && schema->is_printed; };
      const bool may_be_left = std::ranges::all_of(each, is_printed) && !needs_all();
      if (may_be_left && all_have_same_bytes(files_, parts)) continue;
      if (may_be_left && have_same_bytes(files_, pair.paths)) unedited.insert(pair.paths[kNew]);

      pairs.push_back(pair);
      for (const std::vector<std::string>& files : parts) {
        if (!files.empty()) linked.insert(files.begin() + 1, files.end());
      }
    }

    std::stable_partition(pairs.begin(), pairs.end(), [&](const FilePair& pair) {
      return !linked.contains(pair.paths[kOld]) && !linked.contains(pair.paths[kNew]);
    });
    if (impact_of_documents_ && !files_.is_folder(options_.paths[kOld]))
      impact_of_documents_->use_sets(session_, pairs, options_);
    compare_each(pairs);
    std::erase_if(result_.errors,
                  [&](const SchemaError& each) { return each.was_there && unedited.contains(each.where.file); });
  }

  void compare_containers_in_folder(const FilePair& pair) {
    const bool is_binary = is_zip(files_.read(pair.paths[kOld].empty() ? pair.paths[kNew] : pair.paths[kOld]));
    if (is_binary) std::erase_if(result_.files, [&](const FilePair& each) { return each.paths == pair.paths; });
    if (is_binary && !needs_all() && have_same_bytes(files_, pair.paths)) return;

    Pair<extract::Container> sides;
    for (const size_t side : {kOld, kNew}) {
      if (!pair.paths.at(side).empty()) sides.at(side) = open(pair.paths.at(side));
    }

    std::vector<FilePair> outer = std::exchange(result_.files, {});
    compare_containers(sides);
    std::vector<FilePair> inner = std::exchange(result_.files, std::move(outer));

    // The pack shows a text file itself, and of a Word or zip file the schemas.
    if (!is_binary) return;
    for (FilePair& each : inner) {
      each.name = joined_path(pair.name, each.name);
      each.new_name = joined_path(pair.new_name, each.new_name);
      result_.files.push_back(std::move(each));
    }
  }

  // A renamed file was once listed as removed and as added, and an accept file may still have those ids.
  void compare_files_in_folder(const FilePair& pair) {
    const size_t earlier = result_.changes.size();
    schemas_.compare_files(pair.paths, false);
    for (size_t at = earlier; at < result_.changes.size() && pair.is_renamed; ++at) {
      for (const size_t side : {kOld, kNew})
        result_.changes[at].former_wholes.push_back(one_sided_file(pair, side).identities[0]);
    }
  }

  void compare_in_folder(const FilePair& pair) {
    const bool is_paired = !pair.paths[kOld].empty() && !pair.paths[kNew].empty();
    if (is_in_other_language(pair.name)) {
      if (!is_paired || !have_same_bytes(files_, pair.paths))
        result_.changes.push_back(
            uncompared_file(pair.name, pair.paths, "it is neither XSD nor DDF; --exclude leaves it out"));
      return;
    }

    try {
      if (extract::is_container(files_, pair.paths[kOld]) || extract::is_container(files_, pair.paths[kNew]))
        return compare_containers_in_folder(pair);
      if (is_paired) return compare_files_in_folder(pair);
      schemas_.add_one_sided_file(pair, pair.paths[kOld].empty() ? kNew : kOld);
    } catch (const Error& error) {
      // Only the two files' own faults leave the others to be compared.
      if (std::ranges::count(pair.paths, error.where().file) == 0 && impact_of_documents_) throw;

      result_.warn(fmt::format("{}: warning: not compared: {}",
                               error.where().file.empty() ? pair.name : error.where().text(), error.cause()));
      // The text of a printed schema can be shown and tracked all the same.
      if (!pair.printed) unreadable_.insert(pair.name);
      const bool is_edited = is_paired && !have_same_bytes(files_, pair.paths);
      if (pair.printed && pair.printed->damage && is_edited) schemas_.check_new_alone(pair.paths);
      if (!is_paired || is_edited) result_.changes.push_back(uncompared_file(pair.name, pair.paths, error.what()));
    }
  }

  Session& session_;
  SessionFiles& files_ = session_.files;
  const CompareOptions& options_;
  Comparison result_;
  std::optional<DocumentImpact> impact_of_documents_;
  SchemaComparer schemas_{session_, options_, result_, impact_of_documents_};
  std::vector<Pair<extract::Container>> contracts_;
  std::set<std::string> unreadable_;
};

}  // namespace

Comparison compare(Session& session, const CompareOptions& options) {
  CompareOptions complete = options;
  if (!complete.loaded) complete.loaded = std::make_shared<LoadedVersions>(false);
  return Comparer(session, complete).run();
}

}  // namespace xsdlift::diff
