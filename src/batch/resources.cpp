#include "batch/resources.h"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>

#include <algorithm>

#include "store/memory.h"
#include "xml/document.h"

namespace xsdlift::batch {
namespace {

constexpr size_t kChunkFiles = 64;
constexpr size_t kDescriptorsForFile = 4;  // Replacing it holds three until its whole chunk is durable.
constexpr size_t kDescriptorsForThread = 16;
// Its stack, the allocator's reserve, and the documents that take no turn.
constexpr size_t kMemoryForThread = size_t{128} << 20;

unsigned usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

// Where the limit cannot be read or raised, threads are fewer and chunks are smaller.
size_t raise_descriptor_limit() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
  getrlimit(RLIMIT_NOFILE, &limit);
  return limit.rlim_cur;
}

// Fitted to the peaks of a stylesheet that copies every node, which is the costliest of the usual ones.
size_t memory_to_migrate(std::string_view document) {
  constexpr size_t kForAByte = 7;
  constexpr size_t kForAText = 300;
  constexpr size_t kForAnElementOrAttribute = 600;

  size_t bytes = kForAByte * document.size();
  for (size_t at = 0; at + 1 < document.size(); ++at) {
    const bool opens_element = document[at] == '<' && document[at + 1] != '/';
    const bool opens_value = document[at] == '=' && (document[at + 1] == '"' || document[at + 1] == '\'');
    if (opens_element || opens_value) bytes += kForAnElementOrAttribute;
    if (document[at] == '>' && document[at + 1] != '<') bytes += kForAText;
  }
  return bytes;
}

}  // namespace

Resources::Resources(uint64_t jobs, unsigned extra) {
  const size_t descriptors = raise_descriptor_limit();
  threads_ = std::clamp<size_t>(descriptors / kDescriptorsForThread, 1, jobs > 0 ? jobs : usable_cores() + extra);
  // Under a cap, half is left for one large document.
  if (const size_t memory = store::memory_left_under_cap(); memory != SIZE_MAX) {
    threads_ = std::min(threads_, 1 + memory / 2 / kMemoryForThread);
    memory_for_large_ = memory - (threads_ - 1) * kMemoryForThread / 2;
  }
  chunk_size_ = std::clamp<size_t>(descriptors / kDescriptorsForFile / threads_, 1, kChunkFiles);
}

std::unique_lock<std::mutex> Resources::turn_for(size_t bytes) {
  return is_large(bytes) ? std::unique_lock(turn_) : std::unique_lock<std::mutex>();
}

// A control group kills a process that passes its cap, and libxml2 cannot go on after an allocation has failed.
void Resources::check_memory_for(std::string_view document, const std::string& path) const {
  if (memory_for_large_ == SIZE_MAX || !is_large(document.size()) || !xml::looks_like_xml(document)) return;

  const size_t needed = memory_to_migrate(document);
  if (needed <= memory_for_large_) return;
  throw Error({path}, fmt::format("out of memory: it may need {} MB, and the cap on memory leaves {} MB", needed >> 20,
                                  memory_for_large_ >> 20));
}

}  // namespace xsdlift::batch
