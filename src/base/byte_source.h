// Bytes that are read once, from their start.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "base/error.h"

namespace xsdlift::inline base {

constexpr size_t kMaxFileBytes = size_t{64} << 20;

class TooLarge : public Error {
  using Error::Error;
};

class ByteSource {
 public:
  virtual ~ByteSource() = default;
  // Gives how many bytes it put into `buffer`; 0 at the end.
  virtual size_t read(std::span<char> buffer) = 0;
  // How many there probably are; 0 if that is not known.
  virtual size_t expected_size() const = 0;
};

// Bytes that were read ahead, and then the bytes of `rest`, if it is not null. It owns neither.
class JoinedSource : public ByteSource {
 public:
  JoinedSource(std::string_view start, ByteSource* rest) : start_(start), size_(rest ? 0 : start.size()), rest_(rest) {}

  size_t read(std::span<char> buffer) override;
  size_t expected_size() const override { return size_; }

 private:
  std::string_view start_;
  size_t size_;
  ByteSource* rest_;
};

std::string read_all(ByteSource& source, const std::string& name, size_t limit = kMaxFileBytes);
// Fewer only if there are no more.
std::string read_some(ByteSource& source, size_t count);

}  // namespace xsdlift::inline base
