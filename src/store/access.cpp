#include "store/access.h"

#include <linux/capability.h>
#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "base/paths.h"
#include "store/disk.h"

namespace xsdlift::store {
namespace {

constexpr const char* kAcl = "system.posix_acl_access";
constexpr const char* kDefaultAcl = "system.posix_acl_default";
constexpr mode_t kGroupAndOthers = S_IRWXG | S_IRWXO;

// Both are hashes of the content, which the kernel keeps up to date.
bool belongs_to_content(std::string_view name) { return name == "security.ima" || name == "security.evm"; }
bool is_acl(std::string_view name) { return name.starts_with("system."); }

// `list` and `get` are listxattr and getxattr, with the file bound.
template <class List, class Get>
std::map<std::string, std::string> read_attributes(List list, Get get, const std::string& path) {
  std::map<std::string, std::string> attributes;
  const ssize_t length = list(nullptr, 0);
  if (length == 0 || (length < 0 && errno == ENOTSUP)) return attributes;

  // The largest sizes that Linux allows, so that an attribute which grows meanwhile still fits.
  thread_local std::string names(XATTR_LIST_MAX, '\0');
  thread_local std::string value(XATTR_SIZE_MAX, '\0');
  const ssize_t listed = length < 0 ? length : list(names.data(), names.size());
  if (listed < 0) throw system_error(path, "list its extended attributes");

  for (const char* name = names.data(); name < names.data() + listed; name += std::strlen(name) + 1) {
    const ssize_t size = get(name, value.data(), value.size());
    const bool is_hidden = size < 0 && errno == EACCES && !is_acl(name);
    if (size < 0 && !is_hidden) throw system_error(path, "read its extended attributes");
    if (size >= 0 && !belongs_to_content(name)) attributes[name] = value.substr(0, static_cast<size_t>(size));
  }
  return attributes;
}

void remove_attribute(int descriptor, const char* name, const std::string& path) {
  if (fremovexattr(descriptor, name) == 0 || errno == ENODATA || errno == ENOTSUP) return;
  throw system_error(path, "remove the ACL that it inherited");
}

bool set_attribute(int descriptor, const std::string& name, const std::string& value) {
  if (fsetxattr(descriptor, name.c_str(), value.data(), value.size(), 0) == 0) return true;

  // A security label that may not be set is usually there already.
  const int cause = errno;
  std::string present(value.size(), '\0');
  const ssize_t size = fgetxattr(descriptor, name.c_str(), present.data(), present.size());
  errno = cause;
  return size == static_cast<ssize_t>(value.size()) && present == value;
}

// A user attribute can only be set while the owner may write, so ACLs, which can end that, go last.
// `refused` is called for each attribute that is not set, with errno as the call left it.
template <class Refused>
void set_attributes(int descriptor, const Access& access, const std::string& path, Refused refused) {
  if (access.attributes.empty()) return;
  if (fchmod(descriptor, S_IRWXU) != 0) throw system_error(path, "keep its extended attributes");

  for (const bool acls : {false, true}) {
    for (const auto& [name, value] : access.attributes) {
      if (is_acl(name) == acls && !set_attribute(descriptor, name, value)) refused(name);
    }
  }
}

// For lack of a right, or of support in the file system; not for a fault.
bool is_refusal(int error) { return error == EPERM || error == EACCES || error == ENOTSUP || error == EINVAL; }

bool change_owner(int descriptor, uid_t owner, gid_t group, const std::string& path) {
  if (fchown(descriptor, owner, group) == 0) return true;
  if (is_refusal(errno)) return false;
  throw system_error(path, "keep its owner");
}

void keep_for_owner_alone(Access& access) {
  access.mode &= ~kGroupAndOthers;
  std::erase_if(access.attributes, [](const auto& entry) { return is_acl(entry.first); });
}

// Members of the old group become others, and others may become members. So both get what both had.
void narrow_for_another_group(Access& access) {
  if (access.has_acl() || access.has_default_acl()) return keep_for_owner_alone(access);
  const mode_t common = access.mode & (access.mode >> 3) & S_IRWXO;
  access.mode = (access.mode & ~(kGroupAndOthers | S_ISGID)) | common << 3 | common;
}

bool may_give_files_away() {
  __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
  std::array<__user_cap_data_struct, 2> sets{};
  if (syscall(SYS_capget, &header, sets.data()) != 0) return geteuid() == 0;
  return (sets[0].effective & CAP_TO_MASK(CAP_CHOWN)) != 0;
}

}  // namespace

Access Access::of_file(int descriptor, const struct stat& status, const std::string& path) {
  const auto list = [&](char* names, size_t size) { return flistxattr(descriptor, names, size); };
  const auto get = [&](const char* name, char* value, size_t size) { return fgetxattr(descriptor, name, value, size); };
  return {status.st_uid, status.st_gid, status.st_mode & ALLPERMS, read_attributes(list, get, path)};
}

Access Access::of_folder(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) throw system_error(path, "read");

  const auto list = [&](char* names, size_t size) { return listxattr(path.c_str(), names, size); };
  const auto get = [&](const char* name, char* value, size_t size) {
    return getxattr(path.c_str(), name, value, size);
  };
  return {status.st_uid, status.st_gid, status.st_mode & ALLPERMS, read_attributes(list, get, path)};
}

bool Access::has_acl() const { return attributes.contains(kAcl); }
bool Access::has_default_acl() const { return attributes.contains(kDefaultAcl); }

bool Access::admits_everyone() const {
  const std::string_view acl = has_acl() ? std::string_view(attributes.at(kAcl)) : "";
  posix_acl_xattr_entry entry{};
  for (size_t at = sizeof(posix_acl_xattr_header); at + sizeof entry <= acl.size(); at += sizeof entry) {
    std::memcpy(&entry, &acl[at], sizeof entry);
    if ((le16toh(entry.e_perm) & ACL_EXECUTE) == 0) return false;
  }
  return (mode & S_IXGRP) != 0 && (mode & S_IXOTH) != 0;
}

bool Access::admits_no_more_than(const Access& folder) const {
  // With an ACL, the group's bits are a mask for all its entries.
  const mode_t own = mode & (S_IXGRP | S_IXOTH);
  if (own == 0 || folder.admits_everyone()) return true;

  const bool same_acl =
      has_acl() == folder.has_acl() && (!has_acl() || attributes.at(kAcl) == folder.attributes.at(kAcl));
  return same_acl && group == folder.group && (own & ~folder.mode) == 0;
}

void Access::restrict_to(const Access& folder) {
  const bool group_passes = group == folder.group && (folder.mode & S_IXGRP) != 0 && !has_acl() && !folder.has_acl();
  mode &= ~mode_t{S_IRWXO};
  if (!group_passes) keep_for_owner_alone(*this);
}

void give_same_access(int descriptor, const Access& access, const std::string& path) {
  // The owner goes first, since changing it clears the set-ID bits.
  if (fchown(descriptor, access.owner, access.group) != 0) throw system_error(path, "keep its owner");

  if (!access.has_acl()) remove_attribute(descriptor, kAcl, path);
  set_attributes(descriptor, access, path,
                 [&](const std::string& name) { throw system_error(path, "keep its extended attribute " + name); });
  if (fchmod(descriptor, access.mode) != 0) throw system_error(path, "keep its mode");
}

void give_access_of_copy(int descriptor, Access access, bool may_have_inherited_acl, const std::string& path) {
  if (!change_owner(descriptor, access.owner, access.group, path)) {
    access.mode &= ~mode_t{S_ISUID};
    if (!change_owner(descriptor, static_cast<uid_t>(-1), access.group, path)) narrow_for_another_group(access);
  }

  if (may_have_inherited_acl) {
    remove_attribute(descriptor, kAcl, path);
    remove_attribute(descriptor, kDefaultAcl, path);
  }

  mode_t mode = access.mode;
  set_attributes(descriptor, access, path, [&](const std::string& name) {
    if (!is_refusal(errno)) throw system_error(path, "keep its extended attribute " + name);
    if (is_acl(name)) mode &= ~kGroupAndOthers;
  });
  if (fchmod(descriptor, mode) != 0) throw system_error(path, "keep its mode");
}

bool can_keep_owner(const struct stat& file, const struct stat& folder) {
  static const bool privileged = may_give_files_away();
  if (privileged) return true;

  const bool inherits_group = (folder.st_mode & S_ISGID) != 0 && folder.st_gid == file.st_gid;
  return file.st_uid == geteuid() && (inherits_group || file.st_gid == getegid() || group_member(file.st_gid) != 0);
}

bool is_open_to_all(const std::string& path) {
  const Access own = Access::of_folder(path);
  if ((own.mode & S_IROTH) == 0 || (own.mode & S_IRGRP) == 0 || own.has_acl()) return false;

  for (std::string folder = path; folder != "/";) {
    folder = folder_of(folder);
    if (!Access::of_folder(folder).admits_everyone()) return false;
  }
  return true;
}

}  // namespace xsdlift::store
