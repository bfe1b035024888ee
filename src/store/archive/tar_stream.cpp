#include "store/archive/tar_stream.h"

#include <fmt/format.h>
#include <unistd.h>

#include "store/archive/archive_reader.h"
#include "store/disk.h"

namespace xsdlift::store {
namespace {

constexpr size_t kBlockBytes = size_t{64} << 10;
// POSIX asks for two such blocks, but some programs write one.
constexpr size_t kBytesOfEndMark = 512;

}  // namespace

std::string cause_in(archive* failed) {
  const char* cause = archive_error_string(failed);
  return cause ? cause : "no reason is given";
}

TarStream::TarStream(int descriptor, const std::string& path) : file_(descriptor, path), block_(kBlockBytes, '\0') {
  const std::string start = read_some(file_, kBytesToTellArchive);
  if (lseek(descriptor, 0, SEEK_SET) != 0) throw system_error(path, "read");
  if (is_gzip(start)) gzip_.emplace(file_, path, SIZE_MAX);
  if (is_gzip(start) || starts_like_tar(start) || !starts_like_archive(start)) return;

  // Not all filters, since some start other programs.
  archive* const reader = archive_read_new();
  other_compression_.reset(reader);
  if (!reader) throw std::bad_alloc();
  for (const auto support : {archive_read_support_filter_bzip2, archive_read_support_filter_xz,
                             archive_read_support_filter_zstd, archive_read_support_format_raw})
    support(reader);

  archive_entry* whole = nullptr;
  if (archive_read_open_fd(reader, descriptor, kBlockBytes) != ARCHIVE_OK ||
      archive_read_next_header(reader, &whole) != ARCHIVE_OK)
    throw Error(cause_in(reader));
}

size_t TarStream::read_block() {
  size_t count = 0;
  if (other_compression_) {
    const la_ssize_t got = archive_read_data(other_compression_.get(), block_.data(), block_.size());
    if (got < 0) throw Error(cause_in(other_compression_.get()));
    count = static_cast<size_t>(got);
  } else {
    count = gzip_ ? gzip_->read(block_) : file_.read(block_);
  }

  const size_t last = std::string_view(block_).substr(0, count).find_last_not_of('\0');
  if (last != std::string_view::npos) end_of_data_ = size_ + last + 1;
  size_ += count;
  return count;
}

la_ssize_t TarStream::supply(archive* reader, void* stream, const void** block) {
  auto& self = *static_cast<TarStream*>(stream);
  try {
    *block = self.block_.data();
    return static_cast<la_ssize_t>(self.read_block());
  } catch (const Error& error) {
    archive_set_error(reader, EIO, "%s", error.cause().c_str());
    return ARCHIVE_FATAL;
  }
}

void TarStream::check_end_mark_at(uint64_t offset, size_t most) {
  while (end_of_data_ <= offset && read_block() > 0) {
    if (size_ - offset > most) throw Error("it ends in more zeros than the limit on expansion allows");
  }
  if (end_of_data_ > offset)
    throw Error(
        fmt::format("more data follows an end mark at byte {}, as after a hole, or where two are joined", offset));
  if (size_ < offset + kBytesOfEndMark) throw Error("it has no end mark");
}

}  // namespace xsdlift::store
