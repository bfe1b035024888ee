// Who may read a file or enter a folder, and how a new one comes to allow no more.
#pragma once

#include <sys/stat.h>

#include <map>
#include <string>

namespace xsdlift::store {

struct Access {
  uid_t owner = 0;
  gid_t group = 0;
  mode_t mode = 0;
  std::map<std::string, std::string> attributes;  // The extended ones, among them ACLs and security labels.

  static Access of_file(int descriptor, const struct stat& status, const std::string& path);
  // Needs no right to read the folder.
  static Access of_folder(const std::string& path);

  bool operator==(const Access&) const = default;
  bool has_acl() const;
  bool has_default_acl() const;

  // These are about folders, and leave owners aside: an owner can change the mode.
  bool admits_everyone() const;
  bool admits_no_more_than(const Access& folder) const;
  // Takes away the rights of all whom `folder` might keep out.
  void restrict_to(const Access& folder);
};

// Both take a new file or folder that only its owner can open so far.
// Gives it exactly this access, or throws.
void give_same_access(int descriptor, const Access& access, const std::string& path);
// Gives it what this user and this file system can, as `cp -a` does, but narrows the mode where the rest would widen
// it.
void give_access_of_copy(int descriptor, Access access, bool may_have_inherited_acl, const std::string& path);

// Whether every user can reach and read the file. The path is canonical.
bool is_open_to_all(const std::string& path);

// Whether this process may make a file in `folder` that has the owner and group of `file`.
bool can_keep_owner(const struct stat& file, const struct stat& folder);

}  // namespace xsdlift::store
