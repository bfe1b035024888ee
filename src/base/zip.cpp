#include "base/zip.h"

#include <fmt/chrono.h>
#include <sys/stat.h>
#include <zip.h>

#include "base/byte_source.h"
#include "base/error.h"
#include "base/owned.h"
#include "base/sizes.h"

namespace xsdlift::inline base {
namespace {

using ZipSource = Owned<zip_source_t, zip_source_free>;
using Archive = Owned<zip_t, zip_discard>;

constexpr std::time_t kEarliestZipTime = 315'532'800;  // 1980

void add_member(zip_t* archive, const NamedBytes& member, const std::tm& time) {
  ZipSource source(zip_source_buffer(archive, member.bytes.data(), member.bytes.size(), 0));
  const zip_int64_t added = source ? zip_file_add(archive, member.name.c_str(), source.get(), ZIP_FL_ENC_GUESS) : -1;
  if (added < 0) throw Error({member.name}, std::string("cannot add it to the archive: ") + zip_strerror(archive));
  std::ignore = source.release();  // The archive owns it now.
  const auto index = static_cast<zip_uint64_t>(added);
  zip_file_set_dostime(archive, index,
                       static_cast<zip_uint16_t>(time.tm_hour << 11 | time.tm_min << 5 | time.tm_sec / 2),
                       static_cast<zip_uint16_t>((time.tm_year - 80) << 9 | (time.tm_mon + 1) << 5 | time.tm_mday), 0);
  zip_file_set_external_attributes(archive, index, 0, ZIP_OPSYS_UNIX, static_cast<zip_uint32_t>(S_IFREG | 0644) << 16);
  zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, 6);
}

}  // namespace

std::string zip_archive(const std::vector<NamedBytes>& members, std::time_t time) {
  const ZipSource buffer(zip_source_buffer_create(nullptr, 0, 0, nullptr));
  Archive archive(buffer ? zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr) : nullptr);
  if (!archive) throw std::bad_alloc();
  zip_source_keep(buffer.get());  // The archive took the first reference.
  for (const NamedBytes& member : members)
    add_member(archive.get(), member, fmt::gmtime(std::max(time, kEarliestZipTime)));
  if (zip_close(archive.get()) != 0)
    throw Error(std::string("cannot make the archive: ") + zip_strerror(archive.get()));
  std::ignore = archive.release();  // Closing freed it.
  zip_stat_t status;
  zip_stat_init(&status);
  if (zip_source_stat(buffer.get(), &status) != 0 || zip_source_open(buffer.get()) != 0)
    throw Error("cannot read the archive back");
  std::string bytes(status.size, '\0');
  const zip_int64_t read = zip_source_read(buffer.get(), bytes.data(), bytes.size());
  zip_source_close(buffer.get());
  if (read != std::ssize(bytes)) throw Error("cannot read the archive back");
  return bytes;
}

std::vector<std::string> zip_member_names(const std::string& path) {
  const Archive archive(zip_open(path.c_str(), ZIP_RDONLY, nullptr));
  if (!archive) throw Error({path}, "the archive is damaged or cut off: its directory cannot be read");

  std::vector<std::string> names(static_cast<size_t>(zip_get_num_entries(archive.get(), 0)));
  for (size_t at = 0; at < names.size(); ++at) {
    if (const char* name = zip_get_name(archive.get(), at, ZIP_FL_ENC_GUESS)) names[at] = name;
  }
  return names;
}

std::vector<NamedBytes> unzip(std::string_view bytes, const std::string& file,
                              const std::function<bool(std::string_view)>& is_wanted) {
  ZipSource source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr));
  const Archive archive(source ? zip_open_from_source(source.get(), ZIP_RDONLY, nullptr) : nullptr);
  if (!archive) throw Error({file}, "the zip file is damaged or cut off");
  std::ignore = source.release();  // The archive owns it now.

  const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(archive.get(), 0));
  if (count > kMostZipMembers)
    throw TooLarge({file}, fmt::format("it has more than the limit of {} members", kMostZipMembers));

  std::vector<NamedBytes> members;
  size_t room = kMostUnzippedBytes;
  for (zip_uint64_t index = 0; index < count; ++index) {
    zip_stat_t status;
    if (zip_stat_index(archive.get(), index, 0, &status) != 0) throw Error({file}, zip_strerror(archive.get()));
    if (!is_wanted(status.name)) continue;
    if (status.size > room)
      throw TooLarge({file}, fmt::format("it expands to more than the limit of {}", size_text(kMostUnzippedBytes)));
    room -= status.size;

    // One byte more shows a size that lies, and makes the library compare the checksum.
    std::string content(status.size + 1, '\0');
    const Owned<zip_file_t, zip_fclose> member(zip_fopen_index(archive.get(), index, 0));
    if (!member) throw Error({file}, fmt::format("cannot read {}: {}", status.name, zip_strerror(archive.get())));
    const bool is_whole = zip_fread(member.get(), content.data(), content.size()) == std::ssize(content) - 1;
    if (!is_whole || zip_fread(member.get(), &content.back(), 1) != 0)
      throw Error({file}, fmt::format("its member {} is damaged", status.name));

    content.pop_back();
    members.push_back({status.name, std::move(content)});
  }
  return members;
}

}  // namespace xsdlift::inline base
