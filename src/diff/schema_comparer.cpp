#include "diff/schema_comparer.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "base/session.h"
#include "changes/annotations.h"
#include "ddf/changes.h"
#include "ddf/model.h"
#include "diff/compared_pair.h"
#include "diff/namespace_move.h"
#include "diff/schema_errors.h"
#include "sample/sampler.h"
#include "schema/roots.h"
#include "schema/xsd_reader.h"

namespace xsdlift::diff {
namespace {

// `twin` is the same change, as another schema shows it.
void take_in(JudgedChange twin, JudgedChange& known) {
  known.raise_to(twin);
  for (const std::string& example : twin.broken.examples) known.broken.add(example);
  known.broken.count += twin.broken.count - twin.broken.examples.size();

  const auto add_new = [](const auto& from, auto& to) {
    for (const auto& each : from) {
      if (std::ranges::count(to, each) == 0) to.push_back(each);
    }
  };
  if (!twin.namespaces.empty()) {
    add_new(twin.identities, known.identities);
    return join_moves(twin, known);
  }
  twin.other_places.insert(twin.other_places.begin(), twin.path);
  std::erase_if(twin.other_places,
                [&](const std::string& path) { return path == known.path || path.starts_with("/*"); });
  add_new(twin.other_places, known.other_places);
  std::ranges::move(twin.notes, std::back_inserter(known.notes));
}

}  // namespace

void SchemaComparer::cover(const xml::SchemaFiles& schema) {
  for (const xml::SchemaFile& file : schema.files) cover(file.document.file());
}

Document SchemaComparer::document_of(const std::string& path, size_t side) const {
  const std::optional<Draft>& draft = options_.drafts.at(side);
  return draft ? Document::parse(draft->bytes, path) : Document::load(files_, path);
}

// Both versions of a specification have all its schemas, whichever of them a schema imports. So one that only the
// other side imports is read on this side too, and its elements are not taken for new ones.
LoadedVersions::Files SchemaComparer::with_same_siblings(const Pair<LoadedVersions::Files>& files, size_t side) const {
  const Pair<std::string> mains{files[kOld]->main().document.file(), files[kNew]->main().document.file()};
  xml::LinkOptions links = link_options_for(files_, options_, mains, side);
  for (const xml::SchemaFile& other : files.at(1 - side)->files) {
    const std::string& path = other.document.file();
    const auto is_its_pair = [&](const FilePair& each) { return each.printed && each.paths.at(1 - side) == path; };
    const auto pair = std::ranges::find_if(result_.files, is_its_pair);
    // A plain file borrows from the specification whose schema it replaces.
    const bool is_borrowed = files_.containers.find(path) && !files_.containers.find(mains.at(1 - side));
    const std::string own = pair != result_.files.end() ? pair->paths.at(side) : is_borrowed ? path : "";
    const auto is_there = [&](const xml::SchemaFile& each) {
      return each.document.file() == own || each.target_namespace == other.target_namespace;
    };
    if (!own.empty() && std::ranges::none_of(files.at(side)->files, is_there)) links.extensions.push_back(own);
  }
  try {
    return links.extensions.empty() ? files.at(side) : xml::SchemaFiles::load(session_, mains.at(side), links);
  } catch (const Error&) {
    return files.at(side);  // That schema is damaged on this side, which is reported with it.
  }
}

void SchemaComparer::check_new_alone(const Pair<std::string>& paths) {
  LoadedVersions::Files files;
  try {
    files = load(paths, kNew);
  } catch (const Error& error) {
    result_.errors.push_back(
        {"damage\n" + std::string(last_step_of(paths[kNew])), error.where(), "not-well-formed", error.cause()});
  }
  if (files) add_errors_of_new_file(files, result_);
  if (files && options_.is_for_review) result_.new_schemas.push_back(files);
}

LoadedVersions::Files SchemaComparer::load(const Pair<std::string>& paths, size_t side) const {
  const std::string& path = paths.at(side);
  const xml::LinkOptions links = link_options_for(files_, options_, paths, side);
  return options_.loaded->files.get({path, links.catalogs, links.replaced}, [&]() -> LoadedVersions::Files {
    Document document = document_of(path, side);
    return ddf::is_ddf(document) ? nullptr : xml::SchemaFiles::load(session_, std::move(document), links);
  });
}

prove::Judgement SchemaComparer::judge_one_sided_schema(const LoadedVersions::Files& files, size_t side) {
  const validate::SchemaValidator checker(schema::read_schema(files));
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

void SchemaComparer::add_one_sided_file(const FilePair& pair, size_t side) {
  JudgedChange change{one_sided_file(pair, side)};

  const LoadedVersions::Files files = load(pair.paths, side);
  prove::Judgement& judgement = change.judgements.at(side);
  if (!files) {
    judgement = {prove::Verdict::kBreaking, "the other version does not describe this management object"};
    return result_.changes.push_back(std::move(change));
  }

  if (side == kNew) add_errors_of_new_file(files, result_);
  try {
    judgement = judge_one_sided_schema(files, side);
  } catch (const Error& error) {
    judgement = {prove::Verdict::kUnknown, error.what()};
  }
  result_.changes.push_back(std::move(change));
}

void SchemaComparer::compare_files(const Pair<std::string>& paths, bool alone) {
  Pair<LoadedVersions::Files> files;
  session_.for_both_sides([&](size_t side) { files.at(side) = load(paths, side); });

  if (files[kOld] && files[kNew]) {
    if (alone) result_.files = pair_files(files_, {files[kOld].get(), files[kNew].get()});
    if (!alone) add_files_outside(pair_files(files_, {files[kOld].get(), files[kNew].get()}));
    if (options_.is_for_review) result_.new_schemas.push_back(files[kNew]);
    return compare_schemas({with_same_siblings(files, kOld), with_same_siblings(files, kNew)});
  }
  if (files[kOld] || files[kNew])
    throw Error({paths[kNew]},
                fmt::format("cannot be compared with {}: one is an XSD and the other a DDF", paths[kOld]));

  if (alone) result_.files = {{std::string(last_step_of(paths[kOld])), paths, std::string(last_step_of(paths[kNew]))}};
  result_.is_about_ddf = !has_schemas_;
  const Pair<Document> trees{document_of(paths[kOld], kOld), document_of(paths[kNew], kNew)};
  result_.annotated_anew.merge(changes::components_annotated_anew({{{&trees.front()}, {&trees.back()}}}));
  for (ddf::DdfChange& each : ddf::compare_ddf(trees[kOld], trees[kNew]))
    result_.changes.push_back({std::move(each.change), std::move(each.judgements)});
}

// A schema may include a file from outside its folder or container.
void SchemaComparer::add_files_outside(const std::vector<FilePair>& used) {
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

void SchemaComparer::compare_schemas(const Pair<LoadedVersions::Files>& files) {
  const ComparedPair compared(session_, files, options_);
  const prove::SchemaPair& pair = compared.pair();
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
  if (options_.detail != Detail::kVerdicts) add_annotations(files);

  std::vector<JudgedChange> changes = compared.changes({roots.begin(), roots.end()}, [&](Judged& judged) {
    if (impact_of_documents_) impact_of_documents_->add(pair, judged);
  });
  warn_of_unconfirmed(pair, changes, result_);
  merge(std::move(changes));
}

void SchemaComparer::add_annotations(const Pair<LoadedVersions::Files>& files) {
  Pair<std::vector<const Document*>> documents;
  Pair<std::string> versions;
  for (const size_t side : {kOld, kNew}) {
    for (const xml::SchemaFile& each : files.at(side)->files) documents.at(side).push_back(&each.document);
    versions.at(side) = collapse(xml::attribute(documents.at(side)[0]->root(), "version").value_or(""));
  }
  if (versions[kOld] != versions[kNew]) result_.versions.insert(versions);
  result_.annotated_anew.merge(changes::components_annotated_anew(documents));
}

// Two schemas of a folder may share a file, and so a change.
void SchemaComparer::merge(std::vector<JudgedChange> changes) {
  const size_t earlier = result_.changes.size();
  for (JudgedChange& change : changes) {
    const std::string key = fmt::format("{}\n{}", change.where().text(), change.message);
    size_t position = positions_.try_emplace(key, result_.changes.size()).first->second;
    for (size_t at = 0; at < earlier && !change.namespaces.empty(); ++at) {
      if (move_together(result_.changes[at], change)) position = positions_[key] = at;
    }

    if (position < earlier) {
      take_in(std::move(change), result_.changes[position]);
    } else {
      result_.changes.push_back(std::move(change));
    }
  }
}

changes::Change one_sided_file(const FilePair& pair, size_t side) {
  changes::Change change{.kind = "file", .path = side == kOld ? pair.name : pair.new_name};
  change.sides.at(side) = changes::ChangeSide{change.path, {pair.paths.at(side), 1}};
  change.message = fmt::format("the file {} was {}", change.path, change.action());
  change.fix_identity();
  return change;
}

}  // namespace xsdlift::diff
