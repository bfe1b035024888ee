// Where schemas, catalogs and stylesheets are read from: a disk, memory, or the inside of a container.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace xsdlift::inline base {

// May be read from several threads.
class FileSystem {
 public:
  enum class Kind { kAbsent, kFile, kFolder, kOther };

  virtual ~FileSystem() = default;

  // Follows links. A path that cannot be examined is absent, and `read` says why.
  virtual Kind kind_of(const std::string& path) const = 0;
  // Throws if the file cannot be read.
  virtual std::string read(const std::string& path) const = 0;
  // Sorted. Throws if the folder cannot be read.
  virtual std::vector<std::string> names_in(const std::string& folder) const = 0;
  virtual std::string current_folder() const { return "/"; }
  // Absolute, with links resolved: equal for two spellings of one file, which need not exist.
  virtual std::string canonical(const std::string& path) const { return absolute(path); }

  // Without "." and "..". Links are not resolved.
  virtual std::string absolute(const std::string& path) const;
  // `relative` as seen from the folder that holds `file`.
  virtual std::string beside(const std::string& file, const std::string& relative) const;
  // The canonical path of the repository that holds `path`. Empty if there is none.
  virtual std::string repository_of(const std::string& /*path*/) const { return ""; }

  bool exists(const std::string& path) const { return kind_of(path) != Kind::kAbsent; }
  bool is_file(const std::string& path) const { return kind_of(path) == Kind::kFile; }
  bool is_folder(const std::string& path) const { return kind_of(path) == Kind::kFolder; }

  // Sorted. Hidden folders are left out, and a link to a folder is followed only out of `folder`, and once.
  std::vector<std::string> files_below(const std::string& folder) const;
};

// A folder exists if a file lies in it. The current folder is "/".
class MemoryFileSystem : public FileSystem {
 public:
  using BytesByPath = std::map<std::string, std::string>;

  explicit MemoryFileSystem(const BytesByPath& files = {});

  void write(const std::string& path, std::string bytes) { files_[key_of(path)] = std::move(bytes); }
  // The paths are relative to "/".
  const BytesByPath& all() const { return files_; }

  Kind kind_of(const std::string& path) const override;
  std::string read(const std::string& path) const override;
  std::vector<std::string> names_in(const std::string& folder) const override;

 protected:
  std::string key_of(const std::string& path) const { return absolute(path).substr(1); }

 private:
  BytesByPath files_;
};

// The files that the build embeds: those that cmake/embed.cmake lists, each below "builtin:/".
const MemoryFileSystem& builtin_files();
inline bool is_builtin_path(std::string_view path) { return path.starts_with("builtin:/"); }

}  // namespace xsdlift::inline base
