#include "store/archive/archive_reader.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/sizes.h"
#include "base/text.h"
#include "base/zip.h"
#include "store/archive/archive_output.h"

namespace xsdlift {
namespace {

constexpr size_t kReadAtOnce = size_t{64} << 10;
// So that millions of empty members count too.
constexpr size_t kBytesOfAHeader = 512;

}  // namespace

bool starts_like_archive(std::string_view start) {
  constexpr std::array<std::string_view, 4> kCompressed{"\x1F\x8B", "BZh", "\xFD\x37zXZ", "\x28\xB5\x2F\xFD"};
  const bool is_tar = start.size() > 262 && start.substr(257, 5) == "ustar";
  return is_zip(start) || is_tar ||
         std::ranges::any_of(kCompressed, [&](std::string_view magic) { return start.starts_with(magic); });
}

bool is_archive(const std::string& path, std::string_view start) {
  if (is_zip(start) || names_archive(path)) return true;
  if (!starts_like_archive(start)) return false;
  try {
    return ArchiveReader(path, SIZE_MAX).next() != nullptr;
  } catch (const Error&) {
    return false;
  }
}

Utf8Locale::Utf8Locale() {
  static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  before_ = uselocale(utf8);
}

ArchiveReader::ArchiveReader(std::string path, size_t limit)
    : path_(std::move(path)),
      limit_(limit),
      file_(open(path_.c_str(), O_RDONLY | O_CLOEXEC)),
      archive_(archive_read_new()) {
  if (!file_) throw system_error(path_, "read");
  if (!archive_) throw std::bad_alloc();

  // Not all filters, since some start other programs. A zip file without its directory is cut off.
  const Utf8Locale locale;
  for (const auto support :
       {archive_read_support_filter_gzip, archive_read_support_filter_bzip2, archive_read_support_filter_xz,
        archive_read_support_filter_zstd, archive_read_support_format_tar, archive_read_support_format_zip_seekable})
    support(archive_.get());
  if (archive_read_open_fd(archive_.get(), file_.get(), kReadAtOnce) != ARCHIVE_OK) throw damage();
}

Error ArchiveReader::damage() const {
  const char* cause = archive_error_string(archive_.get());
  return {{path_},
          fmt::format("the archive is damaged, cut off or encrypted: {}", cause ? cause : "it cannot be read")};
}

void ArchiveReader::count(size_t bytes) {
  if (bytes > limit_ - expanded_) {
    throw Error({path_}, fmt::format("the archive expands to more than the limit of {}; --max-expansion raises it",
                                     size_text(limit_)));
  }
  expanded_ += bytes;
}

archive_entry* ArchiveReader::next() {
  const Utf8Locale locale;
  archive_entry* header = nullptr;
  const int status = archive_read_next_header(archive_.get(), &header);
  if (status == ARCHIVE_EOF) return nullptr;

  // A warning is about a name that is not UTF-8, which is then taken as it is.
  if (status != ARCHIVE_OK && status != ARCHIVE_WARN) throw damage();
  if (!archive_entry_pathname(header)) throw damage();

  declared_ = static_cast<size_t>(std::max<la_int64_t>(archive_entry_size(header), 0));
  given_ = 0;
  count(declared_);
  count(kBytesOfAHeader);
  return header;
}

size_t ArchiveReader::read(std::span<char> buffer) {
  const la_ssize_t got = archive_read_data(archive_.get(), buffer.data(), buffer.size());
  if (got < 0) throw damage();

  // A header may lie.
  const size_t counted = std::max(given_, declared_);
  given_ += static_cast<size_t>(got);
  if (given_ > counted) count(given_ - counted);
  return static_cast<size_t>(got);
}

}  // namespace xsdlift
