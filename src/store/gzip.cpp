#include "store/gzip.h"

#include <fmt/format.h>
#include <zlib.h>

#include "base/owned.h"
#include "base/sizes.h"

namespace xsdlift::store {
namespace {

constexpr int kWithGzipHeader = MAX_WBITS + 16;
constexpr size_t kPackedAtOnce = size_t{64} << 10;

Bytef* zlib_bytes(const char* bytes) { return reinterpret_cast<Bytef*>(const_cast<char*>(bytes)); }

void end_inflating(z_stream* stream) {
  inflateEnd(stream);
  delete stream;
}

}  // namespace

GzipSource::GzipSource(ByteSource& packed, std::string name, size_t limit)
    : packed_(packed),
      name_(std::move(name)),
      limit_(limit),
      input_(kPackedAtOnce, '\0'),
      stream_(new z_stream{}, end_inflating) {
  if (inflateInit2(stream_.get(), kWithGzipHeader) != Z_OK) throw std::bad_alloc();
}

size_t GzipSource::read(std::span<char> buffer) {
  const auto room = static_cast<uInt>(std::min(buffer.size(), kPackedAtOnce));
  stream_->next_out = zlib_bytes(buffer.data());
  stream_->avail_out = room;

  while (stream_->avail_out == room && room > 0) {
    if (stream_->avail_in == 0) {
      stream_->avail_in = static_cast<uInt>(packed_.read(input_));
      stream_->next_in = zlib_bytes(input_.data());
    }
    if (stream_->avail_in == 0 && is_between_members_) break;

    // A file may hold several members, one after the other. A tape or a disk image pads it with zeros.
    if (is_between_members_ && *stream_->next_in == 0) {
      ++stream_->next_in;
      --stream_->avail_in;
      continue;
    }
    if (is_between_members_) inflateReset(stream_.get());
    const int status = inflate(stream_.get(), Z_NO_FLUSH);
    is_between_members_ = status == Z_STREAM_END;
    if (status != Z_OK && !is_between_members_) throw Error({name_}, "the compressed data is damaged or cut off");
  }

  given_ += room - stream_->avail_out;
  if (given_ > limit_)
    throw TooLarge({name_}, fmt::format("it expands to more than the limit of {}", size_text(limit_)));
  return room - stream_->avail_out;
}

std::string gunzip(std::string_view packed, const std::string& name, size_t limit) {
  JoinedSource source(packed, nullptr);
  GzipSource plain(source, name, limit);
  return base::read_all(plain, name, limit);
}

std::string start_of_gzip(std::string_view packed, size_t count) {
  JoinedSource source(packed, nullptr);
  GzipSource plain(source, "", SIZE_MAX);
  std::string start(count, '\0');
  try {
    start.resize(plain.read(start));
  } catch (const Error&) {
    start.resize(std::min(count, start.find('\0')));
  }
  return start;
}

std::string gzip(std::string_view bytes) {
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kWithGzipHeader, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  const Owned<z_stream, deflateEnd> owner(&stream);

  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = zlib_bytes(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = zlib_bytes(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  if (deflate(&stream, Z_FINISH) != Z_STREAM_END || stream.total_in != bytes.size())
    throw Error("the document is too large to compress");

  packed.resize(stream.total_out);
  return packed;
}

}  // namespace xsdlift::store
