#include "store/shared_library.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include "base/error.h"

namespace xsdlift::store {

SharedLibrary::SharedLibrary(const char* file, const char* package)
    : file_(file), handle_(dlopen(file, RTLD_NOW | RTLD_LOCAL)) {
  if (!handle_) throw Error(fmt::format("this store needs {}; install the package {} ({})", file, package, dlerror()));
}

void* SharedLibrary::address_of(const char* name) const {
  void* address = dlsym(handle_, name);
  if (!address) throw Error(fmt::format("{} is too old: it has no {}", file_, name));
  return address;
}

}  // namespace xsdlift::store
