// What has been read of each version, for a run that compares one version with many.
#pragma once

#include "base/kept.h"
#include "diff/file_pairs.h"
#include "lint/legality.h"

namespace xsdlift::diff {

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
