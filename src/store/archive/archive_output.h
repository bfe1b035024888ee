// An --out whose name says that it is an archive.
#pragma once

#include <archive.h>

#include "base/owned.h"
#include "store/safe_files.h"
#include "store/store.h"

namespace xsdlift::store {

bool names_archive(const std::string& path);

// Takes the entries in their order. The file appears only once it is whole.
class ArchiveOutput {
 public:
  ArchiveOutput(const std::string& path, bool is_public);

  // A member of an archive keeps its header. `changed` are its new bytes, if it has any.
  void add(const Store& store, const Entry& entry, const std::string* changed);
  void finish();

 private:
  void check(la_ssize_t status) const;

  FolderAndName target_;
  Temporary temporary_;
  bool is_public_;
  Owned<archive, archive_write_free> archive_;
};

}  // namespace xsdlift::store
