#include "store/sha256.h"

#include <fmt/format.h>
#include <nettle/sha2.h>

#include <array>

namespace xsdlift::store {

std::string sha256_of(ByteSource& source) {
  sha256_ctx context{};
  sha256_init(&context);
  std::array<char, 8192> buffer{};
  while (const size_t count = source.read(buffer))
    sha256_update(&context, count, reinterpret_cast<const uint8_t*>(buffer.data()));

  std::array<uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_digest(&context, digest.size(), digest.data());
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

std::string sha256_of(std::string_view bytes) {
  JoinedSource source(bytes, nullptr);
  return sha256_of(source);
}

}  // namespace xsdlift::store
