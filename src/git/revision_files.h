// The files of a work tree, and under git:REV:PATH those of its revisions.
//
// With /repo as the working directory, the absolute form of git:v1:xsd/a.xsd is /git:v1:/repo/xsd/a.xsd. So each
// revision is a folder of its own, and code that works on absolute paths needs to know nothing of git.
#pragma once

#include <mutex>
#include <optional>

#include "base/file_system.h"
#include "git/repository.h"

namespace xsdlift::git {

class RevisionFiles final : public FileSystem {
 public:
  explicit RevisionFiles(std::unique_ptr<const FileSystem> work_tree) : work_tree_(std::move(work_tree)) {}

  Kind kind_of(const std::string& path) const override;
  std::string read(const std::string& path) const override;
  std::vector<std::string> names_in(const std::string& folder) const override;
  std::string current_folder() const override { return work_tree_->current_folder(); }
  std::string canonical(const std::string& path) const override;
  std::string absolute(const std::string& path) const override;
  // A link stays in its revision, unless it leaves the repository.
  std::string beside(const std::string& file, const std::string& relative) const override;
  std::string repository_of(const std::string& path) const override;

 private:
  // What a revision has at a path.
  struct Found {
    const Entries* entries;
    std::string path;    // Below the top, with links followed.
    const Entry* entry;  // Null for a folder, and for what is not there.

    // Each entry below it has this at its start.
    std::string prefix() const { return path.empty() ? "" : path + "/"; }
    bool is_folder() const;
  };

  // The top of the repository, which is opened on first use.
  const std::string& top() const;
  const Entries& entries_of(const std::string& revision) const;
  // Throws if there is no such revision, or the path leaves the repository.
  Found find(const std::string& path) const;

  std::unique_ptr<const FileSystem> work_tree_;

  mutable std::recursive_mutex mutex_;
  mutable std::optional<Repository> repository_;
  mutable std::string top_;
  mutable std::map<std::string, Entries> revisions_;
};

}  // namespace xsdlift::git
