#include "store/archive/archive_output.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"
#include "store/archive/archive_reader.h"
#include "store/archive/tar_stream.h"
#include "store/disk.h"
#include "xml/encoding.h"

namespace xsdlift::store {
namespace {

using Header = Owned<archive_entry, archive_entry_free>;

constexpr size_t kWrittenAtOnce = size_t{1} << 20;

struct ArchiveForm {
  std::string_view ending;
  int filter;
};
constexpr auto kForms = std::to_array<ArchiveForm>({{".zip", ARCHIVE_FILTER_NONE},
                                                    {".tar", ARCHIVE_FILTER_NONE},
                                                    {".tar.gz", ARCHIVE_FILTER_GZIP},
                                                    {".tgz", ARCHIVE_FILTER_GZIP},
                                                    {".tar.bz2", ARCHIVE_FILTER_BZIP2},
                                                    {".tbz2", ARCHIVE_FILTER_BZIP2},
                                                    {".tar.xz", ARCHIVE_FILTER_XZ},
                                                    {".txz", ARCHIVE_FILTER_XZ},
                                                    {".tar.zst", ARCHIVE_FILTER_ZSTD}});

const ArchiveForm* form_of(const std::string& path) {
  const auto* const found =
      std::ranges::find_if(kForms, [&](const ArchiveForm& each) { return lower_case(path).ends_with(each.ending); });
  return found == kForms.end() ? nullptr : found;
}

FolderAndName place_of(const std::string& path) {
  const std::string canonical = canonical_path(path);
  std::error_code reported_by_open;
  std::filesystem::create_directories(folder_of(canonical), reported_by_open);

  FolderAndName place = open_parent(folder_of(canonical), std::string(last_step_of(canonical)));
  place.path = path;
  return place;
}

// A file keeps its mode, owner and time. A row or a server's document is its owner's alone.
Header header_for(const Entry& entry) {
  if (entry.held && entry.held->header) return Header(archive_entry_clone(entry.held->header.get()));

  Header header(archive_entry_new());
  const Links links = entry.kind == Entry::Kind::kLink ? Links::kNotFollowed : Links::kFollowed;
  if (const auto status = entry.is_file() ? status_of(entry.name.path, links) : std::nullopt) {
    archive_entry_copy_stat(header.get(), &*status);
    archive_entry_set_nlink(header.get(), 1);
  } else {
    archive_entry_set_mode(header.get(), S_IFREG | S_IRUSR | S_IWUSR);
    archive_entry_set_mtime(header.get(), std::time(nullptr), 0);
  }
  if (entry.kind == Entry::Kind::kLink)
    archive_entry_copy_symlink(header.get(), std::filesystem::read_symlink(entry.name.path).c_str());
  return header;
}

}  // namespace

bool names_archive(const std::string& path) { return form_of(path) != nullptr && !is_folder(path); }

ArchiveOutput::ArchiveOutput(const std::string& path, bool is_public)
    : target_(place_of(path)), temporary_(target_), is_public_(is_public), archive_(archive_write_new()) {
  const NameLocale locale;
  const ArchiveForm& form = *form_of(path);
  check(form.ending == ".zip" ? archive_write_set_format_zip(archive_.get())
                              : archive_write_set_format_pax_restricted(archive_.get()));
  check(archive_write_add_filter(archive_.get(), form.filter));
  check(archive_write_open_fd(archive_.get(), temporary_.descriptor()));
}

// A warning is about a name that is not UTF-8, which is then written as it is.
void ArchiveOutput::check(la_ssize_t status) const {
  if (status >= ARCHIVE_WARN) return;
  throw Error({target_.path}, "cannot write the archive: " + cause_in(archive_.get()));
}

void ArchiveOutput::add(const Store& store, const Entry& entry, const std::string* changed) {
  // A zip file must not say that a name from an old code page is UTF-8.
  const NameLocale locale(xml::as_utf8(entry.label, {}) ? NameLocale::Names::kUtf8 : NameLocale::Names::kBytes);
  const Header header = header_for(entry);
  const bool keeps_name = entry.held && entry.held->header && entry.label == entry.address.inside &&
                          *archive_entry_pathname(header.get()) != '/';
  if (!keeps_name) archive_entry_copy_pathname(header.get(), entry.label == "-" ? "stdin.xml" : entry.label.c_str());
  if (entry.kind != Entry::Kind::kDocument) return check(archive_write_header(archive_.get(), header.get()));

  const std::unique_ptr<StoredBytes> stored = changed ? nullptr : store.open(entry);
  JoinedSource source(changed ? std::string_view(*changed) : "", stored.get());
  size_t left = changed ? changed->size() : stored->expected_size();
  archive_entry_set_filetype(header.get(), AE_IFREG);
  archive_entry_set_hardlink(header.get(), nullptr);
  archive_entry_sparse_clear(header.get());
  archive_entry_set_size(header.get(), static_cast<la_int64_t>(left));
  check(archive_write_header(archive_.get(), header.get()));

  while (left > 0) {
    const std::string part = read_some(source, std::min(left, kWrittenAtOnce));
    if (part.empty()) throw Error({entry.name.path}, "the file changed while it was copied");
    const la_ssize_t written = archive_write_data(archive_.get(), part.data(), part.size());
    check(written == std::ssize(part) ? ARCHIVE_OK : ARCHIVE_FATAL);
    left -= part.size();
  }
}

void ArchiveOutput::finish() {
  const NameLocale locale;
  check(archive_write_close(archive_.get()) == ARCHIVE_OK ? ARCHIVE_OK : ARCHIVE_FATAL);
  if (is_public_ && fchmod(temporary_.descriptor(), own_access(DEFFILEMODE).mode) != 0)
    throw system_error(target_.path, "write");
  if (fsync(temporary_.descriptor()) != 0) throw system_error(target_.path, "write");
  temporary_.take_place_of_target();
}

}  // namespace xsdlift::store
