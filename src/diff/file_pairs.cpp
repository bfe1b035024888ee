#include "diff/file_pairs.h"

#include <fnmatch.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <span>

#include "base/byte_source.h"
#include "base/paths.h"
#include "base/session.h"
#include "base/text.h"
#include "ddf/model.h"
#include "extract/container.h"
#include "xml/likeness.h"

namespace xsdlift::diff {
namespace {

namespace fs = std::filesystem;

ListedFile listed_file(const std::string& name, const Document& document) {
  return {name, document.file(), xml::attribute(document.root(), "targetNamespace"), xml::top_level_names(document)};
}

// Whether `after` can be `before` under another name: it has that namespace but for a version, and declares half of its
// names.
bool is_renamed(const ListedFile& before, const ListedFile& after) {
  const auto shared = static_cast<size_t>(
      std::ranges::count_if(before.declared, [&](const std::string& each) { return after.declared.contains(each); }));
  const bool share_a_root = std::ranges::any_of(before.declared, [&](const std::string& each) {
    return each.starts_with("element ") && after.declared.contains(each);
  });
  const bool has_same_namespace = before.ns && before.ns == after.ns;
  if (has_same_namespace && share_a_root) return true;
  return shared > 0 && 2 * shared >= before.declared.size() &&
         xml::without_version(before.ns.value_or("")) == xml::without_version(after.ns.value_or(""));
}

// Takes the pairs in which each is the only partner of the other.
void pair_renamed(Pair<std::vector<ListedFile>>& files, std::vector<FilePair>& pairs) {
  const size_t first = pairs.size();
  for (const ListedFile& before : files[kOld]) {
    const auto is_successor = [&](const ListedFile& each) { return is_renamed(before, each); };
    if (std::ranges::count_if(files[kNew], is_successor) != 1) continue;
    const ListedFile& after = *std::ranges::find_if(files[kNew], is_successor);
    if (std::ranges::count_if(files[kOld], [&](const ListedFile& each) { return is_renamed(each, after); }) == 1)
      pairs.push_back({before.name, {before.path, after.path}, after.name, true});
  }
  for (const FilePair& pair : std::span(pairs).subspan(first)) {
    for (const size_t side : {kOld, kNew})
      std::erase_if(files.at(side), [&](const ListedFile& each) { return each.path == pair.paths.at(side); });
  }
}

// By relative path, then by file name, then by file name without its version number or case, and then by content; but
// never by a guess between two.
std::vector<FilePair> pair_by_name(Pair<std::vector<ListedFile>> files) {
  const std::array<std::function<std::string(const std::string&)>, 4> keys{
      [](const std::string& name) { return name; },
      [](const std::string& name) { return std::string(last_step_of(name)); },
      [](const std::string& name) { return xml::without_version(std::string(last_step_of(name))); },
      [](const std::string& name) { return xml::without_version(lower_case(last_step_of(name))); }};
  std::vector<FilePair> pairs;
  for (const auto& key_of : keys) {
    std::map<std::string, Pair<std::vector<ListedFile>>> groups;
    for (const size_t side : {kOld, kNew}) {
      for (ListedFile& each : std::exchange(files.at(side), {}))
        groups[key_of(each.name)].at(side).push_back(std::move(each));
    }
    for (auto& [key, group] : groups) {
      const bool paired = group[kOld].size() == 1 && group[kNew].size() == 1;
      if (paired)
        pairs.push_back({group[kOld][0].name,
                         {group[kOld][0].path, group[kNew][0].path},
                         group[kNew][0].name,
                         &key_of == &keys.back()});
      for (size_t side = 0; side < 2 && !paired; ++side)
        std::ranges::move(group.at(side), std::back_inserter(files.at(side)));
    }
  }
  pair_renamed(files, pairs);
  for (const ListedFile& each : files[kOld]) pairs.push_back({each.name, {each.path, ""}, each.name});
  for (const ListedFile& each : files[kNew]) pairs.push_back({each.name, {"", each.path}, each.name});
  std::ranges::stable_sort(pairs, {}, &FilePair::name);
  return pairs;
}

void add_links(const FileSystem& files, const Document& document, FolderListing& folder) {
  for (const xmlNode* child : xml::child_elements(document.root())) {
    const auto location = xml::attribute(child, extract::is_wsdl(child, "import") ? "location" : "schemaLocation");
    const std::string path = location ? files.beside(document.file(), *location) : "";
    if (location) folder.linked_paths.insert(files.canonical(path));
    if (xml::local_name(child) == "import" && !files.is_file(path))
      folder.linked_namespaces.insert(xml::attribute(child, "namespace").value_or(""));
  }
}

bool is_unreadable(const FileSystem& files, const std::string& path) {
  try {
    files.read(path);
    return false;
  } catch (const TooLarge&) {
    return false;
  } catch (const Error&) {
    return true;
  }
}

// A file that is named or begins like a schema counts even if it cannot be read, so that the comparison says so.
void add_if_schema(SessionFiles& files, const ListedFile& file, FolderListing& folder) {
  static const std::set<std::string> schema_extensions{".xsd", ".ddf", ".wsdl"};
  const std::string extension = lower_case(fs::path(file.path).extension().string());
  const auto is_schema = [&](const QName& root) {
    return schema_extensions.contains(extension) || root.local == "MgmtTree" || root.ns == xml::kWsdlNamespace ||
           root == QName{std::string(xml::kXsdNamespace), "schema"};
  };

  if (is_in_other_language(file.path)) return folder.files.push_back(file);
  try {
    const Document document = Document::load(files, file.path);
    add_links(files, document, folder);
    if (is_schema(xml::name_of(document.root()))) return folder.files.push_back(listed_file(file.name, document));
  } catch (const xml::ParseError& error) {
    if (is_schema(error.root())) return folder.files.push_back(file);
  } catch (const Error&) {
    if (is_schema({}) || (extension == ".xml" && is_unreadable(files, file.path))) return folder.files.push_back(file);
  }
  if (extract::has_schemas_inside(files, file.path)) folder.files.push_back(file);
}

bool is_excluded(const std::string& name, const std::vector<std::string>& globs) {
  return std::ranges::any_of(globs, [&](std::string glob) {
    if (glob.ends_with('/')) glob.pop_back();
    return fnmatch(glob.c_str(), name.c_str(), FNM_LEADING_DIR) == 0 ||
           fnmatch(glob.c_str(), fs::path(name).filename().c_str(), 0) == 0;
  });
}

}  // namespace

std::vector<std::string> names_below_common_folder(const FileSystem& files, const std::vector<std::string>& paths) {
  std::string folder = folder_of(files.absolute(paths[0]));
  for (const std::string& path : paths) folder = common_folder(folder, folder_of(files.absolute(path)));

  std::vector<std::string> names;
  names.reserve(paths.size());
  for (const std::string& path : paths) names.push_back(path_below(files.absolute(path), folder));
  return names;
}

std::vector<FilePair> pair_files(const FileSystem& files, const Pair<const xml::SchemaFiles*>& schemas) {
  Pair<std::vector<std::string>> paths;
  for (const size_t side : {kOld, kNew}) {
    for (const xml::SchemaFile& file : schemas.at(side)->files) {
      const std::string& path = file.document.file();
      if ((paths.at(side).empty() || !is_builtin_path(path)) && std::ranges::count(paths.at(side), path) == 0)
        paths.at(side).push_back(path);
    }
  }
  // A file that both versions share has not changed.
  std::map<std::string, int> uses;
  for (const auto& side : paths)
    std::for_each(side.begin() + 1, side.end(), [&](const std::string& path) { ++uses[files.canonical(path)]; });
  Pair<std::vector<ListedFile>> named;
  for (const size_t side : {kOld, kNew}) {
    std::vector<std::string>& own = paths.at(side);
    own.erase(std::remove_if(own.begin() + 1, own.end(),
                             [&](const std::string& path) { return uses[files.canonical(path)] > 1; }),
              own.end());
    const std::vector<std::string> names = names_below_common_folder(files, own);
    for (const xml::SchemaFile& file : schemas.at(side)->files) {
      const auto at = static_cast<size_t>(std::ranges::find(own, file.document.file()) - own.begin());
      if (at == named.at(side).size() && at < own.size())
        named.at(side).push_back(listed_file(names[at], file.document));
    }
  }
  const FilePair main{named[kOld][0].name, {paths[kOld][0], paths[kNew][0]}, named[kNew][0].name};
  for (std::vector<ListedFile>& side : named) side.erase(side.begin());
  std::vector<FilePair> pairs = pair_by_name(std::move(named));

  // A file that is no longer used, or newly so, may lie in both versions.
  for (FilePair& pair : pairs) {
    const size_t own = pair.paths[kOld].empty() ? kNew : kOld;
    if (!pair.paths.at(1 - own).empty()) continue;
    const fs::path relative =
        fs::path(files.absolute(pair.paths.at(own))).lexically_relative(folder_of(files.absolute(main.paths.at(own))));
    const std::string other = files.beside(main.paths.at(1 - own), relative.string());
    if (files.is_file(other)) pair.paths.at(1 - own) = other;
  }
  pairs.insert(pairs.begin(), main);
  return pairs;
}

FolderListing list_folder(SessionFiles& files, const std::string& folder, const std::vector<std::string>& excluded) {
  FolderListing listing;
  for (const std::string& path : files.files_below(folder)) {
    const std::string name = path_below(path, folder);
    if (!is_excluded(name, excluded)) add_if_schema(files, {name, path}, listing);
  }
  return listing;
}

std::vector<FilePair> pair_folders(const FileSystem& files, const Pair<FolderListing>& folders) {
  std::set<std::string> linked;
  for (const FolderListing& folder : folders) {
    for (const ListedFile& file : folder.files) {
      const auto leads_to_it = [&](const FolderListing& each) {
        return each.linked_paths.contains(files.canonical(file.path)) ||
               (file.ns && each.linked_namespaces.contains(*file.ns));
      };
      if (std::ranges::any_of(folders, leads_to_it)) linked.insert(file.path);
    }
  }

  std::vector<FilePair> pairs = pair_by_name({folders[kOld].files, folders[kNew].files});
  std::stable_partition(pairs.begin(), pairs.end(), [&](const FilePair& pair) {
    return !linked.contains(pair.paths[kOld]) && !linked.contains(pair.paths[kNew]);
  });
  return pairs;
}

bool is_in_other_language(const std::string& path) {
  static const std::set<std::string> extensions{".dtd", ".rng", ".rnc", ".sch"};
  return extensions.contains(lower_case(fs::path(path).extension().string()));
}

bool have_same_bytes(const SessionFiles& files, const Pair<std::string>& paths) {
  try {
    return files.read_as_written(paths[kOld]) == files.read_as_written(paths[kNew]);
  } catch (const Error&) {
    return false;
  }
}

bool all_have_same_bytes(const SessionFiles& files, const Pair<std::vector<std::string>>& paths) {
  return std::ranges::equal(paths[kOld], paths[kNew], [&](const std::string& before, const std::string& after) {
    return have_same_bytes(files, {before, after});
  });
}

std::vector<std::string> files_of_schema(const Session& session, const std::string& path,
                                         const std::vector<std::string>& catalogs) {
  if (path.empty()) return {};
  try {
    const auto schema = xml::SchemaFiles::load(session, path, {xml::Linking::kLenient, catalogs});
    std::vector<std::string> paths;
    for (const xml::SchemaFile& each : schema->files) paths.push_back(each.document.file());
    return paths;
  } catch (const Error&) {
    return {path};
  }
}

}  // namespace xsdlift::diff
