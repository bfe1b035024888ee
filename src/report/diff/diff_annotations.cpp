#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "diff/file_pairs.h"
#include "report/diff/diff_formats.h"
#include "report/diff/diff_wording.h"

namespace xsdlift::report {
namespace {

// A code host can show only the files of the new version's folder.
Location in_new_version(const SessionFiles& files, const diff::Comparison& comparison, Location where) {
  const std::string before = joined_path(comparison.names[kOld], "");
  const bool is_old_file = files.is_folder(before) && lies_within(where.file, before);
  if (is_old_file) where.file = joined_path(comparison.names[kNew], path_below(where.file, before));
  if (!is_builtin_path(where.file)) return where;

  const auto changed = std::ranges::find_if(comparison.files, [&](const diff::FilePair& each) {
    return !each.paths[kNew].empty() && !diff::have_same_bytes(files, each.paths);
  });
  return {changed == comparison.files.end() ? comparison.names[kNew] : changed->paths[kNew], 1};
}

std::vector<Annotation> annotations_of(const SessionFiles& files, const diff::Comparison& comparison,
                                       const diff::Gate& gate) {
  std::vector<Annotation> list;
  for (const diff::JudgedChange& change : comparison.changes) {
    if (!gate.lists(change)) continue;
    const bool is_harmless = gate.worst(change) == prove::Verdict::kCompatible;
    Annotation made{
        .rule = change.kind,
        .summary = fmt::format("A change of the kind '{}'", change.kind),
        .level = gate.catches(change) ? "error"
                 : is_harmless        ? "note"
                                      : "warning",
        .message = fmt::format("{}: {}.", change.path, message_with_places(change)),
        .where = in_new_version(files, comparison,
                                change.sides[kNew] || change.around.file.empty() ? change.where() : change.around),
        .id = change.id,
        .accepted = change.accepted,
        .properties = {{"path", change.path}, {"action", change.action()}}};
    if (change.sides[kOld]) made.related = change.sides[kOld]->where;
    if (made.related && files.is_folder(comparison.names[kOld]))
      made.related = in_new_version(files, comparison, *made.related);
    for (const Answer& each : answers(comparison, change)) {
      made.message += fmt::format(" {}: {} ({}).", each.question, prove::name_of(each.judgement.verdict), each.effect);
      made.properties[each.question] = prove::name_of(each.judgement.verdict);
    }
    list.push_back(std::move(made));
  }

  for (const diff::SchemaError& error : comparison.errors)
    list.push_back({error.rule, heading_of(error), "error", error.message, error.where, {}, error.id, error.accepted});
  return list;
}

}  // namespace

Annotations diff_as_annotations(const SessionFiles& files, std::span<const diff::Comparison> comparisons,
                                const diff::Gate& gate) {
  Annotations all{
      "xsdlift diff shows a document that breaks. If the change is meant, list its id in the file of --accept."};
  std::map<std::string, size_t> positions;
  std::vector<std::vector<std::string>> old_versions;
  for (const diff::Comparison& comparison : comparisons) {
    for (Annotation& each : annotations_of(files, comparison, gate)) {
      const auto [position, is_new] = positions.try_emplace(each.id + each.message, all.list.size());
      if (is_new) all.list.push_back(std::move(each));
      old_versions.resize(all.list.size());
      old_versions[position->second].push_back(version_labels({comparison.names[kOld], comparison.names[kNew]})[0]);
    }
  }

  for (size_t at = 0; at < all.list.size() && comparisons.size() > 1; ++at)
    all.list[at].message += fmt::format(" Against {}.", join_some(old_versions[at], 10));
  return all;
}

}  // namespace xsdlift::report
