// All that a piece of work takes from its surroundings. Two sessions share nothing.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>

#include "base/container_files.h"
#include "base/kept.h"
#include "base/sides.h"
#include "base/xsd_version.h"

namespace xsdlift::inline base {

// The user's files, with the built-in files and the members of opened containers laid over them.
class SessionFiles final : public FileSystem {
 public:
  explicit SessionFiles(std::unique_ptr<const FileSystem> users) : containers(*users), users_(std::move(users)) {}

  Kind kind_of(const std::string& path) const override { return layer_of(path).kind_of(path); }
  std::string read(const std::string& path) const override { return layer_of(path).read(path); }
  std::vector<std::string> names_in(const std::string& folder) const override { return users_->names_in(folder); }
  std::string current_folder() const override { return users_->current_folder(); }
  std::string canonical(const std::string& path) const override {
    return is_builtin_path(path) ? path : users_->canonical(path);
  }

  std::string absolute(const std::string& path) const override { return users_->absolute(path); }
  std::string beside(const std::string& file, const std::string& relative) const override {
    return users_->beside(file, relative);
  }
  std::string repository_of(const std::string& path) const override { return users_->repository_of(path); }

  // As `read`, but a member of a container comes without the empty lines that give it its line numbers.
  std::string read_unpadded(const std::string& path) const {
    const ContainerMember* member = containers.find(path);
    return member ? member->text : read(path);
  }

  // The same, and without any mending: the text that a change request edits.
  std::string read_as_written(const std::string& path) const {
    const ContainerMember* member = containers.find(path);
    return member && !member->unmended.empty() ? member->unmended : read_unpadded(path);
  }

  ContainerFiles containers;

  // The files below each folder that has been searched, by their names. A folder of schemas asks for one many times.
  using PathsByName = std::multimap<std::string, std::string>;
  mutable Kept<std::string, std::shared_ptr<const PathsByName>> listed_trees{true};

 private:
  const FileSystem& layer_of(const std::string& path) const {
    if (is_builtin_path(path)) return builtin_files();
    return containers.find(path) ? containers : *users_;
  }

  std::unique_ptr<const FileSystem> users_;
};

// A const session may be shared between threads. Opening a container changes it.
struct Session {
  using SideWork = std::function<void(size_t side)>;

  explicit Session(std::unique_ptr<const FileSystem> users_files) : files(std::move(users_files)) {}

  SessionFiles files;
  std::vector<std::string> catalogs;
  // Asked after `catalogs`, and passed over if they are absent. The command fills them from XML_CATALOG_FILES.
  std::vector<std::string> optional_catalogs;
  std::optional<XsdVersion> xsd_version;  // Without one, each schema is read in the version that it needs.
  // A run over many documents then finishes the documents in hand, and stops.
  std::atomic<bool> is_cancelled = false;
  // A program that has threads may run the two at once. The error of the old side must then still come first.
  std::function<void(const SideWork&)> for_both_sides = [](const SideWork& work) {
    work(kOld);
    work(kNew);
  };
};

}  // namespace xsdlift::inline base
