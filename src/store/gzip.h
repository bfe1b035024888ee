// Documents that are stored as .gz files.
#pragma once

#include <memory>

#include "base/byte_source.h"

struct z_stream_s;

namespace xsdlift::store {

inline bool is_gzip(std::string_view start) { return start.starts_with("\x1F\x8B"); }

// Throws if the bytes are damaged or cut off, or expand past `limit`.
class GzipSource : public ByteSource {
 public:
  GzipSource(ByteSource& packed, std::string name, size_t limit);

  size_t read(std::span<char> buffer) override;
  size_t expected_size() const override { return 0; }

 private:
  ByteSource& packed_;
  std::string name_;
  size_t limit_;
  size_t given_ = 0;
  bool is_between_members_ = false;
  std::string input_;
  std::unique_ptr<z_stream_s, void (*)(z_stream_s*)> stream_;
};

std::string gunzip(std::string_view packed, const std::string& name, size_t limit);
// As much as the bytes give, up to `count`. Never throws.
std::string start_of_gzip(std::string_view packed, size_t count);
// The same bytes always give the same result.
std::string gzip(std::string_view bytes);

}  // namespace xsdlift::store
