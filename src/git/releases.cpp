#include "git/releases.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/text.h"
#include "extract/member_path.h"
#include "git/repository.h"

namespace xsdlift::git {
namespace {

// Throws unless the revision exists and could have the path. Otherwise a misspelt name would be an empty folder.
std::string path_in(const FileSystem& files, const std::string& revision, const std::string& path) {
  if (revision.empty() || revision.find(':') != std::string::npos)
    throw Error(fmt::format("'{}' cannot be the name of a revision", revision));

  std::string version = fmt::format("git:{}:{}", revision, without_revision(path));
  const std::string top = files.repository_of(version);
  if (!files.is_folder(top) || !lies_within(files.canonical(version), top)) files.read(version);
  return version;
}

}  // namespace

Releases releases_of(const SessionFiles& files, const std::string& path, const std::vector<std::string>& names,
                     bool are_patterns) {
  const Repository repository;
  Releases releases;
  std::vector<std::string> lacking;
  std::set<std::string> seen;
  for (const std::string& name : names) {
    const bool is_pattern = are_patterns || name.find('*') != std::string::npos;
    if (is_pattern && repository.is_shallow())
      releases.warnings.push_back(
          fmt::format("warning: this clone is shallow, and may lack tags that match '{}'", name));

    for (const std::string& revision : is_pattern ? repository.tags(name) : std::vector{name}) {
      if (!seen.insert(revision).second) continue;
      const std::string version = path_in(files, revision, path);
      if (is_pattern && !extract::is_there(files, version)) {
        lacking.push_back(revision);
      } else {
        releases.versions.push_back({revision, version});
      }
    }
  }

  releases.named = seen.size();
  if (releases.versions.empty()) throw Error({path}, fmt::format("it is not in {}", join_choices(lacking, 10)));
  if (!lacking.empty())
    releases.warnings.push_back(
        fmt::format("{}: warning: it is not in {}, which is left out", path, join_choices(lacking, 10)));
  return releases;
}

}  // namespace xsdlift::git
