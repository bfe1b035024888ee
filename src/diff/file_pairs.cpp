#include "diff/file_pairs.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/files.h"
#include "base/paths.h"
#include "base/text.h"
#include "ddf/model.h"

namespace xsdlift {
namespace {

namespace fs = std::filesystem;

struct Named {
  std::string name;
  std::string path;
};

std::string without_digits(const std::string& name) {
  std::string kept = fs::path(name).filename().string();
  std::erase_if(kept, [](char c) { return (c >= '0' && c <= '9') || c == '.' || c == '_' || c == '-'; });
  return kept;
}

// By relative path, then by file name, then by file name without its version number; but never by a guess between two.
std::vector<FilePair> pair_by_name(Pair<std::vector<Named>> files) {
  const std::array<std::function<std::string(const std::string&)>, 3> keys{
      [](const std::string& name) { return name; },
      [](const std::string& name) { return fs::path(name).filename().string(); }, without_digits};
  std::vector<FilePair> pairs;
  for (const auto& key_of : keys) {
    std::map<std::string, Pair<std::vector<Named>>> groups;
    for (const size_t side : {kOld, kNew}) {
      for (Named& each : std::exchange(files.at(side), {}))
        groups[key_of(each.name)].at(side).push_back(std::move(each));
    }
    for (auto& [key, group] : groups) {
      const bool paired = group[kOld].size() == 1 && group[kNew].size() == 1;
      if (paired)
        pairs.push_back({group[kOld][0].name, {group[kOld][0].path, group[kNew][0].path}, group[kNew][0].name});
      for (size_t side = 0; side < 2 && !paired; ++side)
        std::ranges::move(group.at(side), std::back_inserter(files.at(side)));
    }
  }
  for (const Named& each : files[kOld]) pairs.push_back({each.name, {each.path, ""}, each.name});
  for (const Named& each : files[kNew]) pairs.push_back({each.name, {"", each.path}, each.name});
  std::ranges::stable_sort(pairs, {}, &FilePair::name);
  return pairs;
}

// Adds the files that it links to. False for a file that is neither XSD nor DDF.
bool read_links(const std::string& path, std::set<std::string>& linked) {
  const std::string extension = lower_case(fs::path(path).extension().string());
  if (extension != ".xsd" && extension != ".xml" && extension != ".ddf") return false;
  try {
    const Document document = Document::load(path);
    for (const xmlNode* child : child_elements(document.root())) {
      if (const auto location = attribute(child, "schemaLocation"))
        linked.insert(canonical_path(path_beside(path, *location)));
    }
    return extension == ".xsd" || is_ddf(document) || is_xsd(document.root(), "schema");
  } catch (const ParseError& error) {
    if (extension == ".xml" && error.root().local != "MgmtTree" && error.root().local != "schema") return false;
    throw;
  }
}

}  // namespace

std::vector<std::string> files_below(const std::string& folder) {
  std::vector<std::string> files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    std::error_code ignored;
    if (entry->is_regular_file(ignored)) files.push_back(entry->path().string());
    if (entry->path().filename().string().starts_with('.')) entry.disable_recursion_pending();
  }
  if (error) throw Error({folder}, "cannot read the folder: " + error.message());
  std::ranges::sort(files);
  return files;
}

std::vector<std::string> names_below_common_folder(const std::vector<std::string>& paths) {
  std::vector<fs::path> files(paths.size());
  std::ranges::transform(paths, files.begin(),
                         [](const std::string& path) { return fs::absolute(path).lexically_normal(); });
  fs::path folder = files[0].parent_path();
  for (const fs::path& file : files) {
    while (*file.lexically_relative(folder).begin() == "..") folder = folder.parent_path();
  }
  std::vector<std::string> names(files.size());
  std::ranges::transform(files, names.begin(),
                         [&](const fs::path& file) { return file.lexically_relative(folder).string(); });
  return names;
}

std::vector<FilePair> pair_files(const Pair<const SchemaFiles*>& schemas) {
  Pair<std::vector<std::string>> paths;
  for (const size_t side : {kOld, kNew}) {
    for (const SchemaFile& file : schemas.at(side)->files) {
      const std::string& path = file.document.file();
      if ((paths.at(side).empty() || !is_embedded(path)) && std::ranges::count(paths.at(side), path) == 0)
        paths.at(side).push_back(path);
    }
  }
  // A file that both versions share has not changed.
  std::map<std::string, int> uses;
  for (const auto& side : paths)
    std::for_each(side.begin() + 1, side.end(), [&](const std::string& path) { ++uses[canonical_path(path)]; });
  Pair<std::vector<Named>> named;
  for (const size_t side : {kOld, kNew}) {
    std::vector<std::string>& own = paths.at(side);
    own.erase(std::remove_if(own.begin() + 1, own.end(),
                             [&](const std::string& path) { return uses[canonical_path(path)] > 1; }),
              own.end());
    const std::vector<std::string> names = names_below_common_folder(own);
    for (size_t at = 0; at < own.size(); ++at) named.at(side).push_back({names[at], own[at]});
  }
  const FilePair main{named[kOld][0].name, {paths[kOld][0], paths[kNew][0]}, named[kNew][0].name};
  for (std::vector<Named>& side : named) side.erase(side.begin());
  std::vector<FilePair> pairs = pair_by_name(std::move(named));
  pairs.insert(pairs.begin(), main);
  return pairs;
}

std::vector<FilePair> pair_folders(const Pair<std::string>& folders) {
  Pair<std::vector<Named>> named;
  std::set<std::string> linked;
  for (const size_t side : {kOld, kNew}) {
    for (const std::string& path : files_below(folders.at(side))) {
      if (read_links(path, linked))
        named.at(side).push_back({fs::path(path).lexically_relative(folders.at(side)).string(), path});
    }
  }
  std::vector<FilePair> pairs = pair_by_name(std::move(named));
  std::stable_partition(pairs.begin(), pairs.end(), [&](const FilePair& pair) {
    return std::ranges::none_of(
        pair.paths, [&](const std::string& path) { return !path.empty() && linked.contains(canonical_path(path)); });
  });
  return pairs;
}

}  // namespace xsdlift
