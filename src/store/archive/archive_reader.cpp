#include "store/archive/archive_reader.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "base/sizes.h"
#include "base/text.h"
#include "base/zip.h"
#include "store/archive/archive_output.h"
#include "store/archive/tar_stream.h"
#include "store/disk.h"

namespace xsdlift::store {
namespace {

constexpr size_t kReadAtOnce = size_t{64} << 10;
// So that millions of empty members count too.
constexpr size_t kBytesOfAHeader = 512;

// The same for libzip and libarchive. They guess encodings in different ways, so a name beyond ASCII becomes "".
std::string comparable_name(const std::string& name) {
  std::string comparable = replace_all(name, "\\", "/");
  if (comparable.ends_with('/')) comparable.pop_back();
  return is_ascii(name) ? comparable : "";
}

}  // namespace

bool starts_like_tar(std::string_view start) { return start.size() > 262 && start.substr(257, 5) == "ustar"; }

bool starts_like_archive(std::string_view start) {
  constexpr std::array<std::string_view, 4> kCompressed{"\x1F\x8B", "BZh", "\xFD\x37zXZ", "\x28\xB5\x2F\xFD"};
  return is_zip(start) || starts_like_tar(start) ||
         std::ranges::any_of(kCompressed, [&](std::string_view magic) { return start.starts_with(magic); });
}

bool is_archive(const std::string& path, std::string_view start) {
  if (is_zip(start) || starts_like_tar(start) || names_archive(path)) return true;
  if (!starts_like_archive(start)) return false;
  try {
    return ArchiveReader(path, SIZE_MAX).next() != nullptr;
  } catch (const Error&) {
    return false;
  }
}

NameLocale::NameLocale(Names names) {
  static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  static const locale_t bytes = newlocale(LC_CTYPE_MASK, "C", nullptr);
  before_ = uselocale(names == Names::kUtf8 ? utf8 : bytes);
}

ArchiveReader::ArchiveReader(std::string path, size_t limit)
    : path_(std::move(path)),
      limit_(limit),
      file_(open(path_.c_str(), O_RDONLY | O_CLOEXEC)),
      archive_(archive_read_new()) {
  if (!file_) throw system_error(path_, "read");
  if (!archive_) throw std::bad_alloc();

  FileSource source(file_.get(), path_);
  const std::string start = read_some(source, kBytesToTellArchive);
  if (lseek(file_.get(), 0, SEEK_SET) != 0) throw system_error(path_, "read");

  // A zip file without its directory is cut off. One that unpacks itself starts like a program.
  const NameLocale locale;
  if (is_zip(start) || (!starts_like_archive(start) && lower_case(path_).ends_with(".zip"))) {
    archive_read_support_format_zip_seekable(archive_.get());
    if (archive_read_open_fd(archive_.get(), file_.get(), kReadAtOnce) != ARCHIVE_OK)
      throw damage(cause_in(archive_.get()));
    if (!is_zip(start)) return;

    unread_names_.emplace();
    for (const std::string& name : zip_member_names(path_)) unread_names_->insert(comparable_name(name));
    return;
  }

  try {
    tar_ = std::make_unique<TarStream>(file_.get(), path_);
  } catch (const Error& error) {
    throw damage(error.cause());
  }
  archive_read_support_format_tar(archive_.get());
  if (archive_read_open(archive_.get(), tar_.get(), nullptr, TarStream::supply, nullptr) != ARCHIVE_OK)
    throw damage(cause_in(archive_.get()));
}

ArchiveReader::~ArchiveReader() = default;

Error ArchiveReader::damage(const std::string& cause) const {
  return {{path_}, "the archive is damaged, cut off or encrypted: " + cause};
}

// No checksum covers the name or the kind of a member.
void ArchiveReader::check_against_directory(archive_entry* header) {
  const std::string name = archive_entry_pathname(header);
  auto listed = unread_names_->find(comparable_name(name));
  if (listed == unread_names_->end()) listed = unread_names_->find("");
  if (listed == unread_names_->end()) throw damage(fmt::format("its directory lacks the member '{}'", name));
  unread_names_->erase(listed);

  const bool is_file = archive_entry_filetype(header) == AE_IFREG;
  if (!is_file && declared_ > 0) throw damage(fmt::format("its member '{}' has content, but is no file", name));
}

void ArchiveReader::check_end() {
  if (unread_names_ && !unread_names_->empty())
    throw damage(fmt::format("its directory has {} more members than were read", unread_names_->size()));
  try {
    if (tar_) tar_->check_end_mark_at(static_cast<uint64_t>(archive_read_header_position(archive_.get())), limit_);
  } catch (const Error& error) {
    throw damage(error.cause());
  }
}

void ArchiveReader::count(size_t bytes) {
  if (bytes > limit_ - expanded_) {
    throw Error({path_}, fmt::format("the archive expands to more than the limit of {}; --max-expansion raises it",
                                     size_text(limit_)));
  }
  expanded_ += bytes;
}

archive_entry* ArchiveReader::next() {
  const NameLocale locale;
  archive_entry* header = nullptr;
  const int status = archive_read_next_header(archive_.get(), &header);
  if (status == ARCHIVE_EOF) {
    check_end();
    return nullptr;
  }

  // A warning is about a name that is not UTF-8, which is then taken as it is.
  if (status != ARCHIVE_OK && status != ARCHIVE_WARN) throw damage(cause_in(archive_.get()));
  if (!archive_entry_pathname(header)) throw damage(cause_in(archive_.get()));

  declared_ = static_cast<size_t>(std::max<la_int64_t>(archive_entry_size(header), 0));
  given_ = 0;
  if (unread_names_) check_against_directory(header);
  count(declared_);
  count(kBytesOfAHeader);
  return header;
}

size_t ArchiveReader::read(std::span<char> buffer) {
  const la_ssize_t got = archive_read_data(archive_.get(), buffer.data(), buffer.size());
  if (got < 0) throw damage(cause_in(archive_.get()));

  // A header may lie.
  const size_t counted = std::max(given_, declared_);
  given_ += static_cast<size_t>(got);
  if (given_ > counted) count(given_ - counted);
  return static_cast<size_t>(got);
}

}  // namespace xsdlift::store
