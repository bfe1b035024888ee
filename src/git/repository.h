// A git repository, read through the git program. Nothing is checked out or written.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "posix/channel.h"

namespace xsdlift::git {

class Repository;

// A file of a revision.
struct Entry {
  enum class Kind { kFile, kLink, kSubmodule, kUnmerged };

  Kind kind;
  std::string object;
  Repository* repository;
};

// By their paths below the top of the repository.
using Entries = std::map<std::string, Entry>;

// Not for sharing between threads.
class Repository {
 public:
  // The one that holds the working directory. Throws if there is none.
  Repository();
  // A submodule that is checked out in `folder`.
  explicit Repository(const std::string& folder);

  // Relative to the working directory.
  const std::string& top() const { return top_; }
  bool is_shallow() const;
  // In version order. Throws if none matches.
  std::vector<std::string> tags(const std::string& pattern) const;

  // The empty name is the index, and "A...B" the commit at which A and B parted. The files of a submodule are among
  // them if it has that commit. Throws if there is no such revision.
  Entries entries(const std::string& revision);
  std::string read(const std::string& object);

 private:
  posix::Finished try_git(const posix::Strings& words) const;
  // Its output. Throws if it fails.
  std::string git(const posix::Strings& words) const;
  // Empty for a branch that has no commit yet.
  std::string tree_of(const std::string& revision) const;
  Error no_such(const std::string& what) const;
  void add_submodule(const std::string& path, const std::string& commit, Entries& entries);

  posix::Strings command_{"git"};
  std::string top_;
  std::map<std::string, std::unique_ptr<Repository>> submodules_;

  // `git cat-file --batch`, started on first use: a folder has too many files to start a process for each.
  std::optional<posix::Channel> channel_;
  std::optional<posix::ChildProcess> reader_;
};

}  // namespace xsdlift::git
