// Reads the members of a tar or zip file in their order.
#pragma once

#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <optional>
#include <set>

#include "base/owned.h"
#include "store/disk.h"

namespace xsdlift::store {

constexpr size_t kBytesToTellArchive = 512;

bool starts_like_tar(std::string_view start);
// Or like another compressed file.
bool starts_like_archive(std::string_view start);
// `start` are the file's first bytes. A damaged archive is one too, if its name says so.
bool is_archive(const std::string& path, std::string_view start);

// libarchive converts names by the thread's locale, and loses those that it cannot spell.
class NameLocale {
 public:
  enum class Names { kUtf8, kBytes };

  explicit NameLocale(Names names = Names::kUtf8);
  NameLocale(const NameLocale&) = delete;
  ~NameLocale() { uselocale(before_); }

 private:
  locale_t before_;
};

class TarStream;

// The bytes are those of the current member. Everything throws if the archive is damaged or expands past `limit`.
class ArchiveReader : public ByteSource {
 public:
  ArchiveReader(std::string path, size_t limit);
  ~ArchiveReader() override;

  // Null at the end, once the end mark and the checksum show that nothing is missing. It is valid until the next call.
  archive_entry* next();
  size_t read(std::span<char> buffer) override;
  size_t expected_size() const override { return declared_; }

 private:
  Error damage(const std::string& cause) const;
  void check_against_directory(archive_entry* header);
  void check_end();
  void count(size_t bytes);

  std::string path_;
  size_t limit_;
  size_t expanded_ = 0;
  size_t declared_ = 0;
  size_t given_ = 0;
  std::optional<std::multiset<std::string>> unread_names_;  // From the directory of a zip file.
  FileDescriptor file_;
  std::unique_ptr<TarStream> tar_;  // None for a zip file.
  Owned<archive, archive_read_free> archive_;
};

}  // namespace xsdlift::store
