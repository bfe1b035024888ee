// The bytes of a tar file, unpacked if it is compressed. libarchive reads the members from it.
//
// By itself libarchive does not compare gzip's checksum, takes the end of the file for an end mark, and looks no
// further than the first block of zeros. Here all bytes pass by, so what follows the last member can be checked.
#pragma once

#include <archive.h>

#include <optional>

#include "base/owned.h"
#include "store/disk.h"
#include "store/gzip.h"

namespace xsdlift::store {

class TarStream {
 public:
  TarStream(int descriptor, const std::string& path);

  // For archive_read_open. A failure becomes the error of that archive.
  static la_ssize_t supply(archive* reader, void* stream, const void** block);
  // Reads up to `most` further bytes. Throws unless there is an end mark at `offset`, and after it only zeros.
  void check_end_mark_at(uint64_t offset, size_t most);

 private:
  size_t read_block();

  FileSource file_;
  std::optional<GzipSource> gzip_;
  Owned<archive, archive_read_free> other_compression_;
  std::string block_;
  uint64_t size_ = 0;         // So far.
  uint64_t end_of_data_ = 0;  // Only zeros have come since.
};

// libarchive's own words.
std::string cause_in(archive* failed);

}  // namespace xsdlift::store
