#include "diff/file_pairs.h"

#include <fnmatch.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/byte_source.h"
#include "base/paths.h"
#include "base/session.h"
#include "base/text.h"
#include "ddf/model.h"
#include "extract/container.h"

namespace xsdlift::diff {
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
  const FileSystem& files;
  std::set<std::string> paths;
  std::set<std::string> namespaces;  // Imported without a file.
  std::map<std::string, std::string> namespace_of_path;

  bool lead_to(const std::string& path) const {
    const auto ns = namespace_of_path.find(path);
    return paths.contains(files.canonical(path)) || (ns != namespace_of_path.end() && namespaces.contains(ns->second));
  }
};

void read_links(const Document& document, FolderLinks& links) {
  if (const auto ns = xml::attribute(document.root(), "targetNamespace"))
    links.namespace_of_path[document.file()] = *ns;
  for (const xmlNode* child : xml::child_elements(document.root())) {
    const auto location = xml::attribute(child, "schemaLocation");
    const std::string path = location ? links.files.beside(document.file(), *location) : "";
    if (location) links.paths.insert(links.files.canonical(path));
    if (xml::is_xsd(child, "import") && !links.files.is_file(path))
      links.namespaces.insert(xml::attribute(child, "namespace").value_or(""));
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
bool may_be_schema(SessionFiles& files, const std::string& path, FolderLinks& links) {
  if (is_in_other_language(path) || extract::has_schemas_inside(files, path)) return true;
  static const std::set<std::string> schema_extensions{".xsd", ".ddf", ".wsdl"};
  const std::string extension = lower_case(fs::path(path).extension().string());
  const auto is_schema_root = [](const QName& root) {
    return root.local == "MgmtTree" || root.ns == "http://schemas.xmlsoap.org/wsdl/" ||
           root == QName{std::string(xml::kXsdNamespace), "schema"};
  };

  try {
    const Document document = Document::load(files, path);
    read_links(document, links);
    return schema_extensions.contains(extension) || is_schema_root(xml::name_of(document.root()));
  } catch (const xml::ParseError& error) {
    return schema_extensions.contains(extension) || is_schema_root(error.root());
  } catch (const Error&) {
    return schema_extensions.contains(extension) || (extension == ".xml" && is_unreadable(files, path));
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
  Pair<std::vector<Named>> named;
  for (const size_t side : {kOld, kNew}) {
    std::vector<std::string>& own = paths.at(side);
    own.erase(std::remove_if(own.begin() + 1, own.end(),
                             [&](const std::string& path) { return uses[files.canonical(path)] > 1; }),
              own.end());
    const std::vector<std::string> names = names_below_common_folder(files, own);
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
        fs::path(files.absolute(pair.paths.at(own))).lexically_relative(folder_of(files.absolute(main.paths.at(own))));
    const std::string other = files.beside(main.paths.at(1 - own), relative.string());
    if (files.is_file(other)) pair.paths.at(1 - own) = other;
  }
  pairs.insert(pairs.begin(), main);
  return pairs;
}

std::vector<FilePair> pair_folders(SessionFiles& files, const Pair<std::string>& folders,
                                   const std::vector<std::string>& excluded) {
  Pair<std::vector<Named>> named;
  FolderLinks links{files};
  for (const size_t side : {kOld, kNew}) {
    for (const std::string& path : files.files_below(folders.at(side))) {
      const std::string name = fs::path(path).lexically_relative(folders.at(side)).string();
      if (!is_excluded(name, excluded) && may_be_schema(files, path, links)) named.at(side).push_back({name, path});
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

bool have_same_bytes(const SessionFiles& files, const Pair<std::string>& paths) {
  try {
    return files.read_unpadded(paths[kOld]) == files.read_unpadded(paths[kNew]);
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
