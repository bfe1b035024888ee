// What has been read of each version, for a run that compares one version with many.
#pragma once

#include <map>
#include <mutex>

#include "diff/file_pairs.h"
#include "lint/legality.h"

namespace xsdlift::diff {

// Makes each value once, or each time if it is not to be kept. May be shared between threads.
template <class Key, class Value>
class Kept {
 public:
  explicit Kept(bool keeps) : keeps_(keeps) {}

  template <class Make>
  Value get(const Key& key, const Make& make) {
    if (!keeps_) return make();
    {
      const std::lock_guard lock(mutex_);
      if (const auto found = values_.find(key); found != values_.end()) return found->second;
    }
    Value made = make();
    const std::lock_guard lock(mutex_);
    return values_.emplace(key, std::move(made)).first->second;
  }

 private:
  bool keeps_;
  std::mutex mutex_;
  std::map<Key, Value> values_;
};

// All comparisons that share one must have the same options but for their paths.
struct LoadedVersions {
  using Files = std::shared_ptr<const xml::SchemaFiles>;

  // One comparison of two large folders is better off without keeping anything.
  explicit LoadedVersions(bool keeps) : folders(keeps), containers(keeps), files(keeps), schemas(keeps) {}

  Kept<std::string, FolderListing> folders;
  Kept<std::string, extract::Container> containers;
  // By the path, the side's own catalogs, and the member of a container that it replaces. Null for a DDF.
  Kept<std::tuple<std::string, std::vector<std::string>, std::string>, Files> files;
  Kept<Files, std::shared_ptr<const lint::LenientSchema>> schemas;
};

}  // namespace xsdlift::diff
