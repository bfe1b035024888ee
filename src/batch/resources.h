// The threads and the memory of a run.
#pragma once

#include <mutex>
#include <string>

namespace xsdlift::batch {

// May be shared between threads.
class Resources {
 public:
  // 0: one for each core, and `extra` more.
  explicit Resources(uint64_t jobs, unsigned extra = 0);

  size_t threads() const { return threads_; }
  size_t chunk_size() const { return chunk_size_; }
  static bool is_large(size_t bytes) { return bytes > (size_t{2} << 20); }
  // Large documents take turns, so that memory does not grow with the number of threads. A small one gets no lock.
  std::unique_lock<std::mutex> turn_for(size_t bytes);
  // Throws if the cap on memory may not leave room to migrate the document.
  void check_memory_for(std::string_view document, const std::string& path) const;

 private:
  size_t threads_ = 1;
  size_t chunk_size_ = 1;
  size_t memory_for_large_ = SIZE_MAX;
  std::mutex turn_;
};

}  // namespace xsdlift::batch
