// Finds the copy of a remote schema that a project keeps among its own files.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/file_system.h"

namespace xsdlift::xml {

class LocalCopies {
 public:
  // Copies are looked for below `tree`, or else the repository of `main`, or else the folder of `main`.
  LocalCopies(const FileSystem& files, std::string main, std::string tree)
      : files_(files), main_(std::move(main)), tree_(std::move(tree)) {}

  // A copy has the file name of the address, and one of the target namespaces. None if the best two differ.
  std::optional<std::string> find(const std::string& address, const std::vector<std::string>& namespaces);

 private:
  void list_tree();

  const FileSystem& files_;
  std::string main_;
  std::string tree_;
  std::optional<std::multimap<std::string, std::string>> paths_by_name_;
};

// One of these. False if the file cannot be read.
bool has_target_namespace(const FileSystem& files, const std::string& path, const std::vector<std::string>& namespaces);

}  // namespace xsdlift::xml
