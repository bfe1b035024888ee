#include "diff/compared_pair.h"

#include "base/session.h"
#include "diff/namespace_move.h"
#include "schema/moved_namespaces.h"

namespace xsdlift::diff {
namespace {

prove::SchemaPair::Options pair_options(const CompareOptions& options, schema::NamespacePairs imported) {
  const auto read = [&options](const LoadedVersions::Files& files) {
    return options.loaded->schemas.get(
        files, [&] { return std::make_shared<const lint::LenientSchema>(lint::read_setting_aside(files)); });
  };
  return {prove::SchemaPair::Defects::kSetAside, options.second_opinion, std::move(imported), read};
}

}  // namespace

xml::LinkOptions link_options_for(const FileSystem& files, const CompareOptions& options, size_t side) {
  const std::string& path = options.paths.at(side);
  const bool is_whole_tree = files.is_folder(path) && files.repository_of(path).empty();
  return {
      .linking = xml::Linking::kLenient, .catalogs = options.own_catalogs.at(side), .tree = is_whole_tree ? path : ""};
}

xml::LinkOptions link_options_for(const SessionFiles& files, const CompareOptions& options,
                                  const Pair<std::string>& paths, size_t side) {
  xml::LinkOptions links = link_options_for(files, options, side);
  if (!files.containers.find(paths.at(side)) && files.containers.find(paths.at(1 - side)))
    links.replaced = paths.at(1 - side);
  return links;
}

// A verdict alone is that of the documents as they are, for which nothing need be paired.
ComparedPair::ComparedPair(const Session& session, const Pair<LoadedVersions::Files>& files,
                           const CompareOptions& options)
    : session_(session),
      options_(options),
      pair_(session, files,
            pair_options(options, options.detail == Detail::kVerdicts
                                      ? schema::NamespacePairs{}
                                      : schema::moved_imports({files[kOld].get(), files[kNew].get()}))) {}

std::vector<JudgedChange> ComparedPair::changes(std::vector<QName> roots,
                                                const std::function<void(Judged&)>& amend) const {
  Judged judged = judge(session_, pair_, roots, options_.detail);
  if (amend) amend(judged);
  std::vector<JudgedChange> listed = std::move(judged).listed(options_.detail);
  if (!pair_.has_moved_imports()) return listed;

  for (const QName& each : std::vector(roots)) roots.push_back({pair_.move(kOld)->original(each.ns), each.local});
  const prove::SchemaPair unpaired(session_, {pair_.schema(kOld).files, pair_.schema(kNew).files},
                                   pair_options(options_, {}));
  take_in_unpaired(judge(session_, unpaired, roots).listed(), listed);
  return listed;
}

}  // namespace xsdlift::diff
