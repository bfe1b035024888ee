#include "diff/compare.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "base/session.h"
#include "base/text.h"
#include "base/zip.h"
#include "ddf/changes.h"
#include "ddf/model.h"
#include "diff/file_pairs.h"
#include "diff/impact.h"
#include "diff/schema_errors.h"
#include "extract/member_path.h"
#include "extract/pairing.h"
#include "sample/sampler.h"
#include "schema/roots.h"
#include "schema/xsd_reader.h"

namespace xsdlift::diff {
namespace {

FilePair file_pair_of(const Pair<const extract::ContainedSchema*>& schemas) {
  const auto [before, after] = schemas;
  FilePair pair{(before ? before : after)->name,
                {before ? before->path : "", after ? after->path : ""},
                (after ? after : before)->name};
  if (before && !before->clause.empty()) pair.printed = *before;
  return pair;
}

class Comparer {
 public:
  Comparer(Session& session, const CompareOptions& options) : session_(session), options_(options) {
    result_.names = options.paths;
    if (options.documents) impact_of_documents_.emplace(options.documents);
  }

  Comparison run() {
    const auto folders =
        std::ranges::count_if(options_.paths, [&](const std::string& path) { return files_.is_folder(path); });
    for (const std::string& path : options_.paths) {
      if (folders == 1 && !files_.exists(path)) files_.read(path);
    }
    if (folders == 1) throw Error("OLD and NEW must be two files or two folders");

    const auto names_container = [&](const std::string& path) {
      return extract::container_named_by(files_, path).has_value();
    };
    if (options_.paths[kNew].empty()) {
      compare_tracked(options_.paths[kOld]);
    } else if (folders == 2) {
      compare_folders();
    } else if (std::ranges::any_of(options_.paths, names_container)) {
      compare_containers(
          {extract::schemas_at(files_, options_.paths[kOld]), extract::schemas_at(files_, options_.paths[kNew])});
    } else {
      compare_files(options_.paths, true);
    }

    for (const std::string& root : options_.roots) {
      if (!known_roots_.contains(root))
        throw Error(fmt::format("--root {}: neither version has such a global element", root));
    }
    if (impact_of_documents_ && result_.is_about_ddf)
      throw Error("--documents needs XSD files; a DDF has no documents");
    if (impact_of_documents_) impact_of_documents_->finish(result_);

    std::stable_partition(result_.changes.begin(), result_.changes.end(),
                          [](const JudgedChange& each) { return each.path == "/"; });
    for (JudgedChange& change : result_.changes) {
      std::optional<changes::ChangeSide>& state = change.sides[kNew];
      if (options_.draft && state && state->where.file == options_.paths[kNew])
        state->where.file = options_.draft->name;
    }
    result_.assign_ids();
    return std::move(result_);
  }

 private:
  bool is_covered(const std::string& path) const { return covered_.contains(files_.canonical(path)); }

  void cover(const xml::SchemaFiles& schema) {
    for (const xml::SchemaFile& file : schema.files) covered_.insert(files_.canonical(file.document.file()));
  }

  const std::vector<std::string>& catalogs(size_t side) const { return options_.own_catalogs.at(side); }

  void compare_folders() {
    // A catalog that cannot be read is no fault of one file.
    for (const std::vector<std::string>& list : {catalogs(kOld), session_.catalogs, catalogs(kNew)}) {
      for (const std::string& each : list) xml::Catalogs(files_).add(each);
    }

    result_.files = pair_folders(files_, options_.paths, options_.excluded);
    if (result_.files.empty()) throw Error({options_.paths[kOld]}, "neither folder holds an XSD or DDF file");

    if (impact_of_documents_) impact_of_documents_->use_sets(session_, result_.files, options_);
    compare_each(std::vector(result_.files));
  }

  void compare_each(const std::vector<FilePair>& pairs) {
    const auto is_one_sided = [](const FilePair& pair) { return pair.paths[kOld].empty() || pair.paths[kNew].empty(); };
    for (const bool of_one_side : {false, true}) {
      for (const FilePair& pair : pairs) {
        const auto needs_a_look = [&](const std::string& path) { return !path.empty() && !is_covered(path); };
        if (is_one_sided(pair) == of_one_side && std::ranges::any_of(pair.paths, needs_a_look)) compare_in_folder(pair);
      }
    }
    std::erase_if(result_.files, [&](const FilePair& pair) { return unreadable_.contains(pair.name); });
  }

  void compare_tracked(const std::string& path) {
    if (!files_.is_file(path)) files_.read(path);
    const auto refusal = Error({path}, "give OLD and NEW, or one Word file with tracked changes");
    if (!extract::is_container(files_, path)) throw Error(refusal);

    const Pair<extract::Container> sides{extract::open_container(files_, path, extract::TrackedChanges::kRejected),
                                         extract::open_container(files_, path, extract::TrackedChanges::kAccepted)};
    if (!sides[kNew].is_word_file) throw Error(refusal);
    if (!sides[kNew].has_tracked_changes) result_.warn(path + ": warning: it has no tracked changes");

    const std::vector<Error>& fragments = sides[kNew].fragments.empty() ? sides[kOld].fragments : sides[kNew].fragments;
    if (sides[kOld].schemas.empty() && sides[kNew].schemas.empty())
      throw fragments.empty() ? Error({path}, "no schema was found in it") : Error(fragments[0]);
    if (!fragments.empty())
      result_.changes.push_back(uncompared_file("a fragment", {path, path}, fragments[0].cause()));

    result_.names = {path + " before its changes", path + " after them"};
    compare_containers(sides);
  }

  // A damaged schema is a warning, unless the new version brings the damage.
  void note_damage(const Pair<const extract::ContainedSchema*>& pair) {
    for (const extract::ContainedSchema* each : pair) {
      if (each && each->damage) result_.warn(each->damage_warning());
    }
    const extract::ContainedSchema* after = pair[kNew];
    if (after && after->damage && (!pair[kOld] || !pair[kOld]->damage))
      result_.errors.push_back(
          {"damage\n" + after->ns, after->damage->where(), "not-well-formed", after->damage_report()});
  }

  // Then even a schema that is the same on both sides must be read.
  bool needs_all() const { return impact_of_documents_ || !options_.roots.empty() || options_.draft; }

  // The files that each side's schema is made of, its own first.
  Pair<std::vector<std::string>> parts_of(const FilePair& pair) const {
    return {files_of_schema(session_, pair.paths[kOld], catalogs(kOld)),
            files_of_schema(session_, pair.paths[kNew], catalogs(kNew))};
  }

  // What a specification leaves as it is, is not the matter of its change, however faulty. But a schema that uses a
  // changed one is compared, since only its documents can show what breaks.
  void compare_containers(const Pair<extract::Container>& sides) {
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
      if (!pair.paths.at(side).empty()) sides.at(side) = extract::open_container(files_, pair.paths.at(side));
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
      if (is_paired) return compare_files(pair.paths, false);
      add_one_sided_file(pair, pair.paths[kOld].empty() ? kNew : kOld);
    } catch (const Error& error) {
      // Only the two files' own faults leave the others to be compared.
      if (std::ranges::count(pair.paths, error.where().file) == 0 && impact_of_documents_) throw;

      result_.warn(fmt::format("{}: warning: not compared: {}",
                               error.where().file.empty() ? pair.name : error.where().text(), error.cause()));
      unreadable_.insert(pair.name);
      if (!is_paired || !have_same_bytes(files_, pair.paths))
        result_.changes.push_back(uncompared_file(pair.name, pair.paths, error.what()));
    }
  }

  prove::Judgement judge_one_sided_schema(const std::string& path, size_t side) {
    const validate::SchemaValidator checker(
        schema::read_schema(xml::SchemaFiles::load(session_, path, {.catalogs = catalogs(side)})));
    cover(*checker.schema().files);

    const std::vector<const Element*> roots = schema::document_elements(checker.schema());
    if (roots.empty()) return {prove::Verdict::kRisky, "it declares no element, so only schemas that use it break"};

    const auto root =
        std::ranges::find_if(roots, [&](const Element* each) { return !declared_.at(1 - side).contains(each->name); });
    if (root == roots.end())
      return {prove::Verdict::kUnknown,
              "the other version declares its elements in a file of another name; compare the two files"};
    return {.verdict = prove::Verdict::kBreaking,
            .reason = "the other version has no schema for this document",
            .witness = sample::Sampler(checker, (*root)->name.expanded()).smallest(),
            .first_line = 1,
            .last_line = 1};
  }

  void add_one_sided_file(const FilePair& pair, size_t side) {
    const std::string& path = pair.paths.at(side);
    JudgedChange change{{.kind = "file", .path = pair.name}};
    change.sides.at(side) = changes::ChangeSide{pair.name, {path, 1}};
    change.message = fmt::format("the file {} was {}", pair.name, change.action());

    Document document = Document::load(files_, path);
    prove::Judgement& judgement = change.judgements.at(side);
    if (ddf::is_ddf(document)) {
      judgement = {prove::Verdict::kBreaking, "the other version does not describe this management object"};
      return result_.changes.push_back(std::move(change));
    }

    const auto files = xml::SchemaFiles::load(session_, std::move(document), {xml::Linking::kLenient, catalogs(side)});
    if (side == kNew) add_errors_of_new_file(files, result_);
    try {
      judgement = judge_one_sided_schema(path, side);
    } catch (const Error& error) {
      judgement = {prove::Verdict::kUnknown, error.what()};
    }
    result_.changes.push_back(std::move(change));
  }

  void compare_files(const Pair<std::string>& paths, bool alone) {
    Pair<std::optional<Document>> trees;
    Pair<std::shared_ptr<const xml::SchemaFiles>> files;
    session_.for_both_sides([&](size_t side) {
      const bool drafted = side == kNew && options_.draft;
      Document document =
          drafted ? Document::parse(options_.draft->bytes, paths[kNew]) : Document::load(files_, paths.at(side));
      if (ddf::is_ddf(document)) {
        trees.at(side) = std::move(document);
      } else {
        const std::string replaced = files_.containers.find(paths.at(side)) ? "" : paths.at(1 - side);
        files.at(side) =
            xml::SchemaFiles::load(session_, std::move(document), {xml::Linking::kLenient, catalogs(side), replaced});
      }
    });

    if (files[kOld] && files[kNew]) {
      if (alone) result_.files = pair_files(files_, {files[kOld].get(), files[kNew].get()});
      if (!alone) add_files_outside(pair_files(files_, {files[kOld].get(), files[kNew].get()}));
      if (options_.keeps_new_schemas) result_.new_schemas.push_back(files[kNew]);
      return compare_schemas(
          prove::SchemaPair(session_, files, {prove::SchemaPair::Defects::kSetAside, options_.second_opinion}));
    }
    if (files[kOld] || files[kNew])
      throw Error({paths[kNew]},
                  fmt::format("cannot be compared with {}: one is an XSD and the other a DDF", paths[kOld]));

    const auto name = [&](size_t side) { return std::filesystem::path(paths.at(side)).filename().string(); };
    if (alone) result_.files = {{name(kOld), paths, name(kNew)}};
    result_.is_about_ddf = !has_schemas_;
    for (ddf::DdfChange& each : ddf::compare_ddf(*trees[kOld], *trees[kNew]))
      result_.changes.push_back({std::move(each.change), std::move(each.judgements)});
  }

  // A schema may include a file from outside its folder or container.
  void add_files_outside(const std::vector<FilePair>& used) {
    for (const FilePair& pair : used) {
      const auto is_same = [&](const FilePair& known) {
        return !known.paths[kNew].empty() && files_.canonical(known.paths[kNew]) == files_.canonical(pair.paths[kNew]);
      };
      const bool is_paired = !pair.paths[kOld].empty() && !pair.paths[kNew].empty();
      if (!is_paired || have_same_bytes(files_, pair.paths) || std::ranges::any_of(result_.files, is_same)) continue;

      FilePair& added = result_.files.emplace_back(pair);
      if (!files_.is_folder(options_.paths[kOld])) continue;
      added.name = added.new_name = std::filesystem::path(files_.canonical(pair.paths[kOld]))
                                        .lexically_relative(files_.canonical(options_.paths[kOld]))
                                        .string();
    }
  }

  void compare_schemas(const prove::SchemaPair& pair) {
    has_schemas_ = true;
    result_.is_about_ddf = false;

    std::set<QName> roots;
    for (const size_t side : {kOld, kNew}) {
      const Schema& schema = pair.schema(side);
      cover(*schema.files);
      for (const Element* each : schema.elements_in_order) declared_.at(side).insert(each->name);
      for (const std::string& root : options_.roots) {
        for (const Element* each : schema::elements_named(schema, root)) {
          roots.insert(each->name);
          known_roots_.insert(root);
        }
      }
    }
    if (roots.empty() && !options_.roots.empty()) return;

    add_schema_errors(pair, result_);
    add_uncompared_links(files_, pair, result_);

    Judged judged = judge(session_, pair, {roots.begin(), roots.end()});
    if (impact_of_documents_) impact_of_documents_->add(pair, judged);
    std::vector<JudgedChange> changes = std::move(judged).listed();
    warn_of_unconfirmed(pair, changes, result_);
    merge(std::move(changes));
  }

  // Two schemas of a folder may share a file, and so a change.
  void merge(std::vector<JudgedChange> changes) {
    const size_t earlier = result_.changes.size();
    for (JudgedChange& change : changes) {
      const auto [entry, is_new] =
          positions_.try_emplace(fmt::format("{}\n{}", change.where().text(), change.message), result_.changes.size());
      if (is_new || entry->second >= earlier) {
        result_.changes.push_back(std::move(change));
        continue;
      }

      JudgedChange& known = result_.changes[entry->second];
      for (const Direction direction : kDirections)
        known.judgements.at(direction).raise_to(change.judgements.at(direction));
      for (const std::string& example : change.broken.examples) known.broken.add(example);
      known.broken.count += change.broken.count - change.broken.examples.size();
    }
  }

  Session& session_;
  SessionFiles& files_ = session_.files;
  const CompareOptions& options_;
  Comparison result_;
  std::optional<DocumentImpact> impact_of_documents_;
  bool has_schemas_ = false;
  std::set<std::string> covered_;  // Files that a compared schema is made of.
  std::set<std::string> unreadable_;
  std::set<std::string> known_roots_;
  Pair<std::set<QName>> declared_;
  std::map<std::string, size_t> positions_;
};

}  // namespace

Comparison compare(Session& session, const CompareOptions& options) { return Comparer(session, options).run(); }

}  // namespace xsdlift::diff
