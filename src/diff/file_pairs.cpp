#include "diff/file_pairs.h"

#include <fnmatch.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/files.h"
#include "base/mounted_files.h"
#include "base/paths.h"
#include "base/text.h"
#include "ddf/model.h"
#include "extract/container.h"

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

// What the files of the folders link to.
struct FolderLinks {
  std::set<std::string> paths;
  std::set<std::string> namespaces;  // Imported without a file.
  std::map<std::string, std::string> namespace_of_path;

  bool lead_to(const std::string& path) const {
    const auto ns = namespace_of_path.find(path);
    return paths.contains(canonical_path(path)) || (ns != namespace_of_path.end() && namespaces.contains(ns->second));
  }
};

void read_links(const Document& document, FolderLinks& links) {
  if (const auto ns = attribute(document.root(), "targetNamespace")) links.namespace_of_path[document.file()] = *ns;
  for (const xmlNode* child : child_elements(document.root())) {
    const auto location = attribute(child, "schemaLocation");
    const std::string path = location ? path_beside(document.file(), *location) : "";
    if (location) links.paths.insert(canonical_path(path));
    if (is_xsd(child, "import") && !is_file(path)) links.namespaces.insert(attribute(child, "namespace").value_or(""));
  }
}

// A file that is named or begins like a schema counts even if it cannot be read, so that the comparison says so.
bool may_be_schema(const std::string& path, FolderLinks& links) {
  if (is_in_other_language(path) || has_schemas_inside(path)) return true;
  static const std::set<std::string> schema_extensions{".xsd", ".ddf", ".wsdl"};
  const std::string extension = lower_case(fs::path(path).extension().string());
  const auto is_schema_root = [](const QName& root) {
    return root.local == "MgmtTree" || root.ns == "http://schemas.xmlsoap.org/wsdl/" ||
           root == QName{std::string(kXsdNamespace), "schema"};
  };

  try {
    const Document document = Document::load(path);
    read_links(document, links);
    return schema_extensions.contains(extension) || is_schema_root(name_of(document.root()));
  } catch (const ParseError& error) {
    return schema_extensions.contains(extension) || is_schema_root(error.root());
  } catch (const Error&) {
    return schema_extensions.contains(extension) || (extension == ".xml" && access(path.c_str(), R_OK) != 0);
  }
}

bool is_excluded(const std::string& name, const std::vector<std::string>& globs) {
  return std::ranges::any_of(globs, [&](std::string glob) {
    if (glob.ends_with('/')) glob.pop_back();
    return fnmatch(glob.c_str(), name.c_str(), FNM_LEADING_DIR) == 0 ||
           fnmatch(glob.c_str(), fs::path(name).filename().c_str(), 0) == 0;
  });
}

}  // namespace

std::vector<std::string> files_below(const std::string& folder) {
  std::vector<std::string> files;
  std::error_code error;
  const std::string top = canonical_path(folder);
  std::set<std::string> entered;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::follow_directory_symlink, error);
  for (; !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
    std::error_code ignored;
    if (entry->is_regular_file(ignored)) files.push_back(entry->path().string());
    if (!entry->is_directory(ignored)) {
      entry.disable_recursion_pending();
      continue;
    }

    // A link is followed only out of the folder, and once.
    const std::string target = canonical_path(entry->path().string());
    const bool leads_back = entry->is_symlink(ignored) && (lies_within(target, top) || lies_within(top, target));
    if (entry->path().filename().string().starts_with('.') || leads_back || !entered.insert(target).second)
      entry.disable_recursion_pending();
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

  // A file that is no longer used, or newly so, may lie in both versions.
  for (FilePair& pair : pairs) {
    const size_t own = pair.paths[kOld].empty() ? kNew : kOld;
    if (!pair.paths.at(1 - own).empty()) continue;
    const fs::path relative =
        fs::absolute(pair.paths.at(own))
            .lexically_normal()
            .lexically_relative(fs::absolute(main.paths.at(own)).lexically_normal().parent_path());
    const std::string other = path_beside(main.paths.at(1 - own), relative.string());
    if (is_file(other)) pair.paths.at(1 - own) = other;
  }
  pairs.insert(pairs.begin(), main);
  return pairs;
}

std::vector<FilePair> pair_folders(const Pair<std::string>& folders, const std::vector<std::string>& excluded) {
  Pair<std::vector<Named>> named;
  FolderLinks links;
  for (const size_t side : {kOld, kNew}) {
    for (const std::string& path : files_below(folders.at(side))) {
      const std::string name = fs::path(path).lexically_relative(folders.at(side)).string();
      if (!is_excluded(name, excluded) && may_be_schema(path, links)) named.at(side).push_back({name, path});
    }
  }

  std::vector<FilePair> pairs = pair_by_name(std::move(named));
  std::stable_partition(pairs.begin(), pairs.end(), [&](const FilePair& pair) {
    return std::ranges::none_of(pair.paths,
                                [&](const std::string& path) { return !path.empty() && links.lead_to(path); });
  });
  return pairs;
}

bool is_in_other_language(const std::string& path) {
  static const std::set<std::string> extensions{".dtd", ".rng", ".rnc", ".sch"};
  return extensions.contains(lower_case(fs::path(path).extension().string()));
}

std::string text_of_file(const std::string& path) {
  const MountedFile* mounted = mounted_file(path);
  return mounted ? mounted->text : read_file(path);
}

bool have_same_bytes(const Pair<std::string>& paths) {
  try {
    return text_of_file(paths[kOld]) == text_of_file(paths[kNew]);
  } catch (const Error&) {
    return false;
  }
}

bool all_have_same_bytes(const Pair<std::vector<std::string>>& paths) {
  return std::ranges::equal(paths[kOld], paths[kNew], [](const std::string& before, const std::string& after) {
    return have_same_bytes({before, after});
  });
}

std::vector<std::string> files_of_schema(const std::string& path, const std::vector<std::string>& catalogs) {
  if (path.empty()) return {};
  try {
    const SchemaFiles schema = SchemaFiles::load(Document::load(path), catalogs, Linking::kLenient);
    std::vector<std::string> paths;
    for (const SchemaFile& each : schema.files) paths.push_back(each.document.file());
    return paths;
  } catch (const Error&) {
    return {path};
  }
}

}  // namespace xsdlift
