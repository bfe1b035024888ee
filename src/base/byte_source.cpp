#include "base/byte_source.h"

#include <algorithm>

#include "base/sizes.h"

namespace xsdlift::inline base {

size_t JoinedSource::read(std::span<char> buffer) {
  if (start_.empty()) return rest_ ? rest_->read(buffer) : 0;
  const size_t count = start_.copy(buffer.data(), buffer.size());
  start_.remove_prefix(count);
  return count;
}

std::string read_all(ByteSource& source, const std::string& name, size_t limit) {
  const auto check_size = [&](size_t size) {
    if (size > limit) throw TooLarge({name}, "the file is larger than the limit of " + size_text(limit));
  };
  const size_t expected = source.expected_size();
  check_size(expected);

  std::string bytes(expected + 1, '\0');
  size_t filled = 0;
  while (const size_t count = source.read(std::span(bytes).subspan(filled))) {
    check_size(filled += count);
    // There was room for one more byte, so this is the end.
    if (filled == expected) break;
    if (filled == bytes.size()) bytes.resize(std::min(2 * filled + 4096, limit + 1));
  }
  bytes.resize(filled);
  return bytes;
}

std::string read_some(ByteSource& source, size_t count) {
  std::string bytes(count, '\0');
  size_t filled = 0;
  for (size_t more = 1; more > 0 && filled < count; filled += more)
    more = source.read(std::span(bytes).subspan(filled));
  bytes.resize(filled);
  return bytes;
}

}  // namespace xsdlift::inline base
