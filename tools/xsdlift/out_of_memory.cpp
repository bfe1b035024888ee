#include "out_of_memory.h"

#include <libxml/xmlmemory.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <exception>
#include <new>
#include <string_view>
#include <tuple>

#include "command.h"

namespace xsdlift::cli {
namespace {

// For a store this is the same as a kill, after which each document is whole.
[[noreturn]] void end_for_lack_of_memory() {
  constexpr std::string_view kMessage = "xsdlift: out of memory; allow more, and run the same command again\n";
  std::ignore = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  std::_Exit(kExitCannotRun);
}

// libxml2 and libxslt do not check each allocation: they would crash, or go on with a part of a document.
void* needed(void* memory, size_t size) {
  if (!memory && size > 0) end_for_lack_of_memory();
  return memory;
}

}  // namespace

void handle_lack_of_memory() {
  xmlMemSetup(
      std::free, [](size_t size) { return needed(std::malloc(size), size); },
      [](void* memory, size_t size) { return needed(std::realloc(memory, size), size); },
      [](const char* text) { return static_cast<char*>(needed(strdup(text), 1)); });

  // A destructor or a callback of a C library may have needed it.
  static const std::terminate_handler usual = std::set_terminate([] {
    try {
      if (std::current_exception()) throw;
    } catch (const std::bad_alloc&) {
      end_for_lack_of_memory();
    } catch (...) {
      usual();
    }
    usual();
  });
}

}  // namespace xsdlift::cli

#ifdef XSDLIFT_MIMALLOC
// Debian builds mimalloc as C, so its operator new aborts where it should throw. Its operator delete fits these.
// NOLINTBEGIN(misc-new-delete-overloads)
[[gnu::noinline]] void* operator new(size_t size) {
  void* memory = std::malloc(size);
  if (!memory) throw std::bad_alloc();
  return memory;
}

[[gnu::noinline]] void* operator new(size_t size, std::align_val_t alignment) {
  void* memory = std::aligned_alloc(static_cast<size_t>(alignment), size);
  if (!memory) throw std::bad_alloc();
  return memory;
}

void* operator new[](size_t size) { return operator new(size); }
void* operator new[](size_t size, std::align_val_t alignment) { return operator new(size, alignment); }
// NOLINTEND(misc-new-delete-overloads)
#endif
